"""A dialog with a form on the left, and on the right what that form will give."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFontDatabase, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QFrame,
    QGridLayout,
    QPlainTextEdit,
    QPushButton,
    QSlider,
    QStackedWidget,
    QWidget,
)

from cpviz.export.painter import paint
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import THEMES, Theme
from cpviz.ui.widgets.screen import ScrollWhenShort, resize_within_screen
from cpviz.ui.widgets.style import named, plain_label


class PagePreview(QFrame):
    """A figure, centred and scaled to fit."""

    figure: Figure | None = None
    theme = THEMES["light"]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if figure := self.figure:
            across, down = (self.width() - 24) / figure.width, (self.height() - 24) / figure.height
            scale = min(across, down, 1.5)
            with QPainter(self) as painter:
                painter.translate(self.width() / 2, self.height() / 2)
                painter.scale(scale, scale)
                painter.translate(-figure.width / 2, -figure.height / 2)
                painter.setClipRect(QRectF(0, 0, figure.width, figure.height))
                paint(painter, figure, self.theme)


class PreviewDialog(QDialog):
    """A subclass fills the form, and calls one of the `show_` methods whenever that changes."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout()
        self.page = named(PagePreview(), "preview")
        self.text = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.message = plain_label(name="muted", wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.pager = QSlider(Qt.Orientation.Horizontal)
        self.pager.setAccessibleName("The page of the preview")
        self.counter = plain_label(name="muted")
        self.save_button = named(QPushButton("Export…"), "primary")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self._shown = QStackedWidget()
        self._draw: Callable[[int], Figure] | None = None
        self._assemble()

    def add_choice(self, title: str, choices: Iterable[tuple[str, object]]) -> QComboBox:
        box = QComboBox(maxVisibleItems=30)
        for label, value in choices:
            box.addItem(label, value)
        self.add_row(title, box)
        return box

    def add_row(self, title: str, field: QWidget) -> None:
        field.setAccessibleName(title or field.accessibleName())
        self.form.addRow(plain_label(title), field)

    def show_pages(self, pages: int, draw: Callable[[int], Figure], theme: Theme) -> None:
        self.page.theme, self._draw = theme, None
        self.pager.setMaximum(pages - 1)
        self._draw = draw
        self._show(self.page, pages > 1)
        self._turn()

    def show_text(self, text: str) -> None:
        self.text.setPlainText(text)
        self._show(self.text)

    def show_message(self, message: str, can_save: bool = False) -> None:
        self.message.setText(message)
        self._show(self.message)
        self.save_button.setEnabled(can_save)

    def _show(self, widget: QWidget, has_pages: bool = False) -> None:
        self._shown.setCurrentWidget(widget)
        self.save_button.setEnabled(True)
        for control in (self.pager, self.counter):
            control.setVisible(has_pages)

    def _turn(self) -> None:
        if self._draw:
            self.page.figure = self._draw(self.pager.value())
            self.counter.setText(f"{self.pager.value() + 1:,} of {self.pager.maximum() + 1:,}")
            self.page.update()

    def _assemble(self) -> None:
        for widget in (self.page, self.text, self.message):
            self._shown.addWidget(widget)
        self.buttons.addButton(self.save_button, QDialogButtonBox.ButtonRole.ActionRole)
        self.buttons.rejected.connect(self.reject)
        self.save_button.setDefault(True)
        self.pager.valueChanged.connect(self._turn)
        self.form.setContentsMargins(0, 0, 8, 0)
        fields = QWidget()
        fields.setLayout(self.form)
        side = ScrollWhenShort(fields)
        side.setFixedWidth(350)
        grid = QGridLayout(self)
        grid.addWidget(side, 0, 0, 2, 1)
        grid.addWidget(self._shown, 0, 1, 1, 3)
        grid.addWidget(self.pager, 2, 1)
        grid.addWidget(self.counter, 2, 2)
        grid.addWidget(self.buttons, 2, 3)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(0, 1)
        resize_within_screen(self, QSize(1240, 720))
