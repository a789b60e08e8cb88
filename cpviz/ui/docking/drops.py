"""Where a dragged tab would land."""

from typing import NamedTuple

from cpviz.figures.core.shapes import Box
from cpviz.figures.layout.editing import Side
from cpviz.figures.layout.panes import Layout, Pane, boxes_of
from cpviz.ui.state.arrangement import HEADING

# Within this many pixels of the area's left, right or foot, a view takes that whole side.
_RIM = 14
# Within this share of a pane's edge, a view goes beside the pane. Further in, it becomes a tab.
_EDGE = 0.28


class Drop(NamedTuple):
    """The arguments for `Arrangement.dock`, and the box that the view would get."""

    target: Pane | None
    side: Side
    box: Box


def drop_at(layout: Layout, area: Box, x: float, y: float) -> Drop | None:
    """None outside the area."""
    if not area.contains(x, y):
        return None
    to_the_rim: dict[Side, float] = {"left": x, "right": area.right - x, "bottom": area.bottom - y}
    side = min(to_the_rim, key=to_the_rim.__getitem__)
    if to_the_rim[side] < _RIM and y > HEADING:
        return Drop(None, side, _part(area, side, 0.3))
    for pane, box in boxes_of(layout, area).items():
        if box.contains(x, y):
            across, down = (x - box.x) / box.width, (y - box.y) / box.height
            to_the_edge: dict[Side, float] = {
                "left": across,
                "right": 1 - across,
                "top": down,
                "bottom": 1 - down,
            }
            side = min(to_the_edge, key=to_the_edge.__getitem__)
            if to_the_edge[side] > _EDGE or y - box.y <= HEADING:
                return Drop(pane, "tab", box)
            return Drop(pane, side, _part(box, side, 0.5))
    return None


def _part(box: Box, side: Side, share: float) -> Box:
    if side in ("left", "right"):
        width = box.width * share
        return box._replace(x=box.x if side == "left" else box.right - width, width=width)
    height = box.height * share
    return box._replace(y=box.y if side == "top" else box.bottom - height, height=height)
