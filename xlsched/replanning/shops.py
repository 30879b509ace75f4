"""Shops that are made from others: with fewer operations, or with some of them pinned."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from xlsched.model.job_shop import JobShop, Mode, Need, Operation
from xlsched.model.outcome import Cell, Sheet


def rebuilt(shop: JobShop, kept: Sequence[tuple[int, Operation]]) -> JobShop:
    """Of these operations, each with the old one that it comes from. Links to the others are dropped."""
    heirs: dict[int, list[int]] = {}
    for index, (origin, _) in enumerate(kept):
        heirs.setdefault(origin, []).append(index)
    last_steps: dict[str, int] = {}
    for _, own in kept:
        last_steps[own.job] = max(own.step, last_steps.get(own.job, 0))
    operations = [
        own._replace(
            links=tuple(
                link._replace(before=heir)
                for link in own.links
                for heir in heirs.get(link.before, ())
                if heir != index
            ),
            ends_job=own.step == last_steps[own.job] and index == heirs[origin][-1],
        )
        for index, (origin, own) in enumerate(kept)
    ]
    return replace(shop, operations=operations, easier_batch=None)


def only(shop: JobShop, indices: Iterable[int]) -> JobShop:
    return rebuilt(shop, [(index, shop.operations[index]) for index in indices])


def with_operations(shop: JobShop, changed: Mapping[int, Operation]) -> JobShop:
    operations = [changed.get(index, own) for index, own in enumerate(shop.operations)]
    return replace(shop, operations=operations) if changed else shop


def mode_on(own: Operation, machine: int | None) -> Mode | None:
    return next((mode for mode in own.modes if machine in mode.machines), None)


def bound_to(
    own: Operation, machine: int, operators: Sequence[int] = (), tools: Sequence[int] = ()
) -> Operation:
    """On this one of its machines; and with these people and tools, if they are what it needs."""
    mode = mode_on(own, machine)
    assert mode
    return own._replace(
        modes=(mode._replace(machines=(machine,)),),
        operators=_narrowed(own.operators, operators),
        tools=_narrowed(own.tools, tools),
    )


def _narrowed(needs: tuple[Need, ...], crew: Sequence[int]) -> tuple[Need, ...]:
    pools = sorted((need.candidates for need in needs for _ in range(need.amount)), key=len)
    unseated = list(crew)
    for pool in pools:
        if (member := next((each for each in unseated if each in pool), None)) is None:
            return needs
        unseated.remove(member)
    return needs if unseated else tuple(Need((member,)) for member in crew)


def sheet_with(sheet: Sheet, shop: JobShop, origins: Sequence[int]) -> Sheet:
    """A copy for a shop whose operations come from these of the sheet's."""

    def locate(column: str, operation: int) -> Cell | None:
        return sheet.locate(column, origins[operation] if origins else 0)

    columns = [own._replace(values=[own.values[origin] for origin in origins]) for own in sheet.own_columns]
    return replace(sheet, problem=shop, own_columns=columns, locate=locate)
