"""Asks what to compare: methods, runs that are open already, and a number of seeds."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from cpviz.engine.methods import METHODS, method_groups
from cpviz.engine.options import Option
from cpviz.ui.compare.session import Session
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.state.document import distinct_titles
from cpviz.ui.widgets.forms import Form
from cpviz.ui.widgets.style import plain_label, plain_tip, plain_title
from cpviz.words import shorten

_SEEDS = Option("seeds", "Seeds", "", int, least=2)
_ROWS_OF_METHODS = 19


class CompareForm(Form):
    def __init__(self, anchor: QWidget, page: RunPage, pages: Sequence[RunPage]) -> None:
        super().__init__(anchor, {})
        self._page = page
        self._open = {f"tab {n}": p.document for n, p in enumerate(pages) if p.document.cursor}
        self._ticks: dict[str, QCheckBox] = {}
        self.run_button.setText("Compare")
        titles = distinct_titles([*self._open.values()])
        self._add_ticks({"Runs that are open": {n: titles[d] for n, d in self._open.items()}}, 6)
        for name, document in self._open.items():
            # Saved traces that are open together are most likely there to be compared.
            are_saved = bool(document.file_name and page.document.file_name)
            self._ticks[name].setChecked(document is page.document or are_saved)
        if page.document.can_run_again:
            self.add_note("New runs of this model")
            usable = {
                group: {m.name: m.title for m in methods if not page.draft.obstacle(m.name)}
                for group, methods in method_groups().items()
            }
            self._add_ticks(usable, _ROWS_OF_METHODS)
            self.add_text("seeds", "Seeds", None, "none; try 100", _SEEDS.read)
            tip = "Run so many seeds with and without restarts, and plot how run lengths spread."
            self.fields["seeds"].setToolTip(plain_tip(tip))

    def session(self, on_change: Callable[[], None]) -> Session:
        ticked, draft = [n for n, tick in self._ticks.items() if tick.isChecked()], self._page.draft
        cursors = [self._open[name].cursor for name in ticked if name in self._open]
        requests = [draft.request_under(name) for name in ticked if name in METHODS]
        survey = (draft.request(), self.values["seeds"]) if "seeds" in self.values else None
        traces = [cursor.trace for cursor in cursors if cursor]
        return Session(
            traces, requests if traces or requests else [draft.request()], survey, on_change
        )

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
