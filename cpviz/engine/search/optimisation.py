"""The ways to reach an optimum: in one tree, or by a series of questions "can it be this good?"."""

from collections.abc import Callable
from typing import NamedTuple

from cpviz.engine import root
from cpviz.engine.search.tree import Tree
from cpviz.engine.signals import Abandon, Stop

# Searches the tree from its root, and says whether it has seen all of it.
Search = Callable[[], bool]


class Mode(NamedTuple):
    summary: str
    optimise: Callable[[Tree, Search], bool]
    pseudo_code: str = ""


def _branch_and_bound(tree: Tree, search: Search) -> bool:
    return search()


def _destructive_upper_bound(tree: Tree, search: Search) -> bool:
    while _is_reachable(tree, search):
        tree.solver.stats.restarts += 1
    return True


def _narrowing(next_target: Callable[[int, int], int]) -> Callable[[Tree, Search], bool]:
    """Works on costs: the objective, negated if it is maximised, so that less is better."""

    def optimise(tree: Tree, search: Search) -> bool:
        solutions, sign = tree.solutions, tree.solutions.sign
        span = root.objective_range(tree.inference)
        if span is None:
            return search()
        low, high = sorted(sign * end for end in span)
        if solutions.bound is not None:
            high = min(high, sign * solutions.bound)
        if low > high:
            return search()
        solutions.prove(sign * low)
        while True:
            target = next_target(low, high)
            solutions.try_for(sign * target)
            if _is_reachable(tree, search) and solutions.best is not None:
                high = sign * solutions.best - 1
            else:
                low = target + 1
                solutions.prove(sign * low)
            if low > high:
                return True
            tree.solver.stats.restarts += 1

    return optimise


def _is_reachable(tree: Tree, search: Search) -> bool:
    """Whether some solution reaches the bound. The search ends at the first that does."""
    tree.ends_at_a_solution = True
    try:
        with tree.iteration(tree.solutions.demand):
            search()
    except Abandon:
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
        _narrowing(lambda low, high: low),
        """
for each target, from the best conceivable on:    @bound
  search for one solution that reaches it         @iteration
  if there is one: it is optimal
  else: the target is proved out of reach         @proved
""",
    ),
    "dichotomic": Mode(
        "halve the range of values that are in doubt",
        _narrowing(lambda low, high: (low + high) // 2),
        """
while values are in doubt: aim at the middle one  @bound
  search for one solution that reaches it         @iteration
  if there is one: only better values matter
  else: the better half is proved out of reach    @proved
""",
    ),
}


def optimise(tree: Tree, search: Search) -> bool:
    options, solutions = tree.options, tree.solutions
    if options.initial_bound is not None:
        solutions.try_for(options.initial_bound)
    is_complete = MODES[options.optimize].optimise(tree, search)
    if options.initial_bound is not None and solutions.last is None:
        # Worse solutions may well exist, so this is no proof that there is none.
        raise Stop("initial bound")
    return is_complete
