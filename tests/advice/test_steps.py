"""Advice about a job shop's rows: their times, routes, order and progress."""

from tests.advice.following import IGNORE, START, add, cases, choose, column, followed, setting, swap

SHOP = "Job,Machine,Time\nA,Saw,2\nB,Saw,3"
BOTH = "A Saw:2; B Saw:3"
ORDERS = "Job,Product,Quantity\nA,P,2\nB,P,3"
OTHERS = "".join(f"\nJ{number},P" for number in range(1000))
ROUTING = "\n[Routings]\nProduct,Machine,Time per unit\nP,Saw,1"


@cases(
    (
        "Step,Machine,Time\n1,Saw,2\n2,Mill,1\n1,Lathe,3",
        "begins again ... Add a column Job",
        (column("Job", "A", "A", "B"), "A Saw:2 > Mill:1; B Lathe:3"),
    ),
    (
        "Job,Machine,Time\nA,Saw,2\nB,Saw,",
        "Time is blank. Fill it in, or delete the row",
        (swap("B,Saw,", "B,Saw,3"), BOTH),
        (swap("\nB,Saw,", ""), "A Saw:2"),
    ),
    (
        "Job,Machine,Time\nA,Saw,2\nB,,3",
        "Machine is blank. Fill it in, or delete the row",
        (swap("B,,", "B,Saw,"), BOTH),
        (swap("\nB,,3", ""), "A Saw:2"),
    ),
    (
        "Job,Machine,Time per unit,Quantity\nA,Saw,1,2\nB,Saw,1,",
        "Quantity is blank. Fill it in, or delete the row",
        (swap("B,Saw,1,", "B,Saw,1,3"), BOTH),
        (swap("\nB,Saw,1,", ""), "A Saw:2"),
    ),
    (
        "Job,Product,Quantity\nA,P,2\nB,P," + ROUTING,
        "Quantity is blank. Fill it in, or delete the row",
        (swap("B,P,", "B,P,3"), BOTH),
        (swap("\nB,P,", ""), "A Saw:2"),
    ),
    ("Job,Route,Time\nA,Saw:2,7\nB,Saw:3,9", "routes have their own times", (IGNORE, BOTH)),
    (
        "Job,Machine,Time,Quantity\nA,Saw,1,2\nB,Saw,1,3",
        "Quantity is not used ... choose Time per unit",
        (choose("Time per unit", header="Time"), BOTH),
    ),
    (
        "Job,Route,Quantity\nA,Saw:1,2\nB,Saw:1,3",
        'Quantity is not used ... head it "Route (per piece)"',
        (swap("Route", "Route (per piece)"), BOTH),
    ),
    (
        "Job,Saw,Mill,Quantity\nA,1,2,2\nB,2,3,3",
        "Quantity is not used ... choose Time per unit",
        (
            choose("Time per unit", header="Saw"),
            choose("Time per unit", header="Mill"),
            "A Saw:2 > Mill:4; B Saw:6 > Mill:9",
        ),
    ),
    (
        ORDERS + "\n[Routings]\nProduct,Machine,Time\nP,Saw,1",
        "choose Time per unit ... If not, choose Time",
        (choose("Time per unit"), BOTH),
        (choose("Time"), "A Saw:1; B Saw:1"),
    ),
    (
        ORDERS + "\n[Products]\nProduct,Route\nP,Saw:1 > Mill:2",
        'head it "Route (per piece)" instead. If not, choose Route',
        (swap("Route", "Route (per piece)"), "A Saw:2 > Mill:4; B Saw:3 > Mill:6"),
        (choose("Route"), "A Saw:1 > Mill:2; B Saw:1 > Mill:2"),
    ),
    (
        "Job,Machine,Rate (pcs/h)\nA,Saw,6\nB,Saw,4",
        "a Rate, but no Quantity ... Add a Quantity column",
        (column("Quantity", 12, 12), BOTH),
    ),
    (
        "Job,Machine,Time\nA,Saw,2\nB,Saw,\n[Resources]\nName,Rate (pcs/h)\nSaw,4",
        "a Rate, but no Quantity",
        (column("Quantity", "", 12), BOTH),
        (swap("B,Saw,", "B,Saw,3"), BOTH),
    ),
    (
        "Job,Machine,Rate (pcs/h),Weight (kg)\nA,Saw,6,12\nB,Saw,4,12",
        "a Rate, but no Quantity ... say which of yours",
        (choose("Quantity", header="Weight (kg)"), BOTH),
    ),
    (
        "Job,Machine,Time per unit,Zx\nA,Saw,1,2\nB,Saw,1,3",
        "Time per unit, but no Quantity",
        (column("Quantity", 2, 3), BOTH),
        (choose("Quantity", header="Zx"), BOTH),
        (choose("Time", header="Time per unit"), "A Saw:1; B Saw:1"),
    ),
    (
        "Job,Machine,Time,Quantity\nA,Saw,2,4\nB,Mill,,6\n[Resources]\nName,Rate (pcs/h)\nSaw,5\nMill,",
        "no time for step 1 of job B, and Mill has no Rate",
        (swap("Mill,,", "Mill,3,"), "A Saw:2; B Mill:3"),
        (swap("\nMill,", "\nMill,2"), "A Saw:2; B Mill:3"),
    ),
    (
        "Job,Machine,Time\nA,Saw,2.000001\nB,Saw,3e10",
        "too many decimals ... Round them",
        (swap(".000001", ""), "A Saw:2; B Saw:3e+10"),
        (swap("2.000001", "0.002", "3e10", "3e7"), "A Saw:0.002; B Saw:3e+07"),
    ),
    (
        "Job,Machine,Time,Transfer quantity\nA,Saw,2,5\nA,Mill,3,",
        "the job has no Quantity ... clear it",
        (swap("2,5", "2,"), "A Saw:2 > Mill:3"),
    ),
)
def test_times(book, words, deeds, right):
    assert followed(book, words, deeds) == right


@cases(
    (
        "Job,Step,Machine,Time\nA,1,Saw,2\nA,,Mill,3",
        "Step is blank, but job A",
        (swap("A,,", "A,2,"), "A Saw:2 > Mill:3"),
    ),
    (
        ORDERS + "\n[Routings]\nProduct,Step,Machine,Time per unit\nP,1,Saw,1\nP,,Mill,2",
        "Step is blank, but P",
        (swap("P,,", "P,2,"), "A Saw:2 > Mill:4; B Saw:3 > Mill:6"),
    ),
    ("Job,Route\nA,Saw:2\nA,Saw:3", "has one row, and its own name", (swap("A,Saw:3", "B,Saw:3"), BOTH)),
    (
        "Job,Route\nA,Saw:2\nA,Mill:3",
        "has one row, and its own name",
        (swap("\nA,Mill", " > Mill"), "A Saw:2 > Mill:3"),
    ),
    (
        "Job,Route,Machine,Time\nA,Saw:2,Mill,4\nB,,Saw,3",
        "both a Route and a Machine",
        (swap("Saw:2", ""), "A Mill:4; B Saw:3"),
        (swap("Mill", ""), BOTH),
    ),
    (
        "Job,Machine,Time,Next step\nA,Saw,2,2\nA,Mill,3,2",
        "Next step is for a row with a Route ... delete the finished ones, and clear Next step",
        (swap("A,Saw,2,2\n", "", "3,2", "3,"), "A Mill:3"),
    ),
    (
        "Job,Route,Step\nA,Saw:2 > Mill:3,2",
        "head the column Next step",
        (swap("Step", "Next step"), "A Mill:3"),
        (IGNORE, "A Saw:2 > Mill:3"),
    ),
    (
        "Job,Route,Quantity,Time per unit\nA,Saw:2,3,4",
        "Time per unit is not used on a row with a whole route",
        (
            add("[Routings]\nProduct,Machine,Time per unit\nP,Saw,4"),
            swap("Route,Quantity,Time per unit", "Product,Quantity", "Saw:2,3,4", "P,3"),
            "A Saw:12",
        ),
        (IGNORE, "A Saw:2"),
    ),
    (
        "Job,Route,Setup time\nA,Saw:2,1",
        "Setup time is not used ... name a Product instead of a Route",
        (
            add("[Routings]\nProduct,Machine,Time,Setup time\nP,Saw,2,1"),
            swap("Route,Setup time", "Product", "Saw:2,1", "P"),
            "A Saw:1+2",
        ),
        (IGNORE, "A Saw:2"),
    ),
    (
        "Job,Route,Next step\nA,Saw:2 > Mill:3,5",
        "no such step. Choose 1 or 2",
        (swap(",5", ",1"), "A Saw:2 > Mill:3"),
        (swap(",5", ",2"), "A Mill:3"),
    ),
    (
        "Job,Route,Next step,Machine\nA,Saw:2 > Mill:3 | Jig:4,2,Saw",
        "Choose Mill or Jig, or leave it blank",
        (swap("2,Saw", "2,Jig"), "A Jig:4"),
        (swap("2,Saw", "2,"), "A Mill:3|Jig:4"),
    ),
    (
        "Product,Step,Machine,Time,Route\nP,1,Saw,2,\nP,2,Mill,3,\nQ,,,,Saw:1",
        "Add a Job column",
        (column("Job", "A", "A", "B"), "A Saw:2 > Mill:3; B Saw:1"),
    ),
    (
        "Job,Machine,Time\nAXLE,Saw,2\nAxle,Mill,3",
        "two jobs. If they are one, spell them alike",
        (swap("AXLE", "Axle"), "Axle Saw:2 > Mill:3"),
        (choose("Job"), "AXLE Saw:2; Axle Mill:3"),
    ),
    (
        "Job,Step,Machine,Time\nA,1,Saw,2\nA,1,Saw,3",
        "same machine twice. Give each visit its own step",
        (swap("1,Saw,3", "2,Saw,3"), "A Saw:2 > Saw:3"),
    ),
    (
        "Job,Route\nA,Saw:2 | Saw:3",
        "same machine twice. Give each visit its own step",
        (swap("|", ">"), "A Saw:2 > Saw:3"),
    ),
    (
        "Job,Step,Machine,Time,Release\nA,1,Saw,2,4\nA,1,Jig,3,5",
        "Release differs between two rows",
        (swap("3,5", "3,4"), "A Saw:2|Jig:3 release 4"),
    ),
    (
        "Job,Step,Machine,Time,Operator\nA,1,Saw,2,Ann\nA,1,Jig,3,Bo",
        "Operator differs ... Ann | Bo",
        (swap("2,Ann", "2,Ann | Bo", "3,Bo", "3,Ann | Bo"), "A Saw:2|Jig:3 with Ann|Bo"),
    ),
    (
        "Job,Product,Tool\nA,P,Vice\n[Routings]\nProduct,Machine,Time,Tool\nP,Saw,2,Clamp",
        "Keep it in one of the two places",
        (swap("Vice", ""), "A Saw:2 with Clamp"),
        (swap("Clamp", ""), "A Saw:2 with Vice"),
        (IGNORE, "A Saw:2 with Clamp"),
    ),
    (
        "Job,Product,Quantity\nA,P,2\nB,Q,3" + ROUTING,
        '"Q" has no routing. Name a product',
        (swap("Q,3", "P,3"), BOTH),
        (add("Q,Mill,2"), "A Saw:2; B Mill:6"),
    ),
    (
        "Job,Product,Version\nA,P,c\n[Routings]\nProduct,Version,Machine,Time\nP,a,Saw,2\nP,b,Mill,3",
        "the order names none of these",
        (swap("P,c", "P,b"), "A Mill:3"),
        (add("P,c,Jig,4"), "A Jig:4"),
    ),
    (
        f"Job,Product\nA,P{OTHERS}\n[Routings]\nProduct,Machine,Time" + "\nP,Saw,1\nP,Mill,2" * 250,
        "more than 500,000 operations ... Plan it in parts",
        (swap(OTHERS, ""), "A " + " > ".join(["Saw:1", "Mill:2"] * 250)),
    ),
    (
        "Job,Route,After\nA,Saw:2 > Mill:1,\nB,Saw:3,X",
        "no such job. Name a job",
        (swap("X", "A"), "A Saw:2 > Mill:1; B Saw:3 after A/2"),
        (swap("X", "A/1"), "A Saw:2 > Mill:1; B Saw:3 after A/1"),
    ),
    (
        "Job,Step,Machine,Time,After\nA,10,Saw,2,\nA,20,Mill,1,\nB,10,Saw,3,A/1",
        "Choose from its steps 10 and 20",
        (swap("A/1", "A/10"), "A Saw:2 > Mill:1; B Saw:3 after A/1"),
    ),
    (
        "Job,Route,After\nA,Saw:2,B\nB,Saw:3,A",
        "wait for itself ... Remove one of these links",
        (swap("2,B", "2,"), "A Saw:2; B Saw:3 after A/1"),
        (swap("3,A", "3,"), "A Saw:2 after B/1; B Saw:3"),
    ),
)
def test_routes(book, words, deeds, right):
    assert followed(book, words, deeds) == right


@cases(
    (
        "Job,Route,Status\nA,Saw:2,open\nB,Saw:3,Kitted",
        "may or may not mean",
        (choose("Status"), BOTH),
        (choose("only", "open"), "A Saw:2"),
    ),
    (
        "Job,Route,Status,After\nA,Saw:2,cancelled,\nB,Saw:3,,A\nC,Saw:1,,",
        "Cancel B too, or take A out of its After",
        (swap(",,A", ",cancelled,A"), "A Saw:2 cancelled; B Saw:3 after A/1 cancelled; C Saw:1"),
        (swap(",,A", ",,"), "A Saw:2 cancelled; B Saw:3; C Saw:1"),
    ),
    (
        "Job,Machine,Time,Done quantity\nA,Saw,2,5",
        "has no Quantity. Give it one",
        (column("Quantity", 10), "A Saw:2 1/2 done"),
        (IGNORE, "A Saw:2"),
    ),
    (
        "Job,Machine,Time per unit,Quantity,Remaining\nA,Saw,2,5,5\nB,Saw,2,4,1",
        "If it counts pieces, enter Done quantity instead",
        (swap("Remaining", "Done quantity", "5,5", "5,0", "4,1", "4,3"), "A Saw:10; B Saw:8 3/4 done"),
        (choose("Remaining"), "A Saw:10 5 left; B Saw:8 1 left"),
    ),
    (
        "Job,Route,Next step,Fixed start\nA,Saw:1 > Mill:3,2,-5",
        "If it still runs, move Fixed start later",
        (swap("-5", "-2"), "A Mill:3 fixed_start -2"),
    ),
    (
        "Progress,as planned\nPrevious plan,last\n\n" + SHOP,
        "Set Start to now",
        (setting("Start", "2027-03-01 08:00"), f"{BOTH}; as planned; goes on"),
    ),
    (
        "Progress,as planned\n" + START + SHOP,
        "Set Previous plan to last, or clear Progress",
        (setting("Previous plan", "last"), f"{BOTH}; as planned; goes on"),
        (setting("Progress", ""), BOTH),
    ),
    (
        "Frozen for,4\n\n" + SHOP,
        "Set Previous plan to last, or clear Frozen for",
        (setting("Previous plan", "last"), f"{BOTH}; frozen; goes on"),
        (setting("Frozen for", ""), BOTH),
    ),
    (
        "Progress,as planned\nPrevious plan,last\n"
        + START
        + "Job,Machine,Time,Status\nA,Saw,2,done\nA,Mill,3,open",
        "clear the setting Progress",
        (setting("Progress", ""), "A Saw:2 done > Mill:3; goes on"),
    ),
)
def test_progress(book, words, deeds, right):
    assert followed(book, words, deeds) == right
