"""Reads changes of domains as pushes of tasks' windows, and finds what is behind each."""

from collections.abc import Collection, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.model.expressions import Comparison
from cpviz.replay.machine_orders import machine_order
from cpviz.replay.meaning.wording.scheduling import tasks_of
from cpviz.replay.state import step_bounds
from cpviz.replay.state.levels import DomainChange
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.time_window import (
    TimeWindow,
    can_run,
    last_domains,
    presence_of,
    ranges_in,
    window_of,
)
from cpviz.trace import codes
from cpviz.trace.records.events import NewBound, Note, TrailEntry
from cpviz.trace.records.notes import Rule

_CHOSEN = codes.BY_DECISION, codes.BY_FREEZING


class WindowSide(Enum):
    """The earliest start, which only rises, or the latest end, which only falls."""

    START = auto()
    END = auto()


class WindowPush(NamedTuple):
    """The event at `position` moves one side of a task's window from `was` to `now`.

    Tasks are given by their numbers in the `Schedule`.
    """

    position: int
    task: int
    side: WindowSide
    was: int
    now: int
    # A constraint's index, or one of the causes in `trace/codes.py`.
    cause: int
    # The argument of the rule that has done it, if it was recorded.
    rule: Rule | None = None
    # The other tasks that it rests on.
    blockers: tuple[int, ...] = ()
    # Whether its one blocker is known to run before it, for a push of the start, or else after it.
    is_by_an_order: bool = False
    # The bound on the objective, if that is what sets `now`.
    bound: int | None = None
    # Whether it stands for several pushes, of which the rest tells the last.
    is_in_parts: bool = False

    @property
    def is_chosen(self) -> bool:
        """Whether the search has made it, and not propagation."""
        return self.cause in _CHOSEN


class PresenceFound(NamedTuple):
    """The event at `position` settles whether an optional task takes place."""

    position: int
    task: int
    presence: Presence
    cause: int
    rule: Rule | None = None

    @property
    def is_chosen(self) -> bool:
        return self.cause in _CHOSEN


def moves_backwards(
    state: ReplayState, changes: Sequence[DomainChange], only: Collection[int] | None = None
) -> Iterator[tuple[WindowPush | PresenceFound, Sequence[Domain]]]:
    """Undoes the latest `changes` of the path, one by one. A change that empties moves nothing.

    Each move comes with the domains just before it, which hold until the next is asked for. With
    `only`, they are the moves of those tasks.
    """
    replay, domains = state.replay, last_domains(state).copy()
    tasks, tasks_with = replay.schedule.tasks, replay.derived(ScheduleIndex).tasks_with
    ranges = ranges_in(domains)

    def read(number: int) -> tuple[Presence, TimeWindow | None]:
        task = tasks[number]
        window = window_of(replay, task, ranges) if can_run(replay, task, domains) else None
        return presence_of(replay, task, domains), window

    for position, variable, cause, before, after in reversed(changes):
        numbers = [n for n in tasks_with.get(variable, ()) if only is None or n in only]
        later = {number: read(number) for number in reversed(numbers)} if after else {}
        domains[variable] = before
        for number, (presence, new) in later.items():
            former_presence, old = read(number)
            if presence is not former_presence:
                yield PresenceFound(position, number, presence, cause), domains
            if old and new:
                for side, was, now in (
                    (WindowSide.END, old.latest_end, new.latest_end),
                    (WindowSide.START, old.earliest_start, new.earliest_start),
                ):
                    if was != now:
                        yield WindowPush(position, number, side, was, now, cause), domains


def rule_behind(state: ReplayState, move: WindowPush | PresenceFound) -> Rule | None:
    """A rule's note comes just before what it changes."""
    note = step_bounds.event_before(state.trace, state.trace.events.at(move.position), TrailEntry)
    return note.rule if isinstance(note, Note) and note.cause == move.cause >= 0 else None


def explained(state: ReplayState, push: WindowPush, domains: Sequence[Domain]) -> WindowPush:
    """With its rule and its blockers. `domains` are those just before it."""
    if push.cause == codes.BY_BOUND and push.side is WindowSide.END:
        return push._replace(bound=_bound_behind(state, push, domains))
    if push.cause < 0:
        return push
    own = state.replay.schedule.alternatives_of(push.task)
    if rule := rule_behind(state, push):
        named = state.replay.derived(ScheduleIndex).tasks_on(push.cause, tasks_of(rule))
        return push._replace(rule=rule, blockers=tuple(t for t in named if t not in own))
    neighbour = _neighbour_by_precedence(state, push)
    if neighbour is None:
        neighbour = _neighbour_on_a_machine(state, push, domains)
    return push if neighbour is None else push._replace(blockers=(neighbour,), is_by_an_order=True)


def _bound_behind(state: ReplayState, push: WindowPush, domains: Sequence[Domain]) -> int | None:
    """The objective's propagators have the bound's cause, even where another limit is tighter."""
    bound, goal = (
        state.trace.landmarks.latest(NewBound, push.position),
        state.names.objective_variable,
    )
    if not bound or goal == codes.NONE or not state.replay.schedule.has_makespan:
        return None
    return bound.bound if bound.bound <= domains[goal].max else None


def _neighbour_by_precedence(state: ReplayState, push: WindowPush) -> int | None:
    """None also where the constraint is more than one precedence, and so leaves a doubt."""
    replay = state.replay
    if isinstance(replay.model.constraints[push.cause].condition, Comparison):
        for _, before, after in replay.derived(ScheduleIndex).precedences.get(push.cause, ()):
            own, other = (after, before) if push.side is WindowSide.START else (before, after)
            if own in replay.schedule.alternatives_of(push.task):
                return other
    return None


def _neighbour_on_a_machine(
    state: ReplayState, push: WindowPush, domains: Sequence[Domain]
) -> int | None:
    """A decided order leaves no note. It is the one whose other task reaches just that far."""
    replay, ranges = state.replay, ranges_in(domains)
    tasks = replay.schedule.tasks
    own = window_of(replay, tasks[push.task], ranges)
    for machine in replay.derived(ScheduleIndex).resources.get(push.cause, ()):
        listed = list(dict.fromkeys(task for task, _ in machine.demands))
        if not machine.is_machine or push.task not in listed:
            continue
        order = machine_order(state, machine)
        for other in listed:
            first, second = other, push.task
            if push.side is WindowSide.END:
                first, second = second, first
            variable, value = (
                order.variable(first, second),
                listed.index(first) < listed.index(second),
            )
            if variable is None or domains[variable] != Domain.between(value, value):
                continue
            window, setup = window_of(replay, tasks[other], ranges), order.setup(first, second)
            limit = window.earliest_end + setup
            if push.side is WindowSide.END:
                limit = window.latest_start - setup + own.longest - own.duration
            if limit == push.now:
                return other
    return None


def net_moves(
    state: ReplayState, changes: Sequence[DomainChange]
) -> tuple[list[WindowPush], list[PresenceFound]]:
    """For each side that propagation has moved: all the way, with the reason for the last part.

    They come in the order of those last parts. A task that is absent by now has no pushes.
    """
    pushes: dict[tuple[int, WindowSide], WindowPush] = {}
    settled = []
    tasks = state.replay.schedule.tasks
    for move, domains in moves_backwards(state, changes):
        if move.is_chosen:
            continue
        if isinstance(move, PresenceFound):
            settled.append(move)
        elif later := pushes.get((move.task, move.side)):
            pushes[move.task, move.side] = later._replace(was=move.was, is_in_parts=True)
        elif can_run(state.replay, tasks[move.task], last_domains(state)):
            pushes[move.task, move.side] = explained(state, move, domains)
    return list(reversed(pushes.values())), settled[::-1]
