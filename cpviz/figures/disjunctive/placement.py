"""Where the graph's operations stand, a row for each job, and how its arcs get round them."""

from collections import Counter, defaultdict
from enum import IntEnum
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cpviz.figures.common.fitting import widest
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box, Path, Point, Style
from cpviz.model.analysis.operations import Operations
from cpviz.model.expressions import declared
from cpviz.replay.disjunctive_graph import Link, operations_of
from cpviz.replay.state.replay import Replay
from cpviz.trace.forest import Floats

# The width that the source takes on the left, and the sink on the right.
END_WIDTH = 34
# By how much an arc may bend aside, in the order in which it is tried.
_BENDS = np.array([0, 14, -14, 28, -28, 44, -44, 60, -60, 80, -80], float)
_SHORTEST_ARC = 20
# The weights of a cubic Bézier curve's four points, at each point along it.
_SHARES = np.linspace(0, 1, 49)[:, None]
_BEZIER = np.hstack([(1 - _SHARES) ** (3 - k) * _SHARES**k * (1, 3, 3, 1)[k] for k in range(4)])


class NodeDetail(IntEnum):
    """What an operation's box has room for."""

    DOT = 0
    NAME = 1
    # Its name, and under that its head, duration and tail: in two lines, or in one.
    STACKED = 2
    NUMBERS = 3


# What has to stay free between two boxes.
_GAPS = {
    NodeDetail.DOT: Size(4, 2),
    NodeDetail.NAME: Size(12, 5),
    NodeDetail.STACKED: Size(14, 6),
    NodeDetail.NUMBERS: Size(14, 6),
}


class JobRows(NamedTuple):
    """The column and the row of each operation, and the size of a box at each detail."""

    cells: tuple[tuple[int, int], ...]
    columns: int
    rows: int
    boxes: tuple[Size, ...]

    def needs(self, detail: NodeDetail) -> Size:
        box, gap = self.boxes[detail], _GAPS[detail]
        width = self.columns * (box.width + gap.width) + 2 * END_WIDTH
        return Size(width, self.rows * (box.height + gap.height))

    def detail_in(self, size: Size) -> NodeDetail | None:
        """The most that has room. None if not even dots have."""
        return max(
            (detail for detail in NodeDetail if size.holds(self.needs(detail))), default=None
        )


def job_rows(replay: Replay) -> JobRows:
    operations, schedule = operations_of(replay), replay.schedule
    jobs = _jobs(operations)
    places = {n: (column, row) for row, job in enumerate(jobs) for column, n in enumerate(job)}
    columns = max(map(len, jobs))
    if columns == 1 and len(jobs) > 1:
        # In one column, the arcs would all lie on one line.
        columns, places = 2, {n: (row % 2, row) for n, (_, row) in places.items()}
    names = widest((operation.name for operation in operations.all), bold=True) + 8
    if any(task.present is not None for task in schedule.tasks):
        names += text.width(" ?", text.SMALLEST, True)
    lengths = [task.duration.bounds(declared)[0] for task in schedule.tasks]
    # Paths are seldom much longer than the busiest machine's work, or the longest job.
    loads = [sum(lengths[task] for task, _ in each.demands) for each in schedule.resources]
    loads += [sum(operations.all[n].shortest for n in job) for job in jobs]
    first = text.width(f"{max(loads)}+{max(lengths)}", text.SMALLEST) + 7
    whole = first + text.width(f"+{max(loads)}", text.SMALLEST)
    boxes = Size(6, 6), Size(names, 16), Size(max(names, first), 42), Size(max(names, whole), 29)
    return JobRows(tuple(places[n] for n in range(len(places))), columns, len(jobs), boxes)


def _jobs(operations: Operations) -> list[list[int]]:
    """The model's groups. An operation that is in none goes on from one that it waits for."""
    waits_for: dict[int, list[int]] = {number: [] for number in range(len(operations.all))}
    for arc in operations.job_arcs:
        waits_for[arc.after].append(arc.before)
    try:
        ranked = list(TopologicalSorter(waits_for).static_order())
    except CycleError:
        ranked = list(waits_for)
    sizes = Counter(operation.group for operation in operations.all)
    groups: dict[int, list[int]] = defaultdict(list)
    chains_by_last: dict[int, list[int]] = {}
    for number in ranked:
        if sizes[group := operations.all[number].group] > 1:
            groups[group].append(number)
        else:
            last = next((n for n in waits_for[number] if n in chains_by_last), number)
            chains_by_last[number] = [*chains_by_last.pop(last, []), number]
    return sorted([*groups.values(), *chains_by_last.values()], key=min)


class GraphPlacement:
    """The boxes within an area, and the curves between them, which are kept once they are found."""

    def __init__(self, rows: JobRows, area: Box, detail: NodeDetail) -> None:
        self.detail, self._area = detail, area
        size = rows.boxes[detail]
        self.pitch = Size((area.width - 2 * END_WIDTH) / rows.columns, area.height / rows.rows)
        self.boxes = [
            Box(
                area.x + END_WIDTH + (column + 0.5) * self.pitch.width - size.width / 2,
                area.y + (row + 0.5) * self.pitch.height - size.height / 2,
                *size,
            )
            for column, row in rows.cells
        ]
        self._left = min(box.x for box in self.boxes)
        self._right = max(box.right for box in self.boxes)
        middle = area.centre[1]
        self.source, self.sink = (area.x + 13, middle), (area.right - 13, middle)
        self._centres = np.array([box.centre for box in self.boxes])
        self._reach = np.array(size) / 2
        self._routes: dict[Link, list[Point]] = {}
        self._arrows: dict[Link, Floats] = {}

    def route(self, link: Link) -> list[Point]:
        """From the edge of one box to the edge of the other, over as little else as can be."""
        if link not in self._routes:
            one, other = link
            self._routes[link] = (
                self._curve(*link) if one <= other else self.route((other, one))[::-1]
            )
        return self._routes[link]

    def from_source(self, number: int) -> list[Point]:
        """It joins the row where the rows begin, and so crosses no other's box."""
        box = self.boxes[number]
        return [self.source, *((x, box.centre[1]) for x in sorted({self._left, box.x}))]

    def to_sink(self, number: int) -> list[Point]:
        box = self.boxes[number]
        return [*((x, box.centre[1]) for x in sorted({box.right, self._right})), self.sink]

    def thin_arrow(self, link: Link) -> Floats:
        """Its route and its arrowhead as straight strokes, which are the quickest to paint."""
        if link not in self._arrows:
            sketch = Figure(0, 0)
            sketch.arrow(self.route(link), Style())
            shaft, head = (list(shape.points) for shape in sketch.shapes if isinstance(shape, Path))
            lines = pairwise([*shaft, *head, head[0]])
            self._arrows[link] = np.array([(*start, *end) for start, end in lines])
        return self._arrows[link]

    def _curve(self, one: int, other: int) -> list[Point]:
        start, end = self._centres[one], self._centres[other]
        along = end - start
        aside = _BENDS[:, None] * np.array([-along[1], along[0]]) / max(1, np.hypot(*along))
        controls = start, start + along / 4 + aside, end - along / 4 + aside, end
        curves = _BEZIER @ np.stack(np.broadcast_arrays(*controls), 1)
        low, high = curves.min((0, 1)) - self._reach, curves.max((0, 1)) + self._reach
        is_near = ((low <= self._centres) & (self._centres <= high)).all(1)
        is_near[[one, other]] = False
        xs, ys = curves[..., 0], curves[..., 1]
        near, (across, down) = self._centres[is_near], self._reach + 2
        is_covered = (abs(xs[..., None] - near[:, 0]) < across) & (
            abs(ys[..., None] - near[:, 1]) < down
        )
        area = self._area
        # The source and the sink lie beyond it.
        is_outside = (
            (abs(xs - area.centre[0]) > area.width / 2 - 25) | (ys < area.y) | (ys > area.bottom)
        )
        faults = is_covered.any(2).sum(1) + 10 * is_outside.sum(1) + abs(_BENDS) / 30
        if not along[0] and abs(along[1]) < 2 * down + _SHORTEST_ARC:
            # Between two boxes one above the other, it would be all arrowhead.
            faults += 5 * (abs(xs - start[0]).max(1) < across + 5)
        best = int(faults.argmin())
        points = self._leaving(self._leaving(curves[best], start)[::-1], end)[::-1]
        kept = [*points[:-1:3], points[-1]] if best else [points[0], points[-1]]
        return [(float(x), float(y)) for x, y in kept]

    def _leaving(self, curve: Floats, centre: Floats) -> Floats:
        """The curve from where it leaves the box around `centre`."""
        depth = (abs(curve - centre) / (self._reach + 1)).max(1)
        if not (first := int((depth > 1).argmax())):
            return curve
        share = (1 - depth[first - 1]) / (depth[first] - depth[first - 1])
        return np.vstack(
            [curve[first - 1] + share * (curve[first] - curve[first - 1]), curve[first:]]
        )


@lru_cache(4)
def placed(rows: JobRows, area: Box, detail: NodeDetail) -> GraphPlacement:
    return GraphPlacement(rows, area, detail)
