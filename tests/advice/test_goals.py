"""Advice about what a sheet aims at: objectives, methods, due dates and quotes."""

from tests.advice.following import add, cases, column, followed, setting, swap

SHOP = "Job,Machine,Time\nA,Saw,2\nB,Saw,3"
DATED = "Job,Machine,Time,Due\nA,Saw,2,4\nB,Saw,3,5"
DUE = "A Saw:2 due 4; B Saw:3 due 5"
LINE = "Job,Route\nA,W:1 > X:5 > Y:1 > Z:3\nB,W:4 > X:1 > Y:6 > Z:2"
IN_LINE = "A W:1 > X:5 > Y:1 > Z:3; B W:4 > X:1 > Y:6 > Z:2"
LIST = "Job,Time,Due\nA,2,4\nB,3,5"
LISTED = "A 2 due 4; B 3 due 5"
MANY = [f"J{number} Saw:1" for number in range(101)]


@cases(
    (
        "Objective,max tardiness\n\n" + SHOP,
        "Fill in due dates, or set Objective to makespan",
        (column("Due", 4, 5), f"{DUE}; max tardiness"),
        (setting("Objective", "makespan"), "A Saw:2; B Saw:3"),
    ),
    (
        "Job,Machine,Time,Late cost\nA,Saw,2,4\nB,Saw,3,5",
        "Fill in due dates, or clear the costs and set Objective to makespan",
        (column("Due", 4, 5), f"{DUE}; max penalty"),
        (swap("2,4", "2,", "3,5", "3,"), setting("Objective", "makespan"), "A Saw:2; B Saw:3"),
    ),
    (
        "Objective,max lateness\nLate cost,2\n\n" + DATED,
        "To count costs, set Objective to total penalty or max penalty",
        (setting("Objective", "total penalty"), f"{DUE}; total penalty"),
        (setting("Objective", "max penalty"), f"{DUE}; max penalty"),
    ),
    (
        "Job,Machine,Time,Start from,Start by\nA,Saw,2,6,4",
        "Start from lies after Start by",
        (swap("6,4", "4,4"), "A Saw:2 from 4 by 4; max penalty"),
        (swap("6,4", "6,7"), "A Saw:2 from 6 by 7; max penalty"),
    ),
    (
        "Job,Machine,Time,Start from,Due\nA,Saw,2,6,7",
        "Start from lies after Due less the time",
        (swap("6,7", "5,7"), "A Saw:2 from 5 due 7; max penalty"),
        (swap("6,7", "6,8"), "A Saw:2 from 6 due 8; max penalty"),
    ),
    (
        "Job,Machine,Time,Due,Late power\nA,Saw,2,4,11",
        "Enter more than 0, and at most 10",
        (swap("11", "10"), "A Saw:2 due 4 power 10; max penalty"),
    ),
    (
        "Objective,late jobs\n\nJob,Machine,Time,Due,Weight\nA,Saw,2,,2\nA,Mill,3,9,3",
        "several weights ... Give it one",
        (swap(",,2", ",,"), "A Saw:2 weight 3 > Mill:3 due 9 weight 3; late jobs"),
    ),
    (
        "Method,classic\nSame order,yes\n\n" + LINE,
        "Set Method to auto, or Rule to NEH",
        (setting("Method", "auto"), f"{IN_LINE}; same order"),
        (setting("Rule", "NEH"), f"{IN_LINE}; NEH; classic; same order"),
    ),
    (
        "Method,classic\n\nJob,Machine,Time\nA,Saw | Jig,2",
        "cannot plan alternative machines",
        (setting("Method", "auto"), "A Saw:2|Jig:2"),
    ),
    (
        "Method,classic\nObjective,weighted tardiness\n\n" + DATED,
        "Set Method to auto, or Objective to max penalty",
        (setting("Method", "auto"), f"{DUE}; weighted tardiness"),
        (setting("Objective", "max penalty"), f"{DUE}; max penalty; classic"),
    ),
    (
        "Method,classic\nObjective,total completion\n\n" + LINE,
        "cannot minimise total completion ... or Objective to makespan",
        (setting("Method", "auto"), f"{IN_LINE}; total completion"),
        (setting("Objective", "makespan"), f"{IN_LINE}; classic"),
    ),
    (
        "Same order,yes\n\nJob,Route\nA,Saw:1 > Mill:2\nB,Mill:3 > Saw:4",
        "Set Same order to no, or correct the routes",
        (setting("Same order", "no"), "A Saw:1 > Mill:2; B Mill:3 > Saw:4"),
        (swap("Mill:3 > Saw:4", "Saw:4 > Mill:3"), "A Saw:1 > Mill:2; B Saw:4 > Mill:3; same order"),
    ),
    (LINE, "This is a flow shop", (setting("Same order", "yes"), f"{IN_LINE}; same order")),
    (
        "Rule,SPT\nOrder,as listed\n\n" + SHOP,
        "each say what the order is",
        (setting("Rule", ""), "A Saw:2; B Saw:3; as listed"),
        (setting("Order", ""), "A Saw:2; B Saw:3; SPT"),
    ),
    ("Rule,EDD\n\n" + SHOP, "needs due dates ... Add a Due column", (column("Due", 4, 5), f"{DUE}; EDD")),
    (
        "Rule,NEH\n\nJob,Route\nA,Saw:1 > Mill:2\nB,Mill:3",
        "If the routes run one way, set Same order to yes",
        (setting("Same order", "yes"), "A Saw:1 > Mill:2; B Mill:3; NEH; same order"),
    ),
    (
        "Job,Machine,Time,Due\nA,Saw,2,quote\nA,Mill,3,9",
        "also asks for a quote. Keep one",
        (swap("quote", ""), "A Saw:2 > Mill:3 due 9"),
        (swap(",9", ","), "A Saw:2 > Mill:3 quote"),
    ),
    (
        "Job,Route,Due,After\nA,Saw:2,quote,\nB,Saw:3,9,A",
        "Ask for a quote for B too, in a later row",
        (swap("9", "quote"), "A Saw:2 quote; B Saw:3 after A/1 quote"),
    ),
    (
        "Job,Route,Due,After\nB,Saw:3,quote,A\nA,Saw:2,quote,",
        "Ask for a quote for B too, in a later row",
        (swap("B,Saw:3,quote,A\n", ""), add("B,Saw:3,quote,A"), "A Saw:2 quote; B Saw:3 after A/1 quote"),
    ),
    (
        "Job,Route,Due\n" + "\n".join(f"{each.replace(' ', ',')},quote" for each in MANY),
        "Leave the Due of the others blank",
        (swap("J100,Saw:1,quote", "J100,Saw:1,"), " quote; ".join(MANY)),
    ),
)
def test_job_shops(book, words, deeds, right):
    assert followed(book, words, deeds) == right


@cases(
    (
        "Problem,just in time\n\nJob,Time,Due\nA,2,4\nB,,5",
        "Time is blank. Fill it in, or delete the row",
        (swap("B,,", "B,3,"), LISTED),
        (swap("\nB,,5", ""), "A 2 due 4"),
    ),
    (
        "Problem,just in time\n\nJob,Time,Due\nA,2,4\nA,3,5",
        "Give each job its own name",
        (swap("A,3", "B,3"), LISTED),
    ),
    (
        "Problem,just in time\nDue date,9\n\n" + LIST,
        "both a Due date for all jobs and a filled Due column",
        (setting("Due date", ""), LISTED),
        (swap(",4", ",", ",5", ","), "A 2 due 9; B 3 due 9"),
    ),
    (
        "Problem,just in time\n\nJob,Time\nA,2\nB,3",
        "The jobs have no due dates",
        (column("Due", 4, 5), LISTED),
        (setting("Due date", 9), "A 2 due 9; B 3 due 9"),
        (setting("Due date", "choose"), "A 2; B 3; choose"),
    ),
    (
        "Criteria,beauty and max tardiness\n\n" + LIST,
        "does not know. Choose two or three",
        (swap("beauty", "total completion"), f"{LISTED}; total completion, max tardiness"),
    ),
    (
        "Criteria,max tardiness\n\n" + LIST,
        "not two or three different ones",
        (setting("Criteria", '"max tardiness, max late work"'), f"{LISTED}; max tardiness, max late work"),
    ),
    (
        'Criteria,"total completion, weighted completion"\n\n' + LIST,
        "more than one sum ... Choose two or three, with commas and at most one sum",
        (swap("weighted completion", "max tardiness"), f"{LISTED}; total completion, max tardiness"),
    ),
    (
        "Criteria,total completion and max tardiness\nPoint,nice\n\n" + LIST,
        "Enter a number from the Pareto sheet, or total completion or max tardiness",
        (setting("Point", 1), f"{LISTED}; total completion, max tardiness; point 1"),
        (
            setting("Point", "max tardiness"),
            f"{LISTED}; total completion, max tardiness; point max tardiness",
        ),
    ),
)
def test_one_machine(book, words, deeds, right):
    assert followed(book, words, deeds) == right
