"""How far an assignment is from meeting a constraint: 0 exactly if it holds, and else more."""

from collections import Counter
from functools import singledispatch
from math import inf

from cpviz.model.constraints.counting import (
    Among,
    BinPacking,
    Cardinality,
    DistinctValues,
    SlidingCount,
)
from cpviz.model.constraints.general import AllDifferent, Table
from cpviz.model.constraints.indexing import InRange
from cpviz.model.constraints.packing import NoOverlap2D
from cpviz.model.constraints.permutations import Circuit, Inverse
from cpviz.model.constraints.scheduling import Cumulative, Disjunctive
from cpviz.model.constraints.sequencing import LexLessEqual, Regular
from cpviz.model.expressions import And, Assignment, Box, Comparison, Condition, Expression, Or


@singledispatch
def violation(condition: Condition, values: Assignment) -> int:
    return 0 if condition.value(values) else 1


@violation.register
def _comparison(condition: Comparison, values: Assignment) -> int:
    """How much one side would have to move."""
    gap = condition.left.value(values) - condition.right.value(values)
    return int(gap == 0) if condition.relation == "≠" else _shortfall(condition.relation, gap, gap)


def least_violation(condition: Expression, box: Box) -> int:
    """What is sure to remain, wherever in the box the variables end up."""
    if not isinstance(condition, Comparison) or condition.relation == "≠":
        return 0
    (a, b), (c, d) = condition.left.bounds(box), condition.right.bounds(box)
    return _shortfall(condition.relation, a - d, b - c)


def _shortfall(relation: str, least: int, most: int) -> int:
    """For a left side that is from `least` to `most` above the right."""
    margin = 1 if relation in "<>" else 0
    too_high = 0 if relation in "≥>" else least + margin
    too_low = 0 if relation in "≤<" else margin - most
    return max(0, too_high, too_low)


@violation.register
def _all(condition: And, values: Assignment) -> int:
    return sum([violation(part, values) for part in condition.parts])


@violation.register
def _any(condition: Or, values: Assignment) -> int:
    return min([violation(part, values) for part in condition.parts], default=1)


@violation.register
def _in_range(condition: InRange, values: Assignment) -> int:
    return violation(condition.limits, values) + violation(condition.required, values)


@violation.register
def _all_different(condition: AllDifferent, values: Assignment) -> int:
    """The pairs that are equal."""
    taken = Counter(item.value(values) for item in condition.items)
    return sum(times * (times - 1) // 2 for times in taken.values())


@violation.register
def _table(condition: Table, values: Assignment) -> int:
    """The places that differ from the nearest row."""
    own = [item.value(values) for item in condition.items]
    distances = (sum(a != b for a, b in zip(own, row, strict=True)) for row in condition.rows)
    return 0 if condition.value(values) else min(distances, default=1)


@violation.register
def _regular(condition: Regular, values: Assignment) -> int:
    """The places that differ from the nearest word that is accepted."""
    changes: dict[int, float] = {0: 0}
    for item in condition.items:
        value, before, changes = item.value(values), changes, {}
        for state, letter, following in condition.arcs:
            way = before.get(state, inf) + (0 if letter == value else 1)
            changes[following] = min(changes.get(following, inf), way)
    ends = [changes.get(state, inf) for state in condition.accepting]
    return int(min([*ends, len(condition.items) + 1]))


@violation.register
def _lexicographic(condition: LexLessEqual, values: Assignment) -> int:
    """The gap at the first place that differs."""
    gaps = (
        x.value(values) - y.value(values) for x, y in zip(condition.xs, condition.ys, strict=False)
    )
    return 0 if condition.value(values) else next((gap for gap in gaps if gap != 0), 1)


@violation.register
def _cardinality(condition: Cardinality, values: Assignment) -> int:
    taken = Counter(item.value(values) for item in condition.items)
    wanted = zip(condition.listed, condition.counts, strict=True)
    return sum(abs(taken[value] - count.value(values)) for value, count in wanted)


@violation.register
def _among(condition: Among, values: Assignment) -> int:
    hits = sum(item.value(values) in condition.listed for item in condition.items)
    return abs(hits - condition.count.value(values))


@violation.register
def _distinct_values(condition: DistinctValues, values: Assignment) -> int:
    distinct = len({item.value(values) for item in condition.items})
    return abs(distinct - condition.count.value(values))


@violation.register
def _sliding_count(condition: SlidingCount, values: Assignment) -> int:
    hits = [item.value(values) in condition.listed for item in condition.items]
    starts = range(len(hits) - condition.window + 1)
    counts = (sum(hits[start : start + condition.window]) for start in starts)
    return sum(max(0, condition.low - count, count - condition.high) for count in counts)


@violation.register
def _bin_packing(condition: BinPacking, values: Assignment) -> int:
    """How far each load is off, and one for each item that is in no bin."""
    off, strays = [load.value(values) for load in condition.loads], 0
    for place, size in zip(condition.bins, condition.sizes, strict=True):
        if 0 <= (chosen := place.value(values)) < len(off):
            off[chosen] -= size
        else:
            strays += 1
    return strays + sum(map(abs, off))


@violation.register
def _circuit(condition: Circuit, values: Assignment) -> int:
    """The places that a trip from the first misses, and one if it never gets home."""
    count, here, seen = len(condition.successors), 0, set()
    while 0 <= here < count and here not in seen:
        seen.add(here)
        here = condition.successors[here].value(values)
    return count - len(seen) + (0 if here == 0 else 1)


@violation.register
def _no_overlap_2d(condition: NoOverlap2D, values: Assignment) -> int:
    return sum(condition.overlaps(values))


@violation.register
def _inverse(condition: Inverse, values: Assignment) -> int:
    xs, ys = ([item.value(values) for item in side] for side in (condition.xs, condition.ys))
    return sum(not (0 <= j < len(ys) and ys[j] == i) for i, j in enumerate(xs))


@violation.register
def _cumulative(condition: Cumulative, values: Assignment) -> int:
    """At each start: the overload, for as long as all that run then go on running."""
    tasks = condition.tasks(values)
    capacity, total = condition.capacity.value(values), 0
    for time in {start for start, _, _ in tasks}:
        running = [(s + length, need) for s, length, need in tasks if s <= time < s + length]
        overload = max(0, sum(need for _, need in running) - capacity)
        total += overload * min((end - time for end, _ in running), default=1)
    return total


@violation.register
def _disjunctive(condition: Disjunctive, values: Assignment) -> int:
    """For each two tasks, how much too early the later one starts."""
    lengths = condition.lengths(values)
    tasks = sorted(
        (start.value(values), lengths[number], number)
        for number, start in enumerate(condition.starts)
        if lengths[number] > 0
    )
    return sum(
        max(0, start + length + condition.setup(first, second) - later)
        for place, (start, length, first) in enumerate(tasks, 1)
        for later, _, second in tasks[place:]
    )
