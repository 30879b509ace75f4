"""Numbers, dates, routes and headers as people type them. Any input gives a value or a message."""

from contextlib import suppress
from datetime import date, datetime
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from xlsched.model.calendar import Clock
from xlsched.model.messages import XlschedError
from xlsched.model.outcome import Options
from xlsched.reader import read_book, read_grids
from xlsched.reader.build.parser import Parser, Timing
from xlsched.reader.values.formats import formatted, number_format
from xlsched.reader.values.grid import Grid, Merge
from xlsched.reader.values.headers import meaning_of, split
from xlsched.reader.values.numbers import UnreadableError
from xlsched.reader.values.routes import route_in
from xlsched.reader.values.text import Broken, name_of
from xlsched.schema import COLUMNS, SETTINGS

MORE = settings(max_examples=8 * settings.default.max_examples)


def parser(field, *column):
    return Parser(field, column, Timing(clock=Clock(datetime(2027, 1, 1), 3600)), Grid("", []))


@pytest.mark.parametrize(
    ("column", "hours"),
    [
        (["2,5"], "5/2"),
        (["1.234,5"], "2469/2"),
        (["1,234.5"], "2469/2"),
        (["1\u202f234,5"], "2469/2"),
        (["1'234"], 1234),
        (["1,234,567"], 1234567),
        (["0,125"], "1/8"),
        (["1,234", "2.5"], 1234),
        (["1,234", "2,5"], "617/500"),
        (["۱۲٫۵"], "25/2"),
        (["١٢"], 12),
        (["１２"], 12),
        (["1e3"], 1000),
        (["1:30"], "3/2"),
        (["26:00:36"], "2601/100"),
        (["90 min"], "3/2"),
        (["1 h 20 min"], "4/3"),
        (["1h30"], "3/2"),
        (["2 Tage"], 48),
    ],
)
def test_numbers_and_durations(column, hours):
    assert parser(COLUMNS["Time"], *column)(column[0]) == Fraction(hours)


@pytest.mark.parametrize(
    ("column", "moment"),
    [
        (["2027-03-04"], "2027-03-04"),
        (["2027/03/04 08:30"], "2027-03-04 08:30"),
        (["2027-03-04T08:30:15"], "2027-03-04 08:30:15"),
        (["04.03.2027"], "2027-03-04"),
        (["03/04/27", "25/04/27"], "2027-04-03"),
        (["03/04/27", "04/25/27"], "2027-03-04"),
        (["3/25/2027 2:00 PM"], "2027-03-25 14:00"),
        (["4-Mar-27"], "2027-03-04"),
        (["Thu, March 4, 2027"], "2027-03-04"),
        (["4 de marzo de 2027"], "2027-03-04"),
        (["2027年3月4日"], "2027-03-04"),
        (["۲۰۲۷/۰۳/۰۴"], "2027-03-04"),
    ],
)
def test_dates(column, moment):
    assert parser(SETTINGS["Start"], *column)(column[0]) == datetime.fromisoformat(moment)


@pytest.mark.parametrize(
    ("column", "words"),
    [
        (["1,234"], "1.234 or 1234"),
        (["1.234", "7"], "1.234 or 1234"),
        (["03/04/27"], "day or the month"),
        (["03/04/27", "25/04/27", "04/25/27"], "day or the month"),
        (["2027-02-30"], "no such date"),
        (["1405/10/01"], "Gregorian"),
        (["2027-03-04T08:00+02:00"], "time zone"),
        (["1 2"], "neither"),
        (["2²"], "neither"),
        (["nan"], "neither"),
    ],
)
def test_what_is_ambiguous_or_wrong_is_refused(column, words):
    with pytest.raises(UnreadableError, match=words):
        parser(COLUMNS["Due"], *column)(column[0])


@pytest.mark.parametrize(
    ("text", "route"),
    [
        ("Saw 3 > Mill 2 5", "Saw=3, Mill 2=5"),
        ("M1(3), M2(5)", "M1=3, M2=5"),
        ("M1(3) M2(5,5)", "M1=3, M2=5,5"),
        ("M1:3 -> M2:5", "M1=3, M2=5"),
        ("M1:3,M2:2,5", "M1=3, M2=2,5"),
        ("Saw 3, Mill 5", "Saw=3, Mill=5"),
        ("(0, 3), (1, 2)", "0=3, 1=2"),
        ("Saw:1:30 → Mill: 90 min", "Saw=1:30, Mill=90 min"),
        ("Mill A:5 | Mill B:7; Paint=2", "Mill A=5|Mill B=7, Paint=2"),
        ("Mill 1 | Mill 2:7", "Mill 1=7|Mill 2=7"),
    ],
)
def test_routes(text, route):
    assert (
        ", ".join("|".join(f"{leg.machine}={leg.time}" for leg in step) for step in route_in(text)) == route
    )


@pytest.mark.parametrize("text", ["Saw", "M1 > M2", "Saw 3 Mill 5", "Saw:3 Mill:5", "Saw:x", ">", "Saw:3 |"])
def test_unclear_routes_are_refused(text):
    with pytest.raises(UnreadableError):
        route_in(text)


PIECES = [
    *"0123456789",
    *".,:-/ '()>|eTh",
    "12",
    "2027",
    "min",
    "Mar",
    "pm",
    "Saw",
    "۱",
    "²",
    "年",
    "\n",
    "999999999",
]
typed = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=12)
cells = (
    typed
    | st.floats()
    | st.integers()
    | st.booleans()
    | st.dates()
    | st.datetimes()
    | st.times()
    | st.timedeltas()
)


@MORE
@given(
    st.sampled_from([field for field in (*COLUMNS.values(), *SETTINGS.values()) if field.form != "route"]),
    cells,
    typed,
)
def test_any_cell_gives_a_value_or_a_message(field, value, neighbour):
    try:
        assert not isinstance(parser(field, value, neighbour)(value), float)
    except UnreadableError as error:
        assert error.text and error.remedy


@MORE
@given(typed)
def test_any_route_gives_steps_or_a_message(text):
    with suppress(UnreadableError):
        assert all(leg.machine and leg.time for step in route_in(text) for leg in step)


FORMAT_PIECES = [*'0#?.,%;"\\_*@[]$-<=> hmsdE+', "General", "min", "[Red]", "[>1]", "[$€-407]", "[h]"]


@MORE
@given(
    st.lists(st.sampled_from(FORMAT_PIECES), max_size=10).map("".join) | st.text(max_size=8),
    st.floats(-1e9, 1e9),
)
def test_any_number_format_keeps_the_number(code, number):
    value = formatted(number, number_format(code) or number_format("00"))
    assert (
        value == number
        and name_of(value)
        and name_of(formatted(7.0, number_format(code) or number_format("00")))
    )


HEADER_PIECES = [*"()[]/_ -#1", "Time", "per", "min", "pc", "100", "Due", "h", "Job", "工时", "€", "²", "٣"]


@MORE
@given(st.lists(st.sampled_from(HEADER_PIECES), max_size=8).map("".join) | st.text(max_size=12))
def test_any_header_has_a_meaning_or_none(header):
    meaning = meaning_of(header)
    assert (meaning is None or meaning.column in COLUMNS) and split(header).measure.pieces >= 0


CSV_PIECES = [
    *(bytes([sign]) for sign in b',;\t|"\n\r\0=1A\xe4\xff\xfe'),
    b"Job",
    b"Time",
    b"sep=",
    b"```",
    b"Due",
]


@MORE
@given(st.lists(st.sampled_from(CSV_PIECES), max_size=30).map(b"".join) | st.binary(max_size=30))
def test_any_bytes_give_a_book_or_a_message(data):
    try:
        book = read_book(data, "jobs.csv", Options())
        assert book.sheets or book.messages
    except XlschedError as error:
        assert error.message.text


WORDS = [
    *COLUMNS,
    *SETTINGS,
    "Day",
    "From",
    "To",
    "J1",
    "J2",
    "M1",
    "M2",
    "T1",
    "Total",
    "Times",
    "job shop",
    "batch",
    "A:1>B:2",
    "Mon",
    "Jobs",
    "Routings",
    "ignore",
    "[1 2]",
    "*",
    "days",
]
common = st.sampled_from(
    [
        "Job",
        "Time",
        "Machine",
        "Due",
        "Product",
        "",
        "",
        1,
        2,
        0,
        2.5,
        -1,
        "A",
        date(2027, 1, 4),
        Broken(None),
    ]
)
grids = st.lists(
    st.lists(common | st.integers(0, 3) | st.sampled_from(WORDS) | typed, max_size=6), max_size=6
)
merges = st.lists(
    st.builds(Merge, st.integers(0, 3), st.integers(0, 3), st.integers(3, 7), st.integers(3, 7)), max_size=1
)
HEADS = [
    [],
    ["Job", "Machine", "Time", "Due", "Family", "After"],
    ["Job", "Product", "Quantity"],
    ["Day", "From", "To", "Machine", "Time", "Product"],
    ["", "M1", "M2"],
    ["Product", "Op no", "Machine", "Pieces per hour", "Component"],
    ["Job", "M", "T", "M", "T"],
    ["Sheet", "Header", "Read as"],
]
NAMES = ["Jobs", "Job shop", "Batch", "Calendar", "Setups", "Downtime", "Routings", "Times", "Machines"]


@MORE
@given(
    st.dictionaries(
        st.sampled_from(NAMES), st.tuples(st.sampled_from(HEADS), grids, merges), min_size=1, max_size=3
    )
)
def test_any_book_gives_problems_or_messages(sheets):
    book = read_grids(
        [Grid(name, [[*head], *rows], own) for name, (head, rows, own) in sheets.items()], "book", Options()
    )
    assert book.sheets or book.messages
    assert all((sheet.problem is None) == sheet.has_errors for sheet in book.sheets)
