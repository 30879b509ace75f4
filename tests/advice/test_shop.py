"""Advice about machines, people, ovens, hours and change-overs."""

from tests.advice.following import IGNORE, START, add, cases, choose, column, flags, followed, setting, swap

SHOP = "Job,Machine,Time\nA,Saw,2\nB,Mill,3"
BOTH = "A Saw:2; B Mill:3"
OVEN = "Job,Time,Size\nA,2,4\nB,3,6"
FIRED = "A 2 size 4; B 3 size 6"
KILN = "\n[Resources]\nName,Oven capacity\nKiln,10"
WEEK = START + SHOP + "\n[Calendar]\nDay,From,To,Name\nMon-Fri,8:00,16:00,"
DAYS = "works 8,8,8,8,8,0,0"
PAINTS = "Job,Machine,Time,Family\nA,Saw,2,white\nB,Saw,3,black\n[Setups]\nFrom,To,Time\nwhite,black,1"
PAINTED = "A Saw:2 white; B Saw:3 black"


@cases(
    (
        "Machines,0\n\nJob,Time\nA,2",
        "Enter a number from 1 to 1,000",
        (setting("Machines", 2), "A Machine 1:2|Machine 2:2"),
    ),
    (
        SHOP + "\n[Resources]\nName,Count\nSaw,0\nMill,1",
        "the Count of Saw is 0",
        (swap("Saw,0", "Saw,1"), BOTH),
        (swap("A,Saw", "A,Mill"), "A Mill:2; B Mill:3"),
    ),
    (
        SHOP + "\n[Resources]\nName,Count\nSaw,1\n,2",
        "Name is blank",
        (swap("\n,2", "\nMill,2"), "A Saw:2; B Mill 1:3|Mill 2:3"),
    ),
    (
        SHOP + "\n[Resources]\nName,Count\nSaw,5000\nMill,1",
        "write unlimited",
        (swap("5000", "unlimited"), f"{BOTH}; Saw unlimited"),
    ),
    (
        SHOP + "\n[Resources]\nName,Speed\nSaw,2\nSaw,4\nMill,1",
        "already has another Speed ... Keep one",
        (swap("Saw,4\n", ""), "A Saw:1; B Mill:3"),
        (swap("Speed\nSaw,2", "Speed\nSaw,"), "A Saw:0.5; B Mill:3"),
    ),
    (
        "Job,Machine,Time\nA,Saw,2\n[Resources]\nName,Capacity\nSaw,8",
        "could be machines, hours a day or per cent",
        (choose("Count"), "A " + "|".join(f"Saw {number}:2" for number in range(1, 9))),
        (choose("Oven capacity"), column("Size", 3), "A Saw:2 size 3; Saw holds 8"),
        (IGNORE, "A Saw:2"),
    ),
    (
        "Job,Machine,Time,Operator\nA,Saw,2,Welder:2\n[Resources]\nName,Group,Count\nAnn,Welder,1\nBo,,1",
        "raise the Count, or add the group to others",
        (swap("Welder,1", "Welder,2"), "A Saw:2 with 2 of Ann 1|Ann 2"),
        (swap("Bo,,", "Bo,Welder,"), "A Saw:2 with 2 of Ann|Bo"),
    ),
    (
        "Job,Machine,Time,Tool\nA,Saw,2,Vice:2",
        "Tool asks for 2 of Vice",
        (add("[Resources]\nName,Count\nVice,2"), "A Saw:2 with 2 of Vice 1|Vice 2"),
    ),
    (
        "Job,Machine,Time,Operator\nA,Lathe,2,Lathe\n[Resources]\nName,Group\nL1,Lathe\nAnn,Lathe",
        "list the people on a sheet of their own, named Staff",
        (swap("\nAnn", "\n[Staff]\nName,Group\nAnn"), "A L1:2 with Ann"),
    ),
    (
        "Job,Machine,Time,Operator\nA,Saw,2,Ann\n[Resources]\nName,Speed\nSaw,2\nAnn,2",
        "The Speed of Ann is not used",
        (swap("Ann,2", "Ann,"), "A Saw:1 with Ann"),
        (IGNORE, "A Saw:2 with Ann"),
    ),
    (
        "Job,Machine,Time\nA,Saw 1,2\nB,Saw-1,3",
        "two machines. If they are one, spell them alike",
        (swap("Saw-1", "Saw 1"), "A Saw 1:2; B Saw 1:3"),
        (choose("Machine"), "A Saw 1:2; B Saw-1:3"),
    ),
    (
        "Job,Route\nA,Saw 1:2\nB,Saw-1:3",
        "two machines ... choose Route",
        (choose("Route"), "A Saw 1:2; B Saw-1:3"),
    ),
    (
        "Job,Product\nA,P\n[Routings]\nProduct,Machine,Time\nP,Saw 1,2\nP,Saw-1,3",
        "two machines ... choose Machine",
        (choose("Machine"), "A Saw 1:2 > Saw-1:3"),
    ),
    (
        "Job,Machine,Time,Operator\nA,Saw,2,Ann\nB,Saw,3,Ann/Bo",
        "Write alternatives with a bar",
        (swap("/", " | "), "A Saw:2 with Ann; B Saw:3 with Ann|Bo"),
        (choose("Operator"), "A Saw:2 with Ann; B Saw:3 with Ann/Bo"),
    ),
    (
        "Job,Machine,Time\nA,Lahte,2\n[Resources]\nName,Speed\nLathe,2",
        "Did you mean Lathe?",
        (swap("Lahte", "Lathe"), "A Lathe:1"),
        (choose("Machine"), "A Lahte:2"),
    ),
    (
        "Job,Machine,Time,Operator\nA,Saw,2,Welder\n[Resources]\nName,Group\nAnn,Fitter",
        "Add it to someone's Group, or give it a row",
        (swap("Fitter", '"Fitter, Welder"'), "A Saw:2 with Ann"),
        (add("Welder,"), "A Saw:2 with Welder"),
        (choose("Operator"), "A Saw:2 with Welder"),
    ),
    (
        "Job,Machine,Time,Operator,Attend\nA,Saw,2,Ann,setup",
        "Give such steps a Setup time",
        (column("Setup time", 1), "A Saw:1+2 with Ann"),
    ),
    (
        SHOP + "\n[Downtime]\nMachine,From,To\nSaw,5,4",
        "Correct From or To",
        (swap("5,4", "3,4"), f"{BOTH}; Saw down 3-4"),
        (swap("5,4", "5,6"), f"{BOTH}; Saw down 5-6"),
    ),
)
def test_resources(book, words, deeds, right):
    assert followed(book, words, deeds) == right


@cases(
    (
        "Problem,batch\n\n" + OVEN,
        "The setting Capacity is missing",
        (setting("Capacity", 10), f"{FIRED}; 1 of 10"),
        (flags(settings={"Capacity": 10}), f"{FIRED}; 1 of 10"),
    ),
    (
        "Capacity,0\n\n" + OVEN,
        "Enter how much the oven holds",
        (setting("Capacity", 10), f"{FIRED}; 1 of 10"),
    ),
    (
        "Capacity,5\n\n" + OVEN,
        "Split the job, or raise the Capacity",
        (swap("B,3,6", "B1,3,3\nB2,3,3"), "A 2 size 4; B1 3 size 3; B2 3 size 3; 1 of 5"),
        (setting("Capacity", 6), f"{FIRED}; 1 of 6"),
    ),
    (
        "Capacity,10\n\nJob,Time,Size,Quantity\nA,2,4,2\nB,3,6,0",
        "Quantity is 0",
        (swap("6,0", "6,1"), "A 2 size 4 x2; B 3 size 6 x1; 1 of 10"),
        (swap("\nB,3,6,0", ""), "A 2 size 4 x2; 1 of 10"),
    ),
    (
        "Capacity,9000\n\nJob,Time,Size,Quantity\nA,2,1,20000000",
        "pieces are too many",
        (swap("20000000", "10000000"), "A 2 size 1 x10000000; 1 of 9000"),
        (swap("1,20000000", "1000,20000"), "A 2 size 1000 x20000; 1 of 9000"),
    ),
    (
        "Capacity,1e10\n\nJob,Time,Size\nA,2,4000.000001",
        "too many decimals ... Round them",
        (swap(".000001", ""), "A 2 size 4000; 1 of 1e+10"),
    ),
    (
        "Job,Machine,Time,Size\nA,Kiln,2,4000.000001\n[Resources]\nName,Oven capacity\nKiln,1e10",
        "too many decimals ... Round them",
        (swap(".000001", ""), "A Kiln:2 size 4000; Kiln holds 1e+10"),
    ),
    (
        "Job,Machine,Time,Size,Quantity\nA,Kiln,2,10,600000" + KILN,
        "rows of loads ... Plan them in parts",
        (swap("600000", "300000"), "A Kiln:2 size 10 x300000; Kiln holds 10"),
    ),
    (
        "Job,Machine,Time\nA,Kiln,2" + KILN,
        "Give it a Size, so that it can share a load",
        (column("Size", 4), "A Kiln:2 size 4; Kiln holds 10"),
    ),
    (
        "Job,Machine,Time,Size\nA,Kiln,2,12" + KILN,
        "fits no oven",
        (swap("2,12", "2,4"), column("Quantity", 3), "A Kiln:2 size 4 x3; Kiln holds 10"),
        (swap("Kiln,10", "Kiln,12"), "A Kiln:2 size 12; Kiln holds 12"),
    ),
    (
        "Job,Machine,Time per unit,Size,Quantity\nA,Kiln,2,4,3" + KILN,
        "Give a step on an oven the Time of one load",
        (swap("Time per unit", "Time"), "A Kiln:2 size 4 x3; Kiln holds 10"),
        (choose("Time per unit"), "A Kiln:6 size 4 x3; Kiln holds 10"),
    ),
    (
        "Job,Machine,Rate (pcs/h),Size,Quantity\nA,Kiln,0.5,4,3" + KILN,
        "Give a step on an oven the Time of one load ... choose Rate",
        (swap("Rate (pcs/h)", "Time", "0.5", "2"), "A Kiln:2 size 4 x3; Kiln holds 10"),
        (choose("Rate"), "A Kiln:6 size 4 x3; Kiln holds 10"),
    ),
    (
        "Job,Machine,Size,Quantity\nA,Kiln,4,3\n[Resources]\nName,Oven capacity,Rate (pcs/h)\nKiln,10,0.5",
        "Give a step on an oven the Time of one load ... choose Machine",
        (column("Time", 2), "A Kiln:2 size 4 x3; Kiln holds 10"),
        (choose("Machine"), "A Kiln:6 size 4 x3; Kiln holds 10"),
    ),
    (
        "Job,Machine,Time,Size (kg)\nA,Kiln,2,4\n[Resources]\nName,Oven capacity (lb)\nKiln,22",
        "Give both in one unit",
        (swap("(lb)", "(kg)", "22", "10"), "A Kiln:2 size 4; Kiln holds 10"),
    ),
    (
        "Job,Machine,Time,Size,Quantity,Start from\nA,Kiln,2,6,2,5" + KILN,
        "Clear it and use Release and Due, or give each load a job of its own",
        (
            swap("Start from", "Release"),
            column("Due", 9),
            "A Kiln:2 release 5 due 9 size 6 x2; Kiln holds 10",
        ),
        (
            swap("6,2,5", "6,1,5\nB,Kiln,2,6,1,5"),
            "A Kiln:2 from 5 size 6; B Kiln:2 from 5 size 6; Kiln holds 10; max penalty",
        ),
    ),
    (
        "Job,Machine,Time,Size,Quantity,Due,Early cost\nA,Kiln,2,6,2,9,1" + KILN,
        "Early cost cannot be used",
        (swap("9,1", "9,"), column("Release", 5), "A Kiln:2 release 5 due 9 size 6 x2; Kiln holds 10"),
    ),
)
def test_ovens(book, words, deeds, right):
    assert followed(book, words, deeds) == right


@cases(
    (
        WEEK + "\nSat,8:00,12:00,Saw",
        "If it does, give it rows for those days too",
        (add("Mon-Fri,8:00,16:00,Saw"), f"{BOTH}; Saw works 8,8,8,8,8,4,0; Mill {DAYS}"),
    ),
    (
        WEEK + "\n2027-03-02,16:00,18:00,Saw",
        "give the date rows for its usual hours too",
        (add("2027-03-02,8:00,16:00,Saw"), f"{BOTH}; Saw works 8,10,8,8,8,0,0; Mill {DAYS}"),
    ),
    (
        WEEK + "\nFri,,,Saw",
        "Add rows for the days that are worked",
        (add("Mon-Thu,8:00,16:00,Saw"), f"{BOTH}; Saw works 8,8,8,8,0,0,0; Mill {DAYS}"),
    ),
    (
        WEEK + "\nMon-Fri,12:00,18:00,Late\n[Resources]\nName,Calendar\nSaw,Ltae",
        "There is no calendar ... Did you mean Late?",
        (swap("Ltae", "Late"), f"{BOTH}; Saw works 6,6,6,6,6,0,0; Mill {DAYS}"),
        (IGNORE, f"{BOTH}; Saw {DAYS}; Mill {DAYS}"),
    ),
    (
        "Job,Machine,Time\nA,Saw,2\n[Resources]\nName,Calendar\nSaw,Late",
        "Give it rows on the Calendar sheet, under Name, and set Start",
        (
            add("[Calendar]\nDay,From,To,Name\nMon-Fri,12:00,18:00,Late"),
            setting("Start", "2027-03-01 08:00"),
            "A Saw:2; Saw works 6,6,6,6,6,0,0",
        ),
        (IGNORE, "A Saw:2"),
    ),
    (
        WEEK + "\nMon-Fri,12:00,18:00,Mlil",
        "Did you mean Mill?",
        (swap("Mlil", "Mill"), f"{BOTH}; Saw {DAYS}; Mill works 6,6,6,6,6,0,0"),
    ),
    (
        WEEK + "\nMon-Fri,8:00,16:00,Mill\nMon-Fri,12:00,18:00,Late",
        "Name it under Calendar on the Resources sheet",
        (add("[Resources]\nName,Calendar\nSaw,Late"), f"{BOTH}; Saw works 6,6,6,6,6,0,0; Mill {DAYS}"),
    ),
    (
        WEEK + "Saw",
        "For the plant's hours, add rows without a Name",
        (add("Mon-Fri,8:00,14:00,"), f"{BOTH}; Saw {DAYS}; Mill works 6,6,6,6,6,0,0"),
    ),
    (
        START
        + "Job,Machine,Time,Wait after,Fixed start\nA,Saw,2,1,2027-03-01 17:00"
        + "\n[Calendar]\nDay,From,To\nMon-Fri,8:00,16:00",
        "correct it or the Calendar",
        (swap("17:00", "15:00"), f"A Saw:2 fixed_start 7 wait 1; Saw {DAYS}"),
        (swap("16:00", "18:00"), "A Saw:2 fixed_start 9 wait 1; Saw works 10,10,10,10,10,0,0"),
    ),
)
def test_hours(book, words, deeds, right):
    assert followed(book, words, deeds) == right


@cases(
    (
        PAINTS + "\n[Resources]\nName,Family\nSaw,whtie",
        "Check its spelling",
        (swap("whtie", "white"), f"{PAINTED}; Saw is at white; white to black 1"),
    ),
    (
        PAINTS.replace("3,black", "3,balck"),
        "Did you mean black?",
        (swap("balck", "black"), f"{PAINTED}; white to black 1"),
        (choose("Family"), "A Saw:2; B Saw:3"),
    ),
    (
        "Job,Machine,Time,Shade\nA,Saw,2,white\nB,Saw,3,balck\n[Setups]\nFrom,To,Time,By\nwhite,black,1,Shade",
        "Did you mean black? If it is right, choose Change-over by",
        (swap("balck", "black"), f"{PAINTED}; white to black 1"),
        (choose("Change-over by"), "A Saw:2; B Saw:3"),
    ),
    (
        PAINTS.replace("3,black", "3,red"),
        "If it does, add its rows",
        (add("white,red,2"), "A Saw:2 white; B Saw:3 red; white to red 2"),
    ),
    (
        PAINTS + "\nwhite,black,2",
        "two different times. Keep one",
        (swap("\nwhite,black,1", ""), f"{PAINTED}; white to black 2"),
    ),
)
def test_change_overs(book, words, deeds, right):
    assert followed(book, words, deeds) == right
