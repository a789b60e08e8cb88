"""The model's file, with the line of the constraint at work lit. Saving it runs it again."""

from __future__ import annotations

import re
from pathlib import PurePath
from typing import TYPE_CHECKING

from cpviz.errors import CpvizError
from cpviz.figures.core.theme import Role
from cpviz.files.text import TextFile
from cpviz.files.writing import ChangedElsewhere
from cpviz.model.statements import Place
from cpviz.ui.debug.colouring import MINIZINC, PYTHON
from cpviz.ui.debug.editor import Editor
from cpviz.ui.debug.tool import Tool
from cpviz.ui.shell.changed_file import Choice, ask_about_change
from cpviz.ui.state.model_source import ModelSource

if TYPE_CHECKING:
    from cpviz.ui.pages.run_page import RunPage

_IS_MINIZINC = re.compile(r"^[ \t]*(constraint|solve)[ \t]+[\w:]", re.MULTILINE)


class SourceTool(Tool):
    title = "Source"

    def __init__(self, page: RunPage) -> None:
        super().__init__(page)
        self.editor = Editor()
        # The file as it was when the editor's text was read from it, or saved to it.
        self.file: TextFile | None = None
        self.column.addWidget(self.editor, 1)
        self.save_button, self.copy_button = self.add_buttons(
            ("Save and run", self.save), ("Copy this example…", page.main.files.copy_example)
        )
        self.editor.save_wanted.connect(self.save)
        self.editor.modificationChanged.connect(self.save_button.setEnabled)
        self.save_button.setEnabled(False)

    @property
    def has_unsaved_text(self) -> bool:
        return self.editor.document().isModified()

    def start(self) -> None:
        source, file = self.page.source or self.page.cited_source, None
        words = "The lines that the trace holds."
        try:
            if source and self._is_in(source):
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
        self.copy_button.setVisible(bool(self.page.source and self.page.source.is_example))

    def take_up(self, text: str, original: TextFile) -> None:
        """Go on with changes that were left unsaved."""
        self.file = original
        self._show(text)
        self.editor.document().setModified(True)
        self.start()

    def refresh(self) -> None:
        document, source = self.page.document, self.page.source
        line, role = source.line_named_in(document.error) if source else 0, Role.FAILURE_SOFT
        if document.cursor and not (line and self.run.position >= self.run.last - 1):
            line, role = (
                self._line_at_work(),
                role if self.run.state.failure else Role.CHANGED_SOFT,
            )
        if document.cursor and (cited := self.page.cited_source):
            line = cited.line_named_in(self.run.trace.bookmarks.get(self.run.position, "")) or line
        self.editor.light(0 if self.has_unsaved_text else line, role, self.page.appearance.theme)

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
        text, files = self.editor.text, self.page.main.files
        match ask_about_change(self, file.path, *Choice):
            case Choice.OVERWRITE:
                self._mark_as_saved(file.save(text, overwrite=True))
            case Choice.DISCARD:
                self.discard()
            case Choice.SAVE_AS:
                if path := files.ask_to_save(f"{file.path.stem} copy", {file.path.suffix: "Model"}):
                    files.protect_sources(path)
                    TextFile(path, file.data).save(text, overwrite=True)
                    self.discard()
                    self.page.main.banner.mention(f"Wrote {path}.")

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
        if not (self.file and self.page.source) or self.page.source.is_example:
            return False
        # Saving would make the loss of a character that could not be read or shown final.
        return "\ufffd" not in self.file.text and self.editor.text == self.file.text

    def _line_at_work(self) -> int:
        lit, index = self.run.lit, self.run.state.constraint
        constraints = self.run.replay.model.constraints
        if lit and lit.kind == "constraint" and lit.number < len(constraints):
            index = lit.number
        place, source = Place() if index is None else constraints[index].place, self.page.source
        if source and self._is_in(source) and PurePath(place.file).name != source.path.name:
            return 0
        return place.line

    def _is_in(self, source: ModelSource) -> bool:
        """FlatZinc that knows its MiniZinc lines is shown as those."""
        cursor = self.page.document.cursor
        constraints = cursor.replay.model.constraints if cursor else []
        return source.path.suffix != ".fzn" or not any(
            c.place.file.endswith(".mzn") for c in constraints[:1]
        )

    def _recorded_lines(self) -> str:
        """A trace may name any file, and none is opened for it."""
        cursor = self.page.document.cursor
        places = [c.place for c in cursor.replay.model.constraints] if cursor else []
        lines = {place.line: place.code for place in places if place.line < 100_000}
        return "\n".join(lines.get(line, "") for line in range(1, max(lines, default=0) + 1))
