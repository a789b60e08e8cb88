"""In which order the values of a variable are tried."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from itertools import count, product
from math import gcd, prod
from typing import NamedTuple

from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.engine.variable import SolverVariable
from cpviz.model.expressions import Condition
from cpviz.model.hints.flattening import ANNOTATED, BY_PHASE

# An order that must look at every value takes a larger domain in ascending order.
MAX_RANKED = 1000
_MAX_TUPLES = 1000

# Gives the values of a variable by rank, the most preferred at 0.
Preference = Callable[[int], int]


class ValueOrder(NamedTuple):
    summary: str
    prefer: Callable[[HeuristicContext, SolverVariable], Preference]
    # Depends on more than the path to the node.
    learns: bool = False


def cost(context: HeuristicContext, x: SolverVariable, value: int) -> int:
    """From the model's hint. Where it gives none, a value is its own cost."""
    costs = context.model.costs.get(x.index)
    return costs[value] if costs else value


def _ascending(context: HeuristicContext, x: SolverVariable) -> Preference:
    return x.ascending().__getitem__


def _descending(context: HeuristicContext, x: SolverVariable) -> Preference:
    values, last = x.ascending(), x.size - 1
    return lambda rank: values[last - rank]


def _from_the_middle(context: HeuristicContext, x: SolverVariable) -> Preference:
    values, middle = x.ascending(), (x.size - 1) // 2
    return lambda rank: values[middle + ((rank + 1) // 2 if rank % 2 else -rank // 2)]


def _from_the_ends(context: HeuristicContext, x: SolverVariable) -> Preference:
    outwards, last = _from_the_middle(context, x), x.size - 1
    return lambda rank: outwards(last - rank)


def _shuffled(context: HeuristicContext, x: SolverVariable) -> Preference:
    values, size = x.ascending(), x.size
    if size <= MAX_RANKED:
        return context.random.sample(list(values), size).__getitem__
    # A stride that shares no factor with the size visits every value once.
    start = context.random.randrange(size)
    stride = next(s for s in count(context.random.randrange(size)) if gcd(s, size) == 1)
    return lambda rank: values[(start + stride * rank) % size]


def _best_known_first(context: HeuristicContext, x: SolverVariable) -> Preference:
    values, last = x.ascending(), context.solutions.last
    if last is None or last[x.index] not in x:
        return values.__getitem__
    best = last[x.index]

    def prefer(rank: int) -> int:
        if rank == 0:
            return best
        # The others keep their order, so those below the best move back by one place.
        return values[rank - 1] if values[rank - 1] < best else values[rank]

    return prefer


def _lowest(
    key: Callable[[HeuristicContext, SolverVariable, int], int],
) -> Callable[..., Preference]:
    def prefer(context: HeuristicContext, x: SolverVariable) -> Preference:
        if x.size > MAX_RANKED:
            return _ascending(context, x)
        return sorted(x, key=lambda value: key(context, x, value)).__getitem__

    return prefer


def _tuples(
    context: HeuristicContext, piece: Condition, x: SolverVariable, value: int
) -> Iterator[dict[int, int]]:
    others = [context.variables[y.index] for y in piece.variables if y.index != x.index]
    if prod(y.size for y in others) <= _MAX_TUPLES:
        context.solver.pulse()
        for row in product(*others):
            yield {x.index: value} | {y.index: v for y, v in zip(others, row, strict=True)}


def _from_the_centre(context: HeuristicContext, x: SolverVariable) -> Preference:
    """Of two values that are as near, the smaller goes first."""
    values, size, twice_the_centre = x.ascending(), x.size, x.min + x.max

    def prefer(rank: int) -> int:
        # The rank + 1 nearest values lie side by side, and one at an end is the farthest of them.
        start = bisect_left(
            range(size - rank - 1), twice_the_centre, key=lambda i: values[i] + values[i + rank + 1]
        )
        low, high = values[start], values[start + rank]
        return high if low + high >= twice_the_centre else low

    return prefer


def _supports_negated(context: HeuristicContext, x: SolverVariable, value: int) -> int:
    pieces = context.pieces[x.index]
    return -sum(bool(p.value(row)) for p in pieces for row in _tuples(context, p, x, value))


def _values_ruled_out(context: HeuristicContext, x: SolverVariable, value: int) -> int:
    """Those that forward checking would remove."""
    ruled_out = set()
    for piece in context.pieces[x.index]:
        others = (y.index for y in piece.variables if y.index != x.index)
        future = [index for index in others if context.is_open(context.variables[index])]
        if len(future) != 1:
            continue
        for row in _tuples(context, piece, x, value):
            if not piece.value(row):
                ruled_out.add((future[0], row[future[0]]))
    return len(ruled_out)


VALUE_ORDERS = {
    "min": ValueOrder("smallest first", _ascending),
    "max": ValueOrder("largest first", _descending),
    "middle": ValueOrder("from the median outwards", _from_the_middle),
    "ends": ValueOrder("from the ends inwards, the median last", _from_the_ends),
    "centre": ValueOrder("nearest to halfway between the bounds", _from_the_centre),
    "random": ValueOrder("at random", _shuffled, learns=True),
    "supports": ValueOrder("most allowed tuples first", _lowest(_supports_negated)),
    "least-constraining": ValueOrder("rules out the fewest values", _lowest(_values_ruled_out)),
    "cheapest": ValueOrder("lowest cost in the model's hint", _lowest(cost)),
    "best": ValueOrder("its value in the best solution so far", _best_known_first, learns=True),
    ANNOTATED: ValueOrder(BY_PHASE, _ascending, learns=True),
}
