"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
import shlex
import shutil

import pytest

from tests.books import ROOT
from xlsched.model.numbers import show

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
RUNS = [
    pytest.param(rows, *line, id=f"{name} {line[0]}")
    for name, path in PAGES.items()
    for rows, runs in re.findall(
        r"```csv\n(.*?)```\n\n(.*?)\n\n", path.read_text(encoding="utf-8"), re.DOTALL
    )
    for line in re.findall(r"\| `xlsched jobs.csv(.*?)` \| (.*?) \| (.*?) \|", runs)
]


@pytest.mark.parametrize(("rows", "flags", "objective", "status"), RUNS)
def test_examples_give_what_they_say(run, rows, flags, objective, status):
    ran = run(rows.encode(), *shlex.split(flags))
    values = ran["objective"] if isinstance(ran["objective"], list) else [ran["objective"]]
    assert (ran["status"], " / ".join(map(show, values))) == (status, objective)


def test_the_python_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testfile(str(PAGES["python.md"]), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 5) == (0, True)


@pytest.mark.parametrize("name", PAGES)
def test_links(name):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", PAGES[name].read_text(encoding="utf-8")):
        path = PAGES[name].parent / target
        assert path.exists()
        assert not anchor or f"# {anchor.replace('-', ' ')}\n" in path.read_text(
            encoding="utf-8"
        ).lower().replace("-", " ")
