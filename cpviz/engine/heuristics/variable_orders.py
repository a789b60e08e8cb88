"""Which variable to branch on next."""

from collections.abc import Callable
from heapq import nsmallest
from itertools import islice
from typing import NamedTuple

from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.engine.heuristics.value_orders import MAX_RANKED, cost
from cpviz.engine.variable import SolverVariable
from cpviz.model.hints.flattening import ANNOTATED, BY_PHASE

# A numerator and a denominator, so that the trace can show both.
Score = tuple[int, int]


class VariableOrder(NamedTuple):
    summary: str
    # With none, all variables tie.
    score: Callable[[HeuristicContext, SolverVariable], Score] | None = None
    highest_wins: bool = False
    # Depends on more than the path to the node.
    learns: bool = False


def _degree(known: HeuristicContext, x: SolverVariable) -> int:
    return len(known.neighbours[x.index])


def _size_then_degree(known: HeuristicContext, x: SolverVariable) -> Score:
    """The size, plus a fraction that shrinks as the degree grows."""
    parts = _degree(known, x) + 2
    return x.size * parts + 1, parts


def _weighted_degree(known: HeuristicContext, x: SolverVariable) -> int:
    """Boussemart et al.: only constraints with another open variable count."""
    return sum(
        known.weights[constraint]
        for constraint, scope in known.neighbours[x.index]
        if any(i != x.index and known.is_open(known.variables[i]) for i in scope)
    )


def _ties_to_the_past(known: HeuristicContext, x: SolverVariable) -> int:
    return sum(
        not all(known.is_open(known.variables[i]) for i in scope)
        for _, scope in known.neighbours[x.index]
    )


def _regret(known: HeuristicContext, x: SolverVariable) -> int:
    costs = nsmallest(2, (cost(known, x, value) for value in islice(x, MAX_RANKED)))
    return costs[-1] - costs[0]


VARIABLE_ORDERS = {
    "input": VariableOrder("in the model's order"),
    "dom": VariableOrder("fewest values left", lambda k, x: (x.size, 1)),
    "max-dom": VariableOrder("most values left", lambda k, x: (x.size, 1), highest_wins=True),
    "dom+deg": VariableOrder("fewest values, then most constraints", _size_then_degree),
    "deg": VariableOrder("most constraints", lambda k, x: (_degree(k, x), 1), highest_wins=True),
    "dom/deg": VariableOrder(
        "fewest values for each constraint", lambda k, x: (x.size, _degree(k, x))
    ),
    "wdeg": VariableOrder(
        "most constraints, weighted by their failures",
        lambda k, x: (_weighted_degree(k, x), 1),
        highest_wins=True,
        learns=True,
    ),
    "dom/wdeg": VariableOrder(
        "fewest values for each unit of weight",
        lambda k, x: (x.size, _weighted_degree(k, x)),
        learns=True,
    ),
    "past": VariableOrder(
        "most constraints to past variables",
        lambda k, x: (_ties_to_the_past(k, x), 1),
        highest_wins=True,
    ),
    "smallest": VariableOrder("smallest lower bound", lambda k, x: (x.min, 1)),
    "largest": VariableOrder("largest upper bound", lambda k, x: (x.max, 1), highest_wins=True),
    "max-regret": VariableOrder(
        "widest gap between its two cheapest values",
        lambda k, x: (_regret(k, x), 1),
        highest_wins=True,
    ),
    "random": VariableOrder("at random", learns=True),
    ANNOTATED: VariableOrder(BY_PHASE, learns=True),
}

TIES = {"first": "the first in the model's order", "random": "one at random"}
