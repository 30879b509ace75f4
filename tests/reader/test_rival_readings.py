"""Books whose values make the first reading unlikely: each draws a question, and its answer gives the right plan."""

from tests.reader.reading import Read

START = "Start,2027-03-01 08:00\n\n"


def test_rows_with_an_id_each_are_tied_into_orders_by_the_column_that_their_steps_begin_again_under():
    read = Read(
        "id,production_id,sequence,Machine,Time\n1,31,1,Saw,2\n2,31,2,Mill,3\n3,32,1,Mill,4\n4,32,2,Saw,5"
    )
    assert read.says("error", "production_id", "steps of one job")
    assert read.answering("Job").routes == {"31": "Saw:2 Mill:3", "32": "Mill:4 Saw:5"}


def test_a_sheet_for_each_machine_is_not_planned_as_problems_of_their_own():
    head = "Order,Op,Minutes,Due\n"
    read = Read({"Saw": f"{head}A,10,5,20\nB,20,4,30", "Mill": f"{head}A,20,3,20\nB,10,6,30"})
    assert read.says("error", "steps of the same orders")
    assert [sheet.kind for sheet in read.answering("Jobs").book.sheets if sheet.problem] == ["trade-off"] * 2


def test_times_that_are_the_same_for_any_quantity_may_be_for_each_piece():
    read = Read("Job,Machine,Run Time,Qty\nA,Saw,2,10\nA,Mill,3,10\nB,Saw,2,30\nB,Mill,3,30")
    assert read.says("error", "for each piece")
    assert read.answering("Time per unit").routes == {"A": "Saw:20 Mill:30", "B": "Saw:60 Mill:90"}
    assert read.answering("Time").routes == {"A": "Saw:2 Mill:3", "B": "Saw:2 Mill:3"}


def test_steps_of_several_days_without_a_unit_may_be_in_minutes():
    read = Read(f"{START}Job,Machine,Duration,Due\nA,Saw,50,2027-03-02\nB,Saw,80,\nC,Saw,35,\nD,Saw,9,")
    assert read.says("error", "names no unit")
    assert read.answering("Time (min)").sheet.unit == "minutes"
    assert read.answering("Time (h)").sheet.unit == "hours"


def test_a_path_in_a_header_is_no_time_for_each_piece():
    read = Read("Job,Machine,Qty,Work Orders/Expected Duration\nA,Saw,10,5\nB,Mill,20,8")
    assert read.routes == {"A": "Saw:5", "B": "Mill:8"}


def test_head_counts_are_not_names_of_people():
    read = Read("Job,Machine,Time,Operators\nA,Line 1,2,25\nB,Line 2,3,25\nC,Line 2,3,40")
    assert read.says("error", "Operators")
    assert not any(each.operators for each in read.answering("ignore").problem.operations)


def test_people_do_not_take_the_place_of_the_machines_that_their_skills_are_named_after():
    skills = {"Skills": "Operator,Saw,Lathe\nAnna,x,x\nBen,,x"}
    read = Read({"Jobs": "Job,Machine,Time\nA,Saw,2\nB,Lathe,3"} | skills)
    assert read.says("error", "may be machines too")
    assert read.answering("Machine").routes == {"A": "Anna:2", "B": "Anna:3|Ben:3"}
    machines = {"Resources": "Name\nSaw\nLathe"}
    staffed = Read({"Jobs": "Job,Machine,Time,Operator\nA,Saw,2,Saw\nB,Lathe,3,Lathe"} | machines | skills)
    assert staffed.routes == {"A": "Saw:2", "B": "Lathe:3"}
    assert [len(each.operators[0].candidates) for each in staffed.problem.operations] == [1, 2]


def test_the_only_end_date_of_a_list_of_orders_may_be_its_due_date():
    orders = (
        "Order,Qty,Basic start date,Basic finish date\nA,1,2027-03-01,2027-03-02\nB,2,2027-03-01,2027-03-03"
    )
    read = Read({"Orders": orders, "Steps": f"{START}Order,Machine,Time\nA,Saw,2\nB,Saw,3"})
    assert read.answering("ignore", "Due").dues == {"A": 40, "B": 64}


def test_a_matrix_on_a_sheet_of_parallel_machines_is_not_taken_for_a_line():
    read = Read({"Unrelated machines": "Job,M1,M2\nA,5,9\nB,7,3"})
    assert read.says("error", "parallel machines")
    assert read.answering("Time").routes == {"A": "M1:5 M2:9", "B": "M1:7 M2:3"}
    chosen = Read({"Unrelated machines": "Job,Step,M1,M2\nA,1,5,9\nB,1,7,3"})
    assert chosen.routes == {"A": "M1:5|M2:9", "B": "M1:7|M2:3"}


def test_priorities_in_words_become_weights():
    read = Read("Job,Route,Due,Priority\nA,Saw:1,5,Low\nB,Saw:1,5,High\nC,Saw:1,5,Medium")
    assert [each.weight for each in read.answering("Weight (1 is highest)").problem.operations] == [1, 3, 2]


def test_the_number_of_machines_may_stand_on_a_sheet_of_parameters():
    read = Read({"Jobs": "Job,Time\nA,2\nB,3", "Parameters": "Parameter,Value\nNumber of machines,3"})
    assert len(read.problem.machine_names) == 3
