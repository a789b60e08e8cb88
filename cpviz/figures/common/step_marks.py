"""What the pictures mark for one step. It is read from the record that also gives the caption."""

from collections.abc import Mapping
from functools import cached_property

from cpviz.model.domain import Domain
from cpviz.replay.meaning.backtracking import DeadEnd, Jump, Trial, TriedValue
from cpviz.replay.meaning.propagation import CallFails, DomainKept, StateRestored
from cpviz.replay.meaning.search import NodeBranches, NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.presenters.tree_search import turning_back
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.reader import TraceFile


def marks_of(state: ReplayState) -> "StepMarks":
    return state.derived(StepMarks)


def shows_tries(trace: TraceFile) -> bool:
    """Whether the run has tried values to strike out."""
    return trace.header.has_tree and turning_back.tries_values_in_turn(trace)


class StepMarks:
    """The record of a step, sorted by variable. Every picture takes its marks from here.

    A field that names one variable is NONE if the step has no such variable.
    """

    def __init__(self, state: ReplayState) -> None:
        self._state = state
        self.step = step = step_of(state)
        # The end of a node sums up all of its propagation.
        changes = step.pruned if isinstance(step, NodeBranches) else step.changes
        self.removed: dict[int, Domain] = {}
        self.restored: dict[int, Domain] = {}
        for x, before, after in changes:
            if isinstance(step, StateRestored):
                self.restored[x] = after.minus(before)
            else:
                self.removed[x] = before.minus(after)
        self.constraint = step.constraint
        self.tested, self.is_violated = step.tested, step.is_violated
        self.has_failed = step.is_violated or isinstance(step, NodeFails | CallFails)
        # The variable whose domain goes on the trail.
        self.saved = step.variable if isinstance(step, DomainKept) else codes.NONE
        self.dead_end = step.variable if isinstance(step, DeadEnd) else codes.NONE
        self.culprits = step.culprits if isinstance(step, Jump) else ()
        self.latest_culprit = self.culprits[-1] if self.culprits else codes.NONE

    @cached_property
    def in_turn(self) -> int:
        """The variable whose values are being tried."""
        step, state = self.step, self._state
        if isinstance(step, DeadEnd | NodeBranches):
            return step.variable
        node = step.left if isinstance(step, StateRestored) else state.node
        return state.names.decided_by(node) if node != codes.NONE else codes.NONE

    def tried(self, variable: int) -> Mapping[int, TriedValue]:
        """By value: what has come of those that it has tried in its present turn."""
        return self._tried.get(variable, {})

    def points_to_the_culprit(self, tried: TriedValue, variable: int) -> bool:
        """Whether this value of the dead end is one that the latest culprit rules out."""
        return variable == self.dead_end and self.latest_culprit in tried.clashes_with

    @cached_property
    def set_aside(self) -> dict[int, Domain]:
        """For each assigned variable: the values that are gone only because it has taken one."""
        state, found = self._state, dict[int, Domain]()
        if not shows_tries(state.trace):
            return found
        for first in (level.changes[0] for level in state.levels if level.changes):
            is_made = first.cause == codes.BY_DECISION and first.position <= state.position
            # Of more values than this, it is not known which have been tried.
            if is_made and first.before.size <= turning_back.MAX_TRIED_VALUES:
                found[first.variable] = first.before.minus(first.after)
        return found

    @cached_property
    def _tried(self) -> dict[int, dict[int, TriedValue]]:
        state, step = self._state, self.step
        if not shows_tries(state.trace):
            return {}
        found = dict(state.derived(turning_back.tried_values))
        if isinstance(step, DeadEnd):
            found[step.variable] = {each.value: each for each in step.tried}
        elif isinstance(step, NodeFails) and step.is_violated and self.in_turn in step.tested:
            # Dynamic backtracking notes a clash only after the failure.
            x, value = self.in_turn, step.tested[self.in_turn]
            path = (state.names.decided_by(level.node) for level in state.levels[:-1])
            clash = TriedValue(
                value, Trial.CLASHED, step.node, tuple(y for y in path if y in step.tested)
            )
            found[x] = {value: clash} | found.get(x, {})
        return found
