"""The same shop in finer ticks. A field's type says whether it counts ticks."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from math import lcm
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from xlsched.model.job_shop.costs import Cost
from xlsched.model.job_shop.entities import ChangeOvers, Count, Index, Item, Operation, Resource, Ticks
from xlsched.model.job_shop.shop import JobShop
from xlsched.model.numbers import Exact

FINEST_SCALE = 10**8
TIMELESS = (Count, Index, Exact, Exact | None, Cost, str, bool)

Scaler = Callable[[Any, int], Any]
"""Multiplies the ticks in a value by a factor."""


def refined(shop: JobShop, times: Iterable[Exact]) -> JobShop:
    """With ticks so fine that these times, which count the old ticks, are whole; as far as that is reasonable."""
    factor = 1
    for denominator in sorted({time.denominator for time in times}):
        if lcm(factor, denominator) * shop.scale <= FINEST_SCALE:
            factor = lcm(factor, denominator)
    if factor == 1:
        return shop
    return replace(
        shop,
        scale=factor * shop.scale,
        operations=[scaler_for(Operation)(each, factor) for each in shop.operations],
        resources=[scaler_for(Resource)(each, factor) for each in shop.resources],
        change_overs=[scaler_for(ChangeOvers)(each, factor) for each in shop.change_overs],
        items=[scaler_for(Item)(each, factor) for each in shop.items],
        easier_batch=None,
    )


def _unchanged(value: Any, _: int) -> Any:
    return value


@cache
def scaler_for(hint: Any) -> Scaler:
    """A bare `int` is an error, so that a new field cannot be forgotten."""
    if hint == Ticks:
        return lambda ticks, factor: factor * ticks
    if hint in TIMELESS:
        return _unchanged
    if hasattr(hint, "_fields"):
        return _for_entity(hint)
    origin, parts = get_origin(hint), get_args(hint)
    if origin not in (Mapping, Sequence, tuple) and not (origin in (Union, UnionType) and NoneType in parts):
        raise TypeError(f"{hint} does not say whether it counts ticks")
    inner = scaler_for(parts[-1] if origin is Mapping else parts[0])
    if inner is _unchanged:
        return _unchanged
    if origin is Mapping:
        return lambda mapping, factor: {key: inner(value, factor) for key, value in mapping.items()}
    if origin in (Sequence, tuple):
        return lambda values, factor: tuple(inner(value, factor) for value in values)
    return lambda value, factor: None if value is None else inner(value, factor)


def _for_entity(entity: Any) -> Scaler:
    scalers = [scaler_for(hint) for hint in get_type_hints(entity, include_extras=True).values()]
    if all(scaler is _unchanged for scaler in scalers):
        return _unchanged
    return lambda own, factor: entity(*[scaler(value, factor) for scaler, value in zip(scalers, own)])
