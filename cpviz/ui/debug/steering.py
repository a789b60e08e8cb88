"""The bar for steering by hand. Each move runs the model again, with one move more."""

from itertools import islice

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QPushButton, QSizePolicy

from cpviz.engine.heuristics.choice import RELATIONS
from cpviz.engine.search.core.steering import SEARCH, UNDO, move_text
from cpviz.model.text.reading import spelt_value
from cpviz.replay.state.replay import ReplayState
from cpviz.runs import steering
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.style import named, plain_label

_MOST_LISTED = 200


class SteeringBar(QFrame):
    """Lets the user make the next decision. It is in sight only in a steered run."""

    # With the `Request` for a steered run in a new tab.
    new_run_wanted = Signal(object)

    def __init__(self, tab: TabState) -> None:
        super().__init__()
        self.setObjectName("quiz")
        self._tab = tab
        # The state whose variables are listed.
        self._shown_for: ReplayState | None = None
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
        self.search_button.clicked.connect(lambda: self.make_move(SEARCH))

    def refresh(self) -> None:
        document = self._tab.document
        self.setVisible(document.is_steered and document.cursor is not None)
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
        self.search_button.setText(f"Hand back to {self._tab.draft.method.name}")
        self._hint.setText("or click a value that is still possible" if can_decide else "")
        if self._shown_for is not state:
            self._shown_for = state
            self.variable.clear()
            for x in steering.open_variables(state):
                self.variable.addItem(state.names.titles.variable(x), x.index)

    @property
    def can_steer(self) -> bool:
        document = self._tab.document
        if not document.can_run_again or document.cursor is None:
            return False
        return steering.can_decide_at(document.cursor.state)

    def steer_from_here(self) -> None:
        self.make_move("")

    def make_move(self, move: str) -> None:
        """From the cursor's node. In a run that was not steered, this opens one that is."""
        document = self._tab.document
        if document.cursor is None:
            return
        request = self._tab.draft.request() if move == SEARCH else document.request
        request = steering.steered(request, document.cursor.state, move)
        if document.is_steered:
            self._tab.run_in_place(request)
        else:
            self.new_run_wanted.emit(request)

    def _offer_values(self) -> None:
        self.value.clear()
        if (cursor := self._tab.document.cursor) and self.variable.currentIndex() >= 0:
            x = cursor.replay.model.variables[self.variable.currentData()]
            values = islice(cursor.state.domains[x.index], _MOST_LISTED)
            self.value.addItems([spelt_value(x, value) for value in values])

    def _decide(self) -> None:
        if cursor := self._tab.document.cursor:
            x = cursor.replay.model.variables[self.variable.currentData()]
            relation, _ = RELATIONS[self.sign.currentText()]
            self.make_move(move_text(x, relation, self.value.currentText()))

    def _undo(self) -> None:
        request = self._tab.document.request
        if steering.is_by_hand(request):
            self.make_move(UNDO)
        else:
            self._tab.run_in_place(steering.taken_back(request))
