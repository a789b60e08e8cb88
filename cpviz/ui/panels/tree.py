"""The tree: the wheel or a pinch zooms, a drag or two fingers pan, and it follows the cursor."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QMouseEvent

from cpviz.figures.core.camera import Camera
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews import folded
from cpviz.figures.tree import overlays
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.tree.iterations import IterationsDrawing
from cpviz.figures.tree.sketch import TreeSketch
from cpviz.replay.presenters import caption
from cpviz.trace import codes
from cpviz.ui.panels.canvas import Canvas
from cpviz.ui.panels.panel import Panel
from cpviz.ui.widgets.gestures import Pan, Zoom

_CLICK_SLACK = 4


class TreeCanvas(Canvas):
    """A tree seen through a camera, where a camera of None shows the whole tree.

    Until the user zooms or pans, the canvas picks the camera itself. Either way, it keeps the
    cursor's node in view whenever the cursor moves. In presentation mode the figure itself picks
    what to show, again until the user zooms or pans.
    """

    drawing: TreeSketch
    # While a run goes on, all of its tree is shown as it grows.
    is_growing = False
    opens_whole = False
    _is_user_framed = _was_presenting = False
    # The position, the collapsed nodes and the size for which the camera was last moved.
    _followed: object = None
    _pressed: QPointF | None = None
    _is_dragging = False
    # Where the minimap was when a drag began on it. It may since have made way for the cursor.
    _held_minimap: Box | None = None

    def view_options(self) -> ViewOptions:
        view_options = super().view_options()
        future = view_options.spoilers and (self.appearance.preferences.future or self.is_growing)
        return replace(
            view_options,
            layout=self.run_cursor.layout,
            future=future,
            is_paged=self._is_paged,
            may_use_a_lens=not self._is_user_framed and not self.is_growing,
        )

    @property
    def _is_paged(self) -> bool:
        return self.appearance.is_presenting and not self._is_user_framed and not self.is_growing

    def sketch(self) -> TreeSketch:
        return TreeDrawing(self.run_cursor.state, self.view_options())

    def make_figure(self) -> Figure:
        if self._was_presenting != self.appearance.is_presenting:
            # A zoom that suited one mode does not suit the other.
            self._was_presenting, self._is_user_framed = not self._was_presenting, self.opens_whole
            self.own_options = replace(self.own_options, camera=None)
        self.drawing = self.sketch()
        if self._is_paged or self.drawing.lens:
            return self.drawing.draw()
        camera = self.own_options.camera
        viewport, node = self.drawing.viewport, self.drawing.current
        if not self._is_user_framed:
            opening = None if self.is_growing else self.drawing.opening
            if opening is None or camera is None:
                camera = opening
            else:
                camera = camera._replace(column=opening.column)
        target = self.run_cursor.position, tuple(self.run_cursor.collapsed), self.size()
        if (
            camera
            and node != codes.NONE
            and (target != self._followed or not self.own_options.camera)
        ):
            camera = viewport.with_camera(camera).following(node)
        self._followed = target
        if camera != self.own_options.camera:
            self.own_options = replace(self.own_options, camera=camera)
            self.drawing = self.sketch()
        return self.drawing.draw()

    def frame(self, camera: Camera | None) -> None:
        """Look through a camera that the user has chosen."""
        if camera and self._is_paged and (node := self.drawing.current) != codes.NONE:
            # It is for a page, and the whole tree has other columns.
            aside = camera.x - float(self.drawing.layout.x[node])
            layout = self.run_cursor.layout
            if self.drawing.nodes is layout.nodes:
                camera = camera._replace(x=float(layout.x[layout.shown_for(node)]) + aside)
        self._is_user_framed = True
        self.adjust(camera=camera)

    def fit(self) -> None:
        """Show the whole tree. If that is on show already, go back to the size for reading."""
        if self._is_user_framed and self.own_options.camera is None and not self.opens_whole:
            self._is_user_framed = False
            self.refresh()
        else:
            self.frame(None)

    def zoom(self, factor: float) -> None:
        drawing = self.drawing
        pivot = drawing.view.centre
        if drawing.current != codes.NONE:
            visible, node = drawing.visible, drawing.current
            pivot = float(visible.x(node)), float(visible.y(node))
        self.frame(drawing.viewport.zoomed(factor, *pivot))

    def centre(self) -> None:
        if self.drawing.current != codes.NONE:
            self.frame(self.drawing.viewport.centred_on(self.drawing.current))

    def spot_at(self, point: QPoint | QPointF) -> Spot | None:
        node = None if self._over_minimap(point) else self.drawing.node_at(*self.in_figure(point))
        if node is None:
            return None
        event, variable = self.drawing.event_of(node), int(self.drawing.nodes.variable[node])
        subject = Subject("variable", variable) if variable != codes.NONE else None
        # A merged or overlaid tree numbers its nodes in its own way.
        tree_node = node if self.drawing.nodes is self.run_cursor.trace.nodes else None
        tip = partial(self._caption, event)
        return Spot(self.drawing.view, subject, tip, partial(int, event), node=tree_node)

    def follow_gesture(self, gesture: Pan | Zoom, event: QEvent) -> bool:
        viewport = self.drawing.viewport
        if isinstance(gesture, Pan):
            self.frame(viewport.panned(*self.in_figure(gesture.by)))
        else:
            self.frame(viewport.zoomed(gesture.factor, *self.in_figure(gesture.around)))
        return True

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.LeftButton:
            return
        self._pressed = event.position()
        self._is_dragging = self._over_minimap(event.position())
        self._held_minimap = self.drawing.minimap if self._is_dragging else None
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            super().mouseMoveEvent(event)
        elif self._held_minimap:
            area, column, level = overlays.minimap_scale(self.drawing.viewport, self._held_minimap)
            x, y = self.in_figure(event.position())
            self.frame(
                Camera((x - area.x) / column, (y - area.y) / level, self.drawing.viewport.column)
            )
        elif (
            self._is_dragging or (event.position() - self._pressed).manhattanLength() > _CLICK_SLACK
        ):
            moved, self._pressed = event.position() - self._pressed, event.position()
            self._is_dragging = True
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self.frame(self.drawing.viewport.panned(*self.in_figure(moved)))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_click = self._pressed is not None and not self._is_dragging
        self._pressed, self._is_dragging = None, False
        self.unsetCursor()
        if was_click:
            super().mouseReleaseEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        node = self.drawing.node_at(*self.in_figure(event.position()))
        if node is not None and self.drawing.layout is self.run_cursor.layout:
            self.run_cursor.toggle_subtree(node)

    def _caption(self, event: int) -> str:
        return caption(self.run_cursor.replay.at(event))

    def _over_minimap(self, point: QPoint | QPointF) -> bool:
        box = self.drawing.minimap
        return box is not None and box.contains(*self.in_figure(point))


class TreePanel(Panel):
    canvas_type = TreeCanvas
    canvas: TreeCanvas


class IterationsCanvas(TreeCanvas):
    """The trees of all iterations, laid over each other."""

    def sketch(self) -> TreeSketch:
        return IterationsDrawing(self.run_cursor.state, self.view_options())


class IterationsPanel(Panel):
    canvas_type = IterationsCanvas


class FoldedCanvas(TreeCanvas):
    """The folded overview of the tree."""

    opens_whole = _is_user_framed = True

    def sketch(self) -> TreeSketch:
        return folded.sketch(self.run_cursor.state, self.view_options())


class FoldedPanel(Panel):
    canvas_type = FoldedCanvas
