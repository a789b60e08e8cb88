import importlib
import re
import shlex
from operator import attrgetter
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.runs.sources import load
from cpviz.trace.reader import TraceFile
from docs.tables import up_to_date
from tests.formats.samples import FLATZINC, MINIZINC
from tests.support import ROOT, needs_minizinc

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_current_its_links_lead_somewhere_and_its_code_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8")
    assert text == up_to_date(text), "run docs/tables.py"
    for link in re.findall(r"\]\(([\w./-]+)[#)]", text):
        assert (page.parent / link).exists()
    for code in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(code, names := {})
        if "build" in names:
            assert names["build"]().variables


def commands_of(page):
    blocks = re.findall(r"```sh\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)
    return [shlex.split(line, comments=True) for block in blocks for line in block.splitlines()]


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, id=page.name, marks=[needs_minizinc] * (".mzn" in str(commands)))
        for page in PAGES
        if (commands := [words for words in commands_of(page) if words[0] == "cpviz"])
    ],
)
def test_a_pages_commands_run(page, cpviz, tmp_path, monkeypatch):
    """The tests of MiniZinc and of the listener run the lines that need another solver."""
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr("cpviz.cli.subcommands.window.display_problem", lambda: "")
    monkeypatch.setattr("cpviz.ui.shell.application.launch", solve_in_place_of_showing)
    # The files that the manual takes its reader to have.
    Path("model.mzn").write_text(MINIZINC + "constraint x > n;", encoding="utf-8")
    Path("data.dzn").write_text("n = 4;")
    Path("model.fzn").write_text(FLATZINC, encoding="utf-8")
    for method in ("bt", "bj"):
        cpviz(f"solve thrashing --search {method} --trace {method}.cpviz")
    for program, *arguments in commands_of(page):
        if program == "cpviz" and arguments[0] != "listen":
            status, _, errors = cpviz(shlex.join(arguments))
            assert status == 0, (arguments, errors)


def solve_in_place_of_showing(*requests):
    for request in requests:
        if request.is_trace:
            request.open_trace().close()
        else:
            cp.solve(load(request)[0], **request.options)
    return 0


READING_THE_SOLVER = (ROOT / "docs" / "reading-the-solver.md").read_text(encoding="utf-8")


def test_the_guide_to_the_solver_cites_files_and_names_that_exist():
    """A name belongs to the next file that is cited, unless it has been placed before."""
    prose = re.sub(r"```.*?```", "", READING_THE_SOLVER, flags=re.DOTALL)
    waiting, placed = [], {"cpviz/"}
    for cited in re.findall(r"`([^`]+)`", prose):
        if cited.endswith(".py"):
            module = importlib.import_module(f"cpviz.{cited[:-3].replace('/', '.')}")
            for name in waiting:
                if name not in placed or hasattr(module, name.split(".")[0]):
                    found = attrgetter(name)(module)
                    assert getattr(found, "__module__", module.__name__) == module.__name__, name
            placed.update(waiting)
            waiting = []
        else:
            waiting.append(cited)
    assert not waiting
    assert "SearchContext.enter" in placed


def test_the_guide_to_the_solver_lists_the_events_of_its_model(tmp_path):
    code = re.search(r"```python\n(.*?)\nassert", READING_THE_SOLVER, re.DOTALL)[1]
    exec(code, names := {})
    cp.solve(names["build"](), trace=tmp_path / "run")
    trace, listed = TraceFile(tmp_path / "run"), []
    for first, last, kinds in re.findall(r"\| (\d+)(?:–(\d+))? \| (.*?) \|", READING_THE_SOLVER):
        positions = range(int(first), int(last or first) + 1)
        assert [trace.events.at(position).name for position in positions] == kinds.split(", ")
        listed += positions
    assert listed == list(range(11, 36))
    assert trace.events.at(35).entries == 5
    trace.close()


def test_the_architecture_cites_files_that_exist():
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    cited = re.findall(r"`([\w/.-]+(?:/|\.py|\.md|\.toml|\.txt))`", text)
    assert "figures/views.py" in cited
    places = (ROOT, ROOT / "cpviz")
    assert [path for path in cited if not any((place / path).exists() for place in places)] == []
