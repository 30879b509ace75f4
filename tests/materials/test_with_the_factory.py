"""Stock together with the factory's other rules, over three days. Each plan passes the product's own check."""

from datetime import datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlsched
from tests.materials.test_brute_force import plants
from xlsched.solvers.job_shop.solving import lanes

START = datetime(2027, 3, 1, 8)
OF_STEPS = {
    "Operator": st.just("Ann"),
    "Setup time": st.integers(0, 2),
    "Wait after": st.integers(0, 5),
    "Transfer lot": st.integers(1, 2),
    "Machine": st.sampled_from(["M1 | M2", "Oven"]),
}
OF_PLANTS = {
    "calendar": st.just([{"Day": "Mon-Fri", "From": "8:00", "To": "16:00"}]),
    "downtime": st.just(
        [{"Machine": "M1", "From": START + timedelta(hours=2), "To": START + timedelta(hours=5)}]
    ),
    "early_cost": st.just(1),
    "frozen_for": st.just(4),
}


def dated(rows, column):
    return [row | {column: START + timedelta(hours=3 * row[column] + 1)} for row in rows]


@settings(max_examples=settings().max_examples // 4)
@given(plants(), st.data(), st.booleans())
def test_plans_and_later_plans_are_right(plant, data, may_prove):
    routings = [row | data.draw(st.fixed_dictionaries({}, optional=OF_STEPS)) for row in plant.routings]
    routings = [
        row | {"Size": 1, "Time per unit": None, "Time": 2, "Transfer lot": None}
        if row["Machine"] == "Oven"
        else row
        for row in routings
    ]
    more = data.draw(st.fixed_dictionaries({}, optional=OF_PLANTS))
    frozen = {"frozen_for": more.pop("frozen_for")} if "frozen_for" in more else {}
    tables = {
        "jobs": dated(plant.jobs, "Due") or None,
        "demand": dated(plant.demand, "Due"),
        "receipts": dated(plant.receipts, "Date") or None,
        "routings": routings,
        "materials": plant.materials,
        "items": plant.items,
        "resources": [{"Name": "Oven", "Oven capacity": 3}, {"Name": "M1"}, {"Name": "M2"}, {"Name": "Ann"}],
        "objective": "max penalty" if "early_cost" in more else plant.objective,
        "columns": {"Time": "Time"} if any("Time" in row for row in routings) else {},
    }
    again = {}
    with pytest.MonkeyPatch.context() as patch:
        if not may_prove:
            patch.setattr(lanes.exact, "is_within_reach", lambda instance: False)
        for hours in (0, 5, 27):
            start = START + timedelta(hours=hours)
            result = xlsched.solve(**tables, **more, **again, start=start, time_unit="hours", time_limit=0.05)
            assert result.status in ("optimal", "feasible"), result.messages
            assert not [each for each in result.messages if each.level == "error"]
            again = {"previous_plan": result, "progress": "as planned", **frozen}
