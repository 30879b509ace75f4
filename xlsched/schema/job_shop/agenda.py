"""Reads what a sheet says about planning again: progress, quotes and the settings."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import timedelta

from xlsched.model.calendar import OutOfReachError
from xlsched.model.job_shop import Calendar, JobShop
from xlsched.model.messages import IN_COLUMNS, listing, quoted
from xlsched.model.numbers import Exact, ratio, show
from xlsched.model.replanning.agenda import Agenda, Said, Tolerance
from xlsched.model.replanning.previous import Entry, Particulars, State
from xlsched.schema import words
from xlsched.schema.job_shop.modes import Way
from xlsched.schema.job_shop.operations import Operations
from xlsched.schema.replanning import AS_PLANNED, QUOTE
from xlsched.schema.table import Table

STATES: tuple[State, ...] = ("cancelled", "on hold", "done", "running", "not started")
"""Of several codes in one cell, the first of these counts."""
LONGEST_CODE = 4
MOST_QUOTES = 100


def take_quotes(operations: Operations) -> list[str]:
    """The jobs that ask for a date, in the order of their rows. They are left without a Due."""
    table = operations.table
    dues = table.columns.get("Due", [])
    if QUOTE not in dues:
        return []
    jobs = {row: operation.job for operation in operations.all for row in operation.rows}
    asking = dict.fromkeys(jobs[row] for row in sorted(jobs) if dues[row] == QUOTE)
    if len(asking) > MOST_QUOTES:
        first_too_many = list(asking)[MOST_QUOTES]
        row = next(row for row, job in jobs.items() if job == first_too_many and dues[row] == QUOTE)
        text = f"{len(asking):,} orders ask for a quote; the limit is {MOST_QUOTES}."
        table.error("Due", row, text, "Leave the Due of the others blank; the plan shows when they end.")
    for row, job in jobs.items():
        if job in asking and dues[row] not in (None, QUOTE):
            table.error(
                "Due", row, f"Job {job} has a Due, but also asks for a quote.", "Keep one of the two."
            )
    table.columns["Due"] = [None if due == QUOTE else due for due in dues]
    if all(due is None for due in table.columns["Due"]):
        del table.columns["Due"]
    return list(asking)


def agenda_of(
    operations: Operations,
    shop: JobShop,
    ways: Sequence[Sequence[Way]],
    quotes: Sequence[str],
    calendars_since: Callable[[Exact, int], Sequence[Calendar | None]],
) -> Agenda:
    table = operations.table
    _refuse_waiting_for_quotes(operations, shop, quotes)
    _doubt_settings(table)
    counts_pieces = "Done quantity" in table.columns
    routes = operations.routes.values()
    said = _progress(operations, shop)
    _refuse_waiting_for_cancelled(operations, shop, said)
    return Agenda(
        said=said,
        piece_times={
            index: [way.for_pieces * table.work_share or way.run for way in own]
            for index, own in enumerate(ways if counts_pieces else ())
        },
        quotes=quotes,
        numbered_jobs={each.job for each in operations.all if each.stage.number is not None},
        calendars_since=calendars_since,
        tolerance=table.settings["Tolerance"] or Tolerance(),
        frozen_until=_frozen_until(table),
        is_as_planned=table.settings["Progress"] == AS_PLANNED,
        scenario=table.settings["Scenario"],
        skipped=list(_skipped(operations)),
        next_steps={route[0] for route in routes if operations.all[route[0]].rows[0] in operations.skipped},
        orders=dict(_particulars(operations, ways)),
        jobs_on_routings={each.job for each in operations.all if each.stage.routing_rows},
    )


def _particulars(operations: Operations, ways: Sequence[Sequence[Way]]) -> Iterator[tuple[str, Particulars]]:
    table, clock = operations.table, operations.table.sheet.clock
    dues = operations.of_job("Due", only_last=True)
    for job, route in operations.routes.items():
        last, due = operations.all[route[-1]], dues[route[-1]]
        # Rows of finished steps get deleted, and routings revised; neither makes another order.
        time = None if last.stage.routing_rows else ways[route[-1]][0].run
        quantity = table.value("Quantity", last.rows[0])
        product = table.value("Product", operations.all[route[0]].rows[0]) or ""
        day = ""
        if clock and due is not None:
            with suppress(OutOfReachError):
                day = clock.moment(due, ending=True).date().isoformat()
        yield job, Particulars(product.casefold(), f"{quantity} {time}", day)


def _skipped(operations: Operations) -> Iterator[Entry]:
    for job, route in operations.routes.items():
        for stage in operations.skipped.get(operations.all[route[0]].rows[0], ()):
            machine = stage.options[0].machine if len(stage.options) == 1 else None
            yield Entry(job, stage.number or 0, "done", "Next step", machine)


def _frozen_until(table: Table) -> Exact | None:
    length, clock = table.settings["Frozen for"], table.sheet.clock
    if isinstance(length, timedelta) and clock:
        return clock.working_time(clock.start + length)
    if length:
        table.sheet.plain_moments["Frozen for"] = table.setting_cells["Frozen for"]
    return None if length is None else ratio(length, 1)


def _doubt_settings(table: Table) -> None:
    sheet, is_as_planned = table.sheet, table.settings["Progress"] == AS_PLANNED
    if is_as_planned and not sheet.clock:
        text = "Progress is as planned, but the sheet has no Start to say how far the plan has come."
        table.setting_error("Progress", text, "Set Start to now.")
    for name, is_set in (("Progress", is_as_planned), ("Frozen for", table.settings["Frozen for"])):
        if is_set and not sheet.previous:
            text = f"{name} has no effect without a Previous plan."
            remedy = f"Set Previous plan to last, or clear {name}."
            # Without it, finished work would be planned again.
            sheet.say("error" if name == "Progress" else "warning", text, remedy, table.setting_cells[name])


def _refuse_waiting_for_quotes(operations: Operations, shop: JobShop, quotes: Sequence[str]) -> None:
    turns = {job: turn for turn, job in enumerate(quotes, 1)}
    for index, own in enumerate(shop.operations if quotes else ()):
        for job in (shop.jobs[link.before] for link in own.links):
            if turns.get(job, 0) > turns.get(own.job, 0):
                text = f"Job {own.job} comes after job {job}, which has no date until its quote is answered."
                operations.error("After", index, text, f"Ask for a quote for {own.job} too, in a later row.")


def _refuse_waiting_for_cancelled(operations: Operations, shop: JobShop, said: Mapping[int, Said]) -> None:
    cancelled = {shop.jobs[index] for index, own in said.items() if own.state == "cancelled"}
    begun = {shop.jobs[index] for index, own in said.items() if own.state in ("done", "running", "on hold")}
    for index, own in enumerate(shop.operations if cancelled else ()):
        for job in (shop.jobs[link.before] for link in own.links if own.job not in cancelled | begun):
            if job in cancelled:
                text = f"Job {own.job} comes after job {job}, which is cancelled."
                operations.error(
                    "After", index, text, f"Cancel {own.job} too, or take {job} out of its After."
                )


def state_of(word: str) -> State | None:
    """An export may list several short codes in one cell."""
    codes = word.split()
    are_codes = all(len(code) <= LONGEST_CODE for code in codes) and word.isupper() and "NOT" not in codes
    meanings = {words.meaning("progress", word)}
    if meanings == {None} and are_codes:
        meanings = {words.meaning("progress", code) for code in codes}
    return next((state for state in STATES if state in meanings), None)


def unknown_states(written: Iterable[str]) -> list[str]:
    """The words that say neither how far the work is, nor that it is open."""

    def is_open(word: str) -> bool:
        codes = word.split() if word.isupper() else []
        return not words.key(word) or any(words.meaning("open", each) for each in (word, *codes))

    return [word for word in dict.fromkeys(written) if not (state_of(word) or is_open(word))]


def ask_about_states(table: Table) -> None:
    written = table.optional("Status", "")
    if unknown := unknown_states(written):
        table.confirm("Status", written.index(unknown[0]), *status_question(unknown))


def status_question(unknown: Sequence[str]) -> tuple[str, str]:
    return (
        f"The Status {listing(map(quoted, unknown), most=6)} may or may not mean that the work is to be done.",
        f"If it is, choose Status {IN_COLUMNS}. If not, choose only, and give the words to keep under Value.",
    )


def _progress(operations: Operations, shop: JobShop) -> dict[int, Said]:
    table = operations.table
    if not {"Status", "Done quantity", "Remaining"} & set(table.columns):
        return {}
    states, shares = _states(operations), _done_shares(operations)
    remaining = operations.own("Remaining", at_first=True)
    ask_about_states(table)
    _doubt_remaining(table)
    _doubt_silent_words(operations, states)
    said = {}
    for route in operations.routes.values():
        first = operations.all[route[0]]
        # An export repeats its order's status on every step.
        is_repeated = len(route) > 1 and {states[each] for each in route} in ({"running"}, {"on hold"})
        is_of_job = first.is_routed or is_repeated
        begun = [index for index in route if is_repeated and 0 < (shares[index] or 0) < 1]
        beside = [index for index in begun[1:] if any(link.overlaps for link in shop.operations[index].links)]
        if states[route[0]] == "running":
            _doubt_running_order(operations, [index for index in begun if index not in beside])
        floats = is_of_job and table.value("Next step", first.rows[0]) is None
        for index in route:
            state = states[route[0]] if is_of_job else states[index]
            if is_of_job and state == "running" and index not in (route[0], *beside):
                state = None
            left = None if remaining[index] is None else remaining[index] * table.work_share
            own = Said(state, shares[index], left, is_of_job=is_of_job)
            if own.state or own.is_shortened:
                said[index] = own._replace(floats=floats and index == route[0] and state in (None, "running"))
    return said


def _doubt_running_order(operations: Operations, begun: Sequence[int]) -> None:
    """Several of the order's steps have pieces done, so the Status may be each step's own after all."""
    if len(begun) > 1:
        job = operations.all[begun[0]].job
        text = (
            f"Every step of job {job} is marked as running, which is taken for the order's Status. "
            f"So {operations.label(begun[1])} waits for the step before it, and is set up again."
        )
        remedy = "If its steps overlap, give the earlier a Transfer quantity."
        operations.say("warning", "Status", begun[1], text, remedy)


def _states(operations: Operations) -> list[State | None]:
    written = operations.own("Status", at_first=True)
    meanings = {word: state_of(word) for word in dict.fromkeys(operations.table.optional("Status")) if word}
    phrases = [
        f"{listing(quoted(word) for word in meanings if meanings[word] == state)} as {state or 'saying nothing'}"
        for state in (*STATES, None)
        if state in meanings.values()
    ]
    if phrases:
        table = operations.table
        first = next(row for row, word in enumerate(table.optional("Status")) if word)
        table.say("note", "Status", first, f"Status was taken so: {'; '.join(phrases)}.")
    return [meanings.get(word) for word in written]


def _done_shares(operations: Operations) -> list[Exact | None]:
    shares: list[Exact | None] = []
    rows = zip(operations.own("Done quantity", at_first=True), operations.of_job("Quantity"))
    for index, (done, quantity) in enumerate(rows):
        if done and not quantity:
            text = f"Done quantity is {show(done)}, but job {operations.all[index].job} has no Quantity."
            operations.table.unhonoured("Done quantity", operations.all[index].rows[0], text, "Give it one.")
        elif done and done > quantity:
            text = f"Done quantity is {show(done)}, more than the Quantity of {show(quantity)}, so the step is done."
            operations.say("warning", "Done quantity", index, text)
        shares.append(ratio(done, quantity) if done and quantity else None)
    return shares


def _doubt_remaining(table: Table) -> None:
    pairs = list(zip(table.optional("Remaining"), table.optional("Quantity")))
    same = [row for row, (left, quantity) in enumerate(pairs) if left and left == quantity]
    if same and not table.labels.get("Remaining"):
        text = "Remaining was read as a length of time, but here it equals the Quantity."
        remedy = f"If it counts pieces, enter Done quantity instead. If not, choose Remaining {IN_COLUMNS}."
        table.confirm("Remaining", same[0], text, remedy)


def _doubt_silent_words(operations: Operations, states: Sequence[State | None]) -> None:
    """An export that tracks each step may call one Open that has not begun. The plan would overrule it."""
    if operations.table.settings["Progress"] != AS_PLANNED:
        return
    written = operations.own("Status", at_first=True)
    for route in operations.routes.values():
        silent = [index for index in route if written[index] and states[index] is None]
        if silent and any(states[index] in ("done", "running") for index in route):
            word = quoted(written[silent[0]])
            text = f"{word} says nothing of progress, so each such step counts as done once the previous plan ends it."
            remedy = "If the Status of every step is up to date, clear the setting Progress."
            operations.say("warning", "Status", silent[0], f"{text} {remedy}")
            return
