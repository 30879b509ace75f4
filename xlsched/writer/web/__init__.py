"""The result as one web page, which works offline and loads nothing.

Jinja writes the Summary, with escaping on. All else is JSON, which the scripts in `assets/` put into the page only as
text. Bokeh draws the charts, and never gets a user's text but as the data of a glyph.
"""

import base64
import hashlib
import json
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from xlsched.model.outcome import Book, Outcome
from xlsched.writer.web import charts
from xlsched.writer.web.content import data_of, summary_of

SCRIPTS = ("page.js", "sketch.js", "gantt.js", "orders.js", "lists.js", "stock.js", "main.js")


def web_page(book: Book, outcomes: Sequence[Outcome]) -> bytes:
    problems = [data_of(outcome) for outcome in outcomes]
    scripts = [charts.library()] if any(problems) else []
    scripts.append('"use strict";\n' + "\n".join(map(_asset, SCRIPTS)))
    template = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    page = template.from_string(_asset("page.html")).render(
        book=book,
        summaries=[summary_of(outcome) for outcome in outcomes],
        data=_embedded(problems),
        style=Markup(_asset("page.css")),
        scripts=list(map(Markup, scripts)),
        hashes=" ".join(map(_hash_of, scripts)),
    )
    return page.encode("utf-8", "replace")


def _asset(name: str) -> str:
    return files(__package__).joinpath("assets", name).read_text(encoding="utf-8")


def _embedded(data: object) -> Markup:
    """Without a single <, no text can end its script."""
    return Markup(json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"))


def _hash_of(script: str) -> str:
    """The page's policy lets only these scripts run."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()}'"
