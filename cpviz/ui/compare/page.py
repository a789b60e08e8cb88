"""The tab of a comparison."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from cpviz.export.request import ExportRequest
from cpviz.figures.compare.views import COMPARE_VIEWS
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.compare.comparison import RunComparison
from cpviz.ui.compare.charts import chart_panel
from cpviz.ui.compare.cursor import LockstepCursor
from cpviz.ui.compare.lockstep import LockstepPanel
from cpviz.ui.compare.pair import MergedPanel, SideBySide
from cpviz.ui.compare.session import CompareSession
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel
from cpviz.ui.state.appearance import Appearance
from cpviz.ui.widgets.banner import Banner
from cpviz.ui.widgets.style import named, plain_label

# For presentation mode, which enlarges the figures by itself.
_FONT_SIZES = """
QTabBar, QPushButton, QComboBox, QAbstractItemView, #muted {{ font-size: {0}px }}
#heading {{ font-size: {1}px }}
"""


class ComparePage(QFrame):
    """Shows a session's progress, and then a tab for each view of the comparison."""

    def __init__(
        self,
        session: CompareSession,
        appearance: Appearance,
        export: Callable[[ExportRequest], object],
    ) -> None:
        super().__init__()
        self.setObjectName("page")
        self.session = session
        self._appearance, self._export = appearance, export
        self.banner = Banner()
        self.views = QTabWidget()
        self.panels: dict[str, QWidget] = {}
        # What the stepping commands move. None until there are two runs.
        self.lockstep: LockstepCursor | None = None
        self.pickers = [QComboBox(), QComboBox()]
        self._progress = plain_label(name="muted")
        self._skip, self.export_button = QPushButton("Stop this run"), QPushButton("Export figure…")
        self._skip.clicked.connect(session.skip)
        self.export_button.clicked.connect(self.export_view)
        self.views.currentChanged.connect(self._show_controls)
        self._is_built = False
        self._zoom = 1.0
        self.views.setCornerWidget(named(self.export_button, "corner"))
        self._foot = QWidget()
        row = QHBoxLayout(self._foot)
        row.setContentsMargins(12, 4, 12, 4)
        for widget in (self._progress, self._skip, *self.pickers):
            row.addWidget(widget)
        row.addStretch()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.banner)
        column.addWidget(self.views, 1)
        column.addWidget(self._foot)

    @property
    def title(self) -> str:
        return self.session.title

    def poll(self) -> None:
        self.session.poll()
        if self.lockstep:
            self.lockstep.poll()

    def dispose(self) -> None:
        self.session.close()

    def refresh(self) -> None:
        session = self.session
        self._progress.setText(session.progress)
        if self._zoom != (zoom := self._appearance.zoom):
            self._zoom = zoom
            self.setStyleSheet(
                _FONT_SIZES.format(round(13 * zoom), round(15 * zoom)) if zoom > 1 else ""
            )
        if session.is_done and not self._is_built:
            self._is_built = True
            self.banner.say(session.errors)
            if session.comparison:
                self._build(session.comparison)
        self._show_controls()
        for panel in self.panels.values():
            if isinstance(panel, LockstepPanel | MergedPanel | SideBySide):
                panel.refresh()
        for canvas in self.findChildren(Canvas):
            canvas.refresh()

    @property
    def _view(self) -> str:
        return next(
            (n for n, panel in self.panels.items() if panel is self.views.currentWidget()), ""
        )

    def _show_controls(self) -> None:
        for widget in (self._progress, self._skip):
            widget.setVisible(not self.session.is_done)
        view = COMPARE_VIEWS.get(self._view)
        has_a_choice = bool(view and view.is_of_a_pair) and self.pickers[0].count() > 2
        for picker in self.pickers:
            picker.setVisible(has_a_choice)
        self._foot.setVisible(has_a_choice or not self.session.is_done)
        self.export_button.setVisible(self.session.is_done and not self._appearance.is_presenting)
        is_matching = self._view == "lockstep" and not (self.lockstep and self.lockstep.lockstep)
        self.export_button.setEnabled(view is not None and not is_matching)

    def _build(self, comparison: RunComparison) -> None:
        for name, view in COMPARE_VIEWS.items():
            if not view.is_of_a_pair and view.applies(comparison):
                cursor = self.session.cursors[0]
                self._add(name, chart_panel(view, comparison, cursor, self._appearance))
        for picker, title, run in zip(
            self.pickers, ("First", "Second"), comparison.pair, strict=True
        ):
            picker.setAccessibleName(f"{title} run")
            picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            picker.addItems(comparison.titles)
            picker.setCurrentIndex(run)
            picker.activated.connect(self._show_pair)
        self._show_pair()
        opening = "lockstep" if len(comparison.traces) == 2 else "table"
        self.views.setCurrentWidget(self.panels["survival" if comparison.samples else opening])

    def _show_pair(self) -> None:
        if (comparison := self.session.comparison) is None:
            return
        shown = self._view
        comparison.pair = self.pickers[0].currentIndex(), self.pickers[1].currentIndex()
        for name, view in COMPARE_VIEWS.items():
            if view.is_of_a_pair and (old := self.panels.pop(name, None)):
                self.views.removeTab(self.views.indexOf(old))
                old.deleteLater()
            if view.is_of_a_pair and view.applies(comparison):
                self._add(name, self._pair_panel(name, comparison))
        if shown in self.panels:
            self.views.setCurrentWidget(self.panels[shown])
        self.setFocus()

    def _pair_panel(self, name: str, comparison: RunComparison) -> QWidget:
        cursors = self.session.cursors
        if name == "lockstep":
            traces = [comparison.traces[run] for run in comparison.pair]
            self.lockstep = LockstepCursor(traces, self.session.on_change, self._show_lockstep)
            titles = [comparison.titles[run] for run in comparison.pair]
            return LockstepPanel(titles, self.lockstep, self._appearance)
        if name != "merged":
            return SideBySide(COMPARE_VIEWS[name], comparison, cursors, self._appearance)
        if problem := comparison.merge_problem():
            label = plain_label(problem, "muted", wrap=True)
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            return label
        return MergedPanel(comparison, cursors[0], self._appearance)

    def _show_lockstep(self) -> None:
        self.views.setCurrentWidget(self.panels["lockstep"])

    def _add(self, name: str, panel: QWidget) -> None:
        self.panels[name] = panel
        place = [other for other in COMPARE_VIEWS if other in self.panels].index(name)
        self.views.insertTab(place, panel, COMPARE_VIEWS[name].title)

    def export_view(self) -> None:
        if comparison := self.session.comparison:
            if self.lockstep and self.lockstep.lockstep:
                comparison.locksteps[comparison.pair] = self.lockstep.lockstep
                comparison.joint_step = self.lockstep.number
            panel = self.panels[self._view]
            own = panel.canvas.own_options if isinstance(panel, Panel) else ViewOptions()
            view_options = ViewOptions(span=own.span, log_axes=own.log_axes)
            draw = partial(COMPARE_VIEWS[self._view].draw, comparison, view_options)
            replay, theme = self.session.cursors[0].replay, self._appearance.theme_name
            self._export(ExportRequest(replay, (self._view,), theme=theme, draw=draw))
