"""The constraint network under a consistency algorithm: the domains, and the arc under revision."""

import math
from collections import Counter
from functools import lru_cache, partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Key, Legend, swatch
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state.values import CELL_STYLES, ValueStatus, fate, value_spot
from cpviz.model.analysis import network
from cpviz.model.expressions import Variable
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.common.network import queue
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records import work
from cpviz.trace.records.rows import Probe, QueuedArc, QueuedArcAndValue

MAX_VARIABLES, _MOST_CELLS, _MOST_NAMED_LINKS = 60, 30, 12
_AT_WORK, _QUEUED = Style(stroke=Role.CHANGED, line=4), Style(stroke=Role.CHOICE, line=2.2)
_FOUND = Style(Role.SOLUTION_SOFT, Role.SOLUTION, 1.6)
_TESTED = Style(stroke=Role.INK, line=2.2)


def applies(replay: Replay) -> bool:
    return presenter_of(replay.trace).main_view == "network" or replay.trace.header.is_preprocessed


@lru_cache(2)
def _links(replay: Replay) -> list[network.NetworkEdge]:
    return network.links(replay.model, replay.trace.header.options["same_pair"] == "together")


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure, variables = (
        Figure(view_options.width or 760, view_options.height or 520),
        state.replay.model.search_order,
    )
    if not 0 < len(variables) <= MAX_VARIABLES:
        figure.say(
            f"A network is drawn for 1 to {MAX_VARIABLES} variables. Domains shows this one."
        )
        return figure
    probes = isinstance(state.work, work.ValueProbed)
    keys = [
        swatch("removed now", CELL_STYLES[ValueStatus.STEP][0]),
        swatch("being tested", _TESTED),
    ]
    keys += (
        [swatch("goes with it", _FOUND)]
        if probes
        else [_arrow("at work", _AT_WORK), _arrow("queued", _QUEUED)]
    )
    legend = Legend(keys, figure.width)
    picture = _Picture(figure, state, variables, legend.room_above(figure))
    picture.draw_links()
    lit = view_options.lit_variables(state)
    for x in variables:
        picture.draw_variable(x, x.index in lit)
    legend.draw(figure)
    return figure


def _arrow(name: str, style: Style) -> Key:
    return Key(name, lambda f, x, y: f.arrow([(x - 8, y), (x + 9, y)], style._replace(line=2.2), 9))


class _Picture:
    def __init__(
        self, figure: Figure, state: ReplayState, variables: list[Variable], area: Box
    ) -> None:
        self.figure, self.state = figure, state
        listed = [x for x in variables if x.domain.size <= _MOST_CELLS]
        label = max(
            (text.width(x.label(v), 0.5, True) for x in listed for v in x.domain), default=0
        )
        self.aspect, most = max(1.0, label + 0.35), max((x.domain.size for x in listed), default=3)
        self.across = min(most, max(1, round(math.sqrt(most * 3 / self.aspect)) + (most <= 6) * 3))
        # Each variable has its share of the ring.
        share = (area.width + area.height) * 1.05 / max(len(variables), 5)
        self.cell = max(3.0, min(34.0, share * 0.72 / (self.across * self.aspect)))
        sizes = {x: self._size(x) for x in variables}
        reach_x = (area.width - max(w for w, _ in sizes.values())) / 2 - 16
        reach_y = (area.height - max(h for _, h in sizes.values())) / 2 - 14
        self.boxes: dict[int, Box] = {}
        for place, (x, (width, height)) in enumerate(sizes.items()):
            angle = 2 * math.pi * (place - 0.5) / len(variables)
            cx, cy = (
                area.centre[0] + reach_x * math.sin(angle),
                area.centre[1] - reach_y * math.cos(angle),
            )
            self.boxes[x.index] = Box(cx - width / 2, cy - height / 2, width, height)
        self.found = _witnesses(state)

    def draw_links(self) -> None:
        links = _links(self.state.replay)
        queued = {i.arc for i in queue(self.state) if isinstance(i, QueuedArc | QueuedArcAndValue)}
        at_work = self.state.work.arc if isinstance(self.state.work, work.ArcWork) else None
        parallel, drawn = Counter(link[:2] for link in links), Counter[tuple[int, int]]()
        labels = Figure(0, 0)
        for number, (x, y, parts) in enumerate(links):
            start, end = self._ends(
                x, y, (drawn[x, y] - (parallel[x, y] - 1) / 2) * min(26, self.cell)
            )
            drawn[x, y] += 1
            self.figure.line([start, end], Style(stroke=Role.EDGE, line=1.3))
            for arc, (a, b) in enumerate(((start, end), (end, start)), 2 * number):
                if arc == at_work:
                    self.figure.arrow([a, b], _AT_WORK, 17)
                elif arc in queued:
                    self.figure.arrow(
                        [_between(b, a, min(0.45, 34 / max(math.dist(a, b), 1))), b], _QUEUED, 11
                    )
            if len(links) <= _MOST_NAMED_LINKS or (at_work is not None and at_work // 2 == number):
                # Off the middle, where links that cross would meet.
                self._name_link(
                    labels, parts, _between(start, end, 0.5 if len(self.boxes) < 4 else 0.4)
                )
        self.figure.shapes += labels.shapes
        self.figure.spots += labels.spots

    def draw_variable(self, x: Variable, is_lit: bool) -> None:
        figure, state, box, cell = self.figure, self.state, self.boxes[x.index], self.cell
        domain, is_blamed = (
            state.domains[x.index],
            isinstance(state.work, work.ValueProbed) and x.index in state.work.blamed,
        )
        edge = (
            Role.FAILURE
            if is_blamed or not domain
            else Role.INK
            if is_lit or x.index in _subjects(state.work)
            else Role.EDGE
        )
        figure.rect(
            box,
            Style(
                Role.PAPER if domain else Role.FAILURE_SOFT, edge, 1.2 if edge == Role.EDGE else 2.2
            ),
            7,
        )
        figure.text(
            box.centre[0],
            box.y + cell * 0.45,
            x.name,
            cell * 0.52,
            anchor="middle",
            bold=True,
            room=box.width - 4,
        )
        tip = partial("{}: {}".format, x.name, state.names.domain(x.index, domain))
        figure.spots.append(Spot(box, Subject("variable", x.index), tip))
        if x.domain.size > _MOST_CELLS:
            words = state.names.domain(x.index, domain)
            figure.text(
                box.centre[0],
                box.y + cell * 1.3,
                words,
                cell * 0.5,
                anchor="middle",
                room=box.width - 4,
            )
            return
        width = cell * self.aspect
        left = box.centre[0] - min(self.across, x.domain.size) * width / 2
        for place, value in enumerate(x.domain):
            row, column = divmod(place, self.across)
            self._draw_value(
                x,
                value,
                Box(left + column * width, box.y + (row + 0.85) * cell, width, cell).inset(
                    cell * 0.05
                ),
            )

    def _draw_value(self, x: Variable, value: int, box: Box) -> None:
        figure, state = self.figure, self.state
        status = fate(state, x.index, value)
        style, ink = CELL_STYLES[
            {ValueStatus.NODE: ValueStatus.EARLIER, ValueStatus.FIXED: ValueStatus.PRESENT}.get(
                status, status
            )
        ]
        if (x.index, value) in self.found:
            style = _FOUND
        if state.checked_values.get(x.index) == value or (x.index, value) in _tested(state.work):
            style = style._replace(stroke=Role.INK, line=_TESTED.line)
        figure.rect(box, style, 4)
        figure.text(*box.centre, x.label(value), self.cell * 0.5, ink, "middle")
        if value not in state.domains[x.index]:
            slash = box.inset(self.cell * 0.1)
            figure.line(
                [(slash.x, slash.bottom), (slash.right, slash.y)], Style(stroke=ink, opacity=0.5)
            )
        figure.spots.append(value_spot(state, box, x.index, value))

    def _size(self, x: Variable) -> tuple[float, float]:
        cells = x.domain.size if x.domain.size <= _MOST_CELLS else self.across
        width = max(
            min(cells, self.across) * self.aspect,
            min(text.width(x.name, 0.52, True), self.across * self.aspect + 1),
        )
        return (width + 0.4) * self.cell, (math.ceil(cells / self.across) + 1.05) * self.cell

    def _ends(self, x: int, y: int, aside: float) -> tuple[Point, Point]:
        """From the edge of one box to that of the other, moved sideways by `aside`."""
        (x0, y0), (x1, y1) = self.boxes[x].centre, self.boxes[y].centre
        length = max(math.hypot(dx := x1 - x0, dy := y1 - y0), 1)
        start, end = (
            (cx - dy / length * aside, cy + dx / length * aside) for cx, cy in ((x0, y0), (x1, y1))
        )
        leaves, arrives = (
            min(
                0.49,
                (b.width / 2 + 2) / max(abs(dx), 1e-6),
                (b.height / 2 + 2) / max(abs(dy), 1e-6),
            )
            for b in (self.boxes[x], self.boxes[y])
        )
        return _between(start, end, leaves), _between(start, end, 1 - arrives)

    def _name_link(self, figure: Figure, parts: list[network.Part], at: Point) -> None:
        constraints = self.state.replay.model.constraints
        names = (
            constraints[c].name if constraints[c].condition is part else str(part)
            for c, part in parts
        )
        words = text.fit(full := " and ".join(names), 170, 13)
        box = Box(at[0] - text.width(words, 13) / 2 - 5, at[1] - 10, text.width(words, 13) + 10, 20)
        # Between two variables that stand close, it moves inwards to clear them.
        if beside := [other for other in self.boxes.values() if _overlap(box, other)]:
            is_low = at[1] > self.figure.height / 2
            top, bottom = min(b.y for b in beside), max(b.bottom for b in beside)
            box = box._replace(y=top - box.height - 3 if is_low else bottom + 3)
        figure.rect(box, Style(Role.PAPER, Role.RULE), 5)
        figure.text(*box.centre, words, 13, anchor="middle")
        figure.spots.append(Spot(box, Subject("constraint", parts[0].cause), partial(str, full)))


def _tested(unit: work.Work | None) -> list[tuple[int, int]]:
    """The values that this unit of work is about, each with its variable first."""
    match unit:
        case work.PairRemoved() | work.PairPassedOn():
            return [unit.first, unit.second]
        case work.ValueProbed() | work.LossPassedOn():
            return [(unit.variable, unit.value)]
    return []


def _subjects(unit: work.Work | None) -> list[int]:
    """The variables that this unit of work is about, where no arrow shows them."""
    match unit:
        case work.PathRevised():
            return [unit.x, unit.y, unit.through]
        case work.PairRemoved():
            return [unit.first.variable, unit.second.variable, unit.through]
        case work.UnaryTested() | work.VariableTakenIn():
            return [unit.variable]
    return []


def _witnesses(state: ReplayState) -> set[tuple[int, int]]:
    """The values that were found to go with the one that is being probed."""
    unit, probe = state.work, state.row(Probe)
    if not (probe and isinstance(unit, work.ValueProbed)):
        return set()
    is_current = (probe.variable, probe.value) == (unit.variable, unit.value)
    return set(probe.witnesses) if is_current else set()


def _between(start: Point, end: Point, share: float) -> Point:
    return start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share


def _overlap(a: Box, b: Box) -> bool:
    return a.x < b.right and b.x < a.right and a.y < b.bottom and b.y < a.bottom
