"""The log of events. Only the rows in view are ever read."""

from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.descriptions import brief
from cpviz.replay.navigation.event_filter import Criteria, FilteredEvents
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records import events

_ROW, _SIZE = 21, 12.5
_COLOURS: dict[type[events.Event], Role] = {
    **dict.fromkeys((events.Enter, events.Decide, events.Branch, events.Iteration), Role.CHOICE),
    **dict.fromkeys((events.Remove, events.Fix, events.RaiseMin, events.LowerMax), Role.CHANGED),
    **dict.fromkeys((events.Assign, events.Note), Role.CHANGED),
    **dict.fromkeys((events.NewBound, events.Backjump), Role.BOUND),
    events.Fail: Role.FAILURE,
    events.SolutionFound: Role.SOLUTION,
}


def room(replay: Replay) -> Room:
    return Room(Size(360, 130), Size(620, 340))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    log = view_options.events
    if log is None:
        log = FilteredEvents(state.trace, Criteria())
    now = log.row_of(state.position)
    rows = view_options.rows(len(log) if view_options.spoilers else now + 1, _ROW, 6, max(0, now))
    figure = Figure(
        view_options.width or 620, view_options.height or rows.shown * _ROW + 6, rows=rows
    )
    left = 10 + text.width(f"{len(state.trace.events):,}", _SIZE)
    lit = view_options.lit_variables(state)
    for line, event in enumerate(log.rows(rows.first, rows.shown)):
        box = Box(4, 3 + line * _ROW, figure.width - 8, _ROW)
        subject = (
            Subject("variable", event.variable) if isinstance(event, events.ChangeEvent) else None
        )
        if event.position == state.position:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        elif subject and subject.number in lit:
            figure.rect(box, Style(Role.LIT), 4)
        kind = "unknown" if isinstance(event, events.UnknownEvent) else event.name.replace("_", " ")
        words = brief(state.names, event)
        middle = box.centre[1]
        ink = Role.INK if event.position <= state.position else Role.MUTED
        figure.text(left, middle, f"{event.position + 1:,}", _SIZE, Role.MUTED, "end")
        figure.text(
            left + 10, middle, kind, _SIZE, _COLOURS.get(type(event), Role.MUTED), bold=True
        )
        figure.text(left + 84, middle, words, _SIZE, ink, room=box.right - left - 88)
        figure.spots.append(Spot(box, subject, partial(str, words), partial(int, event.position)))
    if not len(log):
        figure.text(figure.width / 2, 24, "No event passes the filter.", 13, Role.MUTED, "middle")
    return figure
