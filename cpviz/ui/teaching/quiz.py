"""Quiz mode: the next step stays hidden until the student has predicted it."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QPushButton

from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import questions
from cpviz.replay.presenters.presenter import Question
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.widgets.style import named, plain_label, plain_tip, plain_title
from cpviz.words import shorten

_CHOICES = 4


class QuizBar(QFrame):
    """Asks about the next step, and takes that step once its questions are answered."""

    def __init__(self, cursor: Cursor) -> None:
        super().__init__()
        self.setObjectName("quiz")
        self._cursor = cursor
        # The step that is asked about. `_to` is None at the end of the run.
        self._from: int | None = None
        self._to: int | None = None
        self._questions: list[Question] = []
        self._asked = self._right = 0
        self.prompt = plain_label(name="question", wrap=True)
        self.verdict, self.score = plain_label(name="verdict"), plain_label(name="muted")
        self.buttons = [named(QPushButton(), "choice") for _ in range(_CHOICES)]
        choices = QHBoxLayout()
        for number, button in enumerate(self.buttons):
            button.clicked.connect(partial(self.answer, number))
            choices.addWidget(button)
        choices.addStretch()
        grid = QGridLayout(self)
        grid.setContentsMargins(14, 8, 14, 8)
        grid.addWidget(self.prompt, 0, 0)
        grid.addWidget(self.verdict, 0, 1, Qt.AlignmentFlag.AlignRight)
        grid.addLayout(choices, 1, 0)
        grid.addWidget(self.score, 1, 1, Qt.AlignmentFlag.AlignRight)
        grid.setColumnStretch(0, 1)

    def refresh(self, unit: str) -> None:
        cursor = self._cursor
        # A larger step would pass over what is needed to predict it.
        step = UNITS["call" if unit in ("call", "event") else "node"].step
        following = step(cursor.trace, cursor.position, True)
        if (self._from, self._to) != (cursor.position, following):
            self._from, self._to = cursor.position, following
            then = None if following is None else cursor.replay.at(following)
            self._questions = questions(cursor.state, then) if then else []
            self.verdict.clear()
            self._ask()

    def answer(self, number: int) -> None:
        if self._from is None or not self.buttons[number].isVisible():
            return
        if not self._questions:
            self._cursor.go_to(self._to)
            return
        question = self._questions.pop(0)
        is_right = question.choices[number] == question.answer
        self._asked += 1
        if is_right:
            self._right += 1
        if self._questions:
            self._ask()
        else:
            self._cursor.go_to(self._to)
        self.verdict.setText(
            "✓ Right" if is_right else f"✗ That one was: {shorten(question.answer, 40)}"
        )
        self.verdict.setProperty("wrong", not is_right)
        self.style().polish(self.verdict)
        self.score.setText(f"{self._right} of {self._asked} right")

    def _ask(self) -> None:
        if self._questions:
            prompt, choices = self._questions[0].prompt, self._questions[0].choices
        elif self._to is None:
            prompt, choices = "The run is over.", []
        else:
            prompt, choices = "Nothing to predict.", ["Go on"]
        self.prompt.setText(prompt)
        for number, button in enumerate(self.buttons):
            button.setVisible(number < len(choices))
            if number < len(choices):
                button.setText(f"({number + 1})  {plain_title(shorten(choices[number], 38))}")
                button.setShortcut(str(number + 1))
                button.setToolTip(plain_tip(choices[number]))
