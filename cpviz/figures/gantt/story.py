"""The story of one task's window, as a list. A click on an entry goes to its event."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby
from typing import NamedTuple

from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import first_fitting, wrapped
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.push_notes import shift_text
from cpviz.figures.gantt.rows import operation_name
from cpviz.figures.gantt.scene import selected_tasks
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.causes import rule_name
from cpviz.replay.windows.index import ScheduleIndex
from cpviz.replay.windows.pushes import WindowPush, WindowSide
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.replay.windows.story import StoryEntry, WindowStory, window_story
from cpviz.replay.windows.time_window import TimeWindow, task_presences
from cpviz.trace import codes
from cpviz.words import capital, listing

_HEAD, _LINE, _MARGIN, _INDENT = 28, 15, 10, 8


class _StoryLine(NamedTuple):
    words: str
    # None for the lines that give the first window, or a node.
    entry: StoryEntry | None
    is_title: bool


def room(replay: Replay) -> Room:
    return bounded(Size(270, 130), Size(380, 300))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    """With no task selected, it tells of the one that the step is most about."""
    width = view_options.width or 520
    tasks = selected_tasks(state, view_options) or schedule_step(state).tasks
    if not tasks:
        figure = Figure(width, view_options.height or 80)
        figure.show_message("Click a task in the Gantt chart to see what has narrowed its window.")
        return figure
    story = window_story(state, tasks[0])
    lines = list(_lines(state, story, width - 2 * _MARGIN))
    # The newest entry is kept in view.
    newest = [n for n, line in enumerate(lines) if line.entry is lines[-1].entry]
    part = excerpt(view_options, len(lines), _LINE, _HEAD + 4, newest)
    figure = Figure(width, view_options.height or _HEAD + len(lines) * _LINE + 4)
    _draw_heading(figure, state, story)
    step = schedule_step(state)
    since = state.node_start if step.ends_a_node else state.step_start
    for place, number in enumerate(part.numbers):
        words, entry, is_title = lines[number]
        box = Box(0, _HEAD + place * _LINE, width, _LINE)
        if entry:
            move = entry.move
            if move.position >= since:
                figure.rect(box, Style(Role.CHANGED_SOFT))
            subject = Subject("constraint", move.cause) if move.cause >= 0 else None
            tip = partial(str, "Click to go to this step.")
            figure.spots.append(Spot(box, subject, tip, partial(int, move.position)))
        x = _MARGIN + _INDENT * (1 if is_title else 2 if entry else 0)
        ink = Role.INK if is_title or not entry else Role.MUTED
        figure.text(x, box.centre[1], words, text.SMALLEST, ink, bold=is_title)
    part.draw(figure, _HEAD, _LINE, "line")
    return figure


def _extent(windows: dict[int, TimeWindow]) -> tuple[int, int]:
    own = windows.values()
    return min(w.earliest_start for w in own), max(w.latest_end for w in own)


def _draw_heading(figure: Figure, state: ReplayState, story: WindowStory) -> None:
    name = operation_name(state.replay.schedule, list(story.first))
    now = "cannot take place"
    if story.last:
        now = "lies within {} to {}".format(*_extent(story.last))
        presences = [task_presences(state)[task] for task in story.last]
        if len(story.first) == 1 and presences == [Presence.UNDECIDED]:
            now += ", if present"
    words = first_fitting(
        [f"{name} {now}", name, f"It {now}"], figure.width - 2 * _MARGIN, 13, True
    )
    figure.text(_MARGIN, _HEAD / 2, words, 13, bold=True)


def _lines(state: ReplayState, story: WindowStory, room: float) -> Iterator[_StoryLine]:
    opening = "As declared: within {} to {}.".format(*_extent(story.first))
    if not story.entries:
        opening += " Nothing has moved it on this path."
    yield from (_StoryLine(line, None, False) for line in wrapped(opening, room))
    node = None
    # One change of a start that alternatives share moves them all.
    for _, group in groupby(story.entries, key=lambda entry: entry.move.position):
        entries = list(group)
        entry, names = entries[0], state.names
        if entry.node != node:
            node = entry.node
            where = "At the root:" if names.is_root(node) else f"At the node “{names.node(node)}”:"
            yield from (_StoryLine(line, None, False) for line in wrapped(where, room))
        title = f"{_title(state, story, entries)}{_credit(entry)}"
        yield from (
            _StoryLine(line, entry, True) for line in wrapped(title, room - _INDENT, bold=True)
        )
        yield from (
            _StoryLine(line, entry, False) for line in wrapped(entry.reason, room - 2 * _INDENT)
        )


def _credit(entry: StoryEntry) -> str:
    """What has caused it, where the reason under it does not begin with that."""
    move = entry.move
    if isinstance(move, WindowPush) and move.bound is not None:
        how = "by" if move.cause == codes.BY_BOUND else "passing on"
        return f", {how} the bound of {move.bound}"
    return f", by {rule}" if (rule := rule_name(move.rule)) else ""


def _title(state: ReplayState, story: WindowStory, entries: list[StoryEntry]) -> str:
    """`Start +3 (5 to 8)`. Alternatives to which the same has happened are named together."""
    ways: dict[str, list[int]] = {}
    for move, *_ in entries:
        if isinstance(move, WindowPush):
            side = "start" if move.side is WindowSide.START else "end"
            words = f"{side} {shift_text(move)} ({move.was} to {move.now})"
        else:
            words = move.presence.value
        ways.setdefault(words, []).append(move.task)
    index, parts = state.replay.derived(ScheduleIndex), []
    for words, tasks in ways.items():
        is_common = len(tasks) == len(story.first)
        parts.append(words if is_common else f"{words} on {listing(map(index.way, tasks), most=3)}")
    return capital(listing(parts, most=3))
