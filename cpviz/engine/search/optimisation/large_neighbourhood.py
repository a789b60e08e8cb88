"""Shaw's large neighbourhood search: freeze most of the best solution, and search the rest."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import count

from cpviz.engine.search import depth_first
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.optimisation.schedule_fragments import around_a_window, around_machines
from cpviz.engine.signals import Restart, Stop
from cpviz.engine.solutions import Values
from cpviz.errors import ModelError
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.expressions import Variable, declared
from cpviz.model.model import Model

PSEUDO_CODE = (
    """
find a first solution; then, round after round:   @iteration
  pick a fragment; freeze all else as in the best @freeze
  explore(), up to the failure limit              @cutoff @failure limit
  accept each better solution as the best         @bound"""
    + depth_first.PSEUDO_CODE
)

FRAGMENTS = {
    "random": "a random share of the variables",
    "window": "the tasks of one stretch of time",
    "machine": "the order on some machines",
    "custom": "the model's own function",
}
DEFAULT_ROUNDS = 30
_OF_A_SCHEDULE = {"window": around_a_window, "machine": around_machines}


def search(tree: SearchContext) -> bool:
    options = tree.options
    tree.ends_at_a_solution = True
    _round(tree, "first solution")
    tree.ends_at_a_solution, tree.failure_limit = False, options.failure_limit
    has_an_end = options.time_limit or options.node_limit
    rounds = options.rounds or (None if has_an_end else DEFAULT_ROUNDS)
    schedule = Schedule(tree.inference.model)
    for number in count(1):
        if (best := tree.solutions.last) is None:
            break
        _stop_if_unbeatable(tree)
        if freeze := _OF_A_SCHEDULE.get(options.fragment):
            tree.frozen = freeze(tree, schedule, best)
        else:
            free = {x.index for x in _fragment(tree, best)}
            candidates = _decision_variables(tree.inference.model)
            tree.frozen = {x.index: best[x.index] for x in candidates if x.index not in free}
        tree.solver.stats.restarts += 1
        _round(tree, f"round {number}")
        if number == rounds:
            raise Stop("last round")
    return False


def _stop_if_unbeatable(tree: SearchContext) -> None:
    if (goal := tree.inference.model.objective) and tree.solutions.best == goal.expression.bounds(
        declared
    )[goal.maximize]:
        raise Stop("best conceivable value")


def _round(tree: SearchContext, title: str) -> None:
    with tree.iteration(title), suppress(Restart):
        tree.search(depth_first.explore(tree))


def _decision_variables(model: Model) -> list[Variable]:
    """Freezing the objective's own variable would leave nothing to gain."""
    goal = model.objective and model.objective.expression
    return [x for x in model.search_first or model.variables if x is not goal]


def _fragment(tree: SearchContext, best: Values) -> list[Variable]:
    model, random = tree.inference.model, tree.brancher.known.random
    if tree.options.fragment == "custom" and model.relaxer:
        answer = model.relaxer(lambda x: best[x.index], random)
        free = list(answer) if isinstance(answer, Iterable) else [answer]
        if not all(isinstance(x, Variable) for x in free):
            raise ModelError(f"A fragment is a list of the variables to set free, not {answer!r}.")
        return free
    candidates = _decision_variables(model)
    size = max(2, round(len(candidates) * tree.options.relax / 100))
    return random.sample(candidates, min(size, len(candidates)))
