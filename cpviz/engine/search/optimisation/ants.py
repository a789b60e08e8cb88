"""Ants that propagate, and then a complete search (Khichane, Albert and Solnon, 2010)."""

from collections.abc import Callable, Sequence
from functools import partial

from cpviz.engine.heuristics.value_orders import MAX_RANKED, Preference
from cpviz.engine.local.core.pheromones import Pheromones
from cpviz.engine.search import depth_first
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.variable import SolverVariable
from cpviz.trace import tables

PSEUDO_CODE = (
    """
for each round, each ant goes down one path:      @iteration
  drawing each value by its pheromone             @cutoff
  the best ant of the round lays pheromone        @pheromones
then explore(), strongest pheromone first,
  with the best ant as the bound                  @bound"""
    + depth_first.PSEUDO_CODE
)

# How well an ant has done, less being better: by the variables left open, then by its objective.
# Then the values that it has found.
Trail = tuple[tuple[int, int], list[tuple[int, int]]]


def search(tree: SearchContext) -> bool:
    pheromones, random = Pheromones(tree.options.evaporation), tree.brancher.known.random

    def by_lot(x: SolverVariable, rank: int, value: int) -> float:
        """The least of these wins with odds that go with pheromone / (1 + rank)²."""
        return random.expovariate(pheromones.on(x.index, value) / (1 + rank) ** 2)

    # Under the bound nearly every ant would fail, and leave nothing to learn from.
    tree.tests_the_bound_last = True
    tree.brancher.reorder = partial(_ordered, by_lot)
    for number in range(1, (tree.options.rounds or 0) + 1):
        trails = [_send_an_ant(tree, f"ant {number}.{n + 1}") for n in range(tree.options.ants)]
        if None in trails:
            break
        pheromones.update(min(filter(None, trails))[1])
        tree.solver.data(tables.PHEROMONES, 0, pheromones.row())
    tree.tests_the_bound_last = False
    tree.brancher.reorder = partial(_ordered, lambda x, _, value: -pheromones.on(x.index, value))
    with tree.iteration("complete search"):
        return depth_first.search(tree)


def _send_an_ant(tree: SearchContext, title: str) -> Trail | None:
    """None if even the root fails."""
    with tree.iteration(title):
        trail = tree.search(_go_down(tree))
    tree.solver.stats.restarts += 1
    return trail


def _go_down(tree: SearchContext) -> Recursive[Trail]:
    if (choice := tree.branch()) is None:
        return _trail(tree)
    reached, tree.refused = _trail(tree), ()
    if tree.enter(choice[0]):
        reached = yield _go_down(tree)
    elif tree.refused:
        reached = _trail(tree, tree.refused)
    tree.leave()
    tree.cut_off("an ant never turns back")
    return reached


def _trail(tree: SearchContext, values: Sequence[int] = ()) -> Trail:
    model = tree.inference.model
    variables = tree.solver.variables[: len(model.variables)]
    found = dict(enumerate(values)) or {x.index: x.min for x in variables if x.is_fixed}
    left_open, goal = len(variables) - len(found), model.objective
    cost = tree.solutions.sign * goal.expression.value(found) if goal and not left_open else 0
    return (left_open, cost), list(found.items())


def _ordered(
    key: Callable[[SolverVariable, int, int], float], x: SolverVariable, usual: Preference
) -> Preference:
    """Of a wide domain, only the values that the usual order puts first change places."""
    ranked = enumerate(map(usual, range(min(x.size, MAX_RANKED))))
    first = [value for _, value in sorted(ranked, key=lambda pair: key(x, *pair))]
    return lambda rank: first[rank] if rank < len(first) else usual(rank)
