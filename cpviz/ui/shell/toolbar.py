"""The toolbar: what to run on the left, how to step on the right."""

from collections.abc import Mapping

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QSizePolicy, QSlider, QToolBar, QToolButton, QWidget

from cpviz.replay.navigation.steps import UNITS, unit_title
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.method_picker import MethodPicker
from cpviz.ui.widgets.pickers import items_of
from cpviz.ui.widgets.style import plain_label, plain_title
from cpviz.words import shorten


class Toolbar(QToolBar):
    """Buttons for some of the menus' actions, and the pickers of method, unit and speed."""

    unit_chosen = Signal(str)

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        self.buttons: dict[str, QToolButton] = {}
        self._actions = actions
        self._tab: TabState | None = None
        self.method = MethodPicker()
        self.unit = QComboBox()
        self.speed = QSlider(Qt.Orientation.Horizontal)
        self.speed.setMaximum(100)
        self.speed.setFixedWidth(90)
        for name, unit in UNITS.items():
            self.unit.addItem(unit.title, name)
        self.unit.activated.connect(lambda: self.unit_chosen.emit(self.unit.currentData()))
        self.method.chosen.connect(self._choose_method)
        self.method.obstacle = lambda name: self._tab.draft.obstacle(name) if self._tab else ""
        self.method.branch_and_bound_chosen.connect(self._choose_branch_and_bound)
        self.method.branch_and_bound_obstacle = lambda: (
            self._tab.draft.branch_and_bound_obstacle() if self._tab else ""
        )

        self._add_buttons("open", "parameters", with_text=True)
        self._add_field(self.method, "The method of the next run")
        self._add_buttons("options", "run", "compare", with_text=True)
        self.buttons["run"].setObjectName("primary")
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self._add_buttons("first", "back", "play", "forward", "last", with_text=False)
        self.addWidget(plain_label("  step by", "muted"))
        self._add_field(self.unit, "How far one step goes")
        self.addWidget(plain_label("  speed", "muted"))
        self._add_field(self.speed, "The speed of Play")

    def show_run(self, tab: TabState | None) -> None:
        self._tab = tab
        cursor = tab.document.cursor if tab else None
        title = shorten(tab.document.model_title, 18) if tab else "Model"
        self._actions["parameters"].setIconText(plain_title(title))
        self.method.setEnabled(bool(tab and tab.document.can_run_again))
        self.unit.setEnabled(cursor is not None)
        self.speed.setEnabled(cursor is not None)
        if tab:
            # Another solver's run was made by none of our methods.
            is_ours = cursor is None or cursor.trace.header.has_constraints
            self.method.show_method(tab.draft.method_info if is_ours else None)
            self.unit.setCurrentIndex(self.unit.findData(tab.document.unit))
        for row, (name, unit) in enumerate(UNITS.items()):
            self.unit.setItemText(row, unit_title(cursor.trace, name) if cursor else unit.title)
            items_of(self.unit).item(row).setEnabled(bool(cursor and unit.applies(cursor.trace)))

    def _choose_method(self, name: str) -> None:
        if self._tab:
            self._tab.draft.choose_method(name)
            self.method.show_method(self._tab.draft.method_info)

    def _choose_branch_and_bound(self) -> None:
        if self._tab:
            self._tab.draft.choose_branch_and_bound()
            self.method.show_method(self._tab.draft.method_info)

    def _add_buttons(self, *names: str, with_text: bool) -> None:
        for name in names:
            button = self.buttons[name] = QToolButton()
            button.setIconSize(self.iconSize())
            button.setDefaultAction(self._actions[name])
            if with_text:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            self.addWidget(button)

    def _add_field(self, field: QWidget, name: str) -> None:
        field.setAccessibleName(name)
        field.setToolTip(name)
        field.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.addWidget(field)
