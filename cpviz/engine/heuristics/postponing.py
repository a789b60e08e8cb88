"""Schedule or postpone: start the earliest task now, or leave it until its earliest start moves.

This passes over schedules in which a task could start earlier with nothing else moved. That is
only sound where starting earlier can never hurt, which `Schedule.unshiftable` decides.
"""

from cpviz.engine.heuristics.choice import Choice, Decision
from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.engine.signals import Failure
from cpviz.engine.state.reversible import ReversibleInt
from cpviz.engine.variable import SolverVariable
from cpviz.model.analysis.schedule import Schedule
from cpviz.trace import codes
from cpviz.trace.records.notes import PostponedInVain


class Postponing:
    """Chooses the task to start, and remembers along the path which tasks are postponed."""

    def __init__(self, context: HeuristicContext) -> None:
        self._solver = context.solver
        self._starts = [context.variables[index] for index in Schedule(context.model).task_of]
        # For each task, the earliest start at which it was last postponed.
        self._postponed_at = {
            x.index: ReversibleInt(context.solver.state, x.min - 1) for x in self._starts
        }

    def choose(self) -> Choice | None:
        if (x := self._earliest()) is None:
            return None
        return Choice.of([(x.index, codes.EQUAL, x.min), (x.index, codes.POSTPONED, x.min)])

    def after_inference(self, decision: Decision) -> None:
        """Fails a node at which a postponed task has missed its chance."""
        if decision.relation == codes.POSTPONED:
            self._postponed_at[decision.variable].set(decision.value)
        earliest = self._earliest()
        for x in filter(self._is_postponed, self._starts):
            if x.is_fixed or earliest is None or x.max < earliest.min:
                self._solver.cause = codes.BY_DECISION
                self._solver.record_note(PostponedInVain(x.index, x.min), codes.BY_DECISION)
                raise Failure(x.index)

    def _is_postponed(self, x: SolverVariable) -> bool:
        return x.min == self._postponed_at[x.index].value

    def _earliest(self) -> SolverVariable | None:
        selectable = (x for x in self._starts if not x.is_fixed and not self._is_postponed(x))
        return min(selectable, key=lambda x: (x.min, x.max), default=None)
