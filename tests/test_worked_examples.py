"""The papers' examples, with their corrections, each through a real workbook."""

import pytest

from tests.books import sheet, table

WINDOWS = [
    *(("A", "Saw", 4, 6, 7, 2, 3), ("A", "Mill", 5, 11, 12, 1, 4), ("B", "Mill", 6, 8, 8, 3, 1)),
    *(("B", "Saw", 3, 14, 15, 1, 2), ("C", "Saw", 5, 7, 9, 2, 2), ("C", "Mill", 2, 13, 13, 1, 5)),
]
FIVE_JOBS = list(zip([10, 3, 9, 1, 4], [20, 14, 25, 29, 16], [4, 1, 8, 5, 2]))
PAPERS_FRONT = [[236, 13, 4], [238, 7, 7], [309, 4, 3], [311, 2, 2], [426, 1, 1]]


def test_idle_time_for_a_given_order(run):
    book = sheet(
        "Time, Due", zip([3, 1, 2, 4, 6], [1, 6, 9, 15, 26]), Problem="just in time", Order="as listed"
    )
    ran = run(book)
    assert (ran["status"], ran["objective"]) == ("optimal", 2)
    assert [row["Idle before"] for row in table(ran.workbook["Jobs plan"])] == [0, 2, 1, 2, 5]
    assert run(book, "--set", "Idle time=not allowed")["objective"] == 12


def test_the_best_order_beats_both_rules(run):
    ran = run(sheet("p, d", zip([5, 19, 3, 11, 2, 15], [17, 56, 41, 46, 4, 43]), Problem="just in time"))
    assert (ran["status"], ran["objective"]) == ("optimal", 20)
    rules = {row[0]: row[1] for row in ran.workbook["Summary"].iter_rows(values_only=True)}
    assert min(rules["Earliest due date (EDD)"], rules["Least slack first"]) == 30


@pytest.mark.parametrize(("due", "objective", "first_start"), [(4, 5, 0), (20, 4, 11), ("choose", 4, 0)])
def test_one_due_date_for_all(run, due, objective, first_start):
    ran = run(sheet("Job, Time", [("A", 1), ("B", 5), ("C", 3)], Problem="just in time", Due_date=due))
    assert (ran["objective"], ran["schedule"][0]["start"]) == (objective, first_start)
    assert ran.problems[0].get("due") == (9 if due == "choose" else None)


@pytest.mark.parametrize("method", ["auto", "classic"])
def test_the_bounds_of_an_oven(run, method):
    ran = run(
        sheet("s_j, p_j", zip([7, 5, 4, 6, 5, 9, 1], [10, 14, 13, 1, 7, 19, 6]), Capacity=10, Method=method)
    )
    assert ran["bounds"] == {"LB1": 49, "LB2": 50, "LB3": 51, "FFLPT": 51}
    assert (ran["status"], ran["objective"], ran["bound"]) == ("optimal", 51, 51)


def test_two_criteria_in_order(run):
    ran = run(
        sheet(
            "Time, Due, Weight",
            zip([3, 1, 2, 4], [4, 6, 1, 2], [2, 3, 2, 5]),
            Criteria="wVmax, Tmax",
            Mode="in order",
        )
    )
    assert ran["front"] == [{"values": [10, 5], "order": ["4", "3", "1", "2"]}]


def test_the_front_has_the_two_points_that_the_paper_misses(run):
    ran = run(sheet("Time, Due, Weight", FIVE_JOBS))
    assert ran["status"] == "optimal"
    assert [point["values"] for point in ran["front"]] == sorted([*PAPERS_FRONT, [242, 11, 4], [294, 13, 3]])


def test_the_papers_own_front_is_not_called_complete(run):
    ran = run(sheet("Time, Due, Weight", FIVE_JOBS, Method="classic"))
    assert (ran["status"], [point["values"] for point in ran["front"]]) == ("feasible", PAPERS_FRONT)


@pytest.mark.parametrize(
    ("flag", "objective"), [("Order=as listed", 50), ("Method=auto", 48 / 7), ("Method=classic", 48 / 7)]
)
def test_a_job_shop_with_windows(run, flag, objective):
    ran = run(
        sheet("Job, Machine, Time, Start from, Start by, Early cost, Late cost", WINDOWS), "--set", flag
    )
    assert (ran["status"], ran["objective"], ran["bound"]) == ("optimal", objective, objective)


@pytest.mark.parametrize(
    ("times", "costs", "objective", "window"),
    [
        ([1, 5, 2, 16, 1, 9], (1, 9, 13), 34, None),
        ([3, 7, 4, 9, 2, 6, 5], (2, 3, 5), 97, [21, 30]),
        ([3, 7, 4, 9, 2, 6, 5], (2, 3, 50), 110, [27, 27]),
    ],
)
def test_due_windows(run, times, costs, objective, window):
    ran = run(
        sheet("Job, Time", enumerate(times), **dict(zip(("Early_cost", "Late_cost", "Window_cost"), costs)))
    )
    assert (ran["status"], ran["objective"]) == ("optimal", objective)
    assert window in (None, ran["window"])
