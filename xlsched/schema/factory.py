"""The example in the factory's template. A factory is a job shop that has Resources."""

from datetime import datetime, time

from xlsched.schema.fields import Example

EXAMPLE = Example(
    ["Job", "Machine", "Setup time", "Time", "Operator", "Attend", "Tool", "Wait after", "Size", "Due"],
    [
        ["Flange", "Lathe", 0.5, 3, "Turner"],
        ["Flange", "CNC", 1, 9, "Setter", "setup", "Vice"],
        ["Flange", "Furnace", None, 5, None, None, None, 2, 40, datetime(2027, 3, 3, 12)],
        ["Spindle", "Lathe", 0.5, 5, "Turner"],
        ["Spindle", "Furnace", None, 4, None, None, None, 2, 50],
        ["Spindle", "Plater", None, 8, None, None, None, None, None, datetime(2027, 3, 3, 16)],
        ["Housing", "CNC", 2, 6, "Setter", "setup", "Vice"],
        ["Housing", "Lathe", None, 2, "Turner", None, None, None, None, datetime(2027, 3, 2, 12)],
    ],
    {"Start": datetime(2027, 3, 1, 8), "Time unit": "hours"},
)

SIDE_ROWS: dict[str, list[list[object]]] = {
    "Resources": [
        ["Lathe", None, 2],
        ["CNC", None, None, None, "24/7"],
        ["Furnace", None, None, None, None, 100],
        ["Plater", None, "unlimited"],
        ["Early crew", "Turner, Setter"],
        ["Late crew", "Turner", None, None, "Late"],
        ["Vice"],
    ],
    "Calendar": [
        ["Mon-Fri", time(8), time(16)],
        ["Mon-Fri", time(12), time(20), "Late"],
    ],
}
