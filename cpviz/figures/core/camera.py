"""Where the viewer has panned and zoomed a tree to."""

from typing import NamedTuple


class Camera(NamedTuple):
    """The point of the tree that is in the middle of the view, and the zoom.

    It is in the tree's own units, so it stays valid when the panel changes size. A panel keeps one,
    and hands it to each drawing in `ViewOptions`. It is only a request: the drawing's `Viewport`
    limits the zoom and keeps the tree in view, and it works out the next camera after a drag or a
    turn of the wheel. With no camera, the whole tree is fitted in.
    """

    # In columns of the tree's layout, and in levels.
    x: float
    depth: float
    # Pixels from one column to the next.
    column: float
