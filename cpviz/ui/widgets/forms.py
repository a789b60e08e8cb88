"""The two forms under the toolbar: a model's parameters, and the run options."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from cpviz.engine.settings import OPTIONS, Option, has_option
from cpviz.errors import InputError
from cpviz.model.serial import Json
from cpviz.runs.sources.parameters import Parameter
from cpviz.ui.state.draft import Draft
from cpviz.ui.widgets.pickers import items_of
from cpviz.ui.widgets.screen import ScrollWhenShort, place_below
from cpviz.ui.widgets.style import named, plain_label, plain_tip

_ROWS_IN_A_COLUMN = 12
# What the margins and a scroll bar add to the width of the fields.
_EDGES = 48


class Form(QFrame):
    """Each edit goes into `values` at once. One that cannot be read says why, and disables Run."""

    submitted = Signal()

    def __init__(self, anchor: QWidget, values: Json) -> None:
        super().__init__(anchor, Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.values = values
        self.fields: dict[str, QWidget] = {}
        self.problem = plain_label(name="problem", wrap=True)
        self.run_button = named(QPushButton("Run"), "primary")
        self.run_button.clicked.connect(self._submit)
        self._anchor = anchor
        self._problems: dict[str, str] = {}
        self._labels: list[QWidget] = []
        self._content = QWidget(self)
        self._columns = QHBoxLayout(self._content)
        self._columns.setContentsMargins(0, 0, 0, 0)
        self._new_column()
        self.setMinimumWidth(300)

    def drop_down(self) -> None:
        """On a small screen the fields scroll, and the button stays in view."""
        if (
            self._content.sizeHint().width()
            > self._anchor.screen().availableSize().width() - _EDGES
        ):
            self._stack_columns()
        whole = QVBoxLayout(self)
        whole.setContentsMargins(14, 12, 14, 12)
        for part in (ScrollWhenShort(self._content), self.problem, self.run_button):
            whole.addWidget(part)
        self.problem.hide()
        place_below(self, self._anchor)
        self.show()
        self.focusNextChild()

    def add_choice(
        self, name: str, title: str, choices: Sequence[tuple[str, object]], current: object
    ) -> QComboBox:
        box = QComboBox(maxVisibleItems=20)
        box.addItems([label for label, _ in choices])
        values = [value for _, value in choices]
        matching = (row for row, value in enumerate(values) if str(value) == str(current))
        box.setCurrentIndex(next(matching, 0))
        box.currentIndexChanged.connect(lambda row: self.values.update({name: values[row]}))
        self._add(name, title, box)
        return box

    def add_switch(self, name: str, title: str, is_on: bool) -> None:
        switch = QCheckBox()
        switch.setChecked(is_on)
        switch.toggled.connect(lambda on: self.values.update({name: on}))
        self._add(name, title, switch)

    def add_text(
        self, name: str, title: str, current: object, blank: str, read: Callable[[str], object]
    ) -> None:
        line = QLineEdit("" if current is None else str(current), placeholderText=blank)
        line.textChanged.connect(partial(self._edit, name, read))
        self._add(name, title, line)

    def add_several(self, name: str, title: str, parts: Sequence[str], ticked: list[str]) -> None:
        """With nothing ticked, the value is automatic."""
        field, ticks = QWidget(), {part: QCheckBox(part) for part in parts}
        grid = QGridLayout(field)
        grid.setContentsMargins(0, 0, 0, 0)

        def gather() -> None:
            chosen = [part for part, tick in ticks.items() if tick.isChecked()]
            self.values[name] = ",".join(chosen) if chosen else None

        for place, (part, tick) in enumerate(ticks.items()):
            tick.setChecked(part in ticked)
            tick.toggled.connect(gather)
            grid.addWidget(tick, place // 2, place % 2)
        self._add(name, title, field)

    def add_note(self, text: str) -> None:
        self._rows.addRow(plain_label(text, "muted"))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.run_button.click()
        else:
            super().keyPressEvent(event)

    def _new_column(self) -> None:
        self._rows = QFormLayout()
        self._columns.addLayout(self._rows)
        self._columns.setSpacing(12)

    def _stack_columns(self) -> None:
        self._columns.setDirection(QHBoxLayout.Direction.TopToBottom)
        self._columns.setSpacing(self._rows.verticalSpacing())
        widest = max((label.sizeHint().width() for label in self._labels), default=0)
        for label in self._labels:
            label.setMinimumWidth(widest)

    def _add(self, name: str, title: str, field: QWidget) -> None:
        if self._rows.rowCount() == _ROWS_IN_A_COLUMN:
            self._new_column()
        field.setAccessibleName(title)
        self.fields[name] = field
        self._labels.append(plain_label(title))
        self._rows.addRow(self._labels[-1], field)

    def _edit(self, name: str, read: Callable[[str], object], text: str) -> None:
        self._problems.pop(name, None)
        try:
            if text.strip():
                self.values[name] = read(text.strip())
            else:
                self.values.pop(name, None)
        except InputError as error:
            self._problems[name] = str(error)
        self.problem.setText("\n".join(self._problems.values()))
        self.problem.setVisible(bool(self._problems))
        self.run_button.setEnabled(not self._problems)
        place_below(self, self._anchor)

    def _submit(self) -> None:
        self.submitted.emit()
        self.close()


def parameters_form(anchor: QWidget, draft: Draft, parameters: Sequence[Parameter]) -> Form:
    form = Form(anchor, draft.parameters)
    for parameter in parameters:
        name, current = parameter.name, draft.parameters.get(parameter.name, parameter.default)
        if parameter.choices:
            form.add_choice(name, name, [(str(c), c) for c in parameter.choices], current)
            form.values.setdefault(name, parameter.choices[0] if current is None else current)
        elif parameter.kind == "bool":
            form.add_switch(name, name, str(current).lower() in ("true", "yes", "1"))
            form.values.setdefault(name, bool(current))
        else:
            blank = "" if parameter.default is None else str(parameter.default)
            form.add_text(name, name, current, blank, parameter.read)
    if not parameters:
        form.add_note("This model has no parameters.")
    return form


def options_form(anchor: QWidget, draft: Draft) -> Form:
    form = Form(anchor, draft.options)
    for name, option in OPTIONS.items():
        if (
            name in ("search", "steer")
            or all(draft.incompatibility(name, value) for value in option.choices or [None])
            or not has_option(draft.method, name)
        ):
            continue
        current, in_force = draft.options.get(name), draft.in_force.get(name)
        if option.choices:
            _add_option_choice(form, draft, option)
        elif option.parts:
            ticked = str(current or in_force or "").split(",")
            parts = [part for part in option.parts if not draft.incompatibility(name, part)]
            form.add_several(name, option.title, parts, ticked)
        elif option.kind is bool:
            form.add_switch(name, option.title, bool(in_force if current is None else current))
        else:
            blank = "none" if in_force is None or current is not None else str(in_force)
            form.add_text(name, option.title, current, blank, option.read)
        form.fields[name].setToolTip(plain_tip(option.help))
    return form


def _add_option_choice(form: Form, draft: Draft, option: Option) -> None:
    name, current = option.name, draft.options.get(option.name)
    is_known = current is None and draft.in_force.get("search") == draft.method.name
    automatic = f"automatic ({draft.in_force.get(name)})" if is_known else "automatic"
    choices = [(f"{value}: {meaning}", value) for value, meaning in option.choices.items()]
    items = items_of(form.add_choice(name, option.title, [(automatic, None), *choices], current))
    for row, value in enumerate(option.choices, 1):
        if reason := draft.incompatibility(name, value):
            items.item(row).setEnabled(False)
            items.item(row).setToolTip(plain_tip(f"Not here: {reason}."))
