"""Advice about the layout and the rows of a table, and how tables belong together."""

from tests.reader.advice.following import (
    ORDERS,
    ROUTINGS,
    SHOP,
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

STEPS = "Job,Step,Machine,Time\nA,1,Saw,2\nB,1,Saw,3"
ORDER = "\n#Machine order\nJob,Op 1,Op 2\nA,M1,M2\nB,M2,M1"
TIMES = "#Times\nJob,Op 1,Op 2\nA,5,7\nB,3,8"
CROSSED = "A M1:5 M2:7, B M2:3 M1:8"


test_tables_that_belong_together = following(
    case("has no routing", ORDERS.replace("B,P", "B,Q") + ROUTINGS, change("B,Q", "B,P"), add("\nQ,Saw,1")),
    case(
        "has no routing",
        "Order,Product\nA,P\nB,Q\nC,R\n#Ways\nProduct,Route\nP,Saw:2\nQ,Saw:3",
        change("C,R", "C,P").gives("A Saw:2, B Saw:3, C Saw:2"),
        add("\nR,Saw:1").gives("A Saw:2, B Saw:3, C Saw:1"),
    ),
    case(
        "for which there is no work",
        STEPS + "\n#Orders\nJob,Due,Status\nA,5,\nB,6,\nC,7,",
        change("B,1,Saw,3", "B,1,Saw,3\nC,1,Saw,1").gives("A Saw:2, B Saw:3, C Saw:1", dues=[5, 6, 7]),
        change("C,7,", "C,7,cancelled").gives(dues=[5, 6]),
    ),
    case(
        "Add the row, or delete its work",
        STEPS + "\nC,1,Saw,1\n#Orders\nJob,Due\nA,5\nB,6",
        add("\nC,7").gives("A Saw:2, B Saw:3, C Saw:1", dues=[5, 6, 7]),
        change("\nC,1,Saw,1", "").gives(dues=[5, 6]),
    ),
    case(
        "have the same key",
        "Job,Due\nA,5\nB,6\n#Ways\nJob,Machine,Operator,Weight\nA,Saw,Ann,1\nA,Jig,Ann,2\nB,Saw,Ann,1".replace(
            "Job,Due\nA,5\nB,6", "Job,Time\nA,2\nB,3"
        ),
        change("\nA,Jig,Ann,2", "").gives(people=["Ann", "Ann"]),
    ),
    case("went to the one named above", "Job,Machine,Time\nA,Saw,2\n,Saw,3", change("\n,Saw", "\nB,Saw")),
    case(
        "went to the one named above",
        STEPS + "\n#Orders\nJob,Due\nA,5\n,5\nB,6",
        change("\n,5", "").gives(dues=[5, 6]),
    ),
    case(
        "names the jobs otherwise",
        STEPS + "\n#Dues\nJob,Due\nX,5\nY,6",
        change("X", "A", "Y", "B").gives(dues=[5, 6]),
        choose("Details").gives(dues=[5, 6]),
    ),
    case(
        "matched by position",
        STEPS + "\n#Dues\nDue\n6\n5",
        change("Due\n6\n5", "Job,Due\nB,6\nA,5").gives(dues=[5, 6]),
        say("Dues,,Details").gives(dues=[6, 5]),
    ),
    case(
        "times for an order, or for each piece",
        ORDERS.replace(",P,", ",Pin,") + "\n#Routings\nProduct,M1,M2\nPin,1,2\nCap,4,4",
        choose("Time").gives("A M1:1 M2:2, B M1:1 M2:2"),
        choose("Time per unit").gives("A M1:2 M2:4, B M1:3 M2:6"),
        change("M1,M2\nPin,1,2\nCap,4,4", "Machine,Rate (pcs/h)\nPin,Saw,1"),
    ),
    case(
        "need only one of them",
        ORDERS + "\n#Routings\nProduct,Machine,Rate (pcs/h)\nP,Saw,1\nP,Jig,1",
        choose("Rate").gives("A Saw:2 Jig:2, B Saw:3 Jig:3"),
        change("Product,Machine", "Step,Product,Machine", "\nP,", "\n1,P,").gives(
            "A Saw:2|Jig:2, B Saw:3|Jig:3"
        ),
    ),
    case(
        "each is planned alone",
        "Order,Product,Qty\nA,P,2\n#More\nOrder,Product,Qty\nB,P,3" + ROUTINGS,
        change("\n#More\nOrder,Product,Qty", ""),
        choose("Jobs").shows(all_are_planned("Jobs", "More")),
    ),
    case(
        "no table of orders",
        ROUTINGS.lstrip() + "\n#Resources\nName\nSaw",
        add("\n#Orders\nJob,Product,Quantity\nA,P,2\nB,P,3"),
    ),
    case(
        "gives no times",
        "#Routings\nProduct,Machine\nA,Saw\nB,Saw",
        change("Machine", "Machine,Time", "A,Saw", "A,Saw,2", "B,Saw", "B,Saw,3"),
    ),
    case("Add one, on a sheet named Times", ORDER.lstrip(), add("\n" + TIMES).gives(CROSSED)),
    case(
        "Give both the same columns",
        "#Times\nJob,Op 1,Op 2,Op 3\nA,5,7,1\nB,3,8,1" + ORDER,
        change(",Op 3", "", ",1", "").gives(CROSSED),
    ),
    case(
        "name the machines alike",
        "#Times\nJob,M1,M2\nA,5,7\nB,3,8\n#Machine order\nJob,Op 1,Op 2\nA,Saw,Mill\nB,Mill,Saw",
        change("M1,M2", "Saw,Mill").gives("A Saw:5 Mill:7, B Mill:8 Saw:3"),
        change("Saw", "M1", "Mill", "M2").gives("A M1:5 M2:7, B M2:8 M1:3"),
    ),
    case('Only one has "C"', TIMES + ORDER + "\nC,M1,M2", change("\nC,M1,M2", "").gives(CROSSED)),
    case(
        "times for 3. Only one has",
        TIMES + "\nC,1,1" + ORDER,
        add("\nC,M1,M2").gives(CROSSED + ", C M1:1 M2:1"),
    ),
    case(
        "there are times for 2. List",
        "#Times\n5,7\n3,8\n#Machine order\nM1,M2\nM2,M1\nM1,M2\nM2,M1".replace(
            "order\n", "order\nOp 1,Op 2\n"
        ),
        change("\nM1,M2\nM2,M1\nM1", "\nM1").gives("1 M1:5 M2:7, 2 M2:3 M1:8"),
    ),
)

test_a_table_whose_layout_is_not_clear = following(
    case("nothing to solve", "Hello", rewrite(SHOP)),
    case("No table of jobs was found", "Problem,job shop", add("\n" + SHOP)),
    case("The table has no jobs", "Job,Machine,Time", add("\nA,Saw,2\nB,Saw,3")),
    case(
        "The table has no jobs",
        "Job,Time",
        add("\nA,2\nB,3") & above("Objective,makespan").gives("A Machine:2, B Machine:3"),
    ),
    case(
        "All of its jobs are done",
        "Job,Time,Due,Status\nZ,1,1,done",
        add("\nA,2,5,").gives("A 2", kind="trade-off", dues=[5]),
    ),
    case(
        "nothing says which",
        "#One\nZx,Zy,Zz\nA,5,7\nB,3,8\n#Two\nZx,Zv,Zw\nC,1,9\nD,2,8",
        choose("Jobs", "").gives("A Zy:5 Zz:7, B Zy:3 Zz:8"),
    ),
    case(
        "was not taken for jobs",
        "#Data\nEmployee,Zy,Zz\nA,5,7\nB,3,8",
        choose("Jobs").gives("A Zy:5 Zz:7, B Zy:3 Zz:8"),
    ),
    case(
        "The numbers have no headers",
        "#Data\n5,7\n3,8",
        choose("Time").gives("1 M1:5 M2:7, 2 M1:3 M2:8"),
        choose("Time", "Due").gives("1 5, 2 3", kind="trade-off", dues=[7, 8]),
        change("5,7", "Saw,Mill\n5,7").gives("1 Saw:5 Mill:7, 2 Saw:3 Mill:8"),
    ),
    case(
        "may be machines, which each job",
        "Job,Zx,Zy,Zz\nA,5,7,20\nB,3,8,30",
        choose("Time").gives("A Zx:5 Zy:7 Zz:20, B Zx:3 Zy:8 Zz:30"),
        choose("Time", "Time", "Due").gives("A Zx:5 Zy:7, B Zx:3 Zy:8", dues=[20, 30]),
    ),
    case(
        "choose turned",
        "#Data\nZx,A,B,C\nUp,5,3,1\nDown,7,8,2",
        say("Data,,turned").gives("A Up:5 Down:7, B Up:3 Down:8, C Up:1 Down:2"),
    ),
    case(
        "read in two ways",
        "Job,Za,Zb,Zc,Zd\nA,Up,5,Down,7\nB,Down,3,Up,8",
        choose("Job", "Machine", "Time", "Machine", "Time").gives("A Up:5 Down:7, B Down:3 Up:8"),
    ),
    case(
        "read in two ways",
        "#Data\n1,9,1,8\n2,7,1,9",
        choose("Machine", "Time").gives("1 1:9 1:8, 2 2:7 1:9"),
        choose("Time").gives("1 M1:1 M2:9 M3:1 M4:8, 2 M1:2 M2:7 M3:1 M4:9"),
    ),
    case(
        "It is a guess",
        "#Data\nA,Up,5,Down,700\nB,Down,3,Up,800",
        choose("Machine", "Time").gives("A Up:5 Down:700, B Down:3 Up:800"),
    ),
    case(
        "If a column is no machine",
        "Job,Step,Saw,Mill,Zx\nA,1,2,,\nA,2,,3,4",
        say("Jobs,Zx,Wait after").gives("A Saw:2 Mill:3", wait=[0, 4]),
    ),
    case(
        "No machine has a time",
        "Job,Step,M1,M2\nA,1,2,\nA,2,,\nB,1,,3",
        change("A,2,,", "A,2,,4").gives("A M1:2 M2:4, B M2:3"),
        change("A,2,,\n", "").gives("A M1:2, B M2:3"),
    ),
    case(
        "List as many of each",
        "Job,Zx,Zy\nA,M1-M2,5\nB,M2-M1,3-8"
        "\n#Columns\nSheet,Header,Read as\nJobs,Zx,Machines in turn\nJobs,Zy,Times in turn",
        change(",5", ",5-7").gives(CROSSED),
    ),
)

test_a_row_that_may_be_no_job = following(
    case(
        "looks like a summary",
        shop("Due", 5, 6) + "\nMean,Saw,1,",
        change("\nMean,Saw,1,", "").gives(dues=[5, 6]),
        choose("Jobs").gives("A Saw:2, B Saw:3, Mean Saw:1", dues=[5, 6]),
    ),
    case(
        "may be a subtotal",
        shop("Due", 5, 6) + "\nTotal Energies,Saw,3,",
        change("\nTotal Energies,Saw,3,", "").gives(dues=[5, 6]),
        choose("Jobs").gives("A Saw:2, B Saw:3, Total Energies Saw:3", dues=[5, 6]),
    ),
    case(
        "give it another name",
        SHOP + "\nTotal,Saw,9",
        change("Total", "C").gives("A Saw:2, B Saw:3, C Saw:9"),
    ),
    case(
        "fill in its row",
        SHOP + "\n\nGearbox",
        change("\nGearbox", "Gearbox,Saw,1").gives("A Saw:2, B Saw:3, Gearbox Saw:1"),
    ),
)
