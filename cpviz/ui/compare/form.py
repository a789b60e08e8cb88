"""Asks what to compare: methods, runs that are open already, and a number of seeds."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from cpviz.engine.methods import METHODS, method_groups
from cpviz.engine.settings import Option
from cpviz.ui.compare.session import CompareSession, SeedRuns
from cpviz.ui.state.document import Document, distinct_titles
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.forms import Form
from cpviz.ui.widgets.style import plain_label, plain_tip, plain_title
from cpviz.words import shorten

_SEEDS = Option("seeds", "Seeds", "", int, least=2)
_ROWS_OF_METHODS = 19


class CompareForm(Form):
    """A tick for each of the open `documents`, and for each method that can run the tab's model."""

    def __init__(self, anchor: QWidget, tab: TabState, documents: Sequence[Document]) -> None:
        super().__init__(anchor, {})
        self._tab = tab
        self._open = {f"tab {n}": run for n, run in enumerate(documents) if run.cursor}
        self._ticks: dict[str, QCheckBox] = {}
        self.run_button.setText("Compare")
        titles = distinct_titles([*self._open.values()])
        self._add_ticks({"Runs that are open": {n: titles[d] for n, d in self._open.items()}}, 6)
        for name, document in self._open.items():
            # Saved traces that are open together are most likely there to be compared.
            are_saved = bool(document.file_name and tab.document.file_name)
            self._ticks[name].setChecked(document is tab.document or are_saved)
        if tab.document.can_run_again:
            self.add_note(
                "New runs of this model. With two runs ticked, you can step them together."
            )
            usable = {
                group: {m.name: m.title for m in methods if not tab.draft.obstacle(m.name)}
                for group, methods in method_groups().items()
            }
            self._add_ticks(usable, _ROWS_OF_METHODS)
            self.add_text("seeds", "Seeds", None, "none; try 100", _SEEDS.read)
            tip = "Run so many seeds with and without restarts, and plot how run lengths spread."
            self.fields["seeds"].setToolTip(plain_tip(tip))

    def session(self, on_change: Callable[[], None]) -> CompareSession:
        ticked, draft = [n for n, tick in self._ticks.items() if tick.isChecked()], self._tab.draft
        cursors = [self._open[name].cursor for name in ticked if name in self._open]
        requests = [draft.request_under(name) for name in ticked if name in METHODS]
        seeds = SeedRuns(draft.request(), self.values["seeds"]) if "seeds" in self.values else None
        traces = [cursor.trace for cursor in cursors if cursor]
        if not traces and not requests:
            requests = [draft.request()]
        return CompareSession(traces, requests, seeds, on_change)

    def _add_ticks(self, groups: dict[str, dict[str, str]], rows: int) -> None:
        """A group that would not fit under the one before begins a new column."""
        grid, place = QGridLayout(), 0
        grid.setVerticalSpacing(2)
        for heading, titles in groups.items():
            if not titles:
                continue
            if place % rows + len(titles) >= rows:
                place += -place % rows
            widgets: list[QWidget] = [plain_label(heading, "muted")]
            for name, title in titles.items():
                tick = QCheckBox(plain_title(shorten(title, 48)))
                self.fields[name] = self._ticks[name] = tick
                widgets.append(tick)
            for widget in widgets:
                grid.addWidget(widget, place % rows, place // rows)
                place += 1
        self._rows.addRow(grid)
