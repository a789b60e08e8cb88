"""A range of steps as a table: what happens at each, and the domains that it leaves."""

import re
from collections.abc import Callable
from pathlib import Path

from cpviz.export import latex
from cpviz.export.request import ExportRequest, Progress, with_progress
from cpviz.figures.core.text import printable
from cpviz.figures.views import views_of
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import ReplayState
from cpviz.words import listing

MAX_ROWS = 2000
# With more variables than this, one column lists the domains that have changed.
_MOST_COLUMNS = 8

Row = list[str]


class _StepTable:
    def __init__(self, request: ExportRequest) -> None:
        self.title, self.steps = request.replay.names.run, request.steps(MAX_ROWS)
        has_domains = "domains" in views_of(request.replay)
        self._variables = request.replay.model.own_variables if has_domains else []
        self._has_a_column_each = len(self._variables) <= _MOST_COLUMNS
        self._before = [x.domain for x in self._variables]
        self._title = request.replay.names.titles.variable
        names = list(map(self._title, self._variables))
        columns = names if self._has_a_column_each else ["Changed domains"]
        self.head = ["Step", "What happens", *columns]
        self.rows: list[Row] = []

    def add(self, number: int) -> None:
        state = self.steps.state(number)
        note = state.trace.bookmarks.get(state.position)
        words = caption(state) + (f" Note: {note}" if note else "")
        self.rows.append([str(number + 1), words, *self._domains(state)])

    def _domains(self, state: ReplayState) -> Row:
        before, self._before = self._before, state.domains
        texts = {x: state.domains[x.index].text(x.labels, most=20) for x in self._variables}
        if self._has_a_column_each:
            return list(texts.values())
        changed = [x for x in texts if state.domains[x.index] != before[x.index]]
        return [listing((f"{self._title(x)}: {texts[x]}" for x in changed), most=20)]


def write_markdown(request: ExportRequest, path: Path) -> Progress:
    return _write(request, path, _markdown)


def write_latex(request: ExportRequest, path: Path) -> Progress:
    return _write(request, path, _latex)


def _write(request: ExportRequest, path: Path, to_text: Callable[[_StepTable], str]) -> Progress:
    table = _StepTable(request)
    yield from with_progress(range(len(table.steps)), table.add)
    path.write_text(to_text(table), encoding="utf-8")


def _markdown(table: _StepTable) -> str:
    head, *rows = (
        f"| {' | '.join(map(_escape_markdown, row))} |" for row in (table.head, *table.rows)
    )
    return "\n".join(
        [f"# {_escape_markdown(table.title)}", "", head, "|---" * len(table.head) + "|", *rows, ""]
    )


def _escape_markdown(text: str) -> str:
    """Square brackets only make a link when a round one follows. A row has to be one line."""
    lines = map(printable, text.splitlines())
    return "<br>".join(re.sub(r"([\\`*_<>|&~$#]|(?<=\])\()", r"\\\1", line) for line in lines)


def _latex(table: _StepTable) -> str:
    domains = len(table.head) - 2
    # Of the page's width: for the step, the caption, and the domains.
    shares = [0.05, 0.95]
    if domains:
        for_domains = min(0.6, 0.3 + 0.04 * domains)
        shares = [0.05, 0.95 - for_domains, *[for_domains / domains] * domains]
    preamble = [
        r"\documentclass{article}",
        r"\usepackage[a4paper, landscape, margin=15mm]{geometry}",
        r"\usepackage{array, longtable}",
    ]
    heading = rf"\section*{{{latex.escape(table.title)}}}\small"
    return latex.document(preamble, [heading, *latex.table(table.head, table.rows, shares, 1.3)])
