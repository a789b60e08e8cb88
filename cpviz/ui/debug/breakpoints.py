"""The list of breakpoints."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidgetItem

from cpviz.errors import InputError
from cpviz.model.text.reading import spelt, spelt_value
from cpviz.ui.debug.tool import Tool, sentence_list
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.keys import key_in_words, shortcuts
from cpviz.ui.widgets.style import plain_label

# Of the two commands that this tool names.
CONTINUE_KEYS, REVERSE_KEYS = "F9 G", "Shift+F9 Shift+G"


class BreakpointsTool(Tool):
    """Adds, switches and removes the document's breakpoints."""

    title = "Breakpoints"

    def __init__(self, tab: TabState, appearance: Appearance) -> None:
        super().__init__(tab, appearance)
        self.entry = QLineEdit(placeholderText="Type a breakpoint, and press Enter")
        self.entry.setAccessibleName("A new breakpoint")
        self.entry.returnPressed.connect(lambda: self.add(self.entry.text()))
        self.list = sentence_list("Breakpoints")
        self.list.itemChanged.connect(self._switch)
        self._examples = plain_label(name="muted", wrap=True)
        for widget in (self.entry, self.list, self._examples):
            self.column.addWidget(widget)
        self.add_buttons(
            ("Back to one", lambda: self.document.continue_to_breakpoint(False)),
            ("On to one", lambda: self.document.continue_to_breakpoint(True)),
            ("Remove", self._remove),
        )

    def start(self) -> None:
        model = self.run_cursor.replay.model
        examples = ["failure, solution, backjump, restart", "depth == 3"]
        if model.variables:
            x = model.variables[-1]
            name = spelt(self.run_cursor.replay.names.titles.variable(x))
            value = spelt_value(x, x.domain.max)
            examples += [f"{name} changes, {name} is fixed, {name} loses {value}"]
            examples += [f"{name} == {value} and depth > 2", f"failure and size({name}) < 3"]
        if model.constraints:
            examples += [f"{spelt(model.constraints[0].name)} runs, prunes or fails"]
        self._examples.setText(
            "\n".join(["For example, or by a right click in any panel:", *examples])
        )

    def add(self, text: str) -> None:
        try:
            self.document.breakpoints.add(text, self.run_cursor, self.document.live)
        except InputError as error:
            self.message.setText(str(error))
            return
        self.entry.clear()
        self.document.on_change()

    def refresh(self) -> None:
        breakpoints = self.document.breakpoints
        self.message.setText(breakpoints.status or _how_to_go_on())
        items = map(self.list.item, range(self.list.count()))
        listed = {item.text(): item.checkState() == Qt.CheckState.Checked for item in items}
        if listed != breakpoints.entries:
            self.list.clear()
            for text, is_on in breakpoints.entries.items():
                item = QListWidgetItem(text)
                item.setCheckState(Qt.CheckState.Checked if is_on else Qt.CheckState.Unchecked)
                self.list.addItem(item)
            self.list.setCurrentRow(self.list.count() - 1)

    def _switch(self, item: QListWidgetItem) -> None:
        breakpoints = self.document.breakpoints
        breakpoints.entries[item.text()] = item.checkState() == Qt.CheckState.Checked
        breakpoints.cancel()

    def _remove(self) -> None:
        if item := self.list.currentItem():
            del self.document.breakpoints.entries[item.text()]
            self.document.breakpoints.cancel()
            self.document.on_change()


def _how_to_go_on() -> str:
    on, back = (key_in_words(shortcuts(keys)[0]) for keys in (CONTINUE_KEYS, REVERSE_KEYS))
    # A letter would be typed into the field.
    where = "Outside the text field, " if len(on) == 1 else ""
    return f"{where}{on} goes on to the next stop, and {back} back."
