"""The log of events. Only the rows in view are ever read."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cpviz.figures.common.excerpt import NOTE_HEIGHT, Excerpt
from cpviz.figures.common.fitting import (
    first_fitting,
    propagator_forms,
    wrapped,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.descriptions import brief
from cpviz.replay.navigation.event_filter import Criteria, FilteredEvents
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events

_ROW, _LINE, _SIZE, _KIND = 21, 15, 12.5, 84
_MOST_LINES = 6
_COLOURS: dict[type[events.Event], Role] = {
    **dict.fromkeys((events.Enter, events.Decide, events.Branch, events.Iteration), Role.CHOICE),
    **dict.fromkeys((events.Remove, events.Fix, events.RaiseMin, events.LowerMax), Role.CHANGED),
    **dict.fromkeys((events.Assign, events.Note), Role.CHANGED),
    **dict.fromkeys((events.NewBound, events.Backjump), Role.BOUND),
    events.Fail: Role.FAILURE,
    events.SolutionFound: Role.SOLUTION,
}


def room(replay: Replay) -> Room:
    return Room(Size(360, 140), Size(620, 340))


class _LogLine(NamedTuple):
    """An event, and what the log says of it, wrapped."""

    event: events.Event
    words: str
    lines: list[str]

    @property
    def height(self) -> float:
        return _ROW + _LINE * max(0, len(self.lines) - 1)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    log = view_options.events
    if log is None:
        log = FilteredEvents(state.trace, Criteria())
    now = log.row_of(state.position)
    total = len(log) if view_options.spoilers else now + 1
    last = len(state.trace.events) if view_options.spoilers else state.position + 1
    width, left = view_options.width or 620, 10 + text.width(f"{max(last, 1000):,}", _SIZE)
    read = partial(_read, state, log, width - left - _KIND - 8)
    first, entries = _in_view(view_options, read, total, max(0, now))
    height = view_options.height or sum(entry.height for entry in entries) + 6
    figure, top = Figure(width, height), 3.0
    lit = view_options.lit_variables(state)
    for entry in entries:
        _draw_entry(figure, state, entry, Box(4, top, width - 8, entry.height), left, lit)
        top += entry.height
    Excerpt(range(first, first + len(entries)), total).draw(figure, top, 0)
    if not total:
        figure.show_message(f"No event passes the filter{'' if view_options.spoilers else ' yet'}.")
    return figure


def _read(
    state: ReplayState, log: FilteredEvents, room: float, first: int, count: int
) -> list[_LogLine]:
    entries = []
    for event in log.rows(first, count):
        words = brief(state.names, event)
        number = event.propagator if isinstance(event, events.PropagatorEvent) else codes.NONE
        if isinstance(event, events.TrailEntry) and not event.is_domain:
            number = event.owner
        if number != codes.NONE:
            name = first_fitting(propagator_forms(state.names, number), 2 * room, _SIZE)
            words = words.replace(state.names.propagator(number), name)
        lines = wrapped(words, room, _SIZE)
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES - 1 :] = [f"and {len(lines) - _MOST_LINES + 1:,} more lines"]
        entries.append(_LogLine(event, words, lines))
    return entries


def _in_view(
    view_options: ViewOptions, read: Callable[[int, int], list[_LogLine]], total: int, now: int
) -> tuple[int, list[_LogLine]]:
    """The first row on show, and those that fit from there. A row may take several lines."""
    rows = view_options.rows(total, _ROW, 6, now)
    if not view_options.height or not total:
        return 0, read(0, total)
    # Rows of several lines reach further down than `rows` knows.
    first = rows.first if view_options.follow else min(view_options.first_row, total - 1)
    anchor = max(first, min(now, view_options.first_row)) if view_options.follow else first
    room, start = view_options.height - 6, max(0, anchor - rows.shown)
    entries = read(start, min(total, anchor + rows.shown) - start)
    if len(entries) < total or sum(entry.height for entry in entries) > room:
        room -= NOTE_HEIGHT

    def fits(begin: int, end: int) -> bool:
        return sum(entry.height for entry in entries[begin:end]) <= room

    begin = anchor - start
    end = (now - start if view_options.follow else begin) + 1
    while begin < end - 1 and not fits(begin, end):
        begin += 1
    while end < len(entries) and fits(begin, end + 1):
        end += 1
    while begin and start + end == total and fits(begin - 1, end):
        begin -= 1
    return start + begin, entries[begin:end]


def _draw_entry(
    figure: Figure, state: ReplayState, entry: _LogLine, box: Box, left: float, lit: set[int]
) -> None:
    event, middle = entry.event, box.y + _ROW / 2
    subject = Subject("variable", event.variable) if isinstance(event, events.ChangeEvent) else None
    if event.position == state.position:
        figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
    elif subject and subject.number in lit:
        figure.rect(box, Style(Role.LIT), 4)
    kind = "unknown" if isinstance(event, events.UnknownEvent) else event.name.replace("_", " ")
    ink = Role.INK if event.position <= state.position else Role.MUTED
    figure.text(left, middle, f"{event.position + 1:,}", _SIZE, Role.MUTED, "end")
    figure.text(left + 10, middle, kind, _SIZE, _COLOURS.get(type(event), Role.MUTED), bold=True)
    for number, line in enumerate(entry.lines):
        figure.text(left + _KIND, middle + number * _LINE, line, _SIZE, ink)
    figure.spots.append(Spot(box, subject, partial(str, entry.words), partial(int, event.position)))
