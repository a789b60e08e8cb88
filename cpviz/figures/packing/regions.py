"""Where each rectangle can lie, in the model's own units."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.model.analysis.packing import AXES, Packing
from cpviz.model.constraints.packing import Rectangle
from cpviz.model.domain import Domain, Range
from cpviz.model.expressions import Expression, Variable, reach
from cpviz.trace.records.rectangles import AxisBounds

# Along one axis. A range with more is drawn without its holes.
_MOST_PIECES = 8


class PlaneRegion(NamedTuple):
    """A part of the plane. The ends of its two ranges are not in it."""

    x: range
    y: range

    @property
    def is_empty(self) -> bool:
        return not (self.x and self.y)

    def shared_with(self, other: "PlaneRegion") -> "PlaneRegion":
        pairs = zip(self, other, strict=True)
        return PlaneRegion(*(range(max(a.start, b.start), min(a.stop, b.stop)) for a, b in pairs))


class RectangleState:
    """One rectangle within some domains, none of them empty.

    It covers its `core` wherever it lies, and never anything outside its range, which is what it
    can reach along one axis with what it can reach along the other.
    """

    def __init__(self, packing: Packing, place: int, domains: Sequence[Domain]) -> None:
        self.place = place
        self.rectangle: Rectangle = packing.rectangles[place]
        self.name, origin, size = self.rectangle
        self.variables = [x.index for part in (*origin, *size) for x in part.variables]
        self.origins = [values_of(part, domains) for part in origin]
        self.sizes: list[Range] = [(d.min, d.max) for d in (values_of(s, domains) for s in size)]
        self.spans = [
            AxisBounds(self.origins[a].min, self.origins[a].max, self.sizes[a][0]) for a in AXES
        ]
        self.core = PlaneRegion(*(span.core for span in self.spans))
        self.is_fixed = all(domains[x].size == 1 for x in self.variables)

    def reached(self, axis: int) -> Domain:
        """Where holes among the origins are wider than the rectangle, this has holes too."""
        longest = max(1, self.sizes[axis][1])
        pieces: list[Range] = []
        for first, last in self.origins[axis].ranges:
            if pieces and first <= pieces[-1][1] + 1:
                first, _ = pieces.pop()
            pieces.append((first, last + longest - 1))
        return Domain(pieces if len(pieces) <= _MOST_PIECES else [(pieces[0][0], pieces[-1][1])])

    @property
    def range_pieces(self) -> list[PlaneRegion]:
        return regions(self.reached(0), self.reached(1))

    @property
    def size_text(self) -> str:
        """`3×2`, or `2..3×4`."""
        return "×".join(str(low) if low == high else f"{low}..{high}" for low, high in self.sizes)


def values_of(expression: Expression, domains: Sequence[Domain]) -> Domain:
    """Of anything but a variable, all between its bounds."""
    if isinstance(expression, Variable):
        return domains[expression.index]
    return Domain.between(
        *reach(expression, lambda x: (domains[x.index].min, domains[x.index].max))
    )


def regions(across: Domain, up: Domain) -> list[PlaneRegion]:
    return [
        PlaneRegion(range(left, right + 1), range(low, high + 1))
        for left, right in across.ranges
        for low, high in up.ranges
    ]


def lost_range(before: RectangleState, after: RectangleState) -> list[PlaneRegion]:
    """What it could reach before, and no longer can."""
    (old_x, old_y), (x, y) = ([each.reached(axis) for axis in AXES] for each in (before, after))
    return regions(old_x.minus(x), old_y) + regions(x, old_y.minus(y))


def core_overlaps(rectangles: Sequence[RectangleState]) -> list[PlaneRegion]:
    cores = sorted((r.core for r in rectangles if not r.core.is_empty), key=lambda c: c.x.start)
    found = []
    for number, core in enumerate(cores, 1):
        for other in cores[number:]:
            if other.x.start >= core.x.stop:
                break
            if other.y.start < core.y.stop and core.y.start < other.y.stop:
                found.append(core.shared_with(other))
    return found
