"""The log of events. Only the rows in sight are ever read."""

from functools import partial

from cpviz.figures import text
from cpviz.figures.figure import Figure, Spot, Subject
from cpviz.figures.look import Look
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.replay.event_filter import Criteria, FilteredEvents
from cpviz.replay.moment import Moment
from cpviz.replay.records import brief
from cpviz.trace import events as ev

_ROW, _SIZE = 21, 12.5
_COLOURS = {
    **dict.fromkeys((ev.ENTER, ev.DECIDE, ev.BRANCH, ev.ITERATION), Role.CHOICE),
    **dict.fromkeys((*ev.CHANGES, ev.NOTE), Role.CHANGED),
    **dict.fromkeys((ev.BOUND, ev.BACKJUMP), Role.BOUND),
    ev.FAIL: Role.FAILURE,
    ev.SOLUTION: Role.SOLUTION,
}


def draw(moment: Moment, look: Look) -> Figure:
    events = FilteredEvents(moment.trace, Criteria()) if look.events is None else look.events
    now = events.row_of(moment.position)
    rows = look.rows(len(events) if look.spoilers else now + 1, _ROW, 6, max(0, now))
    figure = Figure(look.width or 620, look.height or rows.shown * _ROW + 6, rows=rows)
    left, lit = 10 + text.width(f"{len(moment.trace.events):,}", _SIZE), look.lit_variables(moment)
    for line, event in enumerate(events.rows(rows.first, rows.shown)):
        box = Box(4, 3 + line * _ROW, figure.width - 8, _ROW)
        subject = Subject("variable", event.a) if event.kind in ev.CHANGES else None
        if event.position == moment.position:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        elif subject and event.a in lit:
            figure.rect(box, Style(Role.LIT), 4)
        kind = ev.KINDS[event.kind].name.replace("_", " ") if event.kind in ev.KINDS else "unknown"
        words, middle = brief(moment.names, event), box.centre[1]
        ink = Role.INK if event.position <= moment.position else Role.MUTED
        figure.text(left, middle, f"{event.position + 1:,}", _SIZE, Role.MUTED, "end")
        figure.text(left + 10, middle, kind, _SIZE, _COLOURS.get(event.kind, Role.MUTED), bold=True)
        figure.text(left + 84, middle, words, _SIZE, ink, room=box.right - left - 88)
        figure.spots.append(Spot(box, subject, partial(str, words), partial(int, event.position)))
    if not len(events):
        figure.text(figure.width / 2, 24, "No event passes the filter.", 13, Role.MUTED, "middle")
    return figure
