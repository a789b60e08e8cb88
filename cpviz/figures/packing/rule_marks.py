"""Draws the argument of a rule of `no_overlap_2d`, from the note that also gives its caption."""

from collections.abc import Sequence
from functools import singledispatchmethod
from itertools import islice

from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import Labels, clamp
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.geometry import between
from cpviz.figures.core.legend import Key, swatch
from cpviz.figures.core.shapes import Point, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.packing.plane import Plane
from cpviz.figures.packing.regions import PlaneRegion, RectangleState
from cpviz.model.analysis.packing import Packing
from cpviz.replay.meaning.search import NodeBranches
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import rectangles as notes
from cpviz.trace.records.events import Note
from cpviz.trace.records.rectangles import RectangleBounds, RectangleRule

_MOST_CROSSES = 150
_IN_THE_WAY = Style(stroke=Role.INK, line=3)
_BEFORE = Style(stroke=Role.CHANGED, line=2, dashed=True)
_AFTER = Style(stroke=Role.CHANGED, line=2)
_PUSH = Style(stroke=Role.CHANGED, line=3)
_CROSS = Style(stroke=Role.FAILURE, line=2)
_NO_ROOM = Style(stroke=Role.FAILURE, line=2, dashed=True)
OVERLAP = Style(Role.FAILURE, opacity=0.75)

_IN_THE_WAY_KEY = swatch("in the way", _IN_THE_WAY._replace(line=2.5))
_BEFORE_KEY = swatch("ruled out", _BEFORE._replace(line=1.5))
_AFTER_KEY = swatch("after the push", _AFTER._replace(line=1.5))
_PUSH_KEY = Key("push", lambda figure, x, y: figure.arrow([(x - 8, y), (x + 8, y)], _PUSH, 8))
_CROSS_KEY = Key(
    "its lower left corner cannot be here",
    lambda figure, x, y: figure.strokes(_cross((x, y), 4), _CROSS),
)
_NO_ROOM_KEY = swatch("fits nowhere", _NO_ROOM._replace(line=1.5))
OVERLAP_KEY = swatch("overlap", OVERLAP)
RULE_KEYS = [
    _AFTER_KEY,
    _BEFORE_KEY,
    _IN_THE_WAY_KEY,
    _PUSH_KEY,
    _CROSS_KEY,
    _NO_ROOM_KEY,
    OVERLAP_KEY,
]


def rule_on(state: ReplayState, packing: Packing) -> RectangleRule | None:
    """The one that the caption gives, if it is about these rectangles.

    The end of a node sums up its propagation, and shows a rule if no other has fired in it.
    """
    step = marks_of(state).step
    rule = step.rules[0] if step.rules and step.constraint == packing.constraint else None
    if isinstance(step, NodeBranches):
        fired = list(islice(state.trace.events.within(state.node_start, state.position, Note), 2))
        rule = fired[0].rule if [note.cause for note in fired] == [packing.constraint] else None

    def is_here(each: RectangleBounds) -> bool:
        there = packing.rectangles[each.place : each.place + 1]
        return [rectangle.name for rectangle in there] == [state.names.string(each.name)]

    if isinstance(rule, RectangleRule) and is_here(rule.subject) and is_here(rule.blocker):
        return rule
    return None


def _lying(rectangle: RectangleBounds, axis: int = 0, at: int | None = None) -> PlaneRegion:
    """At its least origin, or else `at` this one along `axis`."""
    sides = [range(span.first, span.first + span.size) for span in (rectangle.x, rectangle.y)]
    if at is not None:
        sides[axis] = range(at, at + rectangle.along(axis).size)
    return PlaneRegion(*sides)


def _cross(at: Point, reach: float) -> list[tuple[float, float, float, float]]:
    x, y = at
    return [(x - reach, y - turn, x + reach, y + turn) for turn in (reach, -reach)]


class RuleMarks:
    """`draw` adds a rule's shapes. The words come later, from `write`, so that none is covered."""

    def __init__(self, figure: Figure, plane: Plane, legend: PictureLegend) -> None:
        self._figure, self._plane, self._legend = figure, plane, legend
        # Each with the two ends of the line that it belongs to.
        self._words: list[tuple[str, Point, Point]] = []
        # By a rectangle's place: where it is drawn as an example of where it could lie.
        self.examples: dict[int, PlaneRegion] = {}

    @singledispatchmethod
    def draw(self, rule: RectangleRule) -> None:
        """A rule with no marks of its own."""

    @draw.register
    def _push(self, rule: notes.RectanglePush) -> None:
        axis, blocker = rule.side.axis, rule.blocker.along(rule.side.axis)
        self._blocker(rule.blocker, axis, blocker.first if rule.side.is_after else blocker.last)
        before = _lying(rule.subject, axis, rule.old_bound)
        after = _lying(rule.subject, axis, rule.bound)
        self._change(rule, before, after)
        self._arrow(before, axis, rule.old_bound, rule.bound, rule.subject.along(axis).size / 2)

    @draw.register
    def _size_limit(self, rule: notes.SizeLimit) -> None:
        axis, first = rule.axis, rule.subject.along(rule.axis).first
        self._blocker(rule.blocker, axis, rule.blocker.along(axis).last)
        before, after = (
            _lying(rule.subject)._replace(**{"xy"[axis]: range(first, first + size)})
            for size in (rule.old_bound, rule.bound)
        )
        self._change(rule, before, after)
        self._arrow(before, axis, rule.old_bound, rule.bound, first)

    @draw.register
    def _forbidden(self, rule: notes.ForbiddenOrigins) -> None:
        self._blocker(rule.blocker)
        across = rule.subject.along(1 - rule.axis)
        lost, others = range(rule.low, rule.high + 1), range(across.first, across.last + 1)
        xs, ys = (others, lost) if rule.axis else (lost, others)
        every = 1 + int(12 / self._plane.unit)
        while len(xs[::every]) * len(ys[::every]) > _MOST_CROSSES:
            every *= 2
        points = [self._plane.point(x, y) for x in xs[::every] for y in ys[::every]]
        self._figure.strokes([line for point in points for line in _cross(point, 4)], _CROSS)
        self._legend.use(_CROSS_KEY)

    @draw.register
    def _must_be_empty(self, rule: notes.MustBeEmpty) -> None:
        self._blocker(rule.blocker)
        self._outline(_lying(rule.subject), _BEFORE, _BEFORE_KEY)
        self.examples[rule.subject.place] = _lying(rule.subject)

    @draw.register
    def _overlap(self, rule: notes.RectanglesOverlap) -> None:
        """They overlap wherever they lie. One that has no core is shown at its least origin."""
        parts = []
        for each in (rule.blocker, rule.subject):
            if each.has_core:
                parts.append(PlaneRegion(each.x.core, each.y.core))
                self._outline(parts[-1], _IN_THE_WAY, _IN_THE_WAY_KEY)
            else:
                parts.append(_lying(each))
                self._outline(parts[-1], _NO_ROOM, _NO_ROOM_KEY)
                self.examples[each.place] = parts[-1]
        self._outline(parts[0].shared_with(parts[1]), OVERLAP, OVERLAP_KEY)

    def draw_moves(self, moves: Sequence[tuple[RectangleState, RectangleState]]) -> None:
        """For a step with no one rule: an arrow for each bound of an origin that it has moved."""
        for number, (before, after) in enumerate(moves, 1):
            box, share = self._plane.box_of(after.range_pieces[-1]), number / (len(moves) + 1)
            x, y = box.x + box.width * share, box.y + box.height * share
            for axis, (old, new) in enumerate(zip(before.spans, after.spans, strict=True)):
                for was, now in (
                    (old.first, new.first),
                    (old.last + new.size, new.last + new.size),
                ):
                    start, end = (
                        (x, self._plane.y.clamped(at)) if axis else (self._plane.x.clamped(at), y)
                        for at in (was, now)
                    )
                    if start != end:
                        self._line(start, end, f"{after.name}: {now - was:+}")

    def write(self, labels: Labels) -> None:
        for words, start, end in self._words:
            (x, y), reach = between(start, end, 0.5), text.width(words, 13, True) / 2 + 8
            is_upright = start[0] == end[0]
            places = [(x + reach, y), (x - reach, y)] if is_upright else [(x, y - 13), (x, y + 13)]
            for place in places:
                if labels.write(place, words, 13, Role.INK, bold=True, is_over_lines=True):
                    break

    def _blocker(self, blocker: RectangleBounds, axis: int = 0, at: int | None = None) -> None:
        """Its core. With none, the whole of it, where it is least in the way."""
        if blocker.has_core:
            self._outline(PlaneRegion(blocker.x.core, blocker.y.core), _IN_THE_WAY, _IN_THE_WAY_KEY)
        else:
            self.examples[blocker.place] = region = _lying(blocker, axis, at)
            self._outline(region, _IN_THE_WAY._replace(dashed=True, line=2), _IN_THE_WAY_KEY)

    def _change(self, rule: RectangleRule, before: PlaneRegion, after: PlaneRegion) -> None:
        self._outline(before, _BEFORE, _BEFORE_KEY)
        self._figure.rect(self._plane.box_of(after), Style(series(rule.subject.place), opacity=0.4))
        self._outline(after, _AFTER, _AFTER_KEY)
        self.examples[rule.subject.place] = after

    def _arrow(self, region: PlaneRegion, axis: int, old: int, new: int, offset: float) -> None:
        """Through the middle of `region`, as long as the change from `old` to `new`."""
        across = region[1 - axis]
        middle = (across.start + across.stop) / 2
        start, end = (
            self._plane.point(*((middle, at + offset) if axis else (at + offset, middle)))
            for at in (old, new)
        )
        if start != end:
            self._line(start, end, f"{new - old:+}")

    def _line(self, start: Point, end: Point, words: str) -> None:
        self._figure.arrow([start, end], _PUSH, clamp(self._plane.unit * 0.6, 6, 11))
        self._words.append((words, start, end))
        self._legend.use(_PUSH_KEY)

    def _outline(self, region: PlaneRegion, style: Style, key: Key) -> None:
        self._figure.rect(self._plane.box_of(region), style)
        self._legend.use(key)
