"""The Python API. It imports the rest only when called, so that `xlsched --help` is instant."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from xlsched.model.messages import Message, XlschedError

if TYPE_CHECKING:
    from pandas import DataFrame

    from xlsched.model.outcome import Book, Options, Outcome
    from xlsched.pipeline.solving import Run
    from xlsched.storage.shelf import Shelf

    Rows: TypeAlias = DataFrame | Iterable[Mapping[str, object]] | Mapping[str, Iterable[object]]


class _Source(NamedTuple):
    """What a Result is written from. It must not be saved over its `inputs`. `zone` is that of its dates."""

    book: Book
    outcome: Outcome
    options: Options
    inputs: tuple[Path, ...]
    zone: str | None


@dataclass(frozen=True)
class Result:
    """What came of one problem. The fields mean what they do in the JSON; `output` is the saved workbook."""

    sheet: str
    problem: str | None
    status: str
    objective: float | list[float] | None
    bound: float | None
    messages: tuple[Message, ...]
    output: Path | None
    _source: _Source = field(repr=False, compare=False)

    def to_frame(self) -> DataFrame:
        """The plan sheet as a DataFrame; empty if there is no plan."""
        from pandas import DataFrame

        from xlsched.writer.plan import plan_columns

        sheet, schedule = self._source.outcome.steps
        if schedule is None:
            return DataFrame(columns=["Job", "Start", "End", "Idle before"])
        columns = plan_columns(sheet, schedule)
        return DataFrame({each.header: _without_loss(each.values) for each in columns})

    def to_dict(self) -> dict[str, Any]:
        """This problem's entry in the JSON."""
        from xlsched.writer.report import problem_entry

        return problem_entry(self._source.book.name, self._source.outcome)

    def save(self, path: str | PathLike[str]) -> Path:
        """Write a result workbook for this problem.

        Returns its path, which is that of a numbered copy if `path` is open.
        """
        from xlsched.pipeline.solving import Run, pages_for, save
        from xlsched.storage import outputs

        book, outcome, options, inputs, _ = self._source
        outputs.refuse_target(Path(path), outputs.Sort.RESULT, inputs)
        # A copy, since saving may add a message.
        run = Run(replace(book, messages=[]), [outcome])
        saved = save(run, options, Path(path), pages_for(Path(path)), inputs)
        return saved.workbook or Path(path)

    def save_page(self, path: str | PathLike[str]) -> Path:
        """Write a web page for this problem. Returns its path."""
        from xlsched.pipeline.solving import Run, write_page
        from xlsched.storage import outputs

        outputs.refuse_target(Path(path), outputs.Sort.PAGE, self._source.inputs)
        page = write_page(Run(self._source.book, [self._source.outcome]))
        return outputs.save(Path(path), page, outputs.Sort.PAGE, self._source.inputs).path


def solve_workbook(
    path: str | PathLike[str],
    output: str | PathLike[str] | None = None,
    *,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] = (),
    workers: int | None = None,
    **settings: object,
) -> list[Result]:
    """Solve every problem in a book and save the result workbook, as the command line does.

    Settings such as `time_limit=30` beat the sheets. A sheet with mistakes has the status "error".
    Raises XlschedError if the book cannot be read, has nothing to solve, or the result cannot be written.
    """
    from xlsched.pipeline.solving import Observer, solve_file

    settings, shelf = _with_previous_result(settings)
    options = _options(settings, columns, ignore, workers)
    run, saved = solve_file(Path(path), Path(output) if output else None, options, Observer(), shelf)
    return _results(run, options, saved.workbook, path)


def check_workbook(
    path: str | PathLike[str],
    result: str | PathLike[str] | Result,
    output: str | PathLike[str] | None = None,
    *,
    repair: bool = False,
) -> list[Result]:
    """Check and re-cost the plans of a result that was edited, as `xlsched check` does. Neither file is changed.

    A plan that clashes has the status "infeasible", and its messages say where.
    """
    from xlsched.pipeline.checking import check_files
    from xlsched.pipeline.solving import Observer

    if isinstance(result, Result):
        if result.output is None:
            raise XlschedError("This Result has no workbook to check.", "Save it, and give the path.")
        result = result.output
    target = Path(output) if output else None
    run, saved, options = check_files(Path(path), Path(result), target, Observer(), repairs=repair)
    return _results(run, options, saved.workbook, path, result)


def solve(
    jobs: Rows | None = None,
    problem: str | None = None,
    *,
    calendar: Rows | None = None,
    routings: Rows | None = None,
    setups: Rows | None = None,
    downtime: Rows | None = None,
    resources: Rows | None = None,
    materials: Rows | None = None,
    items: Rows | None = None,
    receipts: Rows | None = None,
    demand: Rows | None = None,
    columns: Mapping[str, str] | None = None,
    ignore: str | Iterable[str] = (),
    workers: int | None = None,
    **settings: object,
) -> Result:
    """Solve one problem. Each table is a DataFrame, a list of dicts or a dict of lists, headed as on a sheet.

    With a `demand`, there need be no `jobs`. An order that lacks materials is left out, with an error among the messages.
    In a job shop, an Early cost or Late cost may be a non-decreasing function of the deviation.
    Raises XlschedError, which lists all mistakes, if the input has any.
    """
    from xlsched.pipeline.solving import Observer, solve_book
    from xlsched.reader import read_grids
    from xlsched.reader.objects import grid_of, refuse_mixed_zones, zone_of
    from xlsched.storage.shelf import shelf_of

    earlier = [each._source.zone for each in settings.values() if isinstance(each, Result)]
    settings, shelf = _with_previous_result(settings)
    options = _options({**settings, **({"Problem": problem} if problem else {})}, columns, ignore, workers)
    tables = {
        "Jobs": jobs,
        "Calendar": calendar,
        "Routings": routings,
        "Setups": setups,
        "Downtime": downtime,
        "Resources": resources,
        "Materials": materials,
        "Items": items,
        "Receipts": receipts,
        "Demand": demand,
    }
    if jobs is None and demand is None:
        raise XlschedError("There is nothing to solve.", "Give jobs, or a demand.")
    grids, doubts = zip(*(grid_of(name, rows) for name, rows in tables.items() if rows is not None))
    zone, of_zone = zone_of(chain(options.settings.values(), *(chain(*grid.rows) for grid in grids)))
    refuse_mixed_zones([zone, *earlier])
    book = read_grids(grids, "Jobs", options)
    book.messages += chain(*doubts, of_zone)
    _refuse_mistakes(book)
    run = solve_book(book, options, Observer(), shelf or shelf_of(None, None))
    # Only now is it known whether the Previous plan and the Scenario exist, and what is left to net.
    _refuse_mistakes(run.book)
    return _result(_Source(run.book, run.outcomes[0], options, (), zone), None)


def _without_loss(values: Sequence[object]) -> object:
    """Beside a blank, pandas makes floats of whole numbers, which would change a long key."""
    from pandas import Series

    has_long_keys = any(isinstance(value, int) and abs(value) > 2**53 for value in values)
    return Series(values, dtype=object) if has_long_keys and None in values else values


def _refuse_mistakes(book: Book) -> None:
    sheets = [each for sheet in book.sheets for each in (sheet, *sheet.scenarios.values())]
    messages = [*(message for sheet in sheets for message in sheet.messages), *book.messages]
    if errors := [message for message in dict.fromkeys(messages) if message.level == "error"]:
        raise XlschedError("\n".join(map(str, errors)), messages=errors)


def _workbook_of(result: Result) -> bytes:
    from xlsched.writer.result import result_workbook

    return result_workbook(result._source.book, [result._source.outcome], result._source.options)


def _with_previous_result(settings: dict[str, object]) -> tuple[dict[str, object], Shelf | None]:
    """The previous plan may be a Result, and may be called `previous`, as the flag is."""
    from xlsched.storage.shelf import Found

    settings = {"previous_plan" if name == "previous" else name: value for name, value in settings.items()}
    result = settings.get("previous_plan")
    if not isinstance(result, Result):
        return settings, None
    found = Found(result.output.name if result.output else "a Result", _workbook_of(result))
    return settings | {"previous_plan": found.name}, lambda _: [found]


def _options(
    settings: Mapping[str, object],
    columns: Mapping[str, str] | None,
    ignore: str | Iterable[str],
    workers: int | None,
) -> Options:
    from xlsched.model.outcome import Options
    from xlsched.reader.objects import as_cell
    from xlsched.reader.options import checked

    given = {name: as_cell(value) for name, value in settings.items() if value is not None}
    ignored = (ignore,) if isinstance(ignore, str) else tuple(ignore)
    return checked(Options(given, columns or {}, workers, ignored=ignored))


def _results(run: Run, options: Options, output: Path | None, *inputs: str | PathLike[str]) -> list[Result]:
    if not run.outcomes:
        raise XlschedError(" ".join(map(str, run.book.messages)), messages=run.book.messages)
    paths = tuple(Path(path).absolute() for path in inputs)
    return [_result(_Source(run.book, outcome, options, paths, None), output) for outcome in run.outcomes]


def _result(source: _Source, output: Path | None) -> Result:
    from xlsched.writer.report import score_of

    book, sheet, solution = source.book, source.outcome.sheet, source.outcome.solution
    return Result(
        sheet.name,
        sheet.kind,
        solution.status,
        score_of(solution.objective),
        score_of(solution.bound),
        (*source.outcome.messages, *book.messages),
        output,
        source._replace(book=replace(book, sheets=[sheet], messages=[])),
    )
