"""Shaw's large neighbourhood search: freeze most of the best solution, and search the rest."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import count

from cpviz.engine.run_context import RunContext
from cpviz.engine.search import depth_first
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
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
  freeze the incumbent, but for a fragment        @freeze
  explore(), up to the failure limit              @cutoff @failure limit"""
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


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    run, options = searcher.run, searcher.run.options
    _round(searcher, replace(request, ends_at_a_solution=True), "first solution")
    has_an_end = options.time_limit or options.node_limit
    rounds = options.rounds or (None if has_an_end else DEFAULT_ROUNDS)
    schedule = Schedule(run.model)
    for number in count(1):
        best = run.solutions.last
        if best is None:
            break
        _stop_if_unbeatable(run)
        frozen = _frozen_values(run, schedule, best)
        run.solver.stats.restarts += 1
        this_round = replace(request, frozen=frozen, failure_limit=options.failure_limit)
        _round(searcher, this_round, f"round {number}")
        if number == rounds:
            raise Stop("last round")
    return False


def _stop_if_unbeatable(run: RunContext) -> None:
    if objective := run.model.objective:
        low, high = objective.expression.bounds(declared)
        if run.solutions.best == (high if objective.maximize else low):
            raise Stop("best conceivable value")


def _round(searcher: TreeSearcher, request: TreeRequest, title: str) -> None:
    with searcher.iteration(title), suppress(Restart):
        searcher.search_tree(depth_first.explore, request)


def _frozen_values(run: RunContext, schedule: Schedule, best: Values) -> dict[int, int]:
    if freeze := _OF_A_SCHEDULE.get(run.options.fragment):
        return freeze(run, schedule, best)
    free = {x.index for x in _fragment(run, best)}
    return {x.index: best[x.index] for x in _decision_variables(run.model) if x.index not in free}


def _decision_variables(model: Model) -> list[Variable]:
    """Freezing the objective's own variable would leave nothing to gain."""
    goal = model.objective.expression if model.objective else None
    return [x for x in model.search_first or model.variables if x is not goal]


def _fragment(run: RunContext, best: Values) -> list[Variable]:
    model, random = run.model, run.random
    if run.options.fragment == "custom" and model.relaxer:
        answer = model.relaxer(lambda x: best[x.index], random)
        free = list(answer) if isinstance(answer, Iterable) else [answer]
        if not all(isinstance(x, Variable) for x in free):
            raise ModelError(f"A fragment is a list of the variables to set free, not {answer!r}.")
        return free
    candidates = _decision_variables(model)
    size = max(2, round(len(candidates) * run.options.relax / 100))
    return random.sample(candidates, min(size, len(candidates)))
