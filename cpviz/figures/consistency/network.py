"""The constraint network under a consistency algorithm: the domains, and the arc under revision."""

import math
from collections import Counter
from functools import partial

from cpviz.figures.common.values import (
    CELL_STYLES,
    ValueStatus,
    value_spot,
    variable_spot,
)
from cpviz.figures.consistency.focus import Focus, focus_of
from cpviz.figures.consistency.ring import MOST_CELLS, RingLayout
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import between
from cpviz.figures.core.legend import Key, Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.analysis import network
from cpviz.model.expressions import Variable
from cpviz.replay.presenters import presenter_of, step_of
from cpviz.replay.presenters.common.filtering import links_of
from cpviz.replay.presenters.common.network import queue
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.rows import QueuedArc, QueuedArcAndValue

MAX_VARIABLES, _MOST_NAMED_LINKS = 60, 12
_AT_WORK = Style(stroke=Role.CHANGED, line=4)
_QUEUED = Style(stroke=Role.CHOICE, line=2.2)
_FOUND = Style(Role.SOLUTION_SOFT, Role.SOLUTION, 1.6)
_TESTED = Style(stroke=Role.INK, line=2.2)
_BLAMED = Style(stroke=Role.FAILURE, line=2.2)


def applies(replay: Replay) -> bool:
    return presenter_of(replay.trace).main_view == "network" or replay.trace.header.is_preprocessed


def room(replay: Replay) -> Room:
    return Room(Size(380, 240), Size(640, 440))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 760, view_options.height or 520)
    variables = state.replay.model.search_order
    if not 0 < len(variables) <= MAX_VARIABLES:
        figure.show_message(
            f"A network is drawn for 1 to {MAX_VARIABLES} variables. Domains shows this one."
        )
        return figure
    focus = focus_of(state)
    legend = Legend(_keys(focus), figure.width)
    layout = RingLayout(variables, legend.room_above(figure), state.names)
    picture = _NetworkDrawing(figure, state, layout, focus)
    picture.draw_links()
    lit = view_options.lit_variables(state)
    for x in variables:
        picture.draw_variable(x, x.index in lit)
    legend.draw(figure)
    return figure


def _keys(focus: Focus) -> list[Key]:
    keys = [
        swatch("removed now", CELL_STYLES[ValueStatus.STEP].box),
        swatch("loss passed on" if focus.is_a_loss else "being tested", _TESTED),
    ]
    if focus.witnesses:
        return [*keys, swatch("goes with it", _FOUND)]
    if focus.blamed:
        return [*keys, swatch("where it fails", _BLAMED)]
    return [*keys, _arrow("arc at work", _AT_WORK), _arrow("queued", _QUEUED)]


def _arrow(name: str, style: Style) -> Key:
    return Key(name, lambda f, x, y: f.arrow([(x - 8, y), (x + 9, y)], style._replace(line=2.2), 9))


class _NetworkDrawing:
    def __init__(
        self, figure: Figure, state: ReplayState, layout: RingLayout, focus: Focus
    ) -> None:
        self.figure, self.state, self.layout, self.focus = figure, state, layout, focus
        self.witnesses = set(focus.witnesses)

    def draw_links(self) -> None:
        figure, links, at_work = self.figure, links_of(self.state.replay), self.focus.arc
        queued = {i.arc for i in queue(self.state) if isinstance(i, QueuedArc | QueuedArcAndValue)}
        # Links between the same two variables run side by side.
        parallel = Counter((link.x, link.y) for link in links)
        drawn: Counter[tuple[int, int]] = Counter()
        labels = Figure(0, 0)
        for number, (x, y, parts) in enumerate(links):
            aside = (drawn[x, y] - (parallel[x, y] - 1) / 2) * min(26, self.layout.cell)
            drawn[x, y] += 1
            start, end = self.layout.link_ends(x, y, aside)
            figure.line([start, end], Style(stroke=Role.EDGE, line=1.3))
            arcs = {2 * number: (start, end), 2 * number + 1: (end, start)}
            for arc, (tail, head) in arcs.items():
                if arc == at_work:
                    figure.arrow([tail, head], _AT_WORK, 17)
                elif arc in queued:
                    share = min(0.45, 34 / max(math.dist(tail, head), 1))
                    figure.arrow([between(head, tail, share), head], _QUEUED, 11)
            if len(links) <= _MOST_NAMED_LINKS or at_work in arcs:
                # Off the middle, where links that cross would meet.
                share = 0.5 if len(self.layout.boxes) < 4 else 0.4
                self._name_link(labels, parts, between(start, end, share))
        figure.shapes += labels.shapes
        figure.spots += labels.spots

    def draw_variable(self, x: Variable, is_lit: bool) -> None:
        figure, state = self.figure, self.state
        box, cell, domain = self.layout.boxes[x.index], self.layout.cell, state.domains[x.index]
        fill = Role.PAPER if domain else Role.FAILURE_SOFT
        if x.index in self.focus.blamed or not domain:
            figure.rect(box, _BLAMED._replace(fill=fill), 7)
        elif is_lit or x.index in self.focus.variables:
            figure.rect(box, Style(fill, Role.INK, 2.2), 7)
        else:
            figure.rect(box, Style(fill, Role.EDGE, 1.2), 7)
        middle, room = box.centre[0], box.width - 4
        figure.text(
            middle, box.y + cell * 0.45, x.name, cell * 0.52, Role.INK, "middle", True, room
        )
        figure.spots.append(variable_spot(state, box, x.index))
        if x.domain.size > MOST_CELLS:
            words = state.names.domain(x.index, domain)
            figure.text(middle, box.y + cell * 1.3, words, cell * 0.5, anchor="middle", room=room)
        else:
            for value, value_box in self.layout.cells(x):
                self._draw_value(x, value, value_box)

    def _draw_value(self, x: Variable, value: int, box: Box) -> None:
        figure, state = self.figure, self.state
        # All the work is at the root, and nothing is ever assigned.
        status = ValueStatus.PRESENT
        if value not in state.domains[x.index]:
            is_recent = value in (step_of(state).before(x.index) or ())
            status = ValueStatus.STEP if is_recent else ValueStatus.EARLIER
        style, ink = CELL_STYLES[status]
        if (x.index, value) in self.witnesses:
            style = _FOUND
        if (x.index, value) in self.focus.values:
            style = style._replace(stroke=Role.INK, line=_TESTED.line)
        figure.rect(box, style, 4)
        label = state.names.value(x.index, value)
        figure.text(*box.centre, label, self.layout.cell * 0.5, ink, "middle")
        if value not in state.domains[x.index]:
            inner = box.inset(self.layout.cell * 0.1)
            slash = [(inner.x, inner.bottom), (inner.right, inner.y)]
            figure.line(slash, Style(stroke=ink, opacity=0.5))
        figure.spots.append(value_spot(state, box, x.index, value))

    def _name_link(self, labels: Figure, parts: list[network.Part], at: Point) -> None:
        constraints, (x, y) = self.state.replay.model.constraints, at
        full = " and ".join(
            constraints[cause].name if constraints[cause].condition is part else str(part)
            for cause, part in parts
        )
        words = text.fit(full, 170, 13)
        box = Box(x - text.width(words, 13) / 2 - 5, y - 10, text.width(words, 13) + 10, 20)
        # Between two variables that stand close, it moves inwards to clear them.
        if beside := [other for other in self.layout.boxes.values() if box.overlaps(other)]:
            is_low = y > self.figure.height / 2
            top, bottom = min(b.y for b in beside), max(b.bottom for b in beside)
            box = box._replace(y=top - box.height - 3 if is_low else bottom + 3)
        labels.rect(box, Style(Role.PAPER, Role.RULE), 5)
        labels.text(*box.centre, words, 13, anchor="middle")
        labels.spots.append(Spot(box, Subject("constraint", parts[0].cause), partial(str, full)))
