"""`no_overlap_2d`: of each two rectangles, one lies left of, right of, below or above the other.

Wherever a rectangle lies, it covers its *core*: along each axis, from its greatest origin to its
least origin plus its least size. Another has room on its left only if it can end by the core's left
edge, and so on for the four sides. That test holds even if the core is empty.
"""

from itertools import combinations
from typing import NamedTuple

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.filtering import MAX_VALUES_FOR_HOLES, remove_all
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.packing import NoOverlap2D
from cpviz.trace.records.rectangles import (
    AxisBounds,
    ForbiddenOrigins,
    MustBeEmpty,
    PlaneAxis,
    RectangleBounds,
    RectanglePush,
    RectangleRule,
    RectanglesOverlap,
    Side,
    SizeLimit,
)

# Along each axis: the side that comes first, and the side that comes after.
_SIDES = {PlaneAxis.X: (Side.LEFT, Side.RIGHT), PlaneAxis.Y: (Side.BELOW, Side.ABOVE)}


class RectangleVars(NamedTuple):
    """A rectangle in the solver. `origin` and `size` have one variable for each axis."""

    place: int
    name: str
    origin: list[IntVar]
    size: list[IntVar]

    def least_size(self, axis: PlaneAxis) -> int:
        """If it covers anything."""
        return self.size[axis].min or 1


class Placement(NamedTuple):
    """Along this axis, `first` ends by the origin of `second`."""

    first: RectangleVars
    second: RectangleVars
    axis: PlaneAxis

    def is_possible(self) -> bool:
        first, second, axis = self
        return first.origin[axis].min + first.least_size(axis) <= second.origin[axis].max

    def is_certain(self) -> bool:
        first, second, axis = self
        return first.origin[axis].max + first.size[axis].max <= second.origin[axis].min


class RectanglesApart(BasePropagator):
    """Two rectangles do not overlap.

    A call moves at most one bound, so that each has a step of its own. That wakes it for the next.
    """

    strength, cost = Strength.DOMAIN, "constant, and one step for each origin that it forbids"

    def __init__(self, a: RectangleVars, b: RectangleVars) -> None:
        self.a, self.b = a, b
        self.placements = [
            Placement(*pair, axis) for axis in PlaneAxis for pair in ((a, b), (b, a))
        ]
        self.sizes = [(each, axis, each.size[axis]) for each in (a, b) for axis in PlaneAxis]

    def subscribe(self) -> None:
        for x in (*self.a.origin, *self.a.size, *self.b.origin, *self.b.size):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        possible = [placement for placement in self.placements if placement.is_possible()]
        if may_be_zero := [(each, axis) for each, axis, size in self.sizes if not size.min]:
            # An empty rectangle lies anywhere, so only a last way to be empty can be narrowed.
            if len(may_be_zero) == 1:
                self._limit_unless_empty(*may_be_zero[0], possible)
        elif not possible:
            self._explain(RectanglesOverlap, self.b, self.a)
            raise Failure
        elif any(placement.is_certain() for placement in possible):
            self.entail()
        elif len(possible) == 1:
            self._force(possible[0])
        elif len(possible) == 2 and possible[0].axis == possible[1].axis:
            self._forbid_origins(self.b, self.a, possible[0].axis)
            self._forbid_origins(self.a, self.b, possible[0].axis)

    def _force(self, placement: Placement) -> None:
        """It is the only one that is left."""
        first, second, axis = placement
        before, after = _SIDES[axis]
        earliest = first.origin[axis].min + first.size[axis].min
        latest = second.origin[axis].max - first.size[axis].min
        if second.origin[axis].min < earliest:
            self._explain(RectanglePush, second, first, after, earliest)
            second.origin[axis].remove_below(earliest)
        elif first.origin[axis].max > latest:
            self._explain(RectanglePush, first, second, before, latest)
            first.origin[axis].remove_above(latest)
        else:
            self._limit_size(placement)

    def _limit_size(self, placement: Placement) -> None:
        first, second, axis = placement
        size, room = first.size[axis], second.origin[axis].max - first.origin[axis].min
        if size.max > room:
            self._explain(SizeLimit, first, second, axis, size.max, room)
            size.remove_above(room)

    def _limit_unless_empty(
        self, subject: RectangleVars, axis: PlaneAxis, possible: list[Placement]
    ) -> None:
        """Of the four sizes, only this one of `subject` can be 0."""
        blocker = self.b if subject is self.a else self.a
        if not subject.size[axis].max:
            self.entail()
        elif not possible:
            self._explain(MustBeEmpty, subject, blocker, axis)
            subject.size[axis].remove_above(0)
        elif len(possible) == 1 and possible[0].first is subject and possible[0].axis == axis:
            self._limit_size(possible[0])

    def _forbid_origins(
        self, subject: RectangleVars, blocker: RectangleVars, axis: PlaneAxis
    ) -> None:
        """They must be apart along this axis, in either order. That may leave a hole."""
        origin = subject.origin[axis]
        low = blocker.origin[axis].max - subject.size[axis].min + 1
        high = blocker.origin[axis].min + blocker.size[axis].min - 1
        if low > high or origin.size > MAX_VALUES_FOR_HOLES:
            return
        if lost := [value for value in origin if low <= value <= high]:
            self._explain(ForbiddenOrigins, subject, blocker, axis, low, high)
            remove_all(origin, lost)

    def _explain(
        self,
        rule: type[RectangleRule],
        subject: RectangleVars,
        blocker: RectangleVars,
        *details: int,
    ) -> None:
        note = rule(self._bounds(subject), self._bounds(blocker), *details)
        self.solver.record_note(note, self.cause)

    def _bounds(self, rectangle: RectangleVars) -> RectangleBounds:
        spans = (
            AxisBounds(
                rectangle.origin[axis].min, rectangle.origin[axis].max, rectangle.least_size(axis)
            )
            for axis in PlaneAxis
        )
        return RectangleBounds(rectangle.place, self.solver.recorder.string(rectangle.name), *spans)


@enforces(NoOverlap2D)
def _enforce(builder: Builder, constraint: NoOverlap2D) -> None:
    rectangles = [
        RectangleVars(place, name, builder.terms_for(origin), builder.terms_for(size))
        for place, (name, origin, size) in enumerate(constraint.rectangles)
    ]
    for a, b in combinations(rectangles, 2):
        builder.post(RectanglesApart(a, b), f"{a.name} apart from {b.name}")
