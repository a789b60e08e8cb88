"""The bar for steering by hand. Each move runs the model again, with one move more."""

from __future__ import annotations

from itertools import islice
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QPushButton, QSizePolicy

from cpviz.engine.search.core.steering import RELATIONS, SEARCH, UNDO, move_text
from cpviz.model.text.reading import spelt_value
from cpviz.runs import steering
from cpviz.ui.widgets.style import named, plain_label

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage

_MOST_LISTED = 200


class SteeringBar(QFrame):
    def __init__(self, page: RunPage) -> None:
        super().__init__()
        self.setObjectName("quiz")
        self._page, self._shown_for = page, object()
        self.variable, self.sign, self.value = QComboBox(), QComboBox(), QComboBox(editable=True)
        self.sign.addItems(["=", "≠", "≤", "≥"])
        self.value.setMinimumWidth(90)
        self.variable.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.decide_button = named(QPushButton("Decide"), "primary")
        self.undo_button, self.search_button = QPushButton("Undo"), QPushButton()
        self._hint = plain_label(name="muted")
        row = QHBoxLayout(self)
        row.setContentsMargins(14, 5, 14, 5)
        for title, box in (("Variable", self.variable), ("Sign", self.sign), ("Value", self.value)):
            box.setAccessibleName(title)
            row.addWidget(box)
        for widget in (self.decide_button, self.undo_button, self.search_button):
            row.addWidget(widget)
        row.addWidget(self._hint, 1)
        self._hint.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.variable.currentIndexChanged.connect(self._offer_values)
        self.decide_button.clicked.connect(self._decide)
        self.undo_button.clicked.connect(self._undo)
        self.search_button.clicked.connect(lambda: self.make(SEARCH))

    def refresh(self) -> None:
        document = self._page.document
        self.setVisible("steer" in document.request.options and document.cursor is not None)
        if self.isHidden() or not document.cursor:
            return
        state, by_hand = document.cursor.state, steering.is_by_hand(document.request)
        can_decide = steering.can_decide_at(state)
        for widget in (
            self.variable,
            self.sign,
            self.value,
            self.decide_button,
            self.search_button,
        ):
            widget.setEnabled(can_decide)
        self.undo_button.setEnabled(len(state.levels) > 1 or not by_hand)
        self.search_button.setText(f"Hand back to {self._page.draft.method.name}")
        self._hint.setText("or click a value that is still possible" if can_decide else "")
        if self._shown_for is not state:
            self._shown_for = state
            self.variable.clear()
            for x in steering.open_variables(state):
                self.variable.addItem(x.name, x.index)

    def make(self, move: str) -> None:
        """From the cursor's node. In a run that was not steered, this opens one that is."""
        page = self._page
        if (cursor := page.document.cursor) is None:
            return
        request = page.draft.request() if move == SEARCH else page.document.request
        request = steering.steered(request, cursor.state, move)
        if "steer" in page.document.request.options:
            page.run_in_place(request)
        else:
            page.main.run_again(page, request)

    def _offer_values(self) -> None:
        self.value.clear()
        if (cursor := self._page.document.cursor) and self.variable.currentIndex() >= 0:
            x = cursor.replay.model.variables[self.variable.currentData()]
            values = islice(cursor.state.domains[x.index], _MOST_LISTED)
            self.value.addItems([spelt_value(x, value) for value in values])

    def _decide(self) -> None:
        if cursor := self._page.document.cursor:
            x = cursor.replay.model.variables[self.variable.currentData()]
            self.make(move_text(x, RELATIONS[self.sign.currentText()][0], self.value.currentText()))

    def _undo(self) -> None:
        request = self._page.document.request
        if steering.is_by_hand(request):
            self.make(UNDO)
        else:
            self._page.run_in_place(steering.taken_back(request))
