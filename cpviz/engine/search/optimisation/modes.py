"""The ways to reach an optimum: in one tree, or by a series of questions "can it be this good?".

They work on costs: the objective, negated if it is maximised, so that less is better. A mode that
would cross a huge range of costs in small steps halves what is left of it instead.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from cpviz.engine import root
from cpviz.engine.run_context import RunContext
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.signals import Restart
from cpviz.model.domain import Range

# Searches the tree from its root, and says whether it has seen all of it.
Search = Callable[[TreeRequest], bool]

# Progress is judged after so many refuted targets, or so many solutions.
TARGETS_BEFORE_HALVING, SOLUTIONS_BEFORE_HALVING = 100, 1000
# It is too slow if more than these could be left. A target costs a whole search.
MAX_TARGETS_LEFT, MAX_SOLUTIONS_LEFT = 5000, 50_000


class Mode(NamedTuple):
    summary: str
    optimise: Callable[[TreeSearcher, Search], bool]
    pseudo_code: str = ""


class _Progress:
    """Watches how much the solutions improve, to tell when that is too little."""

    def __init__(self, run: RunContext) -> None:
        self._run = run
        self._costs: list[int] = []
        self.is_too_slow = False

    @cached_property
    def least_cost(self) -> int:
        costs = _costs_at_the_root(self._run)
        assert costs, "there is a solution, so the root does not fail"
        low, _ = costs
        return low

    def after_solution(self) -> bool:
        """Says whether the tree should end here."""
        solutions, costs = self._run.solutions, self._costs
        if solutions.best is None:
            return False
        costs.append(solutions.sign * solutions.best)
        if len(costs) == SOLUTIONS_BEFORE_HALVING:
            gained, left = costs[0] - costs[-1], costs[-1] - self.least_cost
            self.is_too_slow = left * len(costs) > gained * MAX_SOLUTIONS_LEFT
            costs.clear()
        return self.is_too_slow


def _branch_and_bound(searcher: TreeSearcher, search: Search) -> bool:
    progress = _Progress(searcher.run)
    # Only slow progress ends this tree early.
    with suppress(Restart):
        return search(TreeRequest(after_solution=progress.after_solution))
    high = _greatest_cost_wanted(searcher.run)
    return _halve_the_rest(searcher, search, progress.least_cost, high)


def _destructive_upper_bound(searcher: TreeSearcher, search: Search) -> bool:
    progress = _Progress(searcher.run)
    while _is_reachable(searcher, search, progress.after_solution):
        if progress.is_too_slow:
            high = _greatest_cost_wanted(searcher.run)
            return _halve_the_rest(searcher, search, progress.least_cost, high)
        searcher.run.solver.stats.restarts += 1
    return True


def _destructive_lower_bound(searcher: TreeSearcher, search: Search) -> bool:
    if not (costs := _costs_in_doubt(searcher.run)):
        return search(TreeRequest())
    low, high = costs
    first = low
    while True:
        low, high = _try_for(searcher, search, low, low, high)
        if low > high:
            return _break_ties(searcher, search)
        if low - first == TARGETS_BEFORE_HALVING and high - low > MAX_TARGETS_LEFT:
            return _halve_the_rest(searcher, search, low, high)
        searcher.run.solver.stats.restarts += 1


def _dichotomic(searcher: TreeSearcher, search: Search) -> bool:
    costs = _costs_in_doubt(searcher.run)
    return _halve(searcher, search, *costs) if costs else search(TreeRequest())


def _halve(searcher: TreeSearcher, search: Search, low: int, high: int) -> bool:
    while True:
        low, high = _try_for(searcher, search, (low + high) // 2, low, high)
        if low > high:
            return _break_ties(searcher, search)
        searcher.run.solver.stats.restarts += 1


def _halve_the_rest(searcher: TreeSearcher, search: Search, low: int, high: int) -> bool:
    searcher.run.solver.stats.restarts += 1
    with searcher.iteration("halving the range, as small steps would take too long"):
        return _halve(searcher, search, low, high)


def _try_for(searcher: TreeSearcher, search: Search, target: int, low: int, high: int) -> Range:
    """Asks for a cost of `target` or less. Gives the costs that are then still in doubt."""
    solutions = searcher.run.solutions
    solutions.try_for(solutions.sign * target)
    if _is_reachable(searcher, search):
        return low, _greatest_cost_wanted(searcher.run)
    solutions.prove(solutions.sign * (target + 1))
    return target + 1, high


def _break_ties(searcher: TreeSearcher, search: Search) -> bool:
    """The best objective is known. If that is a rounded number, a better solution may share it."""
    if searcher.run.solutions.exact and searcher.run.solutions.best is not None:
        searcher.run.solutions.demand_better()
        searcher.run.solver.stats.restarts += 1
        while _is_reachable(searcher, search):
            searcher.run.solver.stats.restarts += 1
    return True


def _greatest_cost_wanted(run: RunContext) -> int:
    assert run.solutions.best is not None
    return run.solutions.sign * run.solutions.best - 1


def _costs_at_the_root(run: RunContext) -> Range | None:
    if (span := root.objective_range(run.inference)) is None:
        return None
    low, high = sorted(run.solutions.sign * end for end in span)
    return low, high


def _costs_in_doubt(run: RunContext) -> Range | None:
    """Before any search. None if there are none; else the least is recorded as proved."""
    solutions = run.solutions
    if (costs := _costs_at_the_root(run)) is None:
        return None
    low, high = costs
    if solutions.bound is not None:
        high = min(high, solutions.sign * solutions.bound)
    if low > high:
        return None
    solutions.prove(solutions.sign * low)
    return low, high


def _is_reachable(
    searcher: TreeSearcher, search: Search, after_solution: Callable[[], bool] | None = None
) -> bool:
    """Whether some solution reaches the bound. The search ends at the first that does."""
    try:
        with searcher.iteration(searcher.run.solutions.demand):
            search(TreeRequest(ends_at_a_solution=True, after_solution=after_solution))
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
  search for one solution
  impose the bound: beat the incumbent            @bound
""",
    ),
    "lower": Mode(
        "from the best conceivable value, until one is reached",
        _destructive_lower_bound,
        """
for each target, best conceivable first:
  impose the bound: reach the target              @bound
  search for one solution                         @iteration
  if there is one: it is optimal
  else: the target is out of reach                @proved
""",
    ),
    "dichotomic": Mode(
        "halve the range of values that are in doubt",
        _dichotomic,
        """
while some objective values are in doubt:
  impose the bound: reach the middle one          @bound
  search for one solution                         @iteration
  if there is one: only better values matter
  else: the better half is out of reach           @proved
""",
    ),
}
