"""What each operation of a job shop waits for: its job's step before, and whatever After names."""

import itertools
import re

from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import show
from xlsched.schema.job_shop.operations import Operations


def predecessors(operations: Operations) -> list[list[int]]:
    before: list[list[int]] = [[] for _ in operations.all]
    for route in operations.routes.values():
        for earlier, later in itertools.pairwise(route):
            before[later].append(earlier)
    written = operations.own("After", at_first=True)
    for index, text in enumerate(written):
        for name in [text] if text in operations.routes else re.split(r"[,;،，\n]", text or ""):
            other = _named(operations, index, name.strip()) if name.strip() else None
            if other is not None and other not in before[index]:
                before[index].append(other)
    if any(written):
        _refuse_cycle(operations, before, written)
    return before


def _with_zeros(operations: Operations, name: str) -> str:
    """A job that is shown as 00042 may be typed as 42."""
    job, slash, step = name.partition("/")
    if not job.isdigit() or job in operations.routes:
        return name
    padded = (job.zfill(length) for length in range(len(job), 20))
    return next((each for each in padded if each in operations.routes), job) + slash + step


def _named(operations: Operations, index: int, name: str) -> int | None:
    name = _with_zeros(operations, name)
    job, _, step = (part.strip() for part in name.rpartition("/"))
    if name in operations.routes:
        return operations.routes[name][-1]
    if job not in operations.routes:
        remedy = "Name a job as in the Job column, or one of its steps as in B/2."
        operations.error("After", index, f"After names {quoted(name)}, but there is no such job.", remedy)
        return None
    numbers = {show(operations.number(other)): other for other in operations.routes[job]}
    wanted, first = step.lstrip("0") or step, operations.all[operations.routes[job][0]]
    is_begun = first.is_routed and "Next step" in operations.table.columns
    is_finished = is_begun and wanted.isdigit() and int(wanted) < (first.stage.number or 0)
    if wanted not in numbers and not is_finished:
        text = f"After names {quoted(name)}, but job {job} has no such step."
        operations.error("After", index, text, f"Choose from its steps {listing(numbers)}.")
    return numbers.get(wanted)


def _refuse_cycle(operations: Operations, before: list[list[int]], written: list[str | None]) -> None:
    import networkx as nx

    graph = nx.DiGraph((other, index) for index, others in enumerate(before) for other in others)
    tangles = [part for part in nx.strongly_connected_components(graph) if len(part) > 1]
    for part in tangles + [{index} for index in nx.nodes_with_selfloops(graph)]:
        cycle = [index for index, _ in nx.find_cycle(graph.subgraph(part))]
        circle = _ring([f"{operations.all[index].job}/{show(operations.number(index))}" for index in cycle])
        for index in [index for index in cycle if written[index]][:20]:
            operations.error(
                "After",
                index,
                f"After makes work wait for itself: {circle}.",
                "Remove one of these links.",
            )


def _ring(steps: list[str]) -> str:
    """A long one is cut in the middle, so that every link that is shown is one that the sheet has."""
    shown = steps if len(steps) <= 20 else [*steps[:12], f"({len(steps) - 18:,} more)", *steps[-6:]]
    return " > ".join([*shown, steps[0]])
