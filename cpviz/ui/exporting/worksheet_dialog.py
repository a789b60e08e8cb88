"""The dialog that sets an exercise. It is set in a child process, since that runs the model."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QSpinBox, QWidget

from cpviz.engine.methods import METHODS
from cpviz.errors import CpvizError
from cpviz.export.worksheets.files import THEME
from cpviz.export.worksheets.headings import (
    LONGEST_LINE,
    NO_MARKS,
    Worksheet,
    marks_text,
    read_headings,
    to_worksheet,
)
from cpviz.export.worksheets.pages import to_pages
from cpviz.export.worksheets.registry import EXERCISES
from cpviz.export.worksheets.sheet import Exercise
from cpviz.export.worksheets.worksheet import MAX_VARIANTS, can_be_stated, pose_exercises
from cpviz.runs.sources import Request
from cpviz.ui.exporting.preview import PreviewDialog
from cpviz.ui.widgets.background import BackgroundRunner

# The preview is laid out again at every key that is typed, so it holds no more variants than this.
_MOST_PREVIEWED = 10


class WorksheetDialog(PreviewDialog):
    """Previews an exercise for a model. `save` writes it, and says whether it did."""

    def __init__(
        self,
        parent: QWidget,
        request: Request,
        exercise: str,
        save: Callable[[Worksheet, str, bool], bool],
    ) -> None:
        super().__init__(parent, "Worksheet")
        self._request, self._save = request, save
        self._exercises: dict[str, Exercise] = {}
        self._worksheet: Worksheet | None = None
        self._background = BackgroundRunner(self)
        self.exercise = self.add_choice("Exercise", ((k.title, n) for n, k in EXERCISES.items()))
        self.exercise.setCurrentIndex(self.exercise.findData(exercise))
        self.method = self.add_choice("Method", ())
        self.variants = QSpinBox(maximum=MAX_VARIANTS)
        self.variants.setSpecialValueText("the model's own numbers")
        self.add_row("Variants", self.variants)
        self.seed = QSpinBox(maximum=999_999)
        self.add_row("Seed", self.seed)
        self.sheet_title = QLineEdit(maxLength=LONGEST_LINE)
        self.add_row("Title", self.sheet_title)
        self.course = QLineEdit(maxLength=LONGEST_LINE, placeholderText="a line above the title")
        self.add_row("Course", self.course)
        self.marks = QLineEdit()
        self.marks.setToolTip(f"The marks of each question in turn, or {NO_MARKS}")
        self.add_row("Marks", self.marks)
        self.ending = self.add_choice("Format", [("PDF", ".pdf"), ("LaTeX", ".tex")])
        self.key_apart = QCheckBox("In a file of its own")
        self.key_apart.setChecked(True)
        self.add_row("Answer key", self.key_apart)

        self.exercise.currentIndexChanged.connect(self._offer_methods)
        self.method.activated.connect(self._set_exercise)
        for number in (self.variants, self.seed):
            number.valueChanged.connect(self._set_exercise)
        for field in (self.sheet_title, self.course, self.marks):
            field.textChanged.connect(self._preview)
        self.save_button.clicked.connect(self._export)
        self.finished.connect(self._background.cancel)
        self.exercise.setFocus()
        self._offer_methods()

    def _offer_methods(self) -> None:
        kind = EXERCISES[self.exercise.currentData()]
        self.marks.setPlaceholderText(marks_text(kind.marks))
        self.method.clear()
        self.method.addItem("automatic", None)
        plain = [
            n for n, m in METHODS.items() if m.is_a_plain_search and can_be_stated("search", n)
        ]
        for name in kind.methods or plain:
            self.method.addItem(METHODS[name].title, name)
        self.method.setCurrentIndex(
            max(0, self.method.findData(self._request.options.get("search")))
        )
        self._set_exercise()

    def _set_exercise(self) -> None:
        variants, method = self.variants.value(), self.method.currentData()
        given = self._request.options
        self.seed.setEnabled(variants > 0)
        options = {name: value for name, value in given.items() if can_be_stated(name, value)}
        if method != given.get("search"):
            options = {name: options[name] for name in options if name.endswith("_order")}
            if method:
                options["search"] = method
        if variants:
            options["seed"] = self.seed.value()
        request = replace(self._request, options=options)
        self._exercises = {}
        self.show_message("Setting the exercise…")
        call = partial(pose_exercises, request, self.exercise.currentData(), variants or None)
        self._background.run(call, self._take, self.show_message)

    def _take(self, exercises: dict[str, Exercise]) -> None:
        self._exercises = exercises
        self.sheet_title.setPlaceholderText(next(iter(exercises.values())).title)
        self._preview()

    def _preview(self) -> None:
        """The title, the course and the marks need no new run."""
        if not self._exercises:
            return
        typed = self.sheet_title.text(), self.course.text(), self.marks.text()
        try:
            headings = read_headings(*typed, EXERCISES[self.exercise.currentData()].marks)
        except CpvizError as error:
            self.show_message(str(error))
            return
        self._worksheet = to_worksheet(self._exercises, headings)
        pairs = list(zip(*self._worksheet, strict=True))[:_MOST_PREVIEWED]
        pages = to_pages([sheet for pair in pairs for sheet in pair])
        self.show_pages(len(pages), pages.__getitem__, THEME)

    def _export(self) -> None:
        ending, is_apart = self.ending.currentData(), self.key_apart.isChecked()
        try:
            if self._worksheet and self._save(self._worksheet, ending, is_apart):
                self.accept()
        except CpvizError as error:
            self.show_message(str(error), can_save=True)
