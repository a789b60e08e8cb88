"""Why not this solution?"""

from functools import partial

from PySide6.QtWidgets import QPlainTextEdit

from cpviz.diagnose.assignments.why_not import Verdict
from cpviz.model.expressions import Variable
from cpviz.model.text.reading import spelt, spelt_value
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState


class SolutionTool(Tool):
    """Takes an assignment, and shows what it breaks or where the search loses it."""

    title = "Why not"

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.entry = QPlainTextEdit(tabChangesFocus=True)
        self.entry.setAccessibleName("An assignment")
        self.entry.setMaximumHeight(110)
        self.list = sentence_list("What it breaks")
        self.column.insertWidget(0, self.entry)
        self.ask_button, _ = self.add_buttons(
            ("Why not this?", self._ask), ("Take this step's values", self._fill)
        )
        self.column.addWidget(self.message)
        self.column.addWidget(self.list, 1)

    def start(self) -> None:
        some = self.run_cursor.replay.model.own_variables[:2]
        example = ", ".join(self._as_typed(x, x.domain.min) for x in some)
        self.entry.setPlaceholderText(f"{example}\nor an array = [1, 3, _, 2], or JSON")
        self.message.setText("Type or paste values for all of the variables, or for some.")
        self.list.clear()
        self.entry.setFocus()

    def _as_typed(self, x: Variable, value: int) -> str:
        return f"{spelt(self.run_cursor.replay.names.titles.variable(x))} = {spelt_value(x, value)}"

    def _fill(self) -> None:
        pairs = zip(
            self.run_cursor.replay.model.own_variables, self.run_cursor.state.domains, strict=False
        )
        fixed = (self._as_typed(x, d.min) for x, d in pairs if d.size == 1)
        self.entry.setPlainText(", ".join(fixed))

    def _ask(self) -> None:
        self.list.clear()
        self.ask(partial(self.document.inquiry.why_not, self.entry.toPlainText()), self._show)

    def _show(self, verdict: Verdict) -> None:
        self.message.setText(verdict.answer)
        self.list.addItems(verdict.sentences())
        self.run_cursor.go_to(verdict.event)
