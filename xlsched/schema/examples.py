"""The example rows on the side sheets of templates. They count only once they are changed, or lose their mark.

Books that were filled in still hold these rows, so a row may be added here, but none changed or taken away.
"""

from collections.abc import Mapping, Sequence

MARK = "Example: counts once you change the row, or clear this cell"

Row = Mapping[str, object]
EXAMPLES: Mapping[str, Sequence[Row]] = {
    "Resources": [
        {"Name": "Old lathe", "Group": "Lathe", "Speed": 0.8},
        {"Name": "Helper", "Group": "Turner", "Count": 2},
    ],
    "Calendar": [
        {"Day": "Mon-Fri", "From": "8:00", "To": "16:00"},
        {"Day": "Sat", "From": "8:00", "To": "12:00"},
        {"Day": "2027-12-24"},
    ],
    "Routings": [
        {"Product": "Hinge", "Step": 10, "Machine": "Saw", "Time per unit": 0.1},
        {"Product": "Hinge", "Step": 20, "Machine": "Mill A | Mill B", "Time per unit": 0.25, "Time": 1},
    ],
    "Setups": [
        {"From": "black", "To": "white", "Time": 1.5, "Machine": "Paint"},
        {"From": "*", "To": "*", "Time": 0.5},
    ],
    "Downtime": [{"Machine": "Mill", "From": 4, "To": 6}],
}
