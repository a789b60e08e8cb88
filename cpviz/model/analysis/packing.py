"""The rectangles of a model, and the container that its other constraints give them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from cpviz.model.constraints.functions import Maximum
from cpviz.model.constraints.packing import NoOverlap2D, Rectangle
from cpviz.model.constraints.scheduling import Cumulative, Disjunctive
from cpviz.model.expressions import (
    And,
    Comparison,
    Condition,
    Expression,
    Sum,
    Variable,
    declared,
    expression,
)
from cpviz.model.model import Model

AXES = 0, 1
# The terms of a sum, as text, each with its weight.
_Terms = frozenset[tuple[str, int]]


class ContainerExtent(NamedTuple):
    """The container along one axis. In a solution, every rectangle lies from `low` to `high`."""

    low: int
    high: int
    # A variable, or the objective, beyond which no rectangle ends.
    side: Expression | None


class Packing(NamedTuple):
    """One `no_overlap_2d`. `constraint` is its index."""

    constraint: int
    rectangles: list[Rectangle]
    container: tuple[ContainerExtent, ContainerExtent]


def packings_of(model: Model) -> list[Packing]:
    found = [(c, part) for c, part in _parts(model) if isinstance(part, NoOverlap2D) and part.xs]
    if not found:
        return []
    limits = _Limits(model)
    return [
        Packing(c, part.rectangles, (limits.extent(part, 0), limits.extent(part, 1)))
        for c, part in found
    ]


def projections_of(model: Model) -> list[Condition]:
    """The resources that only restate a packing along one axis, to propagate more.

    Their tasks are rectangles, and so they are no schedule.
    """
    packings = packings_of(model)
    return [
        part
        for _, part in _parts(model)
        if isinstance(part, Cumulative | Disjunctive)
        and any(_is_a_projection(part, packing, axis) for packing in packings for axis in AXES)
    ]


def _is_a_projection(resource: Cumulative | Disjunctive, packing: Packing, axis: int) -> bool:
    across = 1 - axis
    # By the start and the duration that a rectangle has as a task.
    breadths = defaultdict(list)
    for _, origin, size in packing.rectangles:
        breadths[str(origin[axis]), str(size[axis])].append(size[across])
    tasks = zip(resource.starts, resource.durations, strict=True)
    matches = [breadths[str(start), str(duration)] for start, duration in tasks]
    if resource.present or not all(matches):
        return False
    if isinstance(resource, Cumulative):
        demands = zip(resource.demands, matches, strict=True)
        return all(str(demand) in map(str, sizes) for demand, sizes in demands)
    # MiniZinc turns a cumulative into a disjunctive if no two of its tasks fit together.
    low, high, _ = packing.container[across]
    least = [max(size.bounds(declared)[0] for size in sizes) for sizes in matches]
    return not resource.setups and all(a + b > high - low for a, b in combinations(least, 2))


def _parts(model: Model) -> Iterator[tuple[int, Condition]]:
    return ((c.index, part) for c in model.constraints for part in And.flatten(c.condition))


class _Limit(NamedTuple):
    """Some terms, with `constant` added, are at most `side`."""

    constant: int
    side: Expression


class _Limits:
    """What the model's inequalities, and its objective, say that a sum is at most."""

    def __init__(self, model: Model) -> None:
        self._by_terms: dict[_Terms, list[_Limit]] = defaultdict(list)
        self._goal = model.objective.expression if model.objective else None
        if isinstance(self._goal, Maximum):
            self._add_maximum(self._goal, self._goal)
        for _, part in _parts(model):
            if isinstance(part, Comparison):
                self._add_comparison(part)

    def extent(self, constraint: NoOverlap2D, axis: int) -> ContainerExtent:
        rectangles = constraint.rectangles
        ends = [(origin[axis] + size[axis]).merged() for _, origin, size in rectangles]
        low = min(origin[axis].bounds(declared)[0] for _, origin, _ in rectangles)
        high = max(map(self._greatest, ends))
        # The objective comes first.
        sides = sorted(
            {id(side): side for end in ends for side in self._sides(end)}.values(),
            key=lambda side: side is not self._goal,
        )
        shared = (side for side in sides if all(self._stays_within(end, side) for end in ends))
        return ContainerExtent(low, max(high, low + 1), next(shared, None))

    def _add_comparison(self, comparison: Comparison) -> None:
        total, relation = comparison.against_zero()
        if relation not in ("≤", "="):
            return
        for one, other in (
            (comparison.left, comparison.right),
            (comparison.right, comparison.left),
        ):
            is_above = relation == "=" or (one is comparison.left) == (comparison.relation in "≥>")
            if is_above and isinstance(one, Variable) and isinstance(other, Maximum):
                self._add_maximum(other, one)
        self._add(total, expression(0))
        for weight, term in zip(total.weights, total.terms, strict=True):
            if weight == -1 and isinstance(term, Variable) and len(total.terms) <= 3:
                self._add(total + term, term)

    def _add_maximum(self, maximum: Maximum, side: Expression) -> None:
        for item in maximum.items:
            self._add(Sum.of(item), side)

    def _add(self, total: Sum, side: Expression) -> None:
        total = total.merged()
        self._by_terms[_terms(total)].append(_Limit(total.constant, side))

    def _greatest(self, end: Sum) -> int:
        limits = self._by_terms.get(_terms(end), [])
        implied = (side.bounds(declared)[1] - constant + end.constant for constant, side in limits)
        return min([end.bounds(declared)[1], *implied])

    def _sides(self, end: Sum) -> list[Expression]:
        limits = self._by_terms.get(_terms(end), [])
        return [side for constant, side in limits if side.variables and constant >= end.constant]

    def _stays_within(self, end: Sum, side: Expression) -> bool:
        """A compiler drops an inequality that the domains make true."""
        is_stated = any(each is side for each in self._sides(end))
        return is_stated or end.bounds(declared)[1] <= side.bounds(declared)[0]


def _terms(total: Sum) -> _Terms:
    return frozenset(zip(map(str, total.terms), total.weights, strict=True))
