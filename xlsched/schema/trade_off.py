"""The sheet of a trade-off problem."""

import re

from xlsched.model.messages import listing, quoted
from xlsched.model.numbers import common_scale, optional_ticks, ticks
from xlsched.model.trade_off import CRITERIA, Criterion, TradeOff
from xlsched.schema import words
from xlsched.schema.fields import DUE, JOB, TIME, WEIGHT, Example, Field, Kind, on_plant_hours
from xlsched.schema.table import Table


def build(table: Table) -> TradeOff:
    jobs, times, dues, weights = (
        table.jobs(),
        table.required("Time"),
        table.optional("Due"),
        table.optional("Weight", 1),
    )
    criteria, weight_scale = _criteria(table), common_scale(weights)
    weight_ticks = ticks(weights, weight_scale)
    is_weighted = any(criterion.weighted for criterion in criteria)
    scale = table.scale(times, dues, factor=max(1, sum(weight_ticks)) if is_weighted else table.size)
    if "Weight" in table.columns and not is_weighted and len(set(weights)) > 1:
        table.say("note", "Weight", 0, "Weight is not used, because none of the criteria is weighted.")
    return TradeOff(
        jobs=jobs,
        times=ticks(times, scale),
        dues=optional_ticks(dues, scale),
        scale=scale,
        weights=weight_ticks,
        weight_scale=weight_scale,
        criteria=criteria,
        in_order=table.settings["Mode"] == "in order",
        point=_point(table, criteria),
        **table.common(),
    )


def _criterion(text: str) -> Criterion | None:
    by_symbol = (each for each in CRITERIA.values() if words.key(each.symbol) == words.key(text))
    return CRITERIA.get(words.meaning("choices", text, tuple(CRITERIA)) or "") or next(by_symbol, None)


def _criteria(table: Table) -> tuple[Criterion, ...]:
    total = "weighted completion" if "Weight" in table.columns else "total completion"
    usual = tuple(CRITERIA[name] for name in (total, "max tardiness", "max late work"))
    written = table.settings["Criteria"]
    if written is None:
        table.sheet.understood("Criteria", ", ".join(each.name for each in usual), "default")
        return usual
    parts = [part.strip() for part in re.split(r"[,;،，>\n]|\bthen\b|\band\b", written) if part.strip()]
    criteria = tuple(filter(None, map(_criterion, parts)))
    remedy = f"Choose two or three, with commas and at most one sum, from {listing(CRITERIA)}."
    if unknown := [quoted(part) for part in parts if not _criterion(part)]:
        table.setting_error(
            "Criteria", f"Criteria names {listing(unknown)}, which xlsched does not know.", remedy
        )
    elif not 2 <= len(set(criteria)) == len(criteria) <= 3:
        table.setting_error(
            "Criteria", f"Criteria is {quoted(written)}: not two or three different ones.", remedy
        )
    elif len(sums := [each.name for each in criteria if each.is_sum]) > 1:
        table.setting_error("Criteria", f"Criteria has more than one sum: {listing(sums)}.", remedy)
    else:
        return criteria
    return usual


def _point(table: Table, criteria: tuple[Criterion, ...]) -> int | Criterion | None:
    written = table.settings["Point"]
    if written is None or words.key(written) == "recommended":
        return None
    if number := re.fullmatch(r"(?i)(?:point\s*|p|#)?0*([1-9]\d{0,8})", written):
        return int(number[1])
    if (criterion := _criterion(re.sub(r"(?i)^best\s+(for\s+)?", "", written))) in criteria:
        return criterion
    remedy = f"Enter a number from the Pareto sheet, or {listing((each.name for each in criteria), 'or')}."
    table.setting_error("Point", f"Point is {quoted(written)}, which names no point.", remedy)
    return None


KIND = Kind(
    "trade-off",
    "One machine, and two or three goals that pull apart. Shows every sensible compromise.",
    [JOB, TIME, DUE, WEIGHT],
    [
        Field(
            "Criteria", "text", f"Two or three, with commas, and at most one sum: {listing(CRITERIA, 'or')}."
        ),
        Field(
            "Mode",
            "choice",
            "in order: the first criterion counts most, and the next breaks ties.",
            choices=("all trade-offs", "in order"),
            default="all trade-offs",
        ),
        Field(
            "Point",
            "text",
            "Whose plan to show: a number from the Pareto sheet, or a criterion. Blank: the recommended one.",
        ),
    ],
    Example(
        ["Job", "Time", "Due"],
        [["Flyers", 2, 19], ["Catalogue", 9, 11], ["Posters", 4, 13], ["Menus", 1, 21], ["Report", 6, 16]],
    ),
    on_plant_hours(build),
)
