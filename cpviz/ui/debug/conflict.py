"""Why is there no solution? The constraints that conflict, and a way to switch one off."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from cpviz.diagnose.conflicts.report import Conflict, Line, by_line, core_verdict
from cpviz.figures.core.figure import Subject
from cpviz.model.serial import Json
from cpviz.ui.debug.tool import Tool, sentence_list

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage

# Of a line that has more constraints in the conflict, they are listed only once it is picked.
_ALWAYS_LISTED = 4


class _Row(NamedTuple):
    text: str
    line: Line
    # None for the heading of a line that has several.
    entry: Json | None


class ConflictTool(Tool):
    title = "Conflict"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self._rows: list[_Row] = []
        self.list = sentence_list("The constraints that conflict")
        self.list.currentRowChanged.connect(self._pick)
        self.column.addWidget(self.list, 1)
        (self.off_button,) = self.add_buttons(("Switch it off and run again", self._switch_off))

    def start(self) -> None:
        self.list.clear()
        self.off_button.setEnabled(False)
        self.ask(self.page.document.inquiry.core, self._show)

    def _show(self, conflict: Conflict) -> None:
        lines = by_line(conflict.core, self.page.source.path.name if self.page.source else "")
        self._rows = [row for line in lines for row in _rows_of(line)]
        self.message.setText("\n\n".join([core_verdict(conflict.core), *conflict.notes()]))
        self.list.addItems([row.text for row in self._rows])
        self._unfold(None)
        if self._rows and not _is_folded(self._rows[0].line):
            self.list.setCurrentRow(0)

    def _pick(self, number: int) -> None:
        if number >= 0:
            _, line, entry = self._rows[number]
            self._unfold(line)
            index = (entry or line.members[0].entry)["index"]
            self.run.light(None if index is None else Subject("constraint", index))
            self.off_button.setEnabled(self.page.document.can_run_again)

    def _unfold(self, line: Line | None) -> None:
        for number, row in enumerate(self._rows):
            is_hidden = row.entry is not None and row.line is not line and _is_folded(row.line)
            self.list.setRowHidden(number, is_hidden)

    def _switch_off(self) -> None:
        _, line, entry = self._rows[self.list.currentRow()]
        self.page.main.switch_off(entry["name"] if entry else line.name)


def _is_folded(line: Line) -> bool:
    return len(line.members) > _ALWAYS_LISTED


def _rows_of(line: Line) -> list[_Row]:
    (entry, words), *others = line.members
    if not others:
        return [_Row(f"{words}\n{line.source}".strip(), line, entry)]
    heading = line.source + f"\n▸ {len(line.members)} of its constraints" * _is_folded(line)
    members = [_Row(f"      {m.words or m.entry['name']}", line, m.entry) for m in line.members]
    return [_Row(heading, line, None), *members]
