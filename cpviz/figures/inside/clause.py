"""A clause: its literals, true, false or open, and the two watches."""

import math

from cpviz.figures.common.excerpt import NOTE_HEIGHT, excerpt_in
from cpviz.figures.common.fitting import (
    widest,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import TWO_LINES, Key, Legend, swatch
from cpviz.figures.core.shapes import TRIANGLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.propagation.inside import Inside
from cpviz.trace.records.rows import WatchedLiterals

_HEIGHT, _LINE, _GAP = 28, 62, 20
# By the values that a literal has left: its name in the legend, its style and its text's colour.
_STATES = {
    (0, 1): ("open", Style(Role.PAPER, Role.CHOICE, 1.5), Role.INK),
    (1,): ("true", Style(Role.SOLUTION), Role.ON_STRONG),
    (0,): ("false", Style(Role.SHADE, Role.RULE), Role.MUTED),
    (): ("must be true, but is false", Style(Role.FAILURE), Role.ON_STRONG),
}
_WATCH, _OLD_WATCH = Style(Role.CHOICE), Style(stroke=Role.CHANGED, line=1.5)


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    state, terms = inside.state, inside.terms
    # A domain that some other constraint has emptied says nothing about this clause.
    domains = state.domains if inside.changes else inside.before
    states = [_STATES[tuple(term.values(domains))] for term in terms]
    watches = earlier = _watches(inside)
    if inside.call is not None:
        earlier = _watches(Inside(state.replay.at(inside.call), inside.number))
    meaning = (
        "the clause runs again when this is fixed" if figure.width >= 420 else "wakes the clause"
    )
    keys = [swatch(each[0], each[1]) for each in _STATES.values() if each in states]
    keys.append(_watch_key(f"watch: {meaning}", _WATCH))
    if watches != earlier:
        keys.append(_watch_key("watch, until this call", _OLD_WATCH))
    legend = Legend(keys, figure.width, figure.height, TWO_LINES)
    labels = [term.as_literal(inside.names) for term in terms]
    # Smaller type and narrower boxes, if the whole clause then has room in one line.
    size, width = 14.0, widest(labels, 14) + 20
    if len(terms) * (width + _GAP) - _GAP > area.width:
        size, width = text.SMALLEST, widest(labels) + 10
    width = min(width, area.width)
    in_a_line = max(1, min(len(terms), int((area.width + _GAP) / (width + _GAP))))
    left = area.centre[0] - (in_a_line * (width + _GAP) - _GAP) / 2
    lines = math.ceil(len(terms) / in_a_line)
    watched = [place // in_a_line for place in sorted(watches, reverse=True)]
    part = excerpt_in(figure, view_options, lines, _LINE, area.y + legend.height, watched)
    used = len(part.numbers) * _LINE + (NOTE_HEIGHT if part.note() else 0)
    top = area.y + max(0, (area.height - legend.height - used) / 2)
    part.draw(figure, top - 2, _LINE)
    boxes = {}
    for i in range(len(terms)):
        line, column = divmod(i, in_a_line)
        if line in part.numbers:
            corner = left + column * (width + _GAP), top + part.place_of(line) * _LINE
            boxes[i] = Box(*corner, width, _HEIGHT)
    for i, box in boxes.items():
        truth, style, ink = states[i]
        figure.rect(box, style, 5)
        if truth == "false":
            figure.line(
                [(box.x + 4, box.bottom - 4), (box.right - 4, box.y + 4)], Style(stroke=Role.EDGE)
            )
        figure.text(*box.centre, labels[i], size, ink, "middle", room=width - 6)
        if i < len(terms) - 1 and (i + 1) % in_a_line:
            figure.text(box.right + _GAP / 2, box.centre[1], "or", 12, Role.MUTED, "middle")
        figure.spots.append(Spot(box, Subject("variable", terms[i].variable)))
    for was, now in zip(earlier, watches, strict=True):
        _draw_watch(figure, boxes.get(was) if was != now else None, boxes.get(now))
    legend.draw(figure)


def _watch_key(name: str, style: Style) -> Key:
    return Key(name, lambda figure, x, y: figure.marks(TRIANGLE, x, y, 6, style))


def _watches(inside: Inside) -> tuple[int, ...]:
    """The places of the watched literals: the first two, until one has moved."""
    row = inside.state.row(WatchedLiterals, inside.number)
    return row.places if row else (0, 1)


def _draw_watch(figure: Figure, was: Box | None, now: Box | None) -> None:
    if now:
        figure.marks(TRIANGLE, now.centre[0], now.bottom + 11, 7, _WATCH)
    if was:
        figure.marks(TRIANGLE, was.centre[0], was.bottom + 11, 7, _OLD_WATCH)
    if was and now:
        (x0, y0), (x1, y1) = ((box.centre[0], box.bottom + 20) for box in (was, now))
        figure.arrow(
            [(x0, y0), (x0, y0 + 11), (x1, y1 + 11), (x1, y1)],
            Style(stroke=Role.CHANGED, line=1.8),
            7,
        )
