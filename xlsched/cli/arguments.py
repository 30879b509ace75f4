"""The commands and their flags. What they do is imported only when they run, so that --help is instant."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from xlsched.model.messages import XlschedError
from xlsched.version import __version__

if TYPE_CHECKING:
    from xlsched.model.outcome import Options

COMMANDS = ("new", "check", "watch")
EPILOG = """\b
Other commands, each with its own --help:
  xlsched new [KIND]          write a template
  xlsched check BOOK RESULT   check and re-cost a plan that was edited by hand
  xlsched watch FOLDER        solve every book that is saved into a folder

Exit status: 0 if all is solved; 1 if a sheet has an error or no plan; 2 for wrong usage, or a book
that cannot be read or written.
"""

_PLAIN: dict[str, Any] = {
    "add_completion": False,
    "pretty_exceptions_enable": False,
    "rich_markup_mode": None,
    "context_settings": {"help_option_names": ["-h", "--help"], "max_content_width": 100},
}
solving, tasks = typer.Typer(**_PLAIN), typer.Typer(**_PLAIN)

Json = Annotated[
    str | None, typer.Option("--json", metavar="FILE", help="Also write JSON; - for standard output.")
]
Html = Annotated[Path | None, typer.Option("--html", metavar="FILE", help="Also write a web page.")]
Problem = Annotated[
    str | None, typer.Option(metavar="KIND", help="just in time, batch, trade-off, job shop or due window.")
]
Objective = Annotated[
    str | None, typer.Option(metavar="NAME", help="For job shops, such as makespan or 'max lateness'.")
]
TimeLimit = Annotated[str | None, typer.Option(metavar="SECONDS", help="For each sheet; 10 by default.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="The cores to use; all by default.")]
Seed = Annotated[str | None, typer.Option(metavar="N", help="Gives the search other luck.")]
Previous = Annotated[
    str | None,
    typer.Option(metavar="RESULT", help="Stay close to this result's plan; or last, for the newest."),
]
Settings = Annotated[
    list[str] | None, typer.Option("--set", metavar="'NAME=VALUE'", help="Any setting. It beats the sheet.")
]
Columns = Annotated[
    list[str] | None,
    typer.Option("--column", metavar="'COLUMN=HEADER'", help="Which of your headers is a column."),
]
Ignored = Annotated[
    list[str] | None,
    typer.Option("--ignore", metavar="HEADER", help="Plan without this column, or this sheet."),
]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print only errors and warnings.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"xlsched {__version__}")
        raise typer.Exit


def _options(
    settings: list[str] | None,
    columns: list[str] | None,
    ignored: list[str] | None,
    workers: int | None,
    **flags: str | None,
) -> Options:
    from xlsched.model.outcome import Options
    from xlsched.reader.options import checked

    def pairs(flag: str, texts: list[str] | None) -> dict[str, str]:
        # Windows' cmd passes single quotes on.
        parts = [
            (text[1:-1] if text[:1] == text[-1:] == "'" else text).partition("=") for text in texts or ()
        ]
        for name, mark, _ in parts:
            if not mark:
                raise XlschedError(f"{flag} {name} has no =.", f'Write it as {flag} "NAME=VALUE".')
        return {name.strip(): value.strip() for name, _, value in parts}

    given = pairs("--set", settings) | {name: value for name, value in flags.items() if value is not None}
    return checked(Options(given, pairs("--column", columns), workers, ignored=tuple(ignored or ())))


@solving.command(epilog=EPILOG, no_args_is_help=True)
def solve(
    books: Annotated[
        list[Path],
        typer.Argument(
            metavar="BOOK...", help="Workbooks, CSV files, or folders and zips of them.", readable=False
        ),
    ],
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Where to write the result of one book."),
    ] = None,
    json: Json = None,
    html: Html = None,
    problem: Problem = None,
    objective: Objective = None,
    time_limit: TimeLimit = None,
    workers: Workers = None,
    seed: Seed = None,
    previous: Previous = None,
    settings: Settings = None,
    columns: Columns = None,
    ignore: Ignored = None,
    quiet: Quiet = False,
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Schedule the jobs in each BOOK, and write BOOK.result.xlsx beside it."""
    from xlsched.cli import commands

    options = _options(
        settings,
        columns,
        ignore,
        workers,
        problem=problem,
        objective=objective,
        time_limit=time_limit,
        seed=seed,
        previous_plan=previous,
    )
    raise typer.Exit(commands.solve(books, commands.Targets(output, json, html), options, quiet=quiet))


@tasks.command()
def new(
    kind: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[KIND]",
            help="just in time, batch, trade-off, job shop, due window, factory or assembler.",
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="FILE", help="Where to write it.")
    ] = None,
) -> None:
    """Write a template for one kind of problem, or for all five. It never overwrites a file."""
    from xlsched.cli import commands

    commands.new(" ".join(kind or ()), output)


@tasks.command()
def check(
    book: Path,
    result: Path,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help="Write the edited plans as a whole result."),
    ] = None,
    repair: Annotated[
        bool,
        typer.Option(
            "--repair", help="Keep the edited rows, and move as little else as removes the clashes."
        ),
    ] = False,
    json: Json = None,
    html: Html = None,
) -> None:
    """Check the plans in RESULT, as you have edited them, against BOOK, and show their new cost."""
    from xlsched.cli import commands

    raise typer.Exit(commands.check(book, result, commands.Targets(output, json, html), repairs=repair))


@tasks.command()
def watch(
    folder: Path,
    once: Annotated[bool, typer.Option("--once", help="Solve what is there, then stop.")] = False,
    cluster: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask scheduler's workers.")
    ] = None,
    problem: Problem = None,
    objective: Objective = None,
    time_limit: TimeLimit = None,
    workers: Workers = None,
    seed: Seed = None,
    previous: Previous = None,
    settings: Settings = None,
    columns: Columns = None,
    ignore: Ignored = None,
    quiet: Quiet = False,
) -> None:
    """Solve every book that is saved into FOLDER. Results go to FOLDER/results."""
    from xlsched.cli import commands

    options = _options(
        settings,
        columns,
        ignore,
        workers,
        problem=problem,
        objective=objective,
        time_limit=time_limit,
        seed=seed,
        previous_plan=previous,
    )
    raise typer.Exit(commands.watch(folder, options, cluster, once=once, quiet=quiet))
