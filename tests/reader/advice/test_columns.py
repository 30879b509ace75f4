"""Advice about a column that is not used, or that could be read in two ways."""

from tests.reader.advice.following import (
    IGNORE,
    ORDERS,
    ROUTINGS,
    SHOP,
    START,
    Book,
    above,
    add,
    case,
    change,
    choose,
    facts,
    following,
    rewrite,
    run_with,
    say,
    shop,
)

PIECES = "Job,Machine,Qty,Time per unit,{}\nA,Saw,2,1,{}\nB,Saw,3,1,{}"
ONLY_A = "A Saw:2"


def has_state(state):
    return lambda book: book.sheet.agenda.said[1].state == state


test_a_column_that_is_not_used = following(
    case("holds lengths of time", shop("Drying time", 8), choose("Wait after").gives(wait=[8, 0]), IGNORE),
    case(
        "has no effect on this job shop",
        shop("Zx", "a", "b") + "\n#Columns\nSheet,Header,Read as\nJobs,Zx,Attend",
        change("Zx,Attend", "Zx,ignore"),
    ),
    case("cannot plan a longest wait", shop("Max wait", 1, 2), IGNORE),
    case(
        "may mark work as done",
        shop("Zx", "", "cancelled"),
        choose("Status").shows(has_state("cancelled")),
        IGNORE,
    ),
    case(
        "may mark work as done",
        shop("Finished on", "", "2027-02-01"),
        choose("Done").shows(has_state("done")),
        choose("Cancelled").shows(has_state("cancelled")),
        IGNORE,
    ),
    case(
        "how many pieces",
        PIECES.format("Qty left", 1, 2),
        choose("Quantity").gives("A Saw:1, B Saw:2"),
        IGNORE,
    ),
    case(
        "count up or down",
        shop("Due,Priority", "5,1", "5,3"),
        choose("Weight").gives(dues=[5, 5], weight=[1, 3]),
        choose("Weight (1 is highest)").gives(dues=[5, 5], weight=[3, 1]),
        IGNORE.gives(dues=[5, 5]),
    ),
    case(
        "count up or down",
        shop("Priority", "B", "A"),
        choose("Weight (A is highest)").gives(weight=[1, 2]),
        IGNORE,
    ),
    case(
        "a yes to weigh double",
        shop("Due,Rush", "5,yes", "5,no"),
        choose("Weight (1 is highest)").gives(dues=[5, 5], weight=[2, 1]),
        IGNORE.gives(dues=[5, 5]),
    ),
    case(
        "chooses each batch's oven",
        "Capacity,9\nJob,Time,Size,Oven\nA,2,4,Big\nB,3,5,Small",
        IGNORE.gives("A 2, B 3", kind="batch"),
        (IGNORE & change("Capacity,9\n", "") & add("\n#Resources\nName,Capacity\nBig,9\nSmall,4")).gives(
            "A Big:2|Small:2, B Big:3", kind="batch"
        ),
    ),
    case(
        "may name other jobs",
        shop("Zx", "B"),
        choose("After").gives(after={"A": "B"}),
        choose("Successor").gives(after={"B": "A"}),
        IGNORE,
    ),
    case("may be the Release", shop("Relase", 5, 0), choose("Release").gives(release=[5, 0]), IGNORE),
    case(
        "another column is the Due",
        shop("Due,Due date", "5,7", "6,8"),
        choose("Due").gives(dues=[7, 8]),
        IGNORE.gives(dues=[5, 6]),
    ),
    case(
        "under the Objective makespan",
        "Objective,makespan\nCapacity,9\nJob,Time,Size,Due\nA,2,4,5\nB,3,5,6",
        change("makespan", "max lateness").gives("A Oven:2, B Oven:3", kind="batch", dues=[5, 6]),
        IGNORE.gives("A 2, B 3", kind="batch"),
    ),
    case(
        "give the steps an Operator",
        shop("Attend", "50 %", "all"),
        rewrite(shop("Attend,Operator", "50 %,Ann", "all,Ann")).gives(
            people=["Ann", "Ann"], attention=[0.5, 1]
        ),
        IGNORE,
    ),
    case(
        "give the steps an Operator",
        shop("Crew size", 2, 1),
        rewrite(shop("Crew size,Operator", "2,Crew", "1,Crew") + "\n#Resources\nName,Count\nCrew,2").gives(
            people=["Crew 1", "Crew 2"] * 3
        ),
        IGNORE,
    ),
    case(
        "values do not fit",
        shop("Wait after", "long", "short"),
        change("long", "8", "short", "1").gives(wait=[8, 1]),
        IGNORE,
    ),
    case(
        "not used on a due window sheet",
        "Problem,due window\nEarly cost,1\nLate cost,1\nWindow cost,1\nJob,Time,Due\nA,2,5\nB,3,6",
        change("due window\nEarly cost,1\nLate cost,1\nWindow cost,1", "just in time").gives(
            "A 2, B 3", kind="just in time", dues=[5, 6]
        ),
        IGNORE.gives("A 2, B 3", kind="due window"),
    ),
    case(
        "cannot honour it",
        "Problem,trade-off\nJob,Time,Due,Release\nA,2,5,1\nB,3,6,0",
        change("trade-off", "job shop").gives("A Machine:2, B Machine:3", dues=[5, 6], release=[1, 0]),
        IGNORE.gives("A 2, B 3", kind="trade-off", dues=[5, 6]),
    ),
    case(
        "may name machines",
        "Problem,job shop\nJob,Time,Due,Zx\nA,2,5,Up\nA,1,5,Down\nB,3,6,Left",
        choose("Machine").gives("A Up:2 Down:1, B Left:3", dues=[5, 6]),
        IGNORE.gives("A Machine:2 Machine:1, B Machine:3", dues=[5, 6]),
    ),
    case(
        "lies among the times",
        "Job,Cutting,Grade,Welding\nA,1,2,3\nB,4,5,7",
        choose("Time").gives("A Cutting:1 Grade:2 Welding:3, B Cutting:4 Grade:5 Welding:7"),
        IGNORE.gives("A Cutting:1 Welding:3, B Cutting:4 Welding:7"),
    ),
    case(
        "was not understood",
        shop("Due,zj", "5,100", "6,300"),
        choose("Weight").gives(dues=[5, 6], weight=[100, 300]),
        IGNORE.gives(dues=[5, 6]),
    ),
)

test_a_column_with_two_readings = following(
    case(
        "Two columns are headed",
        shop("Due,Due", "5,7", "6,8"),
        choose("Due", "ignore").gives(dues=[5, 6]),
        choose("ignore", "Due").gives(dues=[7, 8]),
        run_with(ignored=["column E"]).gives(dues=[5, 6]),
    ),
    case(
        "Time could be",
        "Job,Machine,Duration,Processing time\nA,Saw,2,8\nB,Saw,3,9",
        choose("Time", "ignore"),
        choose("ignore", "Time").gives("A Saw:8, B Saw:9"),
        choose("Time") & choose("Time", "ignore"),
    ),
    case(
        "dates that lie ahead",
        START + shop("Requested date,Promised date", "2027-03-01 13:00,2027-03-01 15:00"),
        IGNORE.gives(dues=[7]),
        choose("Due").gives(dues=[5]),
    ),
    case(
        "Machine could be",
        "Job,Zx,Zy,Time\nA,M1,M3,2\nB,M1,M3,3\nC,M2,M3,1",
        choose("Machine", "ignore").gives("A M1:2, B M1:3, C M2:1"),
    ),
    case(
        "If one is wrong",
        "Job,Machine,Run hours,Zx\nA,Saw,8,200\nB,Saw,9,300",
        (say("Jobs,Run hours,Time (h)") & say("Jobs,Zx,Time") & choose("ignore", "Time")).gives(
            "A Saw:200, B Saw:300"
        ),
    ),
    case(
        "If one is wrong",
        "Job,Machine,Time,Job due date\nA,Saw,2,5\nB,Saw,3,0",
        say("Jobs,Job due date,Release").gives(release=[5, 0]),
    ),
    case(
        "for a job or for each piece",
        "Job,Machine,Qty,Zx\nA,Saw,2,1\nB,Saw,3,1",
        choose("Time per unit"),
        choose("Time").gives("A Saw:1, B Saw:1"),
        change("Zx", "Zx,Time", "2,1", "2,1,2", "3,1", "3,1,3"),
    ),
    case(
        "Head it such as Rate",
        "Job,Machine,Qty,Rate\nA,Saw,20,10\nB,Saw,30,10",
        change("Rate", "Rate (pcs/h)"),
    ),
    case("If it is a price", shop("Qty,Rate", "1,45", "1,70"), say("Jobs,Rate,ignore")),
    case(
        "only rank the jobs",
        shop("Arrival order", 2, 1),
        choose("Release").gives(release=[2, 1]),
        (change("A,Saw,2,2\nB,Saw,3,1", "B,Saw,3,1\nA,Saw,2,2") & IGNORE).gives("B Saw:3, A Saw:2"),
    ),
    case(
        "head it Hard deadline.",
        shop("Deadline", 5, 6),
        change("Deadline", "Hard deadline").gives(deadline=[5, 6]),
    ),
    case(
        "head it Hard deadline on",
        "Job,Time,Deadline\nA,2,5\nB,3,6",
        change("Deadline", "Hard deadline").gives("A Machine:2, B Machine:3", deadline=[5, 6]),
    ),
    case(
        "may be the steps of one job",
        "ID,Part,Machine,Time\n1,Pin,Saw,3\n2,Pin,Mill,2",
        choose("Job").gives("Pin Saw:3 Mill:2"),
        IGNORE.gives("1 Saw:3, 2 Mill:2"),
    ),
    case(
        "read as alternatives",
        'Job,Machine,Time\nA,"Saw, Mill",2',
        change('"Saw, Mill",2', "Saw,2\nA,Mill,2").gives("A Saw:2 Mill:2"),
    ),
    case(
        "count as one operation",
        "Job,Machine,Time,Material\nA,Saw,2,Oak\nA,Saw,2,Ash",
        say("Jobs,Material,ignore").gives("A Saw:2 Saw:2"),
    ),
    case(
        "count as one operation",
        "Job,Step,Machine,Time,Material\nA,1,Saw,2,Oak\nA,1,Saw,2,Ash",
        change("1,Saw,2,Ash", "2,Saw,2,Ash").gives("A Saw:2 Saw:2"),
    ),
    case(
        "tell a product's routings apart",
        ORDERS
        + "\n#Routings\nProduct,Zx,Step,Machine,Time per unit\nP,x,1,Saw,1\nP,x,2,Mill,1\nP,y,1,Jig,2\nP,y,2,Vat,2",
        choose(("only", "x")).gives("A Saw:2 Mill:2, B Saw:3 Mill:3"),
        IGNORE.gives("A Saw:2|Jig:4 Mill:2|Vat:4, B Saw:3|Jig:6 Mill:3|Vat:6"),
    ),
    case(
        "or both be work",
        "Job,Step,Operation,Machine,Time\nA,1,Cut,Saw,2\nA,1,Bend,Jig,3",
        choose("Operation").gives("A Saw:2, A Bend Jig:3"),
        IGNORE.gives("A Saw:2|Jig:3"),
    ),
    case(
        "No column names the jobs",
        "Step,Machine,Time,Zx\n1,Saw,2,7\n1,Jig,3,8\n2,Mill,1,7",
        choose("Job").gives("7 Saw:2 Mill:1, 8 Jig:3"),
        IGNORE.gives("Jobs Saw:2|Jig:3 Mill:1"),
    ),
    case(
        "may or may not mean",
        "Job,Time,Due,Status\nA,2,5,open\nB,3,6,Scrapped",
        choose(("only", "open")).gives("A 2", kind="trade-off", dues=[5]),
        choose("Status").gives("A 2, B 3", kind="trade-off", dues=[5, 6]),
    ),
)

test_a_column_that_is_missing = following(
    case(
        "needs a Size column",
        "Capacity,9\nJob,Time,Zx\nA,2,400\nB,3,500",
        (change("9", "900") & choose("Size")).gives("A 2, B 3", kind="batch"),
    ),
    case(
        "give each a Size of 1",
        "Capacity,9\nJob,Time\nA,2\nB,3",
        change("Time", "Time,Size", "A,2", "A,2,1", "B,3", "B,3,1").gives("A 2, B 3", kind="batch"),
    ),
    case(
        "no Machine, Due or Size",
        "Job,Time\nA,2\nB,3",
        rewrite(SHOP),
        rewrite("Job,Time,Due\nA,2,5\nB,3,6").gives("A 2, B 3", kind="trade-off", dues=[5, 6]),
        above("Objective,mean flow time").gives("A Machine:2, B Machine:3"),
    ),
    case(
        "no Machine, Due or Size",
        "Job,Time,Zx\nA,2,Up\nB,3,Down",
        choose("Machine").gives("A Up:2, B Down:3"),
    ),
    case("gives no times", "Job,Machine\nA,Saw\nB,Saw", rewrite(SHOP)),
    case(
        "gives no times",
        "Job,Machine,Cost\nA,Saw,2\nB,Saw,3",
        choose("Time"),
        run_with(columns={"Time": "Cost"}),
    ),
    case(
        "a Time per unit or a Rate will do",
        "Job,Machine,Qty\nA,Saw,2\nB,Saw,3",
        change("Qty", "Qty,Time per unit", "2", "2,1", "3", "3,1"),
        change("Qty", "Qty,Rate (pcs/h)", "2", "2,1", "3", "3,1"),
    ),
    case("add a Routings sheet", ORDERS, add(ROUTINGS)),
)

test_a_column_that_is_kept_back = following(
    case(
        "What is hidden here",
        shop("~Drying time", 8),
        choose("Wait after").gives(wait=[8, 0]),
        IGNORE,
        (change("~", "") & choose("Wait after")).gives(wait=[8, 0]),
    ),
    case(
        "Something is amiss",
        shop("Weight", "high", 2) + "\n#Columns\nSheet,Header,Read as\nJobs,Weight,private",
        change("high", "3").gives(weight=[3, 2]),
        (change("private", "") & change("high", "3")).gives(weight=[3, 2]),
    ),
    case(
        "which a plan must show",
        shop("Due", 5, 6) + "\n#Columns\nSheet,Header,Read as\nJobs,Due,private",
        change("private", "Due").gives(dues=[5, 6]),
        change("private", "ignore", "Time,Due", "Time,~Due"),
    ),
    case(
        "Clear private",
        shop("Colour", "red", "tan")
        + "\n#Setups\nBy,From,To,Time\nColour,red,tan,1\n#Columns\nSheet,Header,Read as\nJobs,Colour,private",
        change("private", "").gives(setups=[1]),
    ),
)

SAID = shop("Zx", 5, 0) + "\n#Columns\nSheet,Header,Read as,Value\n"

test_a_row_of_the_columns_sheet = following(
    case(
        "No row has",
        SHOP + "\n#Columns\nSheet,Header,Read as,Value\nJobs,Job,only,Z",
        change("Z", "A").gives(ONLY_A),
    ),
    case(
        "may or may not mean",
        shop("Status", "open", "Scrapped"),
        (choose(("only", "opne")) & say("Jobs,Status,only,open")).gives(ONLY_A),
    ),
    case(
        "only needs a Header",
        SHOP + "\n#Columns\nSheet,Header,Read as,Value\nJobs,Job,only",
        change("only", "only,A").gives(ONLY_A),
    ),
    case(
        "Did you mean Release?", SAID + "Jobs,Zx,Relaese", change("Relaese", "Release").gives(release=[5, 0])
    ),
    case("which is no column. Choose", SAID + "Jobs,Zx,Qq", change("Qq", "Release").gives(release=[5, 0])),
    case(
        "which is not known", SAID + "Jobs,Zx,Release (shifts)", change("shifts", "h").gives(release=[5, 0])
    ),
    case(
        "has no header",
        SAID + "Jobs,Zy,Release",
        change("Zy", "Zx").gives(release=[5, 0]),
        change("Jobs,Zy,Release", "") & IGNORE,
    ),
    case(
        "has no sheet",
        SHOP + "\n#Stops\nMachine,From,To\nSaw,1,2\n#Columns\nSheet,Header,Read as\nStop,,Downtime",
        change("Stop,", "Stops,").gives(down={"Saw": [(1, 2)]}),
    ),
    case(
        "no such header",
        shop("Zx", 5, 0),
        run_with(columns={"Release": "Zx"}).gives(release=[5, 0]),
        columns={"Release": "Zy"},
    ),
)


def test_a_row_that_overrules_an_answer():
    asked = Book(shop("Zx", 5, 0)).answered([("Jobs", "Zx", "Release", "")])
    overruled = add("\n#Columns\nSheet,Header,Read as\nJobs,Zx,Due").do(asked)
    assert overruled.says("warning", "Change this row, or delete it")
    for way in (change("Zx,Due", "Zx,Release"), change("Jobs,Zx,Due", "")):
        book = way.do(overruled)
        assert (facts(book)["release"], book.said("warning")) == ([5, 0], [])
