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
Ratio = tuple[int, int]


class VariableOrder(NamedTuple):
    summary: str
    # With none, all variables tie.
    score: Callable[[HeuristicContext, SolverVariable], Ratio] | None = None
    highest_wins: bool = False
    # Depends on more than the path to the node.
    learns: bool = False


def _degree(context: HeuristicContext, x: SolverVariable) -> int:
    return len(context.neighbours[x.index])


def _size_then_degree(context: HeuristicContext, x: SolverVariable) -> Ratio:
    """The size, plus a fraction that shrinks as the degree grows."""
    parts = _degree(context, x) + 2
    return x.size * parts + 1, parts


def _weighted_degree(context: HeuristicContext, x: SolverVariable) -> int:
    """Boussemart et al.: only constraints with another open variable count."""
    return sum(
        context.weights[constraint]
        for constraint, scope in context.neighbours[x.index]
        if any(i != x.index and context.is_open(context.variables[i]) for i in scope)
    )


def _ties_to_the_past(context: HeuristicContext, x: SolverVariable) -> int:
    return sum(
        not all(context.is_open(context.variables[i]) for i in scope)
        for _, scope in context.neighbours[x.index]
    )


def _regret(context: HeuristicContext, x: SolverVariable) -> int:
    costs = nsmallest(2, (cost(context, x, value) for value in islice(x, MAX_RANKED)))
    return costs[-1] - costs[0]


VARIABLE_ORDERS = {
    "input": VariableOrder("in the model's order"),
    "dom": VariableOrder("fewest values left", lambda c, x: (x.size, 1)),
    "max-dom": VariableOrder("most values left", lambda c, x: (x.size, 1), highest_wins=True),
    "dom+deg": VariableOrder("fewest values, then most constraints", _size_then_degree),
    "deg": VariableOrder("most constraints", lambda c, x: (_degree(c, x), 1), highest_wins=True),
    "dom/deg": VariableOrder(
        "fewest values for each constraint", lambda c, x: (x.size, _degree(c, x))
    ),
    "wdeg": VariableOrder(
        "most constraints, weighted by their failures",
        lambda c, x: (_weighted_degree(c, x), 1),
        highest_wins=True,
        learns=True,
    ),
    "dom/wdeg": VariableOrder(
        "fewest values for each unit of weight",
        lambda c, x: (x.size, _weighted_degree(c, x)),
        learns=True,
    ),
    "past": VariableOrder(
        "most constraints to past variables",
        lambda c, x: (_ties_to_the_past(c, x), 1),
        highest_wins=True,
    ),
    "smallest": VariableOrder("smallest lower bound", lambda c, x: (x.min, 1)),
    "largest": VariableOrder("largest upper bound", lambda c, x: (x.max, 1), highest_wins=True),
    "max-regret": VariableOrder(
        "widest gap between its two cheapest values",
        lambda c, x: (_regret(c, x), 1),
        highest_wins=True,
    ),
    "random": VariableOrder("at random", learns=True),
    ANNOTATED: VariableOrder(BY_PHASE, learns=True),
}

TIES = {"first": "the first in the model's order", "random": "one at random"}
