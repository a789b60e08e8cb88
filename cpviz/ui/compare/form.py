"""Asks what to compare: methods, runs that are open already, and a number of seeds."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from cpviz.engine.methods import METHODS
from cpviz.engine.options import Option
from cpviz.engine.settings import lack
from cpviz.ui.compare.session import Session
from cpviz.ui.forms import Form
from cpviz.ui.run_page import RunPage
from cpviz.ui.style import plain_tip, plain_title
from cpviz.words import shorten

_SEEDS = Option("seeds", "Seeds", "", int, least=2)


class CompareForm(Form):
    def __init__(self, anchor: QWidget, page: RunPage, pages: Sequence[RunPage]) -> None:
        super().__init__(anchor, {})
        self._page = page
        self._open = {f"tab {n}": p.document for n, p in enumerate(pages) if p.document.cursor}
        self._ticks: dict[str, QCheckBox] = {}
        self.run_button.setText("Compare")
        self._add_ticks("Runs that are open", {n: d.title for n, d in self._open.items()})
        for name, document in self._open.items():
            self._ticks[name].setChecked(document is page.document)
        if page.document.can_run_again and (cursor := page.document.cursor):
            usable = [
                m for m in METHODS.values() if not lack(cursor.replay.model, "search", m.name)
            ]
            self._add_ticks(
                "New runs of this model", {method.name: method.title for method in usable}
            )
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

    def _add_ticks(self, heading: str, titles: dict[str, str]) -> None:
        self.add_note(heading)
        grid = QGridLayout()
        rows = (len(titles) + 1) // 2
        for place, (name, title) in enumerate(titles.items()):
            tick = self.fields[name] = self._ticks[name] = QCheckBox(
                plain_title(shorten(title, 36))
            )
            grid.addWidget(tick, place % rows, place // rows)
        self._rows.addRow(grid)
