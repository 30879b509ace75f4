"""Start, Time unit and the Calendar, for all five kinds."""

from datetime import date, datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.books import sheet, table, texts
from tests.reader.reading import Read
from xlsched.model.calendar import DAY, Clock, WorkingHours

FRIDAY = datetime(2027, 1, 8, 8)
OFFICE = [("Mon-Fri", time(8), time(12)), ("Mon-Fri", "13:00", "17:00")]


def dated(run, rows, calendar=OFFICE, headers="Job, Time", **settings):
    settings = {"Problem": "job shop", "Order": "as listed", "Start": FRIDAY} | settings
    return run({"Jobs": sheet(headers, rows, **settings), "Calendar": sheet("Day, From, To", calendar)})


def spans(ran):
    assert ran.status == 0, ran.messages("error")
    return [(row["start_at"][8:16], row["end_at"][8:16]) for row in ran["schedule"]]


def test_work_pauses_over_breaks_and_an_end_at_a_break_shows_its_beginning(run):
    ran = dated(run, [("A", 4), ("B", 6), ("C", 0)])
    assert spans(ran) == [("08T08:00", "08T12:00"), ("08T13:00", "11T10:00"), ("11T10:00", "11T10:00")]
    assert [(row["start"], row["end"]) for row in ran["schedule"]] == [(0, 4), (4, 10), (10, 10)]
    assert table(ran.workbook["Jobs plan"])[1]["End"] == datetime(2027, 1, 11, 10)


def test_a_dates_rows_replace_its_weekdays(run):
    calendar = [*OFFICE, (date(2027, 1, 8),), ("2027-01-09", 9, 10), ("2027-01-11 - 2027-01-12", None, None)]
    assert spans(dated(run, [("A", 2)], calendar)) == [("09T09:00", "13T09:00")]


def test_night_shifts(run):
    assert spans(dated(run, [("A", 5)], [("Thu-Sat", "22:00", "6:00")], Start=datetime(2027, 1, 8, 3))) == [
        ("08T03:00", "09T00:00")
    ]


def test_a_date_alone_is_the_end_of_the_day_for_due_and_the_beginning_for_release(run):
    ran = dated(run, [("A", 9, date(2027, 1, 11), date(2027, 1, 11))], headers="Job, Time, Release, Due")
    assert (spans(ran), ran["objective"]) == ([("11T08:00", "12T09:00")], 1)


def test_a_due_date_before_the_start_is_already_late(run):
    assert dated(run, [("A", 1, date(2027, 1, 6))], headers="Job, Time, Due")["objective"] == 9


def test_days_need_hours_per_day_with_a_calendar(run):
    assert dated(run, [("A", 1.5)], Time_unit="days").says("error", "Hours per day", cell="B4")
    assert spans(dated(run, [("A", 1.5)], Time_unit="days", Hours_per_day=8)) == [("08T08:00", "11T12:00")]
    assert spans(dated(run, [("A", 1.5)], [], Time_unit="days")) == [("08T08:00", "09T20:00")]


def test_ovens_run_round_the_clock(run):
    assert spans(dated(run, [("A", 24, 1)], headers="Job, Time, Size", Problem="batch", Capacity=1)) == [
        ("08T08:00", "09T08:00")
    ]


def test_chosen_due_dates_and_windows_come_out_as_dates(run):
    ran = dated(run, [("A", 5), ("B", 3)], Problem="just in time", Due_date="choose")
    assert (ran["due"], ran["due_at"]) == (8, "2027-01-08T17:00:00")
    ran = dated(run, [("A", 5), ("B", 4)], Problem="due window", Early_cost=9, Late_cost=9, Window_cost=1)
    assert "Fri 2027-01-08 14:00 to Mon 2027-01-11 09:00" in texts(ran.workbook["Summary"])


def test_a_trade_off_counts_working_time(run):
    ran = dated(run, [("A", 10, datetime(2027, 1, 8, 16))], headers="Job, Time, Due", Problem="trade-off")
    assert ran["objective"] == [10, 3, 3]


def test_dates_without_a_start_assume_today_and_say_so_first(run):
    ran = run(sheet("Job, Time, Due", [("A", 1, "2099-01-01")]))
    assert abs(datetime.fromisoformat(ran["schedule"][0]["start_at"]) - datetime.now()) < timedelta(
        days=1, hours=1
    )
    assert any("starts today" in text for text in texts(ran.workbook["Summary"]))


@pytest.mark.parametrize(
    ("calendar", "cell", "words"),
    [
        ([("Someday", 8, 16)], "A2", "no weekday"),
        ([("Mon", 8, None)], "C2", "both From and To"),
        ([("Mon", "early", 16)], "B2", "time of day"),
        ([("Mon", None, None)], "A2", "no working hours"),
        ([(FRIDAY, 8, 9)], None, "beyond the Calendar"),
    ],
)
def test_mistakes_in_the_calendar(run, calendar, cell, words):
    assert dated(run, [("A", 5)], calendar).says("error", words, cell=cell)


def test_a_calendar_of_single_days_may_end_with_the_work(run):
    assert spans(dated(run, [("A", 2)], [(FRIDAY, 8, 10)])) == [("08T08:00", "08T10:00")]


def test_a_time_of_day_as_a_due_is_not_guessed(run):
    assert dated(run, [("A", 1, time(15))], headers="Job, Time, Due").says("error", "time of day", cell="C6")


hours = st.integers(0, 23)


@given(
    st.dictionaries(st.integers(0, 6), st.lists(st.tuples(hours, hours), min_size=1, max_size=2), min_size=1),
    st.integers(-200, 200),
)
def test_the_clock_equals_counting_hour_by_hour(week, offset):
    shifts = {
        day: [(3600 * since, 3600 * to + DAY * (to <= since)) for since, to in own]
        for day, own in week.items()
    }
    clock = Clock(FRIDAY, 3600, WorkingHours(shifts))

    def is_open(hour):
        moment = FRIDAY + timedelta(hours=hour)
        days = ((moment.weekday(), moment.hour), ((moment.weekday() - 1) % 7, moment.hour + 24))
        return any(since <= 3600 * own < to for day, own in days for since, to in shifts.get(day, ()))

    worked = sum(map(is_open, range(offset))) - sum(map(is_open, range(offset, 0)))
    assert clock.working_time(FRIDAY + timedelta(hours=offset)) == worked
    assert not is_open(offset) or clock.moment(worked) == FRIDAY + timedelta(hours=offset)


WEEK = "Day,From,To,Name\nMon-Fri,8:00,16:00,"
DATED = "Start,2027-03-01 08:00\n\nJob,Machine,Time,Due\nA,Saw,12,{}"


def test_an_empty_name_column_leaves_the_shifts_to_the_plant():
    assert (
        Read({"Jobs": DATED.format("2027-03-02"), "Shifts": WEEK}).sheet.clock.hours.weekly_seconds
        == 40 * 3600
    )


@pytest.mark.parametrize(("days", "warnings"), [("2027-03-02", 1), ("2027-03-02 to 2027-03-04", 0)])
def test_hours_that_a_holiday_overrules_are_named(days, warnings):
    calendar, holidays = f"{WEEK}\n{days},8:00,15:00,", "Date,Holiday\n2027-03-02,Fair"
    read = Read({"Jobs": DATED.format("2027-03-02"), "Calendar": calendar, "Holidays": holidays})
    assert ["Holidays!A2 closes 2027-03-02" in text for text in read.said("warning")] == [True] * warnings


@pytest.mark.parametrize(
    ("due", "words"),
    [
        ("2027-03-01T10:00:00Z", "UTC"),
        ("2027-03-01 10:00:00+00:00", "UTC"),
        ("1803891600", "looks like a date"),
        ("1803891600000", "looks like a date"),
    ],
)
def test_a_databases_moments_are_doubted(due, words):
    assert Read(DATED.format(due)).says("warning" if words == "UTC" else "error", words)
