"""The story of one task's window: each push on the path to this step, with its reason."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.model.expressions import declared
from cpviz.replay.meaning.wording.rules import rule_text
from cpviz.replay.presenters.common.failures import MOST_GIVEN
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.windows.causes import bound_passed_on
from cpviz.replay.windows.pushes import (
    PresenceFound,
    WindowPush,
    WindowSide,
    explained,
    moves_backwards,
    rule_behind,
)
from cpviz.replay.windows.time_window import (
    TimeWindow,
    can_run,
    last_domains,
    ranges_in,
    task_windows,
    window_of,
)
from cpviz.trace import codes
from cpviz.trace.records.events import ChangeEvent, NewBound
from cpviz.words import capital


class StoryEntry(NamedTuple):
    """One move, the node at which it came, and what it rested on, in a sentence."""

    move: WindowPush | PresenceFound
    node: int
    reason: str


class WindowStory(NamedTuple):
    """Of a task, and of its alternatives if it has any.

    The pushes of each lead from its `first` window, as declared, to its `last`, with no gap. For
    one that can no longer run, they end with the last window that it had.
    """

    first: dict[int, TimeWindow]
    entries: list[StoryEntry]
    last: dict[int, TimeWindow]


def window_story(state: ReplayState, task: int) -> WindowStory:
    """`task` is a number in the `Schedule`."""
    # The same state is drawn again whenever the pointer moves.
    known = state.derived(_no_stories)
    if task not in known:
        known[task] = _read(state, state.replay.schedule.alternatives_of(task))
    return known[task]


def _no_stories(state: ReplayState) -> dict[int, WindowStory]:
    return {}


def _read(state: ReplayState, ways: Sequence[int]) -> WindowStory:
    replay, levels = state.replay, state.levels
    changes = [c for level in levels for c in level.changes if c.position <= state.shown]
    entries = []
    for move, domains in moves_backwards(state, changes, only=ways):
        level = next(level for level in levels if level.last_event >= move.position)
        if isinstance(move, WindowPush):
            move = explained(state, move, domains)
            if move.bound is None:
                move = move._replace(bound=bound_passed_on(state, move, domains, level.changes))
        else:
            move = move._replace(rule=rule_behind(state, move))
        entries.append(StoryEntry(move, level.node, _reason(state, move, domains)))
    tasks = {way: replay.schedule.tasks[way] for way in ways}
    return WindowStory(
        {way: window_of(replay, task, declared) for way, task in tasks.items()},
        entries[::-1],
        {w: task_windows(state)[w] for w in ways if can_run(replay, tasks[w], last_domains(state))},
    )


def _reason(state: ReplayState, move: WindowPush | PresenceFound, domains: Sequence[Domain]) -> str:
    names = state.names
    if move.cause == codes.BY_DECISION:
        return "The decision itself."
    if move.cause == codes.BY_FREEZING:
        return "This round of neighbourhood search freezes it."
    if move.cause == codes.BY_BOUND:
        return _by_the_objective(state, move, domains)
    subject = capital(names.quoted(move.cause))
    if move.rule and (argument := rule_text(move.rule, names.on(move.cause))):
        return f"{subject}: {argument}"
    if isinstance(move, WindowPush) and move.is_by_an_order:
        return f"{subject}: {_neighbour_text(state, move, domains)}."
    if move.cause < 0:
        return f"{subject}."
    changed = state.trace.events.at(move.position)
    scope = state.replay.model.constraints[move.cause].condition.variables
    others = [
        x.index for x in scope if isinstance(changed, ChangeEvent) and x.index != changed.variable
    ]
    given = {x: domains[x] for x in others} if len(others) < MOST_GIVEN else {}
    return f"{subject}{names.given(given)}."


def _neighbour_text(state: ReplayState, push: WindowPush, domains: Sequence[Domain]) -> str:
    """An operation with several ways counts with the one that leaves most room."""
    replay, ranges, (other,) = state.replay, ranges_in(domains), push.blockers
    ways = [replay.schedule.tasks[way] for way in replay.schedule.alternatives_of(other)]
    left = [task for task in ways if can_run(replay, task, domains)] or ways
    windows, name = [window_of(replay, task, ranges) for task in left], left[0].name
    if push.side is WindowSide.START:
        end = min(window.earliest_end for window in windows)
        return f"{name} goes first, and cannot end before {min(end, push.now)}"
    start = max(window.latest_start for window in windows)
    return f"{name} comes after it, and must start by {start}"


def _by_the_objective(
    state: ReplayState, move: WindowPush | PresenceFound, domains: Sequence[Domain]
) -> str:
    """The bound itself has the same cause as the propagators that pass it on."""
    names, bound = state.names, state.trace.landmarks.latest(NewBound, move.position)
    goal = names.objective_variable
    changed = state.trace.events.at(move.position)
    is_on_the_goal = isinstance(changed, ChangeEvent) and changed.variable == goal
    if isinstance(move, WindowPush) and state.replay.schedule.has_makespan:
        is_the_bound = move.bound is not None
    else:
        is_the_bound = is_on_the_goal
    if bound and is_the_bound:
        return f"The bound: {names.objective} must be {names.bound(bound.bound)}."
    given = {} if goal == codes.NONE else {goal: domains[goal]}
    return f"{capital(names.quoted(move.cause))}{names.given(given)}."
