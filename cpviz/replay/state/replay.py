"""The state just after any event, found from the path to its node and never from the start."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from typing import Any, TypeVar

from cpviz.model import expressions
from cpviz.model.analysis.packing import projections_of
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.domain import Domain, Range
from cpviz.replay.names import Names
from cpviz.replay.state import step_bounds
from cpviz.replay.state.levels import DomainChange, NodePath
from cpviz.replay.state.tally import Tallies
from cpviz.replay.state.working_data import Stored, WorkingData
from cpviz.replay.task_times import OptionalTasks
from cpviz.trace import codes
from cpviz.trace.event_log import any_of
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events
from cpviz.trace.records.notes import Rule
from cpviz.trace.records.rows import ONLY, TableRow
from cpviz.trace.records.work import Work

T = TypeVar("T")
R = TypeVar("R", bound=TableRow)

_ENDS_IN_MID_SEARCH = ("error", "last move by hand")


class Replay:
    """Gives the `ReplayState` at any event of one trace, in any order.

    It keeps the path that it last looked at, since the next one mostly shares it, and whatever
    has been worked out for the whole run: its names, its schedule and its totals.
    """

    def __init__(self, trace: TraceFile) -> None:
        self.trace = trace
        self.model = trace.header.model
        self.names = Names(trace)
        self._path = NodePath(trace)
        # For the few events that each frame asks about, since finding one may read a block.
        self.node_of_bookmark = cache(self._node_at)
        self._derived: dict[object, Any] = {}

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.model, without=projections_of(self.model))

    @cached_property
    def optional_tasks(self) -> OptionalTasks:
        return OptionalTasks(self.trace.header)

    @cached_property
    def tallies(self) -> Tallies:
        return Tallies(self.trace)

    @cached_property
    def working_data(self) -> WorkingData:
        return WorkingData(self.trace)

    def derived(self, work_out: Callable[[Replay], T]) -> T:
        """`work_out(self)`, called only once. It must not depend on how far the trace has grown."""
        if work_out not in self._derived:
            self._derived[work_out] = work_out(self)
        result: T = self._derived[work_out]
        return result

    def at(self, position: int) -> ReplayState:
        """The state just after the event at `position`. A negative one counts from the end."""
        count = len(self.trace.events)
        event = self.trace.events.at(position + count if -count <= position < 0 else position)
        shown = self._shown_position(event)
        self._path.go_to(self._node_at(shown))
        return ReplayState(self, event, shown, self._path)

    def at_node(self, node: int) -> ReplayState:
        """The state once `node` has done its own propagation."""
        return self.at(int(self.trace.nodes.last_event[self.trace.nodes.checked(node)]))

    def _node_at(self, position: int) -> int:
        """Where the search stands after the event at `position`."""
        nodes, log = self.trace.nodes, self.trace.events
        latest = nodes.begun_by(position) - 1
        if latest >= 0 and nodes.was_tried(latest) and position <= nodes.last_event[latest]:
            return latest
        move = log.previous_where(any_of(events.Enter, events.Resume, events.Restore), position + 1)
        if move is None or latest < 0:
            return codes.NONE
        if isinstance(arrival := log.at(move), events.Enter | events.Resume):
            return min(arrival.node, latest)
        # A restore directly follows the event that leaves a node for its parent.
        leaving = log.at(move - 1)
        return leaving.parent if isinstance(leaving, events.Leave) else codes.NONE

    def _shown_position(self, event: events.Event) -> int:
        """The end of a run shows its result, the last new solution, in place of an empty path."""
        if isinstance(event, events.End) and event.reason not in _ENDS_IN_MID_SEARCH:
            return (self.trace.landmarks.latest_solution() or event).position
        return event.position


class ReplayState:
    """The run just after one event. It depends on that event alone, not on the way there.

    Every caption and figure is a function of one of these. `levels` is the path from the root to
    the current node, and `domains` has each variable's, the solver's helpers last. The rest is
    read from the trace when it is first asked for.

    The *step* is what this event sums up: the whole call that it ends, the call or check that has
    just failed the node, or else the event alone.
    """

    def __init__(self, replay: Replay, event: events.Event, shown: int, path: NodePath) -> None:
        self.replay = replay
        self.trace = replay.trace
        self.names = replay.names
        self.event = event
        self.position = event.position
        # The event whose domains and working data are shown. It differs only at the end of a run.
        self.shown = shown
        self.levels = levels = tuple(path.levels)
        self.domains = path.domains_at(shown)
        self.node = levels[-1].node if levels else codes.NONE
        # -1 outside the tree.
        self.depth = len(levels) - 1
        self.is_root = self.depth == 0
        self._derived: dict[object, Any] = {}

    def derived(self, work_out: Callable[[ReplayState], T]) -> T:
        """`work_out(self)`, worked out only once however many figures ask."""
        if work_out not in self._derived:
            self._derived[work_out] = work_out(self)
        result: T = self._derived[work_out]
        return result

    # The current node.

    @cached_property
    def node_start(self) -> int:
        """The position of its first event."""
        return int(self.trace.nodes.first_event[self.node])

    @cached_property
    def status(self) -> NodeStatus:
        """What is known of this node by now."""
        if not self.levels or self.position < self.levels[-1].last_event:
            return NodeStatus.OPEN
        return NodeStatus(self.trace.nodes.status[self.node])

    @property
    def is_solution(self) -> bool:
        return self.status in (NodeStatus.SOLUTION, NodeStatus.REPEAT)

    @cached_property
    def failure(self) -> events.Fail | None:
        """This node's failure, once it has happened."""
        if self.status not in (NodeStatus.FAILURE, NodeStatus.BOUNDED):
            return None
        last = self.trace.events.at(self.levels[-1].last_event)
        return last if isinstance(last, events.Fail) else None

    @cached_property
    def node_changes(self) -> list[DomainChange]:
        """The changes made at this node so far."""
        changes = self.levels[-1].changes if self.levels else []
        return [change for change in changes if change.position <= self.position]

    @cached_property
    def before_node(self) -> dict[int, Domain]:
        """For each variable that this node has changed so far: its domain before that."""
        return _first_domains(self.node_changes)

    @cached_property
    def queue(self) -> list[int]:
        """The propagators that are waiting, in the order in which they would run."""
        if not self.levels or self.status != NodeStatus.OPEN:
            return []
        waiting: dict[int, None] = {}
        kinds = events.Enqueue, events.PropagatorCall
        for event in self.trace.events.within(self.node_start, self.position + 1, *kinds):
            waiting.pop(event.propagator, None)
            if isinstance(event, events.Enqueue):
                waiting[event.propagator] = None
        return sorted(waiting, key=lambda number: self.trace.header.propagators[number].priority)

    # The current step.

    @cached_property
    def step_start(self) -> int:
        if isinstance(self.event, events.MoveMade):
            return self.node_start
        return step_bounds.start_of_step(self.trace, self.event)

    @cached_property
    def step_changes(self) -> list[DomainChange]:
        return [change for change in self.node_changes if change.position >= self.step_start]

    @cached_property
    def before_step(self) -> dict[int, Domain]:
        """For each variable that this step has changed: its domain before that."""
        return _first_domains(self.step_changes)

    @cached_property
    def notes(self) -> list[events.Note]:
        """The rules that fired in this step."""
        start = self.step_start
        if isinstance(self.event, events.Narrowing):
            start = step_bounds.event_before(self.trace, self.event, events.TrailEntry).position
        return list(self.trace.events.within(start, self.position + 1, events.Note))

    @cached_property
    def work(self) -> Work | None:
        """The unit of a consistency algorithm's work that this event ends, or is a part of."""
        stop = self.levels[0].last_event + 1 if self.is_root else 0
        log = self.trace.events
        position = log.next_where(any_of(events.WorkDone), self.position - 1, stop)
        done = None if position is None else log.at(position)
        return done.work if isinstance(done, events.WorkDone) else None

    @cached_property
    def check(self) -> events.Check | None:
        """The check that this step makes, or the one that failed this node."""
        event = self.event
        if not isinstance(event, events.Check) and self.failure and self.failure.cause >= 0:
            event = step_bounds.event_before(self.trace, self.failure)
        return event if isinstance(event, events.Check) else None

    @cached_property
    def checked_values(self) -> dict[int, int]:
        return self.check.values if self.check else {}

    @cached_property
    def constraint(self) -> int | None:
        """The user's constraint that is at work in this step."""
        event, cause = self.event, codes.NONE
        if isinstance(event, events.PropagatorEvent):
            cause = self.trace.header.propagators[event.propagator].cause
        elif isinstance(event, events.ChangeEvent | events.Check | events.Fail | events.Note):
            cause = event.cause
        return cause if cause >= 0 else None

    def rule_before(self, event: events.Event) -> Rule | None:
        """The rule of the note that comes just before `event`, if a note does."""
        before = self.trace.events.at(max(event.position - 1, 0))
        return before.rule if isinstance(before, events.Note) else None

    # The method's working data.

    @cached_property
    def bound(self) -> int | None:
        """What the objective has to reach from here on."""
        latest = self.trace.landmarks.latest(events.NewBound, self.position)
        return latest.bound if latest else None

    @cached_property
    def _tables(self) -> dict[str, dict[int, events.TableUpdate]]:
        return self.replay.working_data.at(self.shown)

    def rows(self, table: type[R]) -> dict[int, Stored[R]]:
        """All the rows of a table, in the order of their keys."""
        keys = self._tables.get(table.name, {})
        return {key: stored for key in keys if (stored := self.stored(table, key))}

    def stored(self, table: type[R], key: int = ONLY) -> Stored[R] | None:
        update = self._tables.get(table.name, {}).get(key)
        if update and isinstance(update.row, table):
            return Stored(update.position, update.row)
        return None

    def row(self, table: type[R], key: int = ONLY) -> R | None:
        stored = self.stored(table, key)
        return stored.row if stored else None

    # The path.

    def node_at(self, depth: int) -> int:
        """The node at this depth on the path, if the path is that long."""
        return self.levels[depth].node if depth < len(self.levels) else codes.NONE

    @cached_property
    def frozen(self) -> dict[int, Domain]:
        """The variables that this round of a neighbourhood search holds still."""
        changes = self.levels[0].changes if self.levels else []
        own = (c for c in changes if c.cause == codes.BY_FREEZING and c.position <= self.position)
        return {change.variable: change.after for change in own}

    def is_assigned(self, variable: int) -> bool:
        """Forward checking can leave one value that clashes: it counts only once it is chosen."""
        is_pending = self.trace.header.propagation == "forward" and not (
            self.is_solution or variable in self._chosen or variable in self.frozen
        )
        return self.domains[variable].size == 1 and not is_pending

    @cached_property
    def _chosen(self) -> set[int]:
        nodes, path = self.trace.nodes, [level.node for level in self.levels]
        return set(nodes.variable[path][nodes.relation[path] == codes.EQUAL].tolist())

    def known_domains(self) -> list[Domain]:
        """`domains`, or an error where the trace does not tell them."""
        if self.trace.header.has_constraints and not self.is_solution:
            self.trace.header.require_details()
        return self.domains

    def removal_of(self, variable: int, value: int) -> DomainChange | None:
        """The change that took `value` from `variable` on the way here."""
        for level in self.levels:
            for change in level.changes:
                is_past = change.variable == variable and change.position <= self.position
                if is_past and value in change.before and value not in change.after:
                    return change
        return None

    @property
    def has_met_its_bound(self) -> bool:
        """Whether this is a solution within `bound`, which is then about to be replaced."""
        goal, bound = self.replay.model.objective, self.bound
        best = self.trace.landmarks.latest_solution(self.position)
        if not (goal and best and self.is_solution) or best.objective is None or bound is None:
            return False
        return best.objective >= bound if goal.maximize else best.objective <= bound

    def range_of(self, variable: expressions.Variable) -> Range:
        """For a domain that has just emptied: the last range that it had."""
        domain = self.domains[variable.index] or self.node_changes[-1].before
        return domain.min, domain.max


def _first_domains(changes: Iterable[DomainChange]) -> dict[int, Domain]:
    first: dict[int, Domain] = {}
    for change in changes:
        first.setdefault(change.variable, change.before)
    return first
