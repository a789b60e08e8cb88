"""A layout as plain data: panes of views, split across or down."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from cpviz.figures.core.shapes import Box
from cpviz.model.serial import Json

_DEEPEST = 20


@dataclass(frozen=True)
class Pane:
    """One or more views, by name, stacked as tabs. Only `front` is in sight."""

    views: tuple[str, ...]
    front: str

    @staticmethod
    def of(view: str) -> Pane:
        return Pane((view,), view)


@dataclass(frozen=True)
class Split:
    """Two or more parts, beside each other or one under another. `shares` add up to 1."""

    is_across: bool
    parts: tuple[Layout, ...]
    shares: tuple[float, ...]

    def boxes(self, box: Box) -> Iterator[Box]:
        """The box of each part."""
        start = 0.0
        for share in self.shares:
            if self.is_across:
                yield box._replace(x=box.x + start * box.width, width=share * box.width)
            else:
                yield box._replace(y=box.y + start * box.height, height=share * box.height)
            start += share


Layout = Pane | Split


class Divider(NamedTuple):
    """The line between two neighbouring parts of a split."""

    # The numbers of the parts that lead from the top of the layout to the split.
    path: tuple[int, ...]
    # The number of the part before the line.
    after: int
    is_across: bool
    # The boxes of the two parts.
    first: Box
    second: Box


def split(is_across: bool, parts: list[Layout], sizes: list[float]) -> Layout:
    """A split in its simplest form: none of one part, and none inside one of the same direction."""
    flat: list[tuple[Layout, float]] = []
    for part, size in zip(parts, sizes, strict=True):
        if isinstance(part, Split) and part.is_across == is_across:
            flat += [(p, share * size) for p, share in zip(part.parts, part.shares, strict=True)]
        else:
            flat.append((part, size))
    if len(flat) == 1:
        return flat[0][0]
    total = sum(sizes)
    return Split(is_across, tuple(p for p, _ in flat), tuple(size / total for _, size in flat))


def panes_of(layout: Layout) -> list[Pane]:
    """In reading order."""
    if isinstance(layout, Pane):
        return [layout]
    return [pane for part in layout.parts for pane in panes_of(part)]


def in_front(layout: Layout) -> list[str]:
    return [pane.front for pane in panes_of(layout)]


def pane_with(layout: Layout, view: str) -> Pane | None:
    return next((pane for pane in panes_of(layout) if view in pane.views), None)


def boxes_of(layout: Layout, box: Box) -> dict[Pane, Box]:
    if isinstance(layout, Pane):
        return {layout: box}
    boxes: dict[Pane, Box] = {}
    for part, own in zip(layout.parts, layout.boxes(box), strict=True):
        boxes |= boxes_of(part, own)
    return boxes


def dividers_of(layout: Layout, box: Box, path: tuple[int, ...] = ()) -> Iterator[Divider]:
    if isinstance(layout, Split):
        boxes = list(layout.boxes(box))
        for number, part in enumerate(layout.parts):
            if number:
                yield Divider(path, number - 1, layout.is_across, boxes[number - 1], boxes[number])
            yield from dividers_of(part, boxes[number], (*path, number))


def to_json(layout: Layout) -> Json:
    if isinstance(layout, Pane):
        return {"views": list(layout.views), "front": layout.front}
    return {
        "across" if layout.is_across else "down": [to_json(part) for part in layout.parts],
        "shares": [round(share, 4) for share in layout.shares],
    }


def from_json(data: object) -> Layout | None:
    """None for anything that is not a whole layout, with each of its views in one place."""
    try:
        layout = _read(data, _DEEPEST)
    except (KeyError, TypeError, ValueError, OverflowError):
        return None
    views = [view for pane in panes_of(layout) for view in pane.views]
    return layout if len(views) == len(set(views)) else None


def _read(data: Any, levels_left: int) -> Layout:
    if not isinstance(data, dict) or not levels_left:
        raise ValueError("not a layout")
    if "views" in data:
        pane = Pane(tuple(map(str, data["views"])), data["front"])
        if pane.front not in pane.views:
            raise ValueError("a pane has nothing in front")
        return pane
    is_across = "across" in data
    parts = [_read(part, levels_left - 1) for part in data["across" if is_across else "down"]]
    shares = [float(share) for share in data["shares"]]
    if not shares or not all(0 < share <= 1 and math.isfinite(share) for share in shares):
        raise ValueError("a part has no room")
    return split(is_across, parts, shares)
