"""The constraint network under a consistency algorithm: the domains, and the arc under revision."""

import math
from collections import Counter
from functools import partial

from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import (
    Labels,
    LineLabel,
    fitting_or_nothing,
    picture_room,
    short_forms,
    show_paragraph,
)
from cpviz.figures.common.values import CELL_STYLES, ValueStatus, value_spot, variable_spot
from cpviz.figures.consistency.focus import Focus, focus_of
from cpviz.figures.consistency.ring import (
    LEAST_CELL,
    Contents,
    RingLayout,
    contents_of,
    ring_layout,
    roomiest,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.geometry import between
from cpviz.figures.core.legend import Key, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.presenters import presenter_of, step_of
from cpviz.replay.presenters.common.filtering import links_of
from cpviz.replay.presenters.common.network import queue
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.records.rows import QueuedArc, QueuedArcAndValue
from cpviz.words import count

# With more variables than this, or too little room, only those of the step are shown.
_MOST_VARIABLES, _MOST_OF_A_STEP = 60, 6
_MOST_NAMED_LINKS = 12
# As shares of the way along a link. Off the middle, links that cross would not meet there.
_NAME_PLACES = (0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74)
_LINK = Style(stroke=Role.EDGE, line=1.3)
_AT_WORK = Style(stroke=Role.CHANGED, line=4)
_QUEUED = Style(stroke=Role.CHOICE, line=2.2)
_FOUND = Style(Role.SOLUTION_SOFT, Role.SOLUTION, 1.6)
_TESTED = Style(stroke=Role.INK, line=2.2)
_BLAMED = Style(stroke=Role.FAILURE, line=2.2)


def _arrow(name: str, style: Style) -> Key:
    return Key(name, lambda f, x, y: f.arrow([(x - 8, y), (x + 9, y)], style._replace(line=2.2), 9))


_QUEUED_KEY, _AT_WORK_KEY = _arrow("queued", _QUEUED), _arrow("arc at work", _AT_WORK)
_REMOVED_KEY = swatch("removed now", CELL_STYLES[ValueStatus.STEP].box)
_TESTED_KEY, _LOSS_KEY = swatch("being tested", _TESTED), swatch("loss passed on", _TESTED)
_FOUND_KEY, _BLAMED_KEY = swatch("goes with it", _FOUND), swatch("where it fails", _BLAMED)


def applies(replay: Replay) -> bool:
    return presenter_of(replay.trace).main_view == "network" or replay.trace.header.is_preprocessed


def room(replay: Replay) -> Room:
    return replay.derived(_room)


def _room(replay: Replay) -> Room:
    def smallest(cell: float, gap: float, foot: float) -> Size | None:
        contents = replay.derived(_contents)
        sizes = (Size(width, width * 0.63) for width in range(320, 901, 60) if contents)
        areas = ((size, Box(0, 0, size.width, size.height - foot)) for size in sizes)
        return next((s for s, area in areas if roomiest(contents, area, cell).gap >= gap), None)

    least = smallest(LEAST_CELL, 50 if len(replay.model.variables) < 5 else 20, 28)
    if not least or least.width > 440:
        least = Size(380, 240)
    wanted = smallest(22, 88 if len(replay.model.variables) < 5 else 50, 48) or least
    return picture_room(least, Size(max(500, wanted.width), max(320, wanted.height)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(
        view_options.width or state.replay.derived(_size_for_all).width,
        view_options.height or state.replay.derived(_size_for_all).height,
    )
    if not state.replay.model.variables:
        show_paragraph(figure, "This model has no variables.")
        return figure
    focus = focus_of(state)
    occasional = [_LOSS_KEY, _TESTED_KEY, _FOUND_KEY, _BLAMED_KEY]
    legend = PictureLegend(figure, [_QUEUED_KEY, _AT_WORK_KEY, _REMOVED_KEY], occasional)
    contents, area = state.replay.derived(_contents), legend.area
    layout = ring_layout(contents, area) if contents else None
    if not layout:
        area = Box(0, 20, area.width, max(1, area.height - 20))
        layout = _layout_of_the_step(state, focus, area)
        note = f"{len(layout.boxes)} of the {len(state.replay.model.variables):,} variables"
        figure.text(8, 11, f"There is room for only {note}.", text.SMALLEST, Role.MUTED)
    picture = _NetworkDrawing(figure, state, layout, focus, legend)
    links = picture.draw_links()
    lit = view_options.lit_variables(state)
    for x in layout.boxes:
        picture.draw_variable(state.replay.model.variables[x], x in lit)
    picture.name_links(links, area)
    if focus.values or focus.variables:
        legend.use(_LOSS_KEY if focus.is_a_loss else _TESTED_KEY)
    legend.draw()
    return figure


def _size_for_all(replay: Replay) -> Size:
    """For an export, which takes the room that the whole ring needs."""
    contents = replay.derived(_contents)
    sizes = [Size(760 * scale, 520 * scale) for scale in (1, 1.5, 2, 3, 4)]
    areas = ((size, Box(0, 0, size.width, size.height - 48)) for size in sizes if contents)
    return next((size for size, area in areas if ring_layout(contents, area)), sizes[0])


def _contents(replay: Replay) -> tuple[Contents, ...]:
    """Empty if the variables are too many for any ring."""
    variables = replay.model.search_order
    if len(variables) > _MOST_VARIABLES:
        return ()
    return tuple(contents_of(x, replay.names) for x in variables)


def _layout_of_the_step(state: ReplayState, focus: Focus, area: Box) -> RingLayout:
    """For the variables that the step is about, or else the first few. The last give way."""
    variables, about = state.replay.model.variables, [*focus.variables]
    if focus.arc is not None:
        link = links_of(state.replay)[focus.arc // 2]
        about += [link.x, link.y]
    about += [x for x, _ in (*focus.values, *focus.witnesses)]
    about += [*focus.blamed, *(change.variable for change in step_of(state).changes)]
    about += [x.index for x in variables if not state.domains[x.index]]
    chosen = [x for x in dict.fromkeys(about or range(4)) if x < len(variables)] or [0]
    contents = [contents_of(variables[x], state.names) for x in chosen[:_MOST_OF_A_STEP]]
    written = [each._replace(cells=0) for each in contents]
    # The first three make a triangle, which is the most that a caption needs.
    lengths = range(len(contents), min(3, len(contents)) - 1, -1)
    for options in (contents, written):
        for length in lengths:
            if layout := ring_layout(tuple(sorted(options[:length])), area):
                return layout
    return roomiest(tuple(sorted(written[:2])), area, LEAST_CELL)


class _NetworkDrawing:
    def __init__(
        self,
        figure: Figure,
        state: ReplayState,
        layout: RingLayout,
        focus: Focus,
        legend: PictureLegend,
    ) -> None:
        self.figure, self.state, self.layout, self.focus = figure, state, layout, focus
        self.legend, self.witnesses = legend, set(focus.witnesses)

    def draw_links(self) -> dict[int, tuple[Point, Point]]:
        """Gives the ends of each that is drawn, by its number."""
        figure, layout, drawn = self.figure, self.layout, Counter[tuple[int, int]]()
        links = {
            number: (x, y)
            for number, (x, y, _) in enumerate(links_of(self.state.replay))
            if x in layout.boxes and y in layout.boxes
        }
        # Links between the same two variables run side by side.
        parallel, ends = Counter(links.values()), {}
        for number, (x, y) in links.items():
            pitch = min(layout.size * 2, layout.boxes[x].height / parallel[x, y] * 1.2)
            ends[number] = layout.link_ends(x, y, (drawn[x, y] - (parallel[x, y] - 1) / 2) * pitch)
            drawn[x, y] += 1
        figure.strokes([(*start, *end) for start, end in ends.values()], _LINK)
        queued = {i.arc for i in queue(self.state) if isinstance(i, QueuedArc | QueuedArcAndValue)}
        for arc in (self.focus.arc, *sorted(queued - {self.focus.arc})):
            if arc is None or arc // 2 not in ends:
                continue
            tail, head = ends[arc // 2][:: -1 if arc % 2 else 1]
            length = max(math.dist(tail, head), 1)
            if arc == self.focus.arc:
                figure.arrow([tail, head], _AT_WORK, min(layout.size * 1.25, length * 0.7))
                self.legend.use(_AT_WORK_KEY)
            else:
                reach = min(0.45 * length, layout.size * 2)
                shaft = [between(head, tail, reach / length), head]
                figure.arrow(shaft, _QUEUED, min(layout.size * 0.8, reach))
                self.legend.use(_QUEUED_KEY)
        return ends

    def draw_variable(self, x: Variable, is_lit: bool) -> None:
        figure, state, layout = self.figure, self.state, self.layout
        box, size, domain = layout.boxes[x.index], layout.size, state.domains[x.index]
        fill = Role.PAPER if domain else Role.FAILURE_SOFT
        if x.index in self.focus.blamed or not domain:
            figure.rect(box, _BLAMED._replace(fill=fill), 6)
            self.legend.use(_BLAMED_KEY)
        elif is_lit or x.index in self.focus.variables:
            figure.rect(box, Style(fill, Role.INK, 2.2), 6)
        else:
            figure.rect(box, Style(fill, Role.EDGE, 1.2), 6)
        middle, room = box.centre[0], box.width - 4
        title = state.names.titles.variable(x)
        name = fitting_or_nothing(short_forms(title), room, size, True) or title
        figure.text(middle, box.y + layout.head / 2 + 1, name, size, Role.INK, "middle", True, room)
        figure.spots.append(variable_spot(state, box, x.index))
        if layout.contents[x.index].cells:
            for value, value_box in layout.cells(x):
                self._draw_value(x, value, value_box)
        else:
            wordings = state.names.domain(x.index, domain), count(domain.size, "value")
            y = box.y + layout.head + layout.cell / 2
            figure.text(middle, y, fitting_or_nothing(wordings, room, size), size, anchor="middle")

    def _draw_value(self, x: Variable, value: int, box: Box) -> None:
        figure, state = self.figure, self.state
        # All the work is at the root, and nothing is ever assigned.
        status = ValueStatus.PRESENT
        if value not in state.domains[x.index]:
            is_recent = value in (step_of(state).before(x.index) or ())
            status = ValueStatus.STEP if is_recent else ValueStatus.EARLIER
        style, ink = CELL_STYLES[status]
        if status == ValueStatus.STEP:
            self.legend.use(_REMOVED_KEY)
        if (x.index, value) in self.witnesses:
            style = _FOUND
            self.legend.use(_FOUND_KEY)
        if (x.index, value) in self.focus.values:
            style = style._replace(stroke=Role.INK, line=min(_TESTED.line, self.layout.cell / 10))
        figure.rect(box, style, 3)
        figure.text(*box.centre, state.names.value(x.index, value), self.layout.size, ink, "middle")
        if status != ValueStatus.PRESENT:
            inner = box.inset(self.layout.cell * 0.1)
            slash = [(inner.x, inner.bottom), (inner.right, inner.y)]
            figure.line(slash, Style(stroke=ink, opacity=0.5))
        figure.spots.append(value_spot(state, box, x.index, value))

    def name_links(self, ends: dict[int, tuple[Point, Point]], area: Box) -> None:
        """Each, if they are few and every name has room. Else only the one at work."""
        at_work = [number for number in ends if self.focus.arc in (2 * number, 2 * number + 1)]
        if len(ends) > _MOST_NAMED_LINKS or not self._name(list(ends), ends, area, Role.RULE):
            # It may stand off its link, so it takes the arc's colour.
            self._name(at_work, ends, area, Role.CHANGED)

    def _name(
        self, numbers: list[int], ends: dict[int, tuple[Point, Point]], area: Box, edge: Role
    ) -> bool:
        """Names all of these links, or none."""
        links, constraints = links_of(self.state.replay), self.state.replay.model.constraints
        size, names = max(text.SMALLEST, self.layout.size - 3), []
        titles = self.state.names.titles
        for number in numbers:
            words = " and ".join(
                titles.constraint(constraints[cause])
                if constraints[cause].condition is part
                else titles.formula(str(part))
                for cause, part in links[number].parts
            )
            points = [between(*ends[number], step / 12) for step in range(13)]
            names.append(LineLabel(words, _name_places(*ends[number], words, size, area), points))
        scratch = Figure(0, 0)
        # No name may hide the head of an arrow.
        heads = (Box.around(*end, size * 0.8) for number in numbers for end in ends[number])
        labels = Labels(scratch, area, [*self.layout.boxes.values(), *heads])
        boxes = labels.write_on_lines(names, size, Style(Role.PAPER, edge), padding=2.5)
        if not all(boxes):
            return False
        self.figure.shapes += scratch.shapes
        for number, name, box in zip(numbers, names, filter(None, boxes), strict=True):
            subject = Subject("constraint", links[number].parts[0].cause)
            self.figure.spots.append(Spot(box, subject, partial(str, name.words)))
        return True


def _name_places(start: Point, end: Point, words: str, size: float, area: Box) -> list[Point]:
    """On the link, or else beside it, ever further off, and at last towards the middle."""
    places = [between(start, end, share) for share in _NAME_PLACES]
    (x, y), is_upright = places[0], abs(end[0] - start[0]) < abs(end[1] - start[1])
    for gap in (size * 0.4, size, size * 1.7, size * 2.6):
        dx, dy = (text.width(words, size) / 2 + gap + 4, 0) if is_upright else (0, size * 0.7 + gap)
        places += [(x + dx, y + dy), (x - dx, y - dy)]
    return places + [between((x, y), area.centre, share) for share in (0.2, 0.35, 0.5, 0.7, 1)]
