"""Where the sites lie on a figure, and which way the lines between them run."""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.common.placing import clamp
from cpviz.figures.core.geometry import between, bowed, fitting
from cpviz.figures.core.shapes import Box, Point

# As shares of the way along a line, the best first.
_LABEL_PLACES = (0.5, 0.45, 0.55, 0.4, 0.6, 0.35, 0.65, 0.3, 0.7, 0.25, 0.75, 0.2, 0.8)
_SMALLEST_BOX = 6


class Route(NamedTuple):
    """A line between two sites."""

    corners: list[Point]
    # Evenly spread along it.
    points: list[Point]
    label_places: list[Point]


class SitePlan:
    """`boxes` has a box for each site. None overlaps another, unless they are too small for text.

    `widest` is the width of the widest label, as a share of the font `size`.
    """

    def __init__(self, points: Sequence[Point], widest: float, area: Box, size: float) -> None:
        self.area, self.size = area, size
        fair_share = math.sqrt(area.width * area.height / len(points)) * 1.2
        width, height = min(widest * size + 6, fair_share), size * 1.5
        inner = Box(
            width / 2 + 4, height / 2 + 5, area.width - width - 8, area.height - height - 10
        )
        places = _places(points, inner)
        # To the nearest other site that is level with each.
        gap = min(_nearest(places, 0, height + 1), default=math.inf)
        if gap - 3 >= 2 * size:
            width = min(width, gap - 3)
        else:
            width = height = _SMALLEST_BOX
        self.boxes = [Box(x - width / 2, y - height / 2, width, height) for x, y in places]
        self._headroom = _nearest(places, 1, width)
        self._routes: dict[tuple[int, int], Route] = {}

    def stack(self, site: int, count: int) -> list[Box]:
        """The boxes of so many facilities on one site, or as many as have room."""
        box, reach = self.boxes[site], self._headroom[site] / 2
        middle = box.centre[1]
        top, bottom = max(1, middle - reach), min(self.area.bottom - 1, middle + reach)
        count = min(count, int((bottom - top) / box.height))
        if count <= 1:
            return [box]
        first = clamp(middle - count * box.height / 2, top, bottom - count * box.height)
        return [box._replace(y=first + level * box.height) for level in range(count)]

    def route(self, one: int, other: int) -> Route:
        ends = min(one, other), max(one, other)
        if ends not in self._routes:
            points, is_straight = self._way(*ends)
            places = [points[round(share * (len(points) - 1))] for share in _LABEL_PLACES]
            spread = [points[round(step * (len(points) - 1) / 12)] for step in range(13)]
            corners = [points[0], points[-1]] if is_straight else spread
            self._routes[ends] = Route(corners, spread, places)
        return self._routes[ends]

    def _way(self, one: int, other: int) -> tuple[list[Point], bool]:
        """It bends aside where a straight line would seem to end at a site on its way."""
        boxes = self.boxes
        start, end = sorted((boxes[one].centre, boxes[other].centre))
        straight = [between(start, end, step / 60) for step in range(61)]
        others = [box.centre for site, box in enumerate(boxes) if site not in (one, other)]
        gaps = np.abs(np.array(straight)[:, None] - np.reshape(others, (-1, 2)))
        if not (gaps <= (boxes[one].width / 2 - 2, boxes[one].height / 2 - 2)).all(axis=2).any():
            return straight, True
        is_upright = abs(end[0] - start[0]) < abs(end[1] - start[1])
        bow = boxes[one].width + 14 if is_upright else 2.4 * boxes[one].height
        # Towards the middle, where there is room.
        curves = [curve for side in (1, -1) if (curve := bowed(start, end, side * bow, 0))]
        if not curves:
            return straight, True
        return min(curves, key=lambda c: math.dist(c[len(c) // 2], self.area.centre)), False


# The same plan serves at every step.
plan_of = lru_cache(8)(SitePlan)


def _places(points: Sequence[Point], box: Box) -> list[Point]:
    """Sites in full rows and columns are spread over the box, to leave room between them."""
    places = np.array(list(map(fitting(points, box), points)))
    xs, ys = ({point[axis] for point in points} for axis in (0, 1))
    if len(xs) * len(ys) == len(points):
        spans = np.maximum(np.ptp(places, axis=0), 1e-9)
        stretch = np.minimum([2.5, 1.6], (box.width, box.height) / spans)
        places = box.centre + (places - box.centre) * stretch
    return [(x, y) for x, y in places.tolist()]


def _nearest(places: list[Point], axis: int, within: float) -> list[float]:
    """From each place along an axis to the nearest that is `within` so much on the other axis."""
    everyone, found = np.array(places), []
    for number, place in enumerate(everyone):
        gaps = np.abs(np.delete(everyone, number, axis=0) - place)
        found.append(float(gaps[gaps[:, 1 - axis] < within, axis].min(initial=math.inf)))
    return found
