"""Why is there no solution? The constraints that conflict, and a way to switch one off."""

from typing import NamedTuple

from PySide6.QtCore import Signal

from cpviz.diagnose.conflicts.report import Conflict, Line, by_line, core_verdict
from cpviz.figures.core.figure import Subject
from cpviz.model.serial import Json
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState

# A line with more constraints than this in the conflict is folded until it is picked.
_ALWAYS_LISTED = 4


class _Row(NamedTuple):
    text: str
    line: Line
    # None for the heading of a line that has several.
    entry: Json | None


class ConflictTool(Tool):
    """Lists constraints that cannot all hold, grouped by their lines in the model."""

    title = "Conflict"
    # With the name of a constraint, or of a line of them.
    switch_off_wanted = Signal(object)

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self._rows: list[_Row] = []
        self.list = sentence_list("The constraints that conflict")
        self.list.currentRowChanged.connect(self._pick)
        self.column.addWidget(self.list, 1)
        (self.off_button,) = self.add_buttons(("Switch it off and run again", self._switch_off))

    def start(self) -> None:
        self.list.clear()
        self.off_button.setEnabled(False)
        self.ask(self.document.inquiry.core, self._show)

    def _show(self, conflict: Conflict) -> None:
        lines = by_line(conflict.core, self.tab.source.path.name if self.tab.source else "")
        self._rows = [row for line in lines for row in _rows_of(line)]
        self.message.setText("\n\n".join([core_verdict(conflict.core), *conflict.notes()]))
        titles = self.run_cursor.replay.names.titles
        # A line of the user's own source stays as it was written.
        self.list.addItems(
            [
                row.text if row.line.members[0].entry["line"] else titles.formula(row.text)
                for row in self._rows
            ]
        )
        self._unfold(None)
        if self._rows and not _is_folded(self._rows[0].line):
            self.list.setCurrentRow(0)

    def _pick(self, number: int) -> None:
        if number >= 0:
            row = self._rows[number]
            self._unfold(row.line)
            index = (row.entry or row.line.members[0].entry)["index"]
            self.run_cursor.highlight(None if index is None else Subject("constraint", index))
            self.off_button.setEnabled(self.document.can_run_again)

    def _unfold(self, line: Line | None) -> None:
        for number, row in enumerate(self._rows):
            is_hidden = row.entry is not None and row.line is not line and _is_folded(row.line)
            self.list.setRowHidden(number, is_hidden)

    def _switch_off(self) -> None:
        row = self._rows[self.list.currentRow()]
        self.switch_off_wanted.emit(row.entry["name"] if row.entry else row.line.name)


def _is_folded(line: Line) -> bool:
    return len(line.members) > _ALWAYS_LISTED


def _rows_of(line: Line) -> list[_Row]:
    if len(line.members) == 1:
        member = line.members[0]
        return [_Row(f"{member.words}\n{line.source}".strip(), line, member.entry)]
    heading = line.source
    if _is_folded(line):
        heading += f"\n▸ {len(line.members)} of its constraints"
    members = [_Row(f"      {m.words or m.entry['name']}", line, m.entry) for m in line.members]
    return [_Row(heading, line, None), *members]
