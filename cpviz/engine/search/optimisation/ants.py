"""Ants that propagate, and then a complete search (Khichane, Albert and Solnon, 2010)."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from cpviz.engine.heuristics.value_orders import MAX_RANKED, Preference
from cpviz.engine.local.core.pheromones import Pheromones
from cpviz.engine.run_context import RunContext
from cpviz.engine.search import depth_first
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.variable import SolverVariable

PSEUDO_CODE = (
    """
for each round, each ant goes down one path:      @iteration
  drawing each value by its pheromone             @cutoff
  the best ant of the round lays pheromone        @pheromones
then explore(), strongest pheromone first"""
    + depth_first.PSEUDO_CODE
)


class _AntResult(NamedTuple):
    """How far an ant has got. The least of these is the best."""

    left_open: int
    # The objective, negated if it is maximised. 0 unless all variables have a value.
    cost: int
    # Each variable that has a value, with that value.
    assignment: list[tuple[int, int]]


class _Ant:
    """Goes down one path of a tree, and never backtracks."""

    def __init__(self, run: RunContext) -> None:
        self._run = run
        self._variables = run.solver.variables[: len(run.model.variables)]
        # The values at the latest node, if it has fixed every variable.
        self._complete: list[int] = []

    def test_bound(self) -> None:
        """Only at the end: under the bound nearly every ant would fail, and teach nothing."""
        if all(x.is_fixed for x in self._variables):
            self._complete = [x.min for x in self._variables]
            self._run.inference.impose(self._run.solutions.bound)

    def go_down(self, context: SearchContext) -> Recursive[_AntResult]:
        choice = context.branch()
        reached = self._result({x.index: x.min for x in self._variables if x.is_fixed})
        if choice is None:
            return reached
        self._complete = []
        if context.enter(choice[0]):
            reached = yield self.go_down(context)
        elif self._complete:
            # A full assignment that only misses the bound.
            reached = self._result(dict(enumerate(self._complete)))
        context.leave()
        context.cut_off("an ant never turns back")
        return reached

    def _result(self, values: dict[int, int]) -> _AntResult:
        left_open, objective = len(self._variables) - len(values), self._run.model.objective
        cost = 0
        if objective and not left_open:
            cost = self._run.solutions.sign * objective.expression.value(values)
        return _AntResult(left_open, cost, list(values.items()))


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    run = searcher.run
    pheromones = Pheromones(run.options.evaporation)

    def at_random(x: SolverVariable, rank: int, value: int) -> float:
        """The least of these wins, with odds in proportion to pheromone / (1 + rank)²."""
        return run.random.expovariate(pheromones.on(x.index, value) / (1 + rank) ** 2)

    def strongest_first(x: SolverVariable, rank: int, value: int) -> float:
        return -pheromones.on(x.index, value)

    for_an_ant = replace(request, reorder_values=partial(_ordered, at_random))
    for number in range(1, (run.options.rounds or 0) + 1):
        titles = [f"ant {number}.{n + 1}" for n in range(run.options.ants)]
        results = [_send_an_ant(searcher, for_an_ant, title) for title in titles]
        if None in results:
            break
        best = min(result for result in results if result is not None)
        pheromones.update(best.assignment)
        run.solver.record_row(pheromones.row())
    with searcher.iteration("complete search"):
        reorder = partial(_ordered, strongest_first)
        return depth_first.search(searcher, replace(request, reorder_values=reorder))


def _send_an_ant(searcher: TreeSearcher, request: TreeRequest, title: str) -> _AntResult | None:
    """None if even the root fails."""
    ant = _Ant(searcher.run)
    with searcher.iteration(title):
        result = searcher.search_tree(ant.go_down, replace(request, test_bound=ant.test_bound))
    searcher.run.solver.stats.restarts += 1
    return result.value


def _ordered(
    key: Callable[[SolverVariable, int, int], float], x: SolverVariable, usual: Preference
) -> Preference:
    """Of a wide domain, only the values that the usual order puts first change places."""
    ranked = enumerate(map(usual, range(min(x.size, MAX_RANKED))))
    first = [value for _, value in sorted(ranked, key=lambda pair: key(x, *pair))]
    return lambda rank: first[rank] if rank < len(first) else usual(rank)
