"""Quiz mode: the next step stays hidden until the student has predicted it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QPushButton

from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption, questions
from cpviz.replay.presenters.presenter import Question
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.style import named, plain_label, plain_tip, plain_title
from cpviz.words import shorten

_CHOICES = 4


class QuizBar(QFrame):
    """Asks about the next step, and takes that step once its questions are answered.

    An answered question stays, with its verdict and its reason, until the student goes on.
    """

    def __init__(self, cursor: Cursor) -> None:
        super().__init__()
        self.setObjectName("quiz")
        self._cursor, self._unit = cursor, "node"
        # Where the cursor was when the bar was last filled, and the step that comes after that.
        self._from: int | None = None
        self._to: int | None = None
        self._questions: list[Question] = []
        self._is_answered = False
        self._asked = self._right = 0
        self.prompt = plain_label(name="question", wrap=True)
        self.verdict, self.score = plain_label(name="verdict", wrap=True), plain_label(name="muted")
        self.buttons = [named(QPushButton(), "choice") for _ in range(_CHOICES)]
        self.next_button = named(QPushButton("Go on (Enter)"), "choice")
        self.next_button.clicked.connect(self.go_on)
        for key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            QShortcut(QKeySequence(key), self.next_button).activated.connect(self.go_on)
        row = QHBoxLayout()
        for number, button in enumerate(self.buttons):
            button.clicked.connect(partial(self.answer, number))
            row.addWidget(button)
        # The verdict takes the place of the choices.
        row.addWidget(self.verdict, 1)
        row.addStretch()
        row.addWidget(self.next_button)
        for button in (*self.buttons, self.next_button):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        grid = QGridLayout(self)
        grid.setContentsMargins(14, 6, 14, 6)
        grid.addWidget(self.prompt, 0, 0)
        grid.addWidget(self.score, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addLayout(row, 1, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        # Room for a verdict of two lines, so that the panels keep their size.
        grid.setRowMinimumHeight(1, 44)

    def refresh(self, unit: str) -> None:
        # A larger step would pass over what is needed to predict it.
        self._unit = "call" if unit in ("call", "effect", "event") else "node"
        has_moved = self._from != self._cursor.position
        if has_moved or (not self._is_answered and self._to != self._following()):
            self._look_ahead()

    def answer(self, number: int) -> None:
        if self._is_answered or not self._questions or self._to is None:
            return
        question = self._questions.pop(0)
        chosen = question.choices[number]
        is_right = chosen == question.answer
        self._asked += 1
        if is_right:
            self._right += 1
        verdict = f"✓ {chosen}." if is_right else f"✗ Not “{chosen}”, but “{question.answer}”."
        reason = question.reason
        if not self._questions:
            reason = reason or caption(self._cursor.replay.at(self._to))
        self.verdict.setText(f"{verdict} {reason}".strip())
        self.verdict.setProperty("wrong", not is_right)
        self.style().polish(self.verdict)
        self.score.setText(f"{self._right} of {self._asked} right")
        self._is_answered = True
        self._offer([])
        if not self._questions:
            self._from = self._to
            self._cursor.go_to(self._to)

    def go_on(self) -> None:
        if self._questions:
            self._ask()
        elif self._is_answered:
            self._look_ahead()
        else:
            self._cursor.go_to(self._to)

    def _following(self) -> int | None:
        return UNITS[self._unit].step(self._cursor.trace, self._cursor.position, True)

    def _look_ahead(self) -> None:
        cursor = self._cursor
        self._from, self._to = cursor.position, self._following()
        then = None if self._to is None else cursor.replay.at(self._to)
        self._questions = questions(cursor.state, then) if then else []
        self._ask()

    def _ask(self) -> None:
        self._is_answered = False
        self.verdict.clear()
        if self._questions:
            self.prompt.setText(self._questions[0].prompt)
        else:
            self.prompt.setText("The run is over." if self._to is None else "Nothing to predict.")
        self._offer(self._questions[0].choices if self._questions else [])

    def _offer(self, choices: list[str]) -> None:
        self.verdict.setVisible(self._is_answered)
        self.next_button.setVisible(not choices and self._to is not None)
        for number, button in enumerate(self.buttons):
            button.setVisible(number < len(choices))
            if number < len(choices):
                button.setText(f"({number + 1})  {plain_title(shorten(choices[number], 38))}")
                button.setShortcut(str(number + 1))
                button.setToolTip(plain_tip(choices[number]))
