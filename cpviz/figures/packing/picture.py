"""Rectangles in their container: each one's core and range, and what this step did to them."""

import math
from collections.abc import Container, Sequence

from cpviz.figures.common.picture_keys import OUTLINE_KEYS, outline_key
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import Labels, picture_room
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import step_outline
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.packing.labels import NameWriter
from cpviz.figures.packing.plane import BOUND_KEY, Plane, extents_in_view
from cpviz.figures.packing.regions import RectangleState, core_overlaps, lost_range
from cpviz.figures.packing.rule_marks import OVERLAP, OVERLAP_KEY, RULE_KEYS, RuleMarks, rule_on
from cpviz.figures.packing.shelf import Shelf
from cpviz.figures.packing.tips import rectangle_spot
from cpviz.model.analysis.packing import Packing, packings_of
from cpviz.model.domain import Domain
from cpviz.replay.meaning.propagation import Assignment
from cpviz.replay.meaning.search import NodeBranches, NodeEnds
from cpviz.replay.presenters.common.failures import last_full_domains
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes

# More ranges than this would hide each other, so then only those in play are drawn.
MOST_RANGES = 6
# Of the ranges that are tinted, the rectangles that get arrows, and the containers side by side.
_MOST_FILLED, _MOST_NARROWED, _MOST_CONTAINERS = 2, 4, 4
_TITLE_HEIGHT = 18
_FIXED = Style(series(0), Role.ON_SERIES)
_CORE = Style(series(0), Role.ON_SERIES, dashed=True, opacity=0.7)
_RANGE = Style(stroke=series(0), line=2)
_LOST = Style(Role.CHANGED, opacity=0.16)
_DECIDED = Style(stroke=Role.CHOICE, line=2.5)
_FIXED_KEY = swatch("placed", _FIXED)
_CORE_KEY = swatch("core: sure to be covered", _CORE)
_RANGE_KEY = swatch("range", _RANGE)
_LOST_KEY = swatch("range lost now", _LOST)
_DECIDED_KEY = swatch("just decided", _DECIDED)
_USUAL_KEYS = [_FIXED_KEY, _RANGE_KEY, _CORE_KEY]
_OCCASIONAL_KEYS = [_LOST_KEY, _DECIDED_KEY, *OUTLINE_KEYS, BOUND_KEY, *RULE_KEYS]


def packings(replay: Replay) -> list[Packing]:
    return replay.derived(_packings)


def _packings(replay: Replay) -> list[Packing]:
    return packings_of(replay.model)


def _as_declared(replay: Replay) -> list[list[RectangleState]]:
    domains = [x.domain for x in replay.model.variables]
    return [_rectangles(packing, domains) for packing in packings(replay)]


def _rectangles(packing: Packing, domains: Sequence[Domain]) -> list[RectangleState]:
    return [RectangleState(packing, place, domains) for place in range(len(packing.rectangles))]


def room(replay: Replay) -> Room:
    shown = packings(replay)[:_MOST_CONTAINERS]
    side = math.sqrt(len(shown) * max(len(packing.rectangles) for packing in shown))
    least = Size(260 + 33 * side, 190 + 17 * side)
    return picture_room(least, Size(400 + 70 * side, 320 + 55 * side))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    wanted = room(state.replay).wanted
    figure = Figure(view_options.width or wanted.width, view_options.height or wanted.height)
    every, declared = packings(state.replay), state.replay.derived(_as_declared)
    legend = PictureLegend(figure, _USUAL_KEYS, _OCCASIONAL_KEYS, aspect=1.3)
    lit = view_options.lit_variables(state)
    shown = _containers_on_show(state, lit)
    for number, area in zip(
        shown, _areas(legend.area, min(len(every), _MOST_CONTAINERS)), strict=False
    ):
        if len(every) > 1:
            area = _draw_title(figure, state, number, area)
        _PackingDrawing(figure, state, every[number], legend, lit).draw(area, declared[number])
    legend.draw()
    return figure


def _containers_on_show(state: ReplayState, lit: set[int]) -> range:
    """Of many: the few around the one that the pointer is on, or else that this step is about."""
    declared, marks = state.replay.derived(_as_declared), marks_of(state)
    first = 0
    if len(declared) > _MOST_CONTAINERS:
        wanted = lit or {*marks.removed} or {marks.in_turn}
        ranks = [
            (
                not lit and packing.constraint == marks.constraint,
                any(not wanted.isdisjoint(each.variables) for each in rectangles),
            )
            for packing, rectangles in zip(packings(state.replay), declared, strict=True)
        ]
        first = ranks.index(max(ranks)) // _MOST_CONTAINERS * _MOST_CONTAINERS
    return range(first, min(len(declared), first + _MOST_CONTAINERS))


def _areas(area: Box, number: int) -> list[Box]:
    columns = 2 if number == 4 or (number > 1 and area.width >= area.height) else 1
    width, height = area.width / columns, area.height / math.ceil(number / columns)
    cells = (divmod(place, columns) for place in range(number))
    return [
        Box(area.x + column * width, area.y + row * height, width, height) for row, column in cells
    ]


def _draw_title(figure: Figure, state: ReplayState, number: int, area: Box) -> Box:
    """Gives the room that is left under it."""
    every, labels = packings(state.replay), Labels(figure, area)
    short = f"{number + 1} of {len(every)}"
    at = area.centre[0], area.y + _TITLE_HEIGHT / 2
    for words in (f"{short}: {state.names.cause(every[number].constraint)}", short):
        if not words.endswith("…") and labels.write(at, words, text.SMALLEST, bold=True):
            break
    return area._replace(y=area.y + _TITLE_HEIGHT, height=max(1, area.height - _TITLE_HEIGHT))


class _PackingDrawing:
    """One container, at one step."""

    def __init__(
        self,
        figure: Figure,
        state: ReplayState,
        packing: Packing,
        legend: PictureLegend,
        lit: set[int],
    ) -> None:
        self.figure, self.state, self.packing, self.legend = figure, state, packing, legend
        self.marks, self.rule = marks_of(state), rule_on(state, packing)
        self.in_the_rule = [self.rule.blocker.place, self.rule.subject.place] if self.rule else []
        self.domains = state.derived(last_full_domains)
        self.rectangles = _rectangles(packing, self.domains)
        self.waiting = [each for each in self.rectangles if not self._is_placed(each)]
        self.lit, self.changed = self._with(lit), self._with(self.marks.removed)
        has_a_decision = isinstance(self.marks.step, NodeEnds) and not state.is_root
        self.decided = state.names.decided_by(state.node) if has_a_decision else codes.NONE

    def draw(self, area: Box, declared: list[RectangleState]) -> None:
        figure, state = self.figure, self.state
        extents = extents_in_view(state, self.packing, self.rectangles)
        shelf = Shelf(area, declared, extents)
        self.plane = plane = Plane(shelf.rest, extents)
        shelf.close_in(plane.box)
        labels, in_play = Labels(figure, shelf.rest), self._in_play()
        plane.draw_floor(figure, self.packing, labels)
        ranged = self.waiting
        if len(ranged) > MOST_RANGES:
            ranged = [each for each in ranged if each.place in in_play]
        narrowings = self._narrowings()
        if len(narrowings) == 1:
            for region in lost_range(*narrowings[0]):
                figure.rect(plane.box_of(region), _LOST)
                self.legend.use(_LOST_KEY)
        is_crowded = self.rule is not None or len(in_play) > _MOST_FILLED
        for depth, each in enumerate(ranged):
            self._draw_range(each, depth, is_filled=each.place in in_play and not is_crowded)
        for each in self.rectangles:
            self._draw_core(each)
        overlaps = [plane.box_of(region) for region in core_overlaps(self.rectangles)]
        for box in overlaps:
            figure.rect(box, OVERLAP)
            self.legend.use(OVERLAP_KEY)
        for each in self.rectangles:
            self._draw_outline(each, each in ranged)
        rule_marks = RuleMarks(figure, plane, self.legend)
        if self.rule:
            rule_marks.draw(self.rule)
        elif not isinstance(self.marks.step, Assignment):
            rule_marks.draw_moves(narrowings)
        plane.draw_sides(figure, state, self.domains, self.packing, labels, self.legend)
        names = NameWriter(figure, state, plane, labels, overlaps)
        self._write_names(names, rule_marks, ranged)
        shelf.draw(figure, state, self.waiting, in_play)

    def _is_placed(self, rectangle: RectangleState) -> bool:
        return rectangle.is_fixed and all(map(self.state.is_assigned, rectangle.variables))

    def _in_play(self) -> set[int]:
        """The places of the few rectangles that the pointer or this step is about."""
        step_is_on = {self.marks.in_turn, self.marks.dead_end, self.decided}
        groups = [self.lit, [self.rectangles[place] for place in self.in_the_rule]]
        if not self.rule:
            groups += [self.changed, self._with(self.marks.restored), self._with(step_is_on)]
        return {each.place for group in groups if len(group) <= MOST_RANGES for each in group}

    def _with(self, variables: Container[int]) -> list[RectangleState]:
        return [each for each in self.rectangles if any(x in variables for x in each.variables)]

    def _narrowings(self) -> list[tuple[RectangleState, RectangleState]]:
        """Each rectangle before and after this step, if it has narrowed few, by no one rule."""
        if self.rule or not 0 < len(self.changed) <= _MOST_NARROWED or move_at(self.state):
            return []
        before, step = self.domains.copy(), self.marks.step
        for delta in step.pruned if isinstance(step, NodeBranches) else step.changes:
            before[delta.variable] = delta.before
        return [(RectangleState(self.packing, each.place, before), each) for each in self.changed]

    def _draw_range(self, rectangle: RectangleState, depth: int, is_filled: bool) -> None:
        """Each is drawn a little further in, so that those with an edge in common all show."""
        colour = series(rectangle.place)
        for piece in rectangle.range_pieces:
            box = self.plane.box_of(piece)
            inset = min(2 + 2.5 * depth, self.plane.unit / 3, box.width / 2, box.height / 2)
            if is_filled:
                self.figure.rect(box, Style(colour, opacity=0.16))
            self.figure.rect(box.inset(inset), _RANGE._replace(stroke=colour))
        self.legend.use(_RANGE_KEY)

    def _draw_core(self, rectangle: RectangleState) -> None:
        """One that is placed is all core. If it covers nothing, it is a line or a dot."""
        is_placed = rectangle not in self.waiting
        if rectangle.core.is_empty and not is_placed:
            return
        box = self.plane.box_of(rectangle.core)
        box = box.inset(-1.5) if rectangle.core.is_empty else box
        style, key = (_FIXED, _FIXED_KEY) if is_placed else (_CORE, _CORE_KEY)
        self.figure.rect(box, style._replace(fill=series(rectangle.place)))
        self.figure.spots.append(rectangle_spot(self.state, rectangle, box))
        self.legend.use(key)

    def _draw_outline(self, rectangle: RectangleState, has_range: bool) -> None:
        """Around what is drawn of it, if the step has touched it and no rule's marks say how."""
        outlines = (step_outline(self.state, x) for x in rectangle.variables)
        is_explained = rectangle.place in self.in_the_rule
        style = key = None
        if self.decided in rectangle.variables and not is_explained:
            style, key = _DECIDED, _DECIDED_KEY
        elif not is_explained and (outline := next(filter(None, outlines), None)):
            style, key = Style(stroke=outline, line=2.5), outline_key(self.state, outline)
        if rectangle in self.lit and len(self.lit) <= MOST_RANGES:
            # Not in ink, which is for what is in the way.
            style = Style(stroke=style.stroke if style else Role.MUTED, line=4)
        if style is None or not (has_range or rectangle.is_fixed or not rectangle.core.is_empty):
            return
        for piece in rectangle.range_pieces if has_range else [rectangle.core]:
            self.figure.rect(self.plane.box_of(piece), style)
        if key:
            self.legend.use(key)

    def _write_names(
        self, names: NameWriter, rule_marks: RuleMarks, ranged: list[RectangleState]
    ) -> None:
        """Those of the rule come first, and then its own words, since room may run out."""
        box_of = self.plane.box_of
        for each in (self.rectangles[place] for place in self.in_the_rule):
            example = rule_marks.examples.get(each.place)
            if not names.write_in_core(each, is_marked=True):
                names.write_tag(each, box_of(example or each.range_pieces[-1]))
        rule_marks.write(names.labels)
        others = [each for each in self.rectangles if each.place not in self.in_the_rule]
        unnamed = [each for each in others if not names.write_in_core(each)]
        for each in unnamed:
            if each in ranged:
                names.write_tag(each, box_of(each.range_pieces[-1]))
