"""Advice about a cell, and about the units of a column."""

from tests.reader.advice.following import (
    DATED,
    ORDERS,
    SHOP,
    START,
    WEEK,
    above,
    add,
    case,
    change,
    choose,
    following,
    say,
    shop,
)


def time_of_b(value):
    return SHOP.replace("B,Saw,3", f"B,Saw,{value}")


def due(first, second=""):
    return START + shop("Due", first, second)


SHIFTS = WEEK + "\n#Resources\nName,Calendar\nSaw,24/7"
TWO = "Job,Machine,Time,Due\nA,Saw,2,{}\nB,Jig,3,"
WHAT_IF = WEEK + "\n#Resources\nName,Calendar,What if\nSaw,24/7,Nights"

test_a_cell_that_cannot_be_read = following(
    case("never calculated", time_of_b("=1+2"), change("=1+2", "3")),
    case("or type the value", time_of_b("#N/A"), change("#N/A", "3")),
    case(
        "not a length of time",
        time_of_b("long"),
        change("long", "3"),
        change("long", "1:30").gives("A Saw:2, B Saw:1.5"),
        change("long", "90 min").gives("A Saw:2, B Saw:1.5"),
    ),
    case("Enter 0 or more", time_of_b(-3), change("-3", "3"), change("-3", "0").gives("A Saw:2, B Saw:0")),
    case(
        "Use a larger unit",
        "Time unit,seconds\n" + time_of_b("3.6e15"),
        change("seconds", "weeks", "3.6e15", "3").gives(unit="weeks"),
    ),
    case(
        "without a thousands separator",
        time_of_b('"1,500"'),
        change('"1,500"', "1500").gives("A Saw:2, B Saw:1500"),
    ),
    case(
        "such as 2.5",
        shop("Due,Weight", "5,2", "6,high"),
        change("high", "2.5").gives(dues=[5, 6], weight=[2, 2.5]),
    ),
    case(
        "neither yes nor no",
        "Job,Machine,Qty,Time per unit,Zx\nA,Saw,9,2,yes\nB,Saw,3,1,maybe"
        "\n#Columns\nSheet,Header,Read as\nJobs,Zx,Fixed time",
        change("maybe", "no"),
        change("maybe", ""),
        change("maybe", "yes").gives("A Saw:2, B Saw:1"),
    ),
    case(
        "Format the cell as text",
        "Job,Route,After\n1,Saw:1 > Jig:1,\n2,Saw:3,@2027-01-02",
        change("@2027-01-02", "1/2").gives("1 Saw:1 Jig:1, 2 Saw:3", after={"2": "1"}),
    ),
    case("Write alternatives as", "Job,Machine,Time\nA,Saw |,2", change("|", "| Jig").gives("A Saw:2|Jig:2")),
    case(
        "Number the steps",
        "Job,Step,Machine,Time\nA,b1,Jig,3\nA,a2,Saw,2",
        change("b1", "2", "a2", "1").gives("A Saw:2 Jig:3"),
    ),
    case(
        "would never end",
        "Job,Machine,Qty,Time,Rate (pcs/h)\nA,Saw,2,,1\nB,Saw,3,3,0",
        change("3,3,0", "3,,1"),
        change("3,3,0", "3,3,"),
    ),
    case(
        "no factor of speed",
        SHOP + "\n#Resources\nName,Speed\nSaw,0",
        change("Saw,0", "Saw,1.25").gives("A Saw:1.6, B Saw:2.4"),
        change("Saw,0", "Saw,125 %").gives("A Saw:1.6, B Saw:2.4"),
    ),
    case(
        "no share of a person",
        "Job,Machine,Time,Setup time,Operator,Attend\nA,Saw,2,1,Ann,9",
        change("9", "all").gives("A Saw:3", people=["Ann"]),
        change("9", "setup").gives("A Saw:3", people=["Ann"], attention=[0]),
        change("9", "50 %").gives("A Saw:3", people=["Ann"], attention=[0.5]),
    ),
    case("The successor", shop("Successor", "Z"), change("Z", "B").gives(after={"B": "A"})),
    case("is not a machine with a time", "Job,Route\nA,Saw:3 > Mill", add(":5").gives("A Saw:3 Mill:5")),
    case(
        "which has no steps",
        "Job,Route\nA,>\nB,Saw:1",
        change(">", "Saw:3 > Mill:5").gives("A Saw:3 Mill:5, B Saw:1"),
    ),
    case(
        "part of the machines' names",
        "Job,Route\nA,Saw 1 > Saw 2",
        change("1 > Saw 2", "1:3 > Saw 2:5").gives("A Saw 1:3 Saw 2:5"),
    ),
    case(
        "For hours and minutes",
        "Job,Route\nA,Saw 1:30 > Mill 0:45",
        change("Saw 1", "Saw:1", "Mill 0", "Mill:0").gives("A Saw:1.5 Mill:0.75"),
        change("1:30", "(1:30)", "0:45", "(0:45)").gives("A Saw:1.5 Mill:0.75"),
        choose("Route").gives("A Saw 1:30 Mill 0:45"),
    ),
    case(
        "is blank. Fill it in.",
        "Job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,2,Jig,\nB,Jig,1,Saw,3",
        change("Jig,\n", "Jig,4\n").gives("A Saw:2 Jig:4, B Jig:1 Saw:3"),
    ),
    case(
        "Quantity is blank",
        "Job,Qty,Route (h/pc)\nA,2,Saw:1\nB,,Saw:1",
        change("B,,", "B,3,"),
        change("\nB,,Saw:1", "").gives("A Saw:2"),
    ),
)

test_a_date = following(
    case(
        "neither a time nor a date",
        due("soon"),
        change("soon", "5").gives(dues=[5]),
        change("soon", "2027-03-01").gives(dues=[16]),
        change("soon", "quote"),
        change("soon", ""),
    ),
    case(
        "too far from the Start",
        due("8999-03-01") + WEEK,
        change("8999", "2027").gives(dues=[8], week=40),
        change("8999-03-01", "").gives(week=40),
    ),
    case(
        "Add the date, or enter a number",
        due("13:00"),
        change("13:00", "2027-03-01 13:00").gives(dues=[5]),
        change("13:00", "5").gives(dues=[5]),
    ),
    case("not a Gregorian date", due("1405-12-10"), change("1405-12-10", "@2027-03-01").gives(dues=[16])),
    case("there is no such date", due("2027-02-30"), change("2027-02-30", "2027-03-04").gives(dues=[88])),
    case("has a time zone", due("2027-03-01T13:00+01:00"), change("+01:00", "").gives(dues=[5])),
    case("is given in UTC", due("2027-03-01T12:00Z"), change("12:00Z", "13:00").gives(dues=[5])),
    case(
        "the day or the month",
        due("02/03/2027"),
        change("Due", "Due (dd/mm/yyyy)").gives(dues=[40]),
        say("Jobs,Due,Due (dd/mm/yyyy)").gives(dues=[40]),
        change("Due", "Due (mm/dd/yyyy)").gives(dues=[-608]),
    ),
    case(
        "the day or the month",
        "Start,02/03/2027\n" + shop("Due", "2027-03-02"),
        change("Start", "Start (dd/mm/yyyy)").gives(dues=[24]),
    ),
    case(
        "the day or the month",
        DATED + WEEK + "\n02/03/2027,,",
        change("Day", "Day (dd/mm/yyyy)").gives(week=40, days={"2027-03-02": 0}),
        say("Calendar,Day,Day (dd/mm/yyyy)").gives(week=40, days={"2027-03-02": 0}),
    ),
    case(
        "the day or the month",
        START + ORDERS + "\n#Routings\nProduct,Machine,Time per unit,Valid to\nP,Saw,1,\nP,Old,1,03/02/2027",
        change("Valid to", "Valid to (dd/mm/yyyy)"),
        say("Routings,Valid to,Valid to (dd/mm/yyyy)"),
    ),
    case(
        "the day or the month",
        DATED + WEEK + "\n#Holidays\nDate\n02/03/2027",
        change("Date", "Date (dd/mm/yyyy)").gives(week=40, days={"2027-03-02": 0}),
        say("Holidays,Date,Day (dd/mm/yyyy)").gives(week=40, days={"2027-03-02": 0}),
    ),
    case(
        "the day or the month",
        DATED + "\n#Calendar\nDay,From,To,Date\nMon-Fri,8:00,16:00,\n,,,02/03/2027",
        change("Date", "Date (dd/mm/yyyy)").gives(week=40, days={"2027-03-02": 0}),
    ),
    case(
        "swapped day and month",
        due("@2027-03-02", "13/03/2027"),
        choose("Due").gives(dues=[40, 304]),
        change("@2027-03-02", "03/03/2027").gives(dues=[64, 304]),
    ),
    case(
        "either end of that day",
        START + shop("Hard deadline", "@2027-03-02", "@2027-03-02 12:00"),
        change("@2027-03-02\n", "@2027-03-02 23:59\n").gives(deadline=[2399, 1680]),
        change("@2027-03-02\n", "@2027-03-02 00:01\n").gives(deadline=[961, 1680]),
        choose("Hard deadline").gives(deadline=[40, 28]),
    ),
    case(
        "has lost its format",
        shop("Due", 46447),
        (change("46447", "@2027-03-01") & above(START)).gives(dues=[16]),
        choose("Due").gives(dues=[46447]),
    ),
    case("enter the column as dates", due(46447), change("46447", "@2027-03-01").gives(dues=[16])),
    case(
        "nights and weekends too",
        START + TWO.format(5) + SHIFTS,
        change(",5", ",2027-03-01 13:00").gives("A Saw:2, B Jig:3", dues=[5]),
    ),
    case(
        "cannot be compared",
        START + TWO.format(5) + WHAT_IF,
        change(",5", ",2027-03-01 13:00").gives("A Saw:2, B Jig:3", dues=[5], scenarios=["Nights"]),
    ),
    case(
        "Without those rows",
        START + TWO.format("2027-03-02 09:00") + WHAT_IF,
        change("\nSaw,24/7,Nights", "").gives("A Saw:2, B Jig:3", dues=[9], week=40),
    ),
)

test_a_unit = following(
    case(
        "is no unit of time",
        shop("Unit", "hours", "zx"),
        change("zx", "hours"),
        change("3,zx", "180,minutes"),
    ),
    case(
        "read as single pieces",
        "Job,Machine,Qty (1000),Time per unit\nA,Saw,2,1\nB,Saw,3,1",
        choose("Quantity"),
        change("Qty (1000)", "Quantity", "2,1", "2000,0.001", "3,1", "3000,0.001"),
    ),
    case(
        "cannot be converted",
        SHOP.replace("Time", "Time (mm:ss)"),
        change("mm:ss", "minutes").gives(unit="minutes"),
    ),
    case("no known unit", DATED.replace("Time", "Time (shifts)"), choose("Time (min)").gives(unit="minutes")),
    case(
        "as most of its column shows",
        'Job,Machine,Time\nA,Saw,2{0" min"}\nB,Saw,3{0" min"}\nC,Saw,1',
        change("C,Saw,1", "C,Saw,1 h").gives("A Saw:2, B Saw:3, C Saw:60", unit="minutes"),
    ),
    case(
        "It could count days",
        shop("Due (days)", 1, 2),
        choose("Time (h)").gives(dues=[24, 48]),
        above("Time unit,hours").gives(dues=[24, 48]),
    ),
    case(
        "it could count minutes, or hours",
        "Job,Machine,Time,Setup time\nA,Saw,45,0:15",
        choose("Time (min)").gives("A Saw:60", unit="minutes"),
        above("Time unit,minutes").gives("A Saw:60", unit="minutes"),
    ),
    case(
        "Set Time unit if they do not", time_of_b("3 min"), above("Time unit,minutes").gives(unit="minutes")
    ),
)
