"""Where the regions of a map lie on a figure, and how much room each has for its label."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from cpviz.figures.common.placing import Labels, fitting_or_nothing, short_forms
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.geometry import fitting
from cpviz.figures.core.shapes import Box, Point

# As shares of the font size: where a label may move to, if its place is taken.
_NUDGES = ((0, 0), (0, -0.3), (0, 0.3), (-0.4, 0), (0.4, 0), (0, -0.6), (0, 0.6))
_MOST_STRETCH = 1.25


class Region(NamedTuple):
    """A region on the figure, and the room there for up to three lines of label."""

    outline: list[Point]
    box: Box
    lines: int = 0
    name: str = ""


@lru_cache(8)
def place_regions(
    outlines: Sequence[Sequence[Point]],
    labels: tuple[tuple[str, float], ...],
    area: Box,
    size: float,
) -> list[Region]:
    """`labels` has each region's name, and the width of its colours."""
    spread = _spread(outlines, area.inset(4))
    regions = [Region(outline, Box.around(*_centroid(outline), size / 2)) for outline in spread]
    # Every name gets its room before any other label does.
    for lines in (1, 2, 3):
        for number, (region, (name, colours)) in enumerate(zip(regions, labels, strict=True)):
            across, down = np.ptp(region.outline, axis=0).tolist()
            # A name may reach a little over the border, but not so far as to seem a neighbour's.
            brief = fitting_or_nothing(short_forms(name), across * 1.3, size, True)
            below = (0, colours, max(colours, 5))[lines - 1] * size
            width, height = max(text.width(brief, size, True), below), lines * size * 1.2
            is_inside = width <= across * 1.3 and height <= down * (0.55 if lines == 3 else 0.9)
            if brief and is_inside and region.lines == lines - 1:
                taken = (other.box for other in regions if other.lines and other is not region)
                free, (x, y) = Labels(Figure(0, 0), area, taken), _centroid(region.outline)
                left, top = x - width / 2, y - height / 2
                boxes = (
                    Box(left + dx * size, top + dy * size, width, height) for dx, dy in _NUDGES
                )
                if box := next(filter(free.claim, boxes), None):
                    regions[number] = Region(region.outline, box, lines, brief)
    return regions


def _spread(outlines: Sequence[Sequence[Point]], box: Box) -> list[list[Point]]:
    """A map is no survey, so it is widened a little where that leaves its names more room."""
    corners = [*chain(*outlines)]
    fit, middle = fitting(corners, box), box.centre[0]
    width = float(np.ptp([fit(corner)[0] for corner in corners]))
    stretch = min(_MOST_STRETCH, box.width / max(width, 1e-9))
    return [[(middle + (x - middle) * stretch, y) for x, y in map(fit, each)] for each in outlines]


def _centroid(outline: Sequence[Point]) -> Point:
    points = np.array(outline)
    following = np.roll(points, -1, axis=0)
    areas = points[:, 0] * following[:, 1] - following[:, 0] * points[:, 1]
    if abs(areas.sum()) < 1e-9:
        return outline[0]
    x, y = ((points + following) * areas[:, None]).sum(0) / (3 * areas.sum())
    return float(x), float(y)
