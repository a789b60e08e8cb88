"""Geometry that several figures need."""

from collections.abc import Callable, Sequence

import numpy as np

from cpviz.figures.core.shapes import Box, Point


def fitting(points: Sequence[Point], box: Box) -> Callable[[Point], Point]:
    """Takes the points of a model, where y points up, into `box`."""
    corners = np.array(points, float)
    low, high = corners.min(0), corners.max(0)
    scale = float(np.min([box.width, box.height] / np.maximum(high - low, 1e-9)))
    x0, y0 = ((low + high) / 2).tolist()
    cx, cy = box.centre
    return lambda point: (cx + (point[0] - x0) * scale, cy - (point[1] - y0) * scale)


def between(start: Point, end: Point, share: float) -> Point:
    """The point that lies this share of the way from `start` to `end`."""
    (x0, y0), (x1, y1) = start, end
    return x0 + (x1 - x0) * share, y0 + (y1 - y0) * share


def bowed(start: Point, end: Point, bow: float, clearance: float) -> list[Point]:
    """A curve between two points. It bends aside by `bow`, and stops `clearance` short of each."""
    a, b = np.array(start), np.array(end)
    sideways = np.array([a[1] - b[1], b[0] - a[0]]) / max(float(np.hypot(*(b - a))), 1.0)
    control = (a + b) / 2 + sideways * bow
    t = np.linspace(0, 1, 60)[:, None]
    points = (1 - t) ** 2 * a + 2 * t * (1 - t) * control + t**2 * b
    clear = (np.hypot(*(points - a).T) > clearance) & (np.hypot(*(points - b).T) > clearance)
    return [(x, y) for x, y in points[clear].tolist()]
