"""The model's file, with the running constraint's line highlighted."""

import re
from pathlib import PurePath

from PySide6.QtCore import Signal

from cpviz.errors import CpvizError
from cpviz.figures.core.theme import Role
from cpviz.files.text import TextFile
from cpviz.files.writing import ChangedElsewhere
from cpviz.model.statements import Place
from cpviz.ui.debug.tool import Tool
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.model_source import ModelSource
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.changed_file import SaveChoice, ask_about_change
from cpviz.ui.widgets.colouring import MINIZINC, PYTHON
from cpviz.ui.widgets.editor import Editor

_IS_MINIZINC = re.compile(r"^[ \t]*(constraint|solve)[ \t]+[\w:]", re.MULTILINE)


class SourceTool(Tool):
    """Shows and edits the model. It only saves: the window sees the change, and runs it again."""

    title = "Source"
    needs_trace = False
    copy_example_wanted = Signal()
    # The text is to be saved under another name, because its file was changed elsewhere.
    save_as_wanted = Signal()

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.editor = Editor()
        # The file as it was when the editor's text was read from it, or saved to it.
        self.file: TextFile | None = None
        self.column.addWidget(self.editor, 1)
        self.save_button, self.copy_button = self.add_buttons(
            ("Save and run", self.save), ("Copy this example…", self.copy_example_wanted.emit)
        )
        self.editor.save_wanted.connect(self.save)
        self.editor.modificationChanged.connect(self.save_button.setEnabled)
        self.save_button.setEnabled(False)

    @property
    def has_unsaved_text(self) -> bool:
        return self.editor.document().isModified()

    def start(self) -> None:
        source, file = self.tab.source or self.tab.cited_source, None
        words = "The lines that the trace holds."
        try:
            if source and self._shows_file_of(source):
                file, words = source.read(), source.path.name
        except CpvizError as error:
            words = str(error)
        if not self.has_unsaved_text:
            self.file = file
            self._show(file.text if file else self._recorded_lines())
        elif file and file != self.file:
            words += ". The file has been changed elsewhere, and your changes here are not saved."
        else:
            words += ". Your changes are not saved."
        self.message.setText(words)
        self.editor.setReadOnly(not (is_editable := self._is_editable()))
        self.save_button.setVisible(is_editable)
        self.copy_button.setVisible(bool(self.tab.source and self.tab.source.is_example))

    def resume_editing(self, text: str, original: TextFile) -> None:
        """Go on with changes that were left unsaved."""
        self.file = original
        self._show(text)
        self.editor.document().setModified(True)
        self.start()

    def refresh(self) -> None:
        line, role = self._line_to_highlight()
        self.editor.highlight(0 if self.has_unsaved_text else line, role, self.appearance.theme)

    def save(self) -> None:
        if not self.file:
            return
        try:
            try:
                self._mark_as_saved(self.file.save(self.editor.text))
            except ChangedElsewhere:
                self._save_after_asking(self.file)
        except CpvizError as error:
            self.message.setText(str(error))

    def discard(self) -> None:
        self.editor.document().setModified(False)
        self.start()

    def _save_after_asking(self, file: TextFile) -> None:
        match ask_about_change(self, file.path, *SaveChoice):
            case SaveChoice.OVERWRITE:
                self._mark_as_saved(file.save(self.editor.text, overwrite=True))
            case SaveChoice.DISCARD:
                self.discard()
            case SaveChoice.SAVE_AS:
                self.save_as_wanted.emit()

    def _mark_as_saved(self, file: TextFile) -> None:
        self.file = file
        self.editor.document().setModified(False)
        self.message.setText(file.path.name)

    def _show(self, text: str) -> None:
        if text != self.editor.text:
            self.editor.colours.language = MINIZINC if _IS_MINIZINC.search(text) else PYTHON
            self.editor.setPlainText(text)

    def _is_editable(self) -> bool:
        if self.has_unsaved_text:
            return True
        if not (self.file and self.tab.source) or self.tab.source.is_example:
            return False
        # Saving would make the loss of a character that could not be read or shown final.
        return "\ufffd" not in self.file.text and self.editor.text == self.file.text

    def _line_to_highlight(self) -> tuple[int, Role]:
        """At the end of a run that raised, the line of the error. Otherwise, a constraint's."""
        cursor, source = self.document.cursor, self.tab.source
        line = source.line_named_in(self.document.error) if source else 0
        role = Role.FAILURE_SOFT
        if cursor is None:
            return line, role
        if not line or cursor.position < cursor.last - 1:
            line = self._line_of_constraint()
            role = Role.FAILURE_SOFT if cursor.state.failure else Role.CHANGED_SOFT
        if self.tab.cited_source:
            note = cursor.trace.bookmarks.get(cursor.position, "")
            line = self.tab.cited_source.line_named_in(note) or line
        return line, role

    def _line_of_constraint(self) -> int:
        """Of the constraint under the pointer, or else of the one that is running."""
        pointed, index = self.run_cursor.highlighted, self.run_cursor.state.constraint
        constraints = self.run_cursor.replay.model.constraints
        if pointed and pointed.kind == "constraint" and pointed.number < len(constraints):
            index = pointed.number
        place = Place() if index is None else constraints[index].place
        source = self.tab.source
        if source and self._shows_file_of(source) and PurePath(place.file).name != source.path.name:
            return 0
        return place.line

    def _shows_file_of(self, source: ModelSource) -> bool:
        """False for FlatZinc that records its MiniZinc lines: those are shown in its place."""
        cursor = self.document.cursor
        constraints = cursor.replay.model.constraints if cursor else []
        if source.path.suffix == ".fzn" and constraints:
            return not constraints[0].place.file.endswith(".mzn")
        return True

    def _recorded_lines(self) -> str:
        """The source lines that the trace itself holds. A file that it names is never opened."""
        cursor = self.document.cursor
        places = [c.place for c in cursor.replay.model.constraints] if cursor else []
        lines = {place.line: place.code for place in places if place.line < 100_000}
        return "\n".join(lines.get(line, "") for line in range(1, max(lines, default=0) + 1))
