"""The disjunctive graph: a row for each job, with the orders known so far as arcs between rows."""

from collections.abc import Iterable
from functools import partial
from itertools import pairwise

import numpy as np

from cpviz.figures.common.fitting import first_fitting, widest
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import TWO_LINES, Legend
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Segments, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.disjunctive import keys, wording
from cpviz.figures.disjunctive.marks import GraphMarks, graph_marks
from cpviz.figures.disjunctive.placement import GraphPlacement, NodeDetail, job_rows, placed
from cpviz.replay.disjunctive_graph import ArcKind, Link, operations_of
from cpviz.replay.machine_orders import MachineOrder
from cpviz.replay.state.replay import Replay, ReplayState

_HEADING, _LINE, _LEADING, _MARGIN = 40, 17, 13, 10
_FIXED = _HEADING + TWO_LINES
# More marks than these could not be told apart.
_MOST_OPEN, _MOST_INFERRED, _MOST_CHANGED = 15, 6, 18
# An export is no wider or higher, and shows less of each operation instead.
_LARGEST = Size(1800, 1400)


def applies(replay: Replay) -> bool:
    return any(each.is_machine and each.demands for each in replay.schedule.resources)


def room(replay: Replay) -> Room:
    rows = replay.derived(job_rows)
    width, height = rows.needs(NodeDetail.NUMBERS)
    least = Size(max(380, width), _FIXED + max(90, height + 6 * rows.rows))
    return bounded(
        least, Size(max(480, width + 14 * rows.columns), _FIXED + height + 18 * rows.rows)
    )


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    rows = state.replay.derived(job_rows)
    width, height = rows.needs(NodeDetail.NUMBERS)
    figure = Figure(
        view_options.width or min(_LARGEST.width, max(640, width + 40 * rows.columns)),
        view_options.height or min(_LARGEST.height, _FIXED + max(160, height + 26 * rows.rows)),
    )
    area = Box(0, _HEADING, figure.width, figure.height - _FIXED)
    detail = rows.detail_in(Size(area.width, area.height))
    if detail is None:
        figure.show_message(f"A graph of {len(rows.cells):,} operations has no room at this size.")
        return figure
    marks = graph_marks(state)
    drawing = _GraphDrawing(figure, state, marks, placed(rows, area, detail), view_options)
    drawing.draw()
    _draw_heading(figure, state, marks)
    machine = drawing.machine.resource.name if drawing.machine else ""
    entries = keys.graph_keys(marks, detail, drawing.used, machine, drawing.shows_all_inferred)
    Legend(entries, figure.width, height=1, spare=TWO_LINES).draw(figure)
    return figure


def _draw_heading(figure: Figure, state: ReplayState, marks: GraphMarks) -> None:
    width = figure.width - 2 * _MARGIN
    lines = (
        (wording.decision_forms(state, marks), Role.INK),
        (wording.length_forms(state, marks), Role.FAILURE if marks.reason else Role.BOUND),
    )
    for number, (forms, colour) in enumerate(lines):
        top = 3 + number * _LINE
        words = first_fitting(forms, width, 13)
        figure.text(_MARGIN, top + _LINE / 2, words, 13, colour, room=width)
        figure.spots.append(Spot(Box(0, top, figure.width, _LINE), tip=partial(str, forms[0])))


class _GraphDrawing:
    """Draws from the back to the front: what is old or open, the boxes, then this step's arcs."""

    def __init__(
        self,
        figure: Figure,
        state: ReplayState,
        marks: GraphMarks,
        placement: GraphPlacement,
        view_options: ViewOptions,
    ) -> None:
        self._figure, self._state, self._marks, self._placement = figure, state, marks, placement
        self._graph, self._operations = marks.graph, operations_of(state.replay)
        lit = view_options.lit_variables(state)
        self._lit = {n for x, n in self._operations.of_variable.items() if x in lit}
        # The machine whose open pairs are shown.
        self.machine = self._pointed_at(view_options.lit) or marks.machine
        self._on_machine = set(marks.operations_on(self.machine) if self.machine else ())
        self._changed = marks.changed if len(marks.changed) <= _MOST_CHANGED else set()
        # For the legend.
        self.used: set[Style] = set()
        self.shows_all_inferred = True

    def draw(self) -> None:
        marks, figure = self._marks, self._figure
        self._lines(self._open_pairs(), keys.OPEN)
        self._draw_ends()
        inferred = self._inferred_arcs()
        decision = [(marks.decision.first, marks.decision.second)] if marks.decision else []
        self._lines(marks.band, keys.band_style(marks))
        on_band = self._draw_old_arcs({*inferred, *decision})
        self._draw_halos()
        for number in self._graph.durations:
            self._draw_operation(number)
        # Behind a box, an arc of the path would seem to end there.
        self._arrows(on_band, Style(stroke=keys.band_style(marks).stroke, line=1.4), 7)
        if marks.next_pair:
            self._lines([marks.next_pair], keys.NEXT)
            (x1, y1), *_, (x2, y2) = self._placement.route(marks.next_pair)
            figure.marks(CIRCLE, [x1, x2], [y1, y2], 3, Style(Role.CHOICE))
        self._lines(marks.clashes, keys.CLASH)
        self._arrows(inferred, keys.INFERRED, 8)
        self._arrows(decision, keys.DECISION, 11)
        # No arc then runs over a label.
        figure.shapes.sort(key=lambda shape: isinstance(shape, Text))

    def _pointed_at(self, lit: Subject | None) -> MachineOrder | None:
        for order in self._graph.orders:
            if lit == Subject("constraint", order.resource.constraint):
                return order
            if lit and lit.kind == "variable" and self._lit & {*self._marks.operations_on(order)}:
                return order
        return None

    def _open_pairs(self) -> list[Link]:
        """All, or the one machine's, or those of the operations in play: as many as can be read."""
        marks = self._marks
        orders = self._graph.orders
        on_machine = marks.open_pairs(self.machine) if self.machine else []
        if sum(len(order.open_pairs) for order in orders) <= _MOST_OPEN:
            shown = [link for order in orders for link in marks.open_pairs(order)]
        elif len(on_machine) <= _MOST_OPEN:
            shown = on_machine
        else:
            in_play = self._lit or set(
                marks.decision[:2] if marks.decision else marks.next_pair or ()
            )
            shown = [link for link in on_machine if not in_play.isdisjoint(link)]
            if len(shown) > 2 * _MOST_OPEN:
                return []
        return [link for link in shown if link != marks.next_pair and link not in marks.argued]

    def _inferred_arcs(self) -> list[Link]:
        """Of many, those that do not follow from others, or else only those on the one machine."""
        arcs, direct = self._marks.inferred, set(self._graph.arcs)
        if len(arcs) > _MOST_INFERRED:
            arcs = [arc for arc in arcs if arc in direct]
        if len(arcs) > _MOST_INFERRED:
            in_play = self.machine.resource.constraint if self.machine else arcs[0].constraint
            arcs = [arc for arc in arcs if arc.constraint == in_play]
        self.shows_all_inferred = len(arcs) == len(self._marks.inferred)
        return [(arc.first, arc.second) for arc in arcs]

    def _draw_old_arcs(self, new: set[Link]) -> list[Link]:
        """Gives the machines' arcs on the longest path or the cycle, which it leaves undrawn."""
        in_play = self.machine.resource.constraint if self.machine else None
        band, on_band = set(self._marks.band), []
        links: dict[Style, list[Link]] = {
            keys.ORDERED_ELSEWHERE: [],
            keys.ORDERED: [],
            keys.JOB_ARC: [],
        }
        for first, second, _, kind, constraint in self._graph.arcs:
            link = first, second
            if kind is ArcKind.JOB:
                links[keys.JOB_ARC].append(link)
            elif link in band and link not in new:
                on_band.append(link)
            elif link not in new:
                links[keys.ORDERED if constraint == in_play else keys.ORDERED_ELSEWHERE].append(
                    link
                )
        for style, alike in links.items():
            if alike:
                ends = np.vstack([self._placement.thin_arrow(link) for link in alike])
                self._figure.shapes.append(Segments(ends, style))
                self.used.add(style)
        if links[keys.ORDERED_ELSEWHERE]:
            self.used.add(keys.ORDERED)
        return on_band

    def _draw_ends(self) -> None:
        """The source and the sink, with their arcs to where each job begins and ends."""
        figure, placement, path = self._figure, self._placement, self._marks.path
        jobs = [arc for arc in self._graph.arcs if arc.kind is ArcKind.JOB]
        firsts = self._graph.durations.keys() - {arc.second for arc in jobs}
        lasts = self._graph.durations.keys() - {arc.first for arc in jobs}

        lines = [
            *map(placement.from_source, sorted(firsts)),
            *map(placement.to_sink, sorted(lasts)),
        ]
        figure.strokes([(*a, *b) for line in lines for a, b in pairwise(line)], keys.END_ARC)
        if path:
            style = keys.band_style(self._marks)
            figure.line(placement.from_source(path[0]), style)
            figure.line(placement.to_sink(path[-1]), style)
            self.used.add(style)
        for (x, y), letter, tip in (
            (placement.source, "s", "The source: time 0, before every operation."),
            (placement.sink, "t", "The sink: after every operation has ended."),
        ):
            figure.marks(CIRCLE, x, y, 9, Style(Role.PAPER, Role.MUTED))
            figure.text(x, y - 0.5, letter, text.SMALLEST, Role.INK, "middle")
            figure.spots.append(Spot(Box.around(x, y, 10), tip=partial(str, tip)))

    def _draw_halos(self) -> None:
        """Around the operations of the longest path or the cycle."""
        band = keys.band_style(self._marks)
        for number in self._marks.cycle[1:] or self._marks.path:
            box = self._placement.boxes[number].inset(-3.5)
            self._figure.rect(box, Style(band.stroke, opacity=band.opacity + 0.1), 7)

    def _draw_operation(self, number: int) -> None:
        figure, detail = self._figure, self._placement.detail
        operation, box = self._operations.all[number], self._placement.boxes[number]
        lines = self._numbers(number)
        # An unusually long path has more digits than were planned for.
        needed = widest("".join(words for words, _ in line) for line in lines) + 4
        if needed > self._placement.pitch.width - 2:
            lines = []
        elif needed > box.width:
            box = box._replace(x=box.x - (needed - box.width) / 2, width=needed)
        figure.rect(box, self._box_style(number), 4 if detail else 3)
        x, y = box.centre[0], box.centre[1] - len(lines) * _LEADING / 2
        if detail:
            name = f"{operation.name} ?" if number in self._graph.undecided else operation.name
            figure.text(x, y, name, text.SMALLEST, Role.INK, "middle", True)
        for count, line in enumerate(lines, 1):
            self._draw_numbers(line, x, y + count * _LEADING)
        variables = operation.start.variables
        subject = Subject("variable", variables[0].index) if variables else None
        tip = partial(wording.operation_tip, self._state, self._marks, number)
        figure.spots.append(Spot(box.inset(-1), subject, tip))

    def _numbers(self, number: int) -> list[list[tuple[str, bool]]]:
        """Head, duration and tail in lines of pieces, each with whether it is marked as changed."""
        graph, before, detail = self._graph, self._marks.before, self._placement.detail
        if detail < NodeDetail.STACKED or graph.has_cycle:
            return []
        head, tail, is_marked = graph.heads[number], graph.tails[number], number in self._changed
        first = [
            (str(head), is_marked and before.heads[number] != head),
            (f"+{graph.durations[number]}", False),
        ]
        second = [("+", False), (str(tail), is_marked and before.tails[number] != tail)]
        return [first, second] if detail is NodeDetail.STACKED else [first + second]

    def _draw_numbers(self, pieces: list[tuple[str, bool]], x: float, y: float) -> None:
        line = ""
        whole = "".join(words for words, _ in pieces)
        for words, is_marked in pieces:
            if is_marked:
                left = x - text.width(whole, text.SMALLEST) / 2 + text.width(line, text.SMALLEST)
                width = text.width(words, text.SMALLEST)
                self._figure.rect(Box(left - 1, y - 6, width + 2, 12.5), keys.GROWN, 2)
                self.used.add(keys.GROWN)
            line += words
        self._figure.text(x, y, whole, text.SMALLEST, Role.INK, "middle")

    def _box_style(self, number: int) -> Style:
        style = keys.IN_PLAY if number in self._on_machine else keys.PLAIN
        if number in self._marks.blamed:
            style = keys.BLAMED
        style = style._replace(dashed=number in self._graph.undecided)
        self.used |= {style, style._replace(dashed=False)}
        if number in self._lit:
            return style._replace(stroke=Role.INK, line=2)
        if number == self._marks.decided_operation and self._marks.has_decided:
            self.used.add(keys.DECIDED_START)
            return style._replace(stroke=keys.DECIDED_START.stroke, line=keys.DECIDED_START.line)
        return style

    def _lines(self, links: Iterable[Link], style: Style) -> None:
        for link in links:
            self._figure.line(self._placement.route(link), style)
            self.used.add(style)

    def _arrows(self, links: Iterable[Link], style: Style, head: float) -> None:
        for link in links:
            self._figure.arrow(self._placement.route(link), style, head)
            self.used.add(style)
