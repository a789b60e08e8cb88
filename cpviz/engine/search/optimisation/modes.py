"""The ways to reach an optimum: in one tree, or by a series of questions "can it be this good?".

They work on costs: the objective, negated if it is maximised, so that less is better. A mode that
would walk a huge range of costs in small steps halves what is left of it instead.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from cpviz.engine import root
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.signals import Restart, Stop
from cpviz.model.domain import Range

# Searches the tree from its root, and says whether it has seen all of it.
Search = Callable[[], bool]

# The pace is judged after so many refuted targets, or so many solutions.
TARGETS_BEFORE_HALVING, SOLUTIONS_BEFORE_HALVING = 100, 1000
# It is too slow if more than these could be left. A target costs a whole search.
MAX_TARGETS_LEFT, MAX_SOLUTIONS_LEFT = 5000, 50_000


class Mode(NamedTuple):
    summary: str
    optimise: Callable[[SearchContext, Search], bool]
    pseudo_code: str = ""


class _Pace:
    """Watches how much the solutions improve, and ends the tree once that is too little."""

    def __init__(self, tree: SearchContext) -> None:
        self._tree = tree
        self._costs: list[int] = []
        self.is_too_slow = False

    @cached_property
    def least_cost(self) -> int:
        costs = _costs_at_the_root(self._tree)
        assert costs, "there is a solution, so the root does not fail"
        return costs[0]

    def after_solution(self) -> None:
        solutions, costs = self._tree.solutions, self._costs
        if solutions.best is None or self.is_too_slow:
            return
        costs.append(solutions.sign * solutions.best)
        if len(costs) == SOLUTIONS_BEFORE_HALVING:
            gained, left = costs[0] - costs[-1], costs[-1] - self.least_cost
            if left * len(costs) > gained * MAX_SOLUTIONS_LEFT:
                self.is_too_slow = self._tree.ends_at_a_solution = True
            costs.clear()


def _branch_and_bound(tree: SearchContext, search: Search) -> bool:
    pace = _Pace(tree)
    tree.after_solution = pace.after_solution
    # Only the pace ends this tree early.
    with suppress(Restart):
        return search()
    return _halve_the_rest(tree, search, pace.least_cost, _greatest_cost_wanted(tree))


def _destructive_upper_bound(tree: SearchContext, search: Search) -> bool:
    pace = _Pace(tree)
    tree.after_solution = pace.after_solution
    while _is_reachable(tree, search):
        if pace.is_too_slow:
            return _halve_the_rest(tree, search, pace.least_cost, _greatest_cost_wanted(tree))
        tree.solver.stats.restarts += 1
    return True


def _destructive_lower_bound(tree: SearchContext, search: Search) -> bool:
    if not (costs := _costs_in_doubt(tree)):
        return search()
    low, high = first, _ = costs
    while True:
        low, high = _try_for(tree, search, low, low, high)
        if low > high:
            return _break_ties(tree, search)
        if low - first == TARGETS_BEFORE_HALVING and high - low > MAX_TARGETS_LEFT:
            return _halve_the_rest(tree, search, low, high)
        tree.solver.stats.restarts += 1


def _dichotomic(tree: SearchContext, search: Search) -> bool:
    costs = _costs_in_doubt(tree)
    return _halve(tree, search, *costs) if costs else search()


def _halve(tree: SearchContext, search: Search, low: int, high: int) -> bool:
    while True:
        low, high = _try_for(tree, search, (low + high) // 2, low, high)
        if low > high:
            return _break_ties(tree, search)
        tree.solver.stats.restarts += 1


def _halve_the_rest(tree: SearchContext, search: Search, low: int, high: int) -> bool:
    tree.solver.stats.restarts += 1
    with tree.iteration("halving the range, as small steps would take too long"):
        return _halve(tree, search, low, high)


def _try_for(tree: SearchContext, search: Search, target: int, low: int, high: int) -> Range:
    """Asks for a cost of `target` or less. Gives the costs that are then still in doubt."""
    solutions = tree.solutions
    solutions.try_for(solutions.sign * target)
    if _is_reachable(tree, search):
        return low, _greatest_cost_wanted(tree)
    solutions.prove(solutions.sign * (target + 1))
    return target + 1, high


def _break_ties(tree: SearchContext, search: Search) -> bool:
    """The best objective is known. If that is a rounded number, a better solution may share it."""
    if tree.solutions.exact and tree.solutions.best is not None:
        tree.solutions.demand_better()
        tree.solver.stats.restarts += 1
        while _is_reachable(tree, search):
            tree.solver.stats.restarts += 1
    return True


def _greatest_cost_wanted(tree: SearchContext) -> int:
    assert tree.solutions.best is not None
    return tree.solutions.sign * tree.solutions.best - 1


def _costs_at_the_root(tree: SearchContext) -> Range | None:
    if (span := root.objective_range(tree.inference)) is None:
        return None
    low, high = sorted(tree.solutions.sign * end for end in span)
    return low, high


def _costs_in_doubt(tree: SearchContext) -> Range | None:
    """Before any search. None if there are none; else the least is recorded as proved."""
    solutions = tree.solutions
    if (costs := _costs_at_the_root(tree)) is None:
        return None
    low, high = costs
    if solutions.bound is not None:
        high = min(high, solutions.sign * solutions.bound)
    if low > high:
        return None
    solutions.prove(solutions.sign * low)
    return low, high


def _is_reachable(tree: SearchContext, search: Search) -> bool:
    """Whether some solution reaches the bound. The search ends at the first that does."""
    tree.ends_at_a_solution = True
    try:
        with tree.iteration(tree.solutions.demand):
            search()
    except Restart:
        return True
    return False


MODES = {
    "bnb": Mode("branch and bound, in one tree", _branch_and_bound),
    "restart": Mode(
        "start again after each solution",
        _destructive_upper_bound,
        """
repeat, until a search finds nothing:             @iteration
  search for one solution; then demand better     @bound
""",
    ),
    "lower": Mode(
        "from the best conceivable value, until one is reached",
        _destructive_lower_bound,
        """
for each target, from the best conceivable on:    @bound
  search for one solution that reaches it         @iteration
  if there is one: it is optimal
  else: the target is proved out of reach         @proved
""",
    ),
    "dichotomic": Mode(
        "halve the range of values that are in doubt",
        _dichotomic,
        """
while values are in doubt: aim at the middle one  @bound
  search for one solution that reaches it         @iteration
  if there is one: only better values matter
  else: the better half is proved out of reach    @proved
""",
    ),
}


def optimise(tree: SearchContext, search: Search, can_refute: bool) -> bool:
    """`can_refute` says whether a search that finds nothing proves that there is nothing."""
    options, solutions = tree.options, tree.solutions
    if options.initial_bound is not None:
        solutions.try_for(options.initial_bound)
    is_complete = MODES[options.optimize].optimise(tree, search) if can_refute else search()
    if options.initial_bound is not None and solutions.last is None:
        # Worse solutions may well exist, so this is no proof that there is none.
        raise Stop("initial bound")
    return is_complete
