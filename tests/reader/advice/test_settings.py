"""Advice about what stands above a table, and about options."""

from tests.reader.advice.following import (
    IGNORE,
    OVEN,
    SHOP,
    START,
    above,
    case,
    change,
    following,
    rewrite,
    run_with,
    shop,
)

DUES = "Job,Time,Due\nA,2,5\nB,3,6"
ON_ONE = "A Machine:2, B Machine:3"
TRADE_OFF = {"work": "A 2, B 3", "kind": "trade-off", "dues": [5, 6]}
BATCH = {"work": "A 2, B 3", "kind": "batch"}


def has(**values):
    return lambda book: {name: getattr(book.problem, name) for name in values} == values


def starts_on(day):
    return lambda book: book.sheet.clock.start.day == day


test_a_setting = following(
    case(
        "Move it to the sheet of the jobs",
        SHOP + "\n#Downtime\nRule,SPT\n\nMachine,From,To\nSaw,1,2",
        (change("Rule,SPT\n\n", "") & above("Rule,SPT")).gives(rule="SPT", down={"Saw": [(1, 2)]}),
    ),
    case(
        "not one of its values",
        "Rule,Moore\n" + DUES,
        change("Moore", "EDD").gives(ON_ONE, dues=[5, 6], rule="EDD"),
        change("Rule,Moore\n", "").gives(**TRADE_OFF),
        change("Rule,Moore", "Objective,late jobs")
        .gives(ON_ONE, dues=[5, 6])
        .shows(has(objective="late jobs")),
    ),
    case(
        "give each machine a Count",
        "Machines,2\n" + SHOP,
        rewrite(SHOP + "\n#Resources\nName,Count\nSaw,2").gives("A Saw 1:2|Saw 2:2, B Saw 1:3|Saw 2:3"),
    ),
    case(
        "in a column Due",
        "Problem,job shop\nDue date,5\n" + SHOP,
        rewrite(shop("Due", 5, 5)).gives(dues=[5, 5]),
    ),
    case(
        "Remove it, or change Problem",
        "Problem,trade-off\nIdle time,allowed\n" + DUES,
        change("Idle time,allowed\n", "").gives(**TRADE_OFF),
        change("trade-off", "just in time").gives(**TRADE_OFF | {"kind": "just in time"}),
    ),
    case(
        "Leave it out, or choose another Problem",
        "Problem,trade-off\n" + DUES,
        run_with().gives(**TRADE_OFF),
        change("trade-off", "just in time").gives(**TRADE_OFF | {"kind": "just in time"}),
        settings={"Idle time": "allowed"},
    ),
    case(
        "Capacity is missing",
        "Job,Time,Size\nA,2,4\nB,3,5",
        above("Capacity,9").gives(**BATCH).shows(has(capacity=9)),
        run_with(settings={"Capacity": "9"}).gives(**BATCH).shows(has(capacity=9)),
    ),
    case(
        "not clear which problem",
        'Idle time,allowed\nCriteria,"total completion, max tardiness"\n' + DUES,
        change("Idle time,allowed", "Problem,trade-off").gives(**TRADE_OFF),
        rewrite("Problem,just in time\nIdle time,allowed\n" + DUES).gives(
            **TRADE_OFF | {"kind": "just in time"}
        ),
    ),
    case(
        "Set Problem if you meant another",
        DUES,
        above("Problem,job shop").gives(ON_ONE, dues=[5, 6]),
        above("Problem,just in time").gives(**TRADE_OFF | {"kind": "just in time"}),
    ),
    case("Did you mean job shop?", "Problem,job shpo\n" + SHOP, change("shpo", "shop")),
    case(
        "Choose best or as listed", "Order,zx\n" + SHOP, change("zx", "as listed").shows(has(as_listed=True))
    ),
    case(
        "more than 0 seconds",
        "Time limit,0\n" + SHOP,
        change(",0", ",604800").shows(lambda book: book.sheet.time_limit == 604800),
    ),
    case(
        "at most 24",
        "Hours per day,25\n" + SHOP.replace("3", "1 day"),
        change("25", "24").gives("A Saw:2, B Saw:24"),
    ),
    case(
        "which is no step",
        "Gantt step,0\n" + SHOP,
        change(",0", ",2").shows(lambda book: book.sheet.gantt_step == 2),
        change(",0", ","),
    ),
    case("Enter such as 5 %", "Tolerance,some\n" + SHOP, change("some", "5 %"), change("some", "10")),
    case(
        "Enter a whole number",
        "Seed,1.5\n" + SHOP,
        change("1.5", "2").shows(lambda book: book.sheet.seed == 2),
    ),
    case(
        "which is not a date",
        "Start,2027-13\n" + SHOP,
        change("2027-13", "2027-03-04 08:00").shows(starts_on(4)),
    ),
    case("has dates but no Start", shop("Due", "2027-03-01 13:00"), above(START).gives(dues=[5])),
    case(
        "in the very next cell",
        "Capacity,,9\nJob,Time,Size\nA,2,4\nB,3,5",
        change(",,", ",").gives(**BATCH).shows(has(capacity=9)),
    ),
    case(
        "close to Capacity", OVEN.replace("Capacity", "Capacty"), change("Capacty", "Capacity").gives(**BATCH)
    ),
    case("reword it if it is a title", "Objectives,Spring\n" + SHOP, change("Objectives", "Season")),
    case(
        "is set twice",
        "Capacity,8\n" + OVEN,
        change("Capacity,8\n", "").gives(**BATCH).shows(has(capacity=9)),
    ),
    case(
        "has a second value",
        OVEN.replace("9", "9,12"),
        change(",12", "").gives(**BATCH),
        IGNORE.gives(**BATCH).shows(has(capacity=9)),
    ),
    case(
        "Move it above the table", "Job,Time,Size\nA,2,4\nB,3,5\n\nCapacity,9", rewrite(OVEN).gives(**BATCH)
    ),
    case(
        "If the plan begins then",
        "Begin of work,2027-03-02\n" + SHOP,
        change("Begin of work", "Start").shows(starts_on(2)),
        IGNORE,
    ),
    case(
        "subtract it from each Due",
        "Today,10\n" + shop("Due", 15, 16),
        rewrite(shop("Due", 5, 6)).gives(dues=[5, 6]),
        IGNORE.gives(dues=[15, 16]),
    ),
    case(
        "is a column: give it for each job",
        "Release,4\n" + SHOP,
        rewrite(shop("Release", 4, 4)).gives(release=[4, 4]),
        IGNORE,
    ),
    case(
        "The reference lists all settings",
        "No overtaking,yes\n" + SHOP,
        change("No overtaking", "Same order").shows(has(same_order=True)),
        IGNORE,
    ),
    case(
        "Size is in per cent",
        "Capacity,9\nJob,Time,Size\nA,2,0.4{0%}\nB,3,0.5{0%}",
        change("9", "1{0%}").gives(**BATCH),
        change("0.4{0%}", "4", "0.5{0%}", "5").gives(**BATCH),
    ),
    case(
        "Size is in kg",
        "Capacity (t),9\nJob,Time,Size (kg)\nA,2,400\nB,3,500",
        change("(t),9", "(kg),9000").gives(**BATCH).shows(has(capacity=9000, sizes=[400, 500])),
    ),
)

test_a_cost = following(
    case(
        "Window cost is missing",
        "Problem,due window\nEarly cost,1\nLate cost,1\nJob,Time\nA,2\nB,3",
        above("Window cost,2").gives("A 2, B 3", kind="due window"),
        run_with(settings={"Window cost": "2"}).gives("A 2, B 3", kind="due window"),
    ),
)

test_a_title = following(
    case(
        "For identical ones, set Machines",
        "Two parallel machines\n" + DUES,
        above("Machines,2").gives("A Machine 1:2|Machine 2:2, B Machine 1:3|Machine 2:3", dues=[5, 6]),
        IGNORE.gives(**TRADE_OFF),
    ),
    case(
        "add a column Step with 1",
        "Two unrelated machines\nJob,M1,M2\nA,2,4\nB,3,5",
        change("Job,", "Job,Step,", "A,", "A,1,", "B,", "B,1,").gives("A M1:2|M2:4, B M1:3|M2:5"),
    ),
    case("cannot plan an open shop", "An open shop\n" + SHOP, IGNORE),
    case("jobs may wait between steps", "A no-wait shop\n" + SHOP, IGNORE),
    case("no step is interrupted", "With pre-emption\n" + SHOP, IGNORE),
    case(
        "subtract it from each Due",
        "Today is day 10\n" + shop("Due", 15, 16),
        rewrite(shop("Due", 5, 6)).gives(dues=[5, 6]),
        IGNORE.gives(dues=[15, 16]),
    ),
    case(
        "write Rule above the table", "Use the SPT rule\n" + SHOP, above("Rule,SPT").gives(rule="SPT"), IGNORE
    ),
    case(
        "write Criteria",
        "Find the efficient sequences for flow time and tardiness\n" + DUES,
        above('Criteria,"total completion, max tardiness"')
        .gives(**TRADE_OFF)
        .shows(lambda book: len(book.problem.criteria) == 2),
    ),
    case(
        "write Objective",
        "Minimise total completion\n" + SHOP,
        above("Objective,total completion").shows(has(objective="total completion")),
        IGNORE.shows(has(objective="makespan")),
    ),
)
