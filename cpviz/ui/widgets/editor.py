"""A small editor for model files: line numbers, colours, and one highlighted line."""

from PySide6.QtCore import QEvent, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFontDatabase,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QPlainTextEdit, QTextEdit, QWidget

from cpviz.figures.core.theme import Role, Theme
from cpviz.ui.widgets.colouring import SyntaxColouring

_INDENT = "    "


class _Gutter(QWidget):
    """The line numbers."""

    def __init__(self, editor: "Editor") -> None:
        super().__init__(editor)
        self._editor = editor

    def paintEvent(self, event: QPaintEvent) -> None:
        editor, block = self._editor, self._editor.firstVisibleBlock()
        with QPainter(self) as painter:
            painter.setFont(editor.font())
            painter.setPen(QColor(editor.colours.theme[Role.EDGE]))
            while block.isValid():
                box = editor.blockBoundingGeometry(block).translated(editor.contentOffset())
                if box.top() > self.height():
                    break
                box = QRectF(0, box.top(), self.width() - 5, box.height())
                painter.drawText(box, Qt.AlignmentFlag.AlignRight, str(block.blockNumber() + 1))
                block = block.next()


class Editor(QPlainTextEdit):
    """Indents as Python needs, and emits `save_wanted` on Ctrl+S."""

    save_wanted = Signal()

    def __init__(self) -> None:
        super().__init__(lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        self.setAccessibleName("The model's source")
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPixelSize(12)
        self.setFont(font)
        self.colours, self._gutter = SyntaxColouring(self.document()), _Gutter(self)
        self.highlighted_line = 0
        self.setCenterOnScroll(True)
        self.setViewportMargins(self.fontMetrics().horizontalAdvance("0000") + 4, 0, 0, 0)
        self.updateRequest.connect(lambda: self._gutter.update())

    @property
    def text(self) -> str:
        """`toPlainText` would turn each no-break space into a plain one."""
        return self.document().toRawText().replace("\N{PARAGRAPH SEPARATOR}", "\n")

    def highlight(self, line: int, role: Role, theme: Theme) -> None:
        """Lines count from 1, and 0 is none."""
        if theme is not self.colours.theme:
            self.colours.theme = theme
            self.colours.rehighlight()
        block, selection = self.document().findBlockByNumber(line - 1), QTextEdit.ExtraSelection()
        selection.cursor = QTextCursor(block)
        selection.format.setBackground(QColor(theme[role]))
        selection.format.setProperty(QTextFormat.Property.FullWidthSelection, True)
        self.setExtraSelections([selection] if block.isValid() else [])
        if block.isValid() and line != self.highlighted_line and not self.hasFocus():
            self.setTextCursor(QTextCursor(block))
        self.highlighted_line = line

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        inside = self.contentsRect()
        self._gutter.setGeometry(
            inside.x(), inside.y(), self.viewportMargins().left(), inside.height()
        )

    def event(self, event: QEvent) -> bool:
        """Here, Ctrl+S saves the model and not the trace."""
        is_offered = event.type() == QEvent.Type.ShortcutOverride and not self.isReadOnly()
        if (
            is_offered
            and isinstance(event, QKeyEvent)
            and event.matches(QKeySequence.StandardKey.Save)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.textCursor().block().text()[: self.textCursor().positionInBlock()]
        if self.isReadOnly():
            super().keyPressEvent(event)
        elif event.matches(QKeySequence.StandardKey.Save):
            self.save_wanted.emit()
        elif event.key() == Qt.Key.Key_Tab:
            self.insertPlainText(_INDENT)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            indent = before[: len(before) - len(before.lstrip())]
            if before.rstrip().endswith(":"):
                indent += _INDENT
            self.insertPlainText(f"\n{indent}")
            self.ensureCursorVisible()
        else:
            super().keyPressEvent(event)
