"""Marks on a ruler, with the distance between each two that are fixed. Equal ones are red."""

from collections import Counter
from collections.abc import Iterator

from cpviz.figures.common.picture_keys import OUTLINE_KEYS, outline_key
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import (
    Labels,
    clamp,
    fitting_or_nothing,
    picture_room,
    short_forms,
    text_size,
)
from cpviz.figures.common.values import (
    CELL_STYLES,
    ValueStatus,
    step_outline,
    value_spot,
    value_status,
)
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Key, stroke, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import TRIANGLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.model.hints.pictures import Ruler
from cpviz.replay.state.replay import Replay, ReplayState

_DISTANCE, _REPEATED = Style(stroke=Role.INK, line=1.6), Style(stroke=Role.FAILURE, line=1.6)
_DISTANCE_KEY = stroke("distance", _DISTANCE)
_REPEATED_KEY = stroke("same distance twice", _REPEATED)
_PLACES = {
    ValueStatus.PRESENT: Style(Role.CHOICE_SOFT, Role.CHOICE),
    ValueStatus.STEP: CELL_STYLES[ValueStatus.STEP].box,
    ValueStatus.RESTORED: CELL_STYLES[ValueStatus.RESTORED].box,
}


def room(replay: Replay) -> Room:
    marks = _marks(replay)
    length = max(x.domain.max for x in marks) - min(x.domain.min for x in marks)
    rows = _rows(len(marks))
    wanted = Size(max(440, 40 + 24 * length), max(240, 120 + 26 * rows))
    return picture_room(Size(40 + 11 * length, 80 + 13 * rows), wanted)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 620, view_options.height or 340)
    marks, size = _marks(state.replay), text_size(figure)
    low, high = min(x.domain.min for x in marks), max(x.domain.max for x in marks)
    widest = max(text.width(str(end), size) for end in (low, high))
    margin = max(18, widest / 2 + 10)
    scale = Scale(low, high, margin, figure.width - margin)
    body = Box(6, 4, figure.width - 12, size * 2 + 2)
    figure.rect(body, Style(Role.CHANGED_SOFT, Role.CHANGED), 3)
    for tick in scale.ticks(widest + 5):
        figure.text(scale(tick), body.y + size * 0.75, str(tick), size, Role.MUTED, "middle")
    ticks = [scale(tick) for tick in scale.ticks(4)]
    figure.segments(ticks, body.bottom - size / 2, ticks, body.bottom, Style(stroke=Role.MUTED))

    fixed = {x.index: state.domains[x.index].min for x in marks if state.domains[x.index].size == 1}
    style = Style(Role.SOLUTION if state.is_solution else Role.CHOICE)
    mark_key = Key("mark", lambda figure, x, y: figure.marks(TRIANGLE, x, y, 6, style))
    waiting = [x for x in marks if x.index not in fixed]
    place_keys = _place_keys(waiting[0] if waiting else marks[-1])
    occasional = [*OUTLINE_KEYS, *place_keys.values(), _REPEATED_KEY]
    legend = PictureLegend(figure, [mark_key, _DISTANCE_KEY], occasional)
    if waiting:
        drawn = _draw_places(figure, state, waiting[0], scale, body.bottom + 3, size)
        legend.use(*(place_keys[status] for status in drawn))
    top = body.bottom + size * 1.5
    pitch = clamp((legend.area.bottom - top) / _rows(len(marks)), 1e-3, size * 7)
    xs, foot = [scale(value) for value in fixed.values()], top + pitch * _rows(len(fixed))
    figure.segments(xs, body.bottom, xs, foot, Style(stroke=Role.RULE))
    for index, at in zip(fixed, xs, strict=True):
        outline = step_outline(state, index)
        own = style._replace(stroke=outline, line=2.5)
        figure.marks(TRIANGLE, at, body.bottom + size * 0.65, size * 0.55, own)
        figure.spots.append(Spot(Box(at - 8, body.y, 16, top - body.y), Subject("variable", index)))
        legend.use(mark_key, *([outline_key(state, outline)] if outline else []))
    rows = Scale(0, 1, top + pitch / 2, top + pitch * 1.5)
    _draw_distances(figure, legend, sorted(fixed.values()), scale, rows, size)
    legend.draw()
    return figure


def _marks(replay: Replay) -> list[Variable]:
    ruler = replay.model.picture(Ruler) or Ruler(())
    return [replay.model.variables[index] for index in ruler.variables]


def _rows(marks: int) -> int:
    """As many as there are distances that pass over the middle of the ruler."""
    return max(1, marks**2 // 4)


def _spans(values: list[int]) -> Iterator[tuple[int, int, int]]:
    """Each two values, after the number of their row. Those in one row follow on end to end."""
    first_row = 0
    for apart in range(1, len(values)):
        for place, (a, b) in enumerate(zip(values, values[apart:], strict=False)):
            yield first_row + place % apart, a, b
        first_row += min(apart, len(values) - apart)


def _draw_distances(
    figure: Figure, legend: PictureLegend, values: list[int], scale: Scale, rows: Scale, size: float
) -> None:
    spans = list(_spans(values))
    lengths = Counter(b - a for _, a, b in spans)
    repeated = [(row, a, b) for row, a, b in spans if lengths[b - a] > 1]
    single = [(row, a, b) for row, a, b in spans if lengths[b - a] == 1]
    pitch = rows(1) - rows(0)
    reach = min(size / 3, pitch / 3)
    ends = [(scale(end), rows(row)) for row, *both in spans for end in both]
    figure.strokes([(x, y - reach, x, y + reach) for x, y in ends], Style(stroke=Role.MUTED))
    for own, style, key in (
        (single, _DISTANCE, _DISTANCE_KEY),
        (repeated, _REPEATED, _REPEATED_KEY),
    ):
        if own:
            figure.strokes([(scale(a), rows(r), scale(b), rows(r)) for r, a, b in own], style)
            legend.use(key)
    # Where the rows lie too close for all numbers, the repeated ones still get theirs.
    labels, size = Labels(figure, legend.area), clamp(pitch, text.SMALLEST, size)
    for row, a, b in repeated + single if pitch >= size else repeated:
        ink = Role.FAILURE if lengths[b - a] > 1 else Role.INK
        labels.write((scale((a + b) / 2), rows(row)), str(b - a), size, ink, is_over_lines=True)


def _place_keys(x: Variable) -> dict[ValueStatus, Key]:
    name = fitting_or_nothing(short_forms(x.name), 90, text.SMALLEST) or "the next mark"
    names = {
        ValueStatus.PRESENT: f"possible for {name}",
        ValueStatus.STEP: "removed now",
        ValueStatus.RESTORED: f"possible again for {name}",
    }
    return {status: swatch(words, _PLACES[status]) for status, words in names.items()}


def _draw_places(
    figure: Figure, state: ReplayState, x: Variable, scale: Scale, top: float, size: float
) -> set[ValueStatus]:
    """Where the next mark can go, and where this step has ruled it out. Gives the kinds drawn."""
    width, drawn = min(scale(1) - scale(0) - 1, size - 1), set[ValueStatus]()
    if width < 1:
        return drawn
    for value in x.domain:
        status = value_status(state, x.index, value)
        if status in _PLACES:
            drawn.add(status)
            box = Box(scale(value) - width / 2, top, width, size - 1)
            figure.rect(box, _PLACES[status], 2)
            figure.spots.append(value_spot(state, box, x.index, value))
    return drawn
