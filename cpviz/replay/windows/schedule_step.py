"""A step's record in terms of the schedule: what was decided, what moved, and why."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from cpviz.model.analysis.schedule import Resource
from cpviz.model.domain import Range
from cpviz.model.expressions import Expression, reach
from cpviz.replay.machine_orders import machine_orders
from cpviz.replay.meaning.failures import FailedByRule
from cpviz.replay.meaning.propagation import CallFails, StateRestored
from cpviz.replay.meaning.search import NodeEnds, NodeFails
from cpviz.replay.meaning.wording.scheduling import tasks_of
from cpviz.replay.presenters import step_of
from cpviz.replay.state.levels import DomainChange, undo
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.overruns import Overrun, overruns
from cpviz.replay.windows.pushes import WindowSide, net_moves
from cpviz.replay.windows.time_window import (
    TimeWindow,
    can_run,
    last_domains,
    ranges_in,
    soonest_way,
    task_windows,
    window_of,
)
from cpviz.trace import codes


class TaskDecision(NamedTuple):
    """The decision of `node`: `task` goes before `follower`, or its start is compared to `time`."""

    node: int
    task: int
    follower: int | None = None
    machine: Resource | None = None
    time: int | None = None

    @property
    def tasks(self) -> list[int]:
        return [self.task] if self.follower is None else [self.task, self.follower]


def schedule_step(state: ReplayState) -> "ScheduleStep":
    return state.derived(ScheduleStep)


class ScheduleStep:
    """What the chart marks. It is read from the record that also gives the caption.

    A step that ends a node has all that the node has done. Any other has only its own changes,
    beside the decision that it follows from. Tasks are given by their numbers in the `Schedule`.
    """

    def __init__(self, state: ReplayState) -> None:
        self._state, self._index = state, state.replay.derived(ScheduleIndex)
        self.step = step = step_of(state)
        self.ends_a_node = isinstance(step, NodeEnds)
        self.is_undoing = isinstance(step, StateRestored)
        changes = state.node_changes if self.ends_a_node else state.step_changes
        self._changes, self._before = changes, last_domains(state).copy()
        undo(changes, self._before)
        self.decision = self._decision()
        # The windows that the step has changed, as they were before it.
        self.former = self._former(changes)
        self.pushes, self.settled = net_moves(state, changes)
        self.overruns: list[Overrun] = []
        if isinstance(step, NodeFails | CallFails):
            self.overruns = overruns(state, step.reason)
        self.resource = self._resource()

    @cached_property
    def failed(self) -> list[int]:
        """Those that a failure is about."""
        tasks = [t for each in self.overruns for t in (each.task, each.follower) if t is not None]
        if isinstance(self.step, NodeFails | CallFails):
            reason = self.step.reason
            if isinstance(reason, FailedByRule):
                tasks += self._index.tasks_on(reason.cause, tasks_of(reason.rule))
            for _, before, after in self._index.precedences.get(reason.cause, ()):
                tasks += [before, after]
        return list(dict.fromkeys(tasks))

    @cached_property
    def tasks(self) -> list[int]:
        """Those in play, the most important first. Each pushed one is followed by its blockers."""
        decided = self.decision.tasks if self.decision else []
        failed = self.failed
        # A new bound lowers nearly every end, which tells least.
        pushes = sorted(
            self.pushes,
            key=lambda push: (push.side is WindowSide.END, push.cause == codes.BY_BOUND),
        )
        if failed and self.ends_a_node:
            risen = (push.task for push in pushes if push.side is WindowSide.START)
            return list(dict.fromkeys([*failed, *decided, *self._behind(failed), *risen]))
        pushed = [task for push in pushes for task in (push.task, *push.blockers)]
        pushed += [*(each.task for each in self.settled), *self.former]
        if self.ends_a_node:
            return list(dict.fromkeys([*decided, *pushed]))
        constraint = self.step.constraint
        at_work = [] if constraint is None else self._index.precedences.get(constraint, [])
        linked = [task for each in at_work for task in (each.before, each.after)]
        return list(dict.fromkeys([*failed, *pushed, *linked, *decided]))

    def former_range(self, amount: Expression) -> Range:
        """Of a capacity, say, before the step."""
        return reach(amount, ranges_in(self._before))

    def decides(self, amount: Expression) -> bool:
        """Whether the step holds a decision on one of its variables."""
        decided = {c.variable for c in self._changes if c.cause == codes.BY_DECISION}
        return any(x.index in decided for x in amount.variables)

    def _behind(self, tasks: list[int]) -> list[int]:
        """These tasks, those that have pushed them, and so on, the nearest first."""
        blockers: dict[tuple[int, WindowSide], list[int]] = defaultdict(list)
        for push in self.pushes:
            blockers[push.task, push.side] += push.blockers
        # A start is pushed by other starts, and an end by other ends.
        found = [(task, side) for task in tasks for side in WindowSide]
        for task, side in found:
            found += [(other, side) for other in blockers[task, side] if (other, side) not in found]
        return [task for task, _ in found]

    def _decision(self) -> TaskDecision | None:
        state = self._state
        if isinstance(self.step, StateRestored):
            node = self.step.left
        elif state.levels and state.position <= state.levels[-1].last_event:
            node = state.node
        else:
            return None
        variable, relation, value = state.trace.nodes.decision(node)
        if variable == codes.NONE or relation in (codes.OTHERS, codes.LABELLED, codes.UNLABELLED):
            return None
        if state.names.is_order(variable):
            is_as_listed = bool(value) != (relation == codes.NOT_EQUAL)
            for order in machine_orders(state):
                if pair := order.tasks_ordered_by(variable):
                    first, second = pair if is_as_listed else reversed(pair)
                    return TaskDecision(node, first, second, order.resource)
            return None
        if (task := state.replay.schedule.task_of.get(variable)) is not None:
            time = int(state.replay.schedule.tasks[task].start.value({variable: value}))
            return TaskDecision(node, soonest_way(state, task), time=time)
        # It is about a duration or a presence, such as the choice of a machine.
        tasks = self._index.tasks_with.get(variable, [])
        named = (task for task in tasks if self._is_there_if(task, variable, value))
        return TaskDecision(node, next(named, tasks[0])) if tasks else None

    def _is_there_if(self, task: int, variable: int, value: int) -> bool:
        present = self._state.replay.schedule.tasks[task].present
        is_its_own = present is not None and [x.index for x in present.variables] == [variable]
        return present is not None and is_its_own and bool(present.value({variable: value}))

    def _former(self, changes: list[DomainChange]) -> dict[int, TimeWindow]:
        state, tasks = self._state, self._state.replay.schedule.tasks
        changed = (t for c in changes for t in self._index.tasks_with.get(c.variable, ()))
        former = {
            task: window_of(state.replay, tasks[task], ranges_in(self._before))
            for task in dict.fromkeys(changed)
            if can_run(state.replay, tasks[task], last_domains(state))
        }
        return {task: was for task, was in former.items() if was != task_windows(state)[task]}

    def _resource(self) -> Resource | None:
        """The one at work. Failing that, one that has pushed, or that the decision is about."""
        state, decision = self._state, self.decision
        if state.is_solution:
            return None
        causes = [self.step.constraint]
        if not self.ends_a_node and decision and not self.is_undoing:
            # It stays enlarged while precedences pass its pushes on.
            causes += [change.cause for change in reversed(state.node_changes)]
        elif not (decision and decision.machine):
            causes += [push.cause for push in self.pushes]
            causes += [found.cause for found in self.settled]
        for cause in causes:
            if cause is not None and (resources := self._index.resources.get(cause)):
                return resources[0]
        return decision and (decision.machine or self._most_used_by(decision.task))

    def _most_used_by(self, task: int) -> Resource | None:
        ranges = self._state.range_of
        shares = [
            (reach(demand, ranges)[0] / max(1, reach(resource.capacity, ranges)[1]), resource)
            for resource in self._index.resources_of[task]
            for user, demand in resource.demands
            if user == task
        ]
        return max(shares, key=lambda share: share[0])[1] if shares else None
