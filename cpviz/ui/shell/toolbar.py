"""The toolbar: what to run on the left, how to step on the right."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QSizePolicy,
    QSlider,
    QToolBar,
    QToolButton,
    QWidget,
)

from cpviz.replay.navigation.steps import UNITS, unit_title
from cpviz.ui.state.tab_state import TabState
from cpviz.ui.widgets.method_picker import MethodPicker
from cpviz.ui.widgets.pickers import items_of
from cpviz.ui.widgets.style import plain_label, plain_title

_LEAST_WIDTH, _SPACING = 640, 5
# The method's box is this wide if there is room, so that most choices move no button.
_USUAL_METHOD_WIDTH = 220
# Nothing is shed for more of a model's title than the first. Less than the second says nothing.
_MODEL_TITLE_WORTH_ROOM, _LEAST_MODEL_TITLE = 240, 45
_ICON, _ICON_AND_TEXT = (
    Qt.ToolButtonStyle.ToolButtonIconOnly,
    Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
)
# What goes when room is short, first to last. Each of these is in a menu too.
_SHEDDING = ("speed", "open text", "options text", "compare text", "run text", "open", "compare")


class Toolbar(QToolBar):
    """Buttons for some of the menus' actions, and the pickers of method, unit and speed.

    When room is short it sheds the parts in `_SHEDDING`, and then shortens the names of the model
    and the method. The stepping controls always stay. All its parts are in one row of its own, so
    that Qt moves none of them to an overflow menu.
    """

    unit_chosen = Signal(str)

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toggleViewAction().setVisible(False)
        self.buttons: dict[str, QToolButton] = {}
        self._actions = actions
        self._tab: TabState | None = None
        self.method = MethodPicker()
        self.unit = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._speed_label = plain_label("  speed", "muted")
        self._model_title = "Model"
        # What the parts were last fitted to.
        self._fitted: object = None
        self._strip = QWidget()
        self._strip.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._strip.setMinimumWidth(_LEAST_WIDTH)
        self._row = QHBoxLayout(self._strip)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(_SPACING)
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

        self._add_buttons("open", "parameters")
        self._add_field(self.method, "The method of the next run")
        self._add_buttons("options", "run", "compare")
        self.buttons["run"].setObjectName("primary")
        self._row.addStretch()
        self._add_buttons("first", "back", "play", "forward", "last")
        self._row.addWidget(plain_label("  step by", "muted"))
        self._add_field(self.unit, "How far one step goes")
        self._row.addWidget(self._speed_label)
        self._add_field(self.speed, "The speed of Play")
        self.addWidget(self._strip)

    def show_run(self, tab: TabState | None) -> None:
        self._tab = tab
        cursor = tab.document.cursor if tab else None
        self._model_title = tab.document.model_title if tab else "Model"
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
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        room, method_width = self._strip.width(), self.method.sizeHint().width()
        needs = (room, method_width, self.unit.sizeHint().width(), self._model_title)
        if needs == self._fitted:
            return
        self._fitted = needs
        self._show_model_title(_MODEL_TITLE_WORTH_ROOM)
        for count in range(len(_SHEDDING) + 1):
            self._shed(_SHEDDING[:count])
            if self._room_for_method() >= method_width:
                break
        else:
            # A very long title gives way to the method's short one before the model's name goes.
            method_width = min(method_width, _USUAL_METHOD_WIDTH)
        shown = self.fontMetrics().horizontalAdvance(self._actions["parameters"].iconText())
        self._show_model_title(shown + self._room_for_method() - method_width)
        self.method.setFixedWidth(
            min(self._room_for_method(), max(method_width, _USUAL_METHOD_WIDTH))
        )

    def _shed(self, parts: Sequence[str]) -> None:
        for widget in (self._speed_label, self.speed):
            widget.setVisible("speed" not in parts)
        for name in ("open", "options", "run", "compare"):
            button = self.buttons[name]
            button.setToolButtonStyle(_ICON if f"{name} text" in parts else _ICON_AND_TEXT)
            button.setVisible(name not in parts)

    def _show_model_title(self, room: int) -> None:
        title, metrics = self._model_title, self.fontMetrics()
        is_whole = metrics.horizontalAdvance(title) <= room
        if not is_whole:
            title = metrics.elidedText(title, Qt.TextElideMode.ElideRight, room)
        self._actions["parameters"].setIconText(plain_title(title))
        has_text = is_whole or room >= _LEAST_MODEL_TITLE
        self.buttons["parameters"].setToolButtonStyle(_ICON_AND_TEXT if has_text else _ICON)

    def _room_for_method(self) -> int:
        """What the other parts leave, as they now are."""
        parts = self._strip.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
        others = [part for part in parts if part is not self.method and not part.isHidden()]
        widths = (part.sizeHint().expandedTo(part.minimumSize()).width() for part in others)
        return self._strip.width() - sum(width + _SPACING for width in widths)

    def _choose_method(self, name: str) -> None:
        if self._tab:
            self._tab.draft.choose_method(name)
            self.show_run(self._tab)

    def _choose_branch_and_bound(self) -> None:
        if self._tab:
            self._tab.draft.choose_branch_and_bound()
            self.show_run(self._tab)

    def _add_buttons(self, *names: str) -> None:
        for name in names:
            button = self.buttons[name] = QToolButton()
            button.setIconSize(self.iconSize())
            button.setDefaultAction(self._actions[name])
            self._row.addWidget(button)

    def _add_field(self, field: QWidget, name: str) -> None:
        field.setAccessibleName(name)
        field.setToolTip(name)
        field.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._row.addWidget(field)
