"""Advice about a sheet that is not used, and about the sheets that describe the shop."""

from datetime import date

from tests.reader.advice.following import (
    DATED,
    IGNORE,
    ORDERS,
    ROUTINGS,
    SHOP,
    START,
    WEEK,
    above,
    add,
    all_are_planned,
    case,
    change,
    choose,
    following,
    rewrite,
    say,
    shop,
)

TWO = "Job,Machine,Time\nA,Saw,2\nB,Mill,3"
ON_TWO = "A Saw:2, B Mill:3"
SAW_DOWN = {"Saw": [(1, 2)]}
FAMILIES = shop("Colour", "red", "tan")


test_a_sheet_that_is_not_used = following(
    case(
        "set the sheet to Settings",
        SHOP + "\n#Info\nTime unit,minutes\nStart,2027-03-02 07:00",
        choose("Settings").gives(unit="minutes").shows(lambda book: book.sheet.clock.start.hour == 7),
        IGNORE,
    ),
    case(
        "to a sheet named Calendar",
        DATED + "\n#Shifts\nWe work from 8 to 16",
        change("\n#Shifts\nWe work from 8 to 16", WEEK).gives(week=40),
        IGNORE,
    ),
    case(
        "put its values on the sheet of the jobs",
        SHOP + "\n#Parameters\nWe begin on 2 March",
        change("\n#Parameters\nWe begin on 2 March", "")
        & above("Start,2027-03-02").shows(lambda book: book.sheet.clock.start.day == 2),
        IGNORE,
    ),
    case(
        "The hidden sheet",
        SHOP + "\n#~Maintenance\nMachine,From,To\nSaw,1,2",
        choose("Downtime").gives(down=SAW_DOWN),
        IGNORE,
    ),
    case(
        "The hidden sheet",
        DATED + WEEK.replace("Calendar", "~Rota"),
        choose("Calendar").gives(week=40),
        IGNORE,
    ),
    case(
        "nothing ties it",
        shop("Zx", 7, 8) + "\n#More\nZy,Due\n8,6\n7,5\n9,9\n#Columns\nSheet,Header,Read as\nMore,,Details",
        add("\nMore,Zy,key to Jobs!Zx").gives(dues=[5, 6]),
        change("Details", "ignore"),
    ),
    case(
        "Put all routings on one sheet",
        ORDERS
        + ROUTINGS
        + "\n#More\nProduct,Machine,Time per unit\nQ,Mill,1\n#Columns\nSheet,Header,Read as\nMore,,Routings",
        rewrite(ORDERS + ROUTINGS + "\nQ,Mill,1"),
        change(",,Routings", ",,ignore"),
    ),
    case(
        "seems to give working hours.",
        DATED + "\n#Rota\nMachine,Day,From,To\nSaw,Mon,8:00,12:00",
        choose("Calendar").gives(week=4),
        IGNORE,
    ),
    case(
        "put all of them on one sheet",
        DATED + WEEK + "\n#Weekend\nDay,From,To\nSat,8:00,12:00",
        change("\n#Weekend\nDay,From,To", "").gives(week=44),
        IGNORE.gives(week=40),
    ),
    case(
        "If they are down then",
        SHOP + "\n#Stops\nMachine,From,To\nSaw,1,2",
        choose("Downtime").gives(down=SAW_DOWN),
        IGNORE,
    ),
    case(
        "Only a job shop or an oven",
        "Job,Time,Due\nA,2,5\nB,3,6\n#Downtime\nMachine,From,To\nMachine,1,2",
        IGNORE.gives("A 2, B 3", kind="trade-off", dues=[5, 6]),
        above("Problem,job shop").gives("A Machine:2, B Machine:3", dues=[5, 6], down={"Machine": [(1, 2)]}),
    ),
    case(
        "periods that lie ahead",
        DATED + WEEK + "\n#Zx\nFrom,To\n2027-08-02,2027-08-03",
        change("#Zx\nFrom,To\n2027-08-02,", "2027-08-02 to ").gives(
            week=40, days={"2027-08-02": 0, "2027-08-03": 0}
        ),
        IGNORE.gives(week=40),
    ),
    case(
        "periods that lie ahead",
        DATED + "\n#Zx\nFrom,To\n2027-08-02,2027-08-03",
        change(
            "#Zx\nFrom,To\n2027-08-02,", "#Calendar\nDay,From,To\nMon-Sun,0:00,24:00\n2027-08-02 to "
        ).gives(week=168, days={"2027-08-02": 0, "2027-08-03": 0}),
    ),
    case(
        "times between machines",
        TWO + "\n#Travel\nFrom,To,Time\nSaw,Mill,1\nMill,Saw,2",
        IGNORE.gives(ON_TWO),
    ),
    case(
        "with their column under By",
        shop("Colour,Width", "red,wide", "tan,slim")
        + "\n#Setups\nFrom,To,Time\nred,tan,1\n#More\nFrom,To,Time\nwide,slim,4",
        change("From,To,Time\nred", "By,From,To,Time\nColour,red", "#More\nFrom,To,Time\n", "Width,").gives(
            setups=[1, 4]
        ),
        IGNORE.gives(setups=[1]),
    ),
    case(
        "give the jobs a Family",
        SHOP + "\n#Setups\nFrom,To,Time\nred,tan,1",
        change(SHOP, shop("Family", "red", "tan")).gives(setups=[1]),
        IGNORE,
    ),
    case(
        "numbers for weekdays",
        DATED + "\n#Zx\nDay,Hours\nMon,8\nTue,4",
        change("Zx\nDay,Hours\nMon,8\nTue,4", "Calendar\nDay,From,To\nMon,8:00,16:00\nTue,8:00,12:00").gives(
            week=12
        ),
        IGNORE,
    ),
    case(
        "but not their days",
        DATED + "\n#Zx\nFrom,To\n8:00,12:00\n13:00,16:00",
        change("From,To", "From,To,Day", "12:00", "12:00,Mon-Fri", "16:00", "16:00,Mon-Fri").gives(week=35),
        IGNORE,
    ),
    case(
        "a column for each machine",
        TWO + "\n#Zx\nWhat,Saw,Mill\nSpeed,2,3",
        change("Zx\nWhat,Saw,Mill\nSpeed,2,3", "Resources\nName,Speed\nSaw,2\nMill,3").gives(
            "A Saw:1, B Mill:1"
        ),
        IGNORE.gives(ON_TWO),
    ),
    case(
        "several machines for one",
        TWO + "\n#Zx\nWork centre,Machine\nSaw,S1\nSaw,S2",
        say("Zx,,Resources", "Zx,Work centre,Group", "Zx,Machine,Name").gives("A S1:2|S2:2, B Mill:3"),
        IGNORE.gives(ON_TWO),
    ),
    case(
        "who works which machine",
        SHOP + "\n#Zx\nMachine,Operator\nSaw,Ann",
        rewrite(shop("Operator", "Sawing", "Sawing") + "\n#Resources\nName,Skills\nAnn,Sawing").gives(
            people=["Ann", "Ann"]
        ),
        IGNORE,
    ),
    case(
        "choose Resources for it",
        TWO + "\n#Zx\nZy,Zz\nSaw,2\nMill,3",
        say("Zx,,Resources", "Zx,Zy,Name", "Zx,Zz,Speed").gives("A Saw:1, B Mill:1"),
        IGNORE.gives(ON_TWO),
    ),
    case("may give materials", SHOP + "\n#Zx\nJob,Material,Zy\nA,Oak,4\nB,Ash,5", IGNORE),
    case(
        "names jobs or products",
        SHOP + "\n#Zx\nJob,Drying time\nA,8\nB,1",
        say("Zx,Drying time,Wait after").gives(wait=[8, 1]),
        IGNORE,
    ),
    case(
        "further jobs with their times",
        SHOP + "\n\n\nRush orders\nOrder,Hours,Due\nC,4,5\nD,1,6",
        IGNORE,
        change("\n\n\nRush orders", "\n#Rush").shows(all_are_planned("Jobs", "Rush")),
    ),
    case(
        "seems to list jobs, but gives no times",
        SHOP + "\n#More\nJob,Machine\nC,Mill\nD,Mill",
        change("Job,Machine\nC,Mill\nD,Mill", "Job,Machine,Time\nC,Mill,1\nD,Mill,2").shows(
            all_are_planned("Jobs", "More")
        ),
        IGNORE,
    ),
    case(
        "clear What if",
        "Job,Time,Due,What if\nA,2,5,\nB,3,6,Rush",
        change("Rush", "").gives("A 2, B 3", kind="trade-off", dues=[5, 6]),
    ),
)

test_a_column_of_a_side_sheet = following(
    case(
        "under Name, Day, From and To",
        DATED + "\n#Resources\nName,Count,Shift start\nSaw,1,8:00",
        (
            change(",Shift start", "", ",8:00", "")
            & add("\n#Calendar\nName,Day,From,To\nSaw,Mon-Fri,8:00,16:00")
        ).gives(week=40),
        IGNORE,
    ),
    case(
        "out of use",
        "Job,Machine,Time\nA,Saw|Jig,2\nB,Saw,3\n#Resources\nName,Status\nSaw,active\nJig,broken",
        change("Status", "Status,Count", "broken", "broken,0") & IGNORE,
        (add("\n#Downtime\nMachine,From,To\nJig,0,9") & IGNORE).gives(
            "A Saw:2|Jig:2, B Saw:3", down={"Jig": [(0, 9)]}
        ),
        IGNORE.gives("A Saw:2|Jig:2, B Saw:3"),
    ),
    case(
        "may limit the resources",
        SHOP + "\n#Resources\nName,Zx\nSaw,2",
        choose("Speed").gives("A Saw:1, B Saw:1.5"),
        IGNORE,
    ),
    case(
        "the downtime goes by",
        SHOP + "\n#Resources\nName,Zx\nSaw,Bandit\n#Downtime\nMachine,From,To\nBandit,1,2",
        choose("Group").gives(down=SAW_DOWN),
    ),
    case(
        "names machines, but",
        TWO + "\n#Resources\nName,Zx\nSaw,Mill\nMill,",
        choose("Alternatives").gives("A Saw:2|Mill:2, B Mill:3"),
        IGNORE.gives(ON_TWO),
    ),
    case(
        "may cancel some rows",
        SHOP + "\n#Downtime\nMachine,From,To,Status\nSaw,1,2,agreed\nSaw,4,5,cancelled",
        choose(("only", "agreed")).gives(down=SAW_DOWN),
        IGNORE.gives(down={"Saw": [(1, 2), (4, 5)]}),
    ),
    case(
        "Put the date into From and To",
        DATED + "\n#Downtime\nMachine,Date,From,To\nSaw,2027-03-01,9:00,10:00",
        change("Date,", "", "01,9:00,", "01 9:00,2027-03-01 ").gives(down=SAW_DOWN),
    ),
    case(
        "names no resource or calendar",
        DATED + "\n#Calendar\nName,Day,From,To\n,Mon-Fri,8:00,16:00\nZed,Sat,8:00,12:00",
        add("\n#Resources\nName\nZed").gives(week=40),
        IGNORE.gives(week=44),
    ),
    case(
        "names machines or people",
        TWO.replace("Job", START + "Job")
        + "\n#Calendar\nZx,Day,From,To\nSaw,Mon,8:00,16:00\nMill,Mon,8:00,16:00",
        choose("Name").gives(ON_TWO, week=8),
    ),
    case(
        '"Zx" is not used. Say',
        DATED + "\n#Calendar\nDay,From,To,Zx,Zy\nMon-Fri,8:00,16:00,12:00,13:00",
        choose("Break from", "Break to").gives(week=35),
        IGNORE.gives(week=40),
    ),
    case(
        "sheet has no column To",
        SHOP + "\n#Downtime\nMachine,From,Zx\nSaw,1,2",
        say("Downtime,Zx,To").gives(down=SAW_DOWN),
        say("Downtime,,ignore"),
    ),
    case(
        "sheet has no column To",
        SHOP + "\n#Downtime\nMachine,From\nSaw,1",
        change("From\nSaw,1", "From,To\nSaw,1,2").gives(down=SAW_DOWN),
        IGNORE,
    ),
    case(
        "No job uses",
        "Job,Machine,Time\nA,Lathe,2\n#Downtime\nMachine,From,To\nLahte,1,2",
        change("Lahte", "Lathe").gives("A Lathe:2", down={"Lathe": [(1, 2)]}),
        add("\n#Resources\nName\nLathe\nLahte").gives("A Lathe:2"),
    ),
    case(
        "Did you mean Colour?",
        FAMILIES + "\n#Setups\nBy,From,To,Time\nColour,red,tan,1\nColor,tan,red,2",
        change("Color,", "Colour,").gives(setups=[1, 2]),
    ),
    case(
        "Name one by its header",
        FAMILIES + "\n#Setups\nBy,From,To,Time\nColour,red,tan,1\nZx,tan,red,2",
        change("Zx", "Colour").gives(setups=[1, 2]),
    ),
)

test_the_calendar = following(
    case("has no Start", SHOP + WEEK, above(START).gives(week=40), IGNORE),
    case(
        "has no working hours",
        DATED + "\n#Calendar\nDay,From,To\nSun,,",
        add("\nMon-Fri,8:00,16:00").gives(week=40),
    ),
    case(
        "For a break",
        DATED + WEEK + "\nMon-Fri,12:00,13:00",
        change("8:00,16:00", "8:00,12:00", "12:00,13:00", "13:00,16:00").gives(week=35),
    ),
    case(
        "For overtime",
        DATED + WEEK + "\n2027-03-02,16:00,18:00",
        add("\n2027-03-02,8:00,16:00").gives(week=40, days={"2027-03-02": 10}),
    ),
    case(
        "To work then, delete that row",
        DATED + WEEK + "\n2027-03-06,8:00,12:00\n2027-03-06,,",
        change("\n2027-03-06,,", "").gives(week=40, days={"2027-03-06": 4}),
    ),
    case(
        "would run overnight",
        DATED + "\n#Calendar\nDay,From,To\nMon,8:00,4:00",
        change("4:00", "16:00").gives(week=8),
        choose("To").gives(week=20),
    ),
    case(
        "nothing for a closed day",
        DATED + WEEK + "\n2027-03-02,0:00,0:00",
        change("0:00,0:00", ",").gives(week=40, days={"2027-03-02": 0}),
    ),
    case(
        "outside its shift",
        DATED + "\n#Calendar\nDay,From,To,Break from,Break to\nMon,8:00,16:00,17:00,18:00",
        change("17:00,18:00", "12:00,13:00").gives(week=7),
    ),
    case(
        "Fill in both, or neither",
        DATED + WEEK + "\nSat,8:00,",
        add("12:00").gives(week=44),
        change("Sat,8:00", "Sat,").gives(week=40),
    ),
    case(
        "no weekday, range or date",
        DATED + WEEK + "\nZx,8:00,16:00",
        change("Zx", "Sat").gives(week=48),
        change("Zx", "2027-12-25").gives(week=40, days={"2027-12-25": 8}),
    ),
    case("Write such as 8:30", DATED + WEEK + "\nSat,8.30,12:00", change("8.30", "8:30").gives(week=43.5)),
    case("not a time of day", DATED + WEEK + "\nSat,8:00,late", change("late", "16:30").gives(week=48.5)),
    case(
        "Set Hours per day",
        START + SHOP.replace("3", "1 day") + WEEK,
        above("Hours per day,8").gives("A Saw:2, B Saw:8", week=40),
        change("1 day", "3 hours").gives(week=40),
    ),
    case(
        "The time unit is days",
        "Time unit,days\n" + DATED + WEEK,
        above("Hours per day,8").gives(week=40, unit="days"),
        change("days", "hours").gives(week=40),
    ),
    case(
        "Use days or hours",
        "Hours per day,8\n" + START + SHOP.replace("Saw,3", "Saw,1 week") + WEEK,
        change("1 week", "5 days").gives("A Saw:2, B Saw:40", week=40),
    ),
)

test_a_closed_day = following(
    case(
        "A scenario can open a day",
        DATED + "\n#Calendar\nDay,From,To,What if\nMon-Fri,8:00,16:00\n2027-03-06,,\n2027-03-06,8:00,12:00",
        add(",Rush")
        .gives(week=40, days={"2027-03-06": 0}, scenarios=["Rush"])
        .shows(lambda book: book.sheet.scenarios["Rush"].clock.hours.dates[date(2027, 3, 6)]),
    ),
)
