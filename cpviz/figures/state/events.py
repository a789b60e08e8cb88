"""The log of events. Only the rows in sight are ever read."""

from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.descriptions import brief
from cpviz.replay.navigation.event_filter import Criteria, FilteredEvents
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes

_ROW, _SIZE = 21, 12.5
_COLOURS = {
    **dict.fromkeys((codes.ENTER, codes.DECIDE, codes.BRANCH, codes.ITERATION), Role.CHOICE),
    **dict.fromkeys((*codes.CHANGES, codes.NOTE), Role.CHANGED),
    **dict.fromkeys((codes.BOUND, codes.BACKJUMP), Role.BOUND),
    codes.FAIL: Role.FAILURE,
    codes.SOLUTION: Role.SOLUTION,
}


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    events = (
        FilteredEvents(state.trace, Criteria())
        if view_options.events is None
        else view_options.events
    )
    now = events.row_of(state.position)
    rows = view_options.rows(
        len(events) if view_options.spoilers else now + 1, _ROW, 6, max(0, now)
    )
    figure = Figure(
        view_options.width or 620, view_options.height or rows.shown * _ROW + 6, rows=rows
    )
    left, lit = (
        10 + text.width(f"{len(state.trace.events):,}", _SIZE),
        view_options.lit_variables(state),
    )
    for line, event in enumerate(events.rows(rows.first, rows.shown)):
        box = Box(4, 3 + line * _ROW, figure.width - 8, _ROW)
        subject = Subject("variable", event.a) if event.kind in codes.CHANGES else None
        if event.position == state.position:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        elif subject and event.a in lit:
            figure.rect(box, Style(Role.LIT), 4)
        kind = (
            codes.KINDS[event.kind].name.replace("_", " ")
            if event.kind in codes.KINDS
            else "unknown"
        )
        words, middle = brief(state.names, event), box.centre[1]
        ink = Role.INK if event.position <= state.position else Role.MUTED
        figure.text(left, middle, f"{event.position + 1:,}", _SIZE, Role.MUTED, "end")
        figure.text(left + 10, middle, kind, _SIZE, _COLOURS.get(event.kind, Role.MUTED), bold=True)
        figure.text(left + 84, middle, words, _SIZE, ink, room=box.right - left - 88)
        figure.spots.append(Spot(box, subject, partial(str, words), partial(int, event.position)))
    if not len(events):
        figure.text(figure.width / 2, 24, "No event passes the filter.", 13, Role.MUTED, "middle")
    return figure
