from itertools import accumulate, permutations

from hypothesis import given, settings
from hypothesis import strategies as st

import xlsched
from tests.books import sheet, texts
from tests.replanning.conftest import at

HEADERS = "Job, Machine, Time, Due, Weight"


def test_quotes_are_answered_in_turn_and_kept(desk):
    rows = [
        ["A", "Saw", 4, at(1, 4), 1],
        ["B", "Saw", 2, at(1, 9), 1],
        ["Q", "Saw", 3, "quote", 1],
        ["R", "Saw", 1, "Quote", 1],
    ]
    ran = desk.plan(sheet(HEADERS, rows, Start=at(1)))
    assert ran["quotes"] == {"Q": 7, "R": 10} == {job: ran.steps[job, 1][2] for job in "QR"}
    assert (ran["quotes_at"]["Q"], ran["objective"], desk.check().status) == ("2027-03-01T07:00:00", 0, 0)
    lines = [[value for value in row if value is not None] for row in ran.workbook["Jobs quotes"].values]
    assert ["Q", at(1, 7), at(1, 3), 2, 1] in lines
    assert ["A", at(1, 4), at(1, 7), 3, "becomes late"] in lines
    assert "Quote for R" in texts(ran.workbook["Summary"])


def test_without_due_dates_the_others_makespan_counts(desk):
    rows = [["A", "Saw", 10], ["Q", "Saw", 2, "quote"]]
    assert desk.plan(sheet("Job, Machine, Time, Due", rows))["quotes"] == {"Q": 12}
    assert desk.plan(sheet("Job, Machine, Time, Due", rows, Tolerance="20 %"))["quotes"] == {"Q": 2}
    assert desk.plan(sheet("Job, Machine, Time, Due", rows[1:]))["quotes"] == {"Q": 2}


def test_no_order_can_wait_for_a_quote(desk):
    ran = desk.plan(
        sheet("Job, Machine, Time, Due, After", [["Q", "Saw", 2, "quote"], ["A", "Saw", 1, 5, "Q"]])
    )
    assert ran.says("error", "comes after job Q", cell="E3")


@settings(max_examples=settings.default.max_examples // 5)
@given(
    st.lists(st.tuples(st.integers(1, 5), st.integers(0, 14), st.integers(1, 3)), min_size=1, max_size=4),
    st.integers(1, 4),
    st.integers(0, 6),
)
def test_a_quote_equals_brute_force(jobs, time, tolerance):
    rows = [dict(zip(HEADERS.split(", "), (f"J{number}", "Saw", *job))) for number, job in enumerate(jobs)]
    asking = {"Job": "Q", "Machine": "Saw", "Time": time, "Due": "quote", "Weight": 1}
    result = xlsched.solve([*rows, asking], tolerance=tolerance, repeatable="yes").to_dict()
    times = [*(job[0] for job in jobs), time]

    def delays(order):
        ends = dict(zip(order, accumulate(times[job] for job in order)))
        return [weight * max(0, ends[job] - due) for job, (_, due, weight) in enumerate(jobs)], ends.get(
            len(jobs)
        )

    bases = [delays(order)[0] for order in permutations(range(len(jobs)))]
    least, plans = min(map(sum, bases)), [delays(order) for order in permutations(range(len(times)))]
    # Best plans may differ in which orders are on time.
    answers = {
        min(
            end
            for own, end in plans
            if sum(own) <= least + tolerance and all(old or not new for old, new in zip(base, own))
        )
        for base in bases
        if sum(base) == least
    }
    assert result["quotes"]["Q"] in answers
    assert result["objective"] <= least + tolerance


def test_an_order_on_hold_gets_no_quote(desk):
    ran = desk.plan(
        sheet("Job, Machine, Time, Due, Status", [["A", "Saw", 1, 5], ["Q", "Saw", 2, "quote", "on hold"]])
    )
    assert "quotes" not in ran.problems[0] and ran.says("warning", "no quote for Q")


def test_going_first_beats_the_order_as_listed(desk):
    ran = desk.plan(
        sheet("Job, Machine, Time, Due", [["A", "Saw", 4, 4], ["Q", "Saw", 3, "quote"]], Order="as listed")
    )
    assert ("A", 4, 7, 3, "becomes late") in [row[:5] for row in ran.workbook["Jobs quotes"].values]
