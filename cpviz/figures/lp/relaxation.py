"""The optimum of this node's relaxation: where each variable lies between its bounds."""

import math

from cpviz.figures.common.placing import clamp, fitting_or_nothing, short_forms
from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.common.values import variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend, stroke
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.lp.shown import node_domains, shown_step
from cpviz.replay.meaning.relaxation import NodeStaysOpen, RelaxationStep, relaxed_value, unrounded
from cpviz.replay.state.replay import Replay, ReplayState

_STATUS, _MARGIN = 28, 12
# As shares of the font size.
_HEADING, _ROW, _NUMBER = 1.7, 1.8, 4.5
_DECLARED, _OWN = Style(stroke=Role.RULE, line=6), Style(stroke=Role.BLUE, line=6)
_WHOLE, _FRACTION = Style(Role.CHOICE), Style(Role.PAPER, Role.CHANGED, 2.5)
_CHOSEN = Style(Role.CHANGED_SOFT, Role.CHANGED)
_RANGE_KEYS = [stroke("declared range", _DECLARED), stroke("this node", _OWN)]
_WHOLE_KEY = Key("whole", lambda figure, x, y: figure.marks(CIRCLE, x, y, 5, _WHOLE))
_FRACTION_KEY = Key("fractional", lambda figure, x, y: figure.marks(CIRCLE, x, y, 5, _FRACTION))


def room(replay: Replay) -> Room:
    count = len(replay.model.variables)
    name, end = replay.derived(_widths)
    width = clamp((name + 2 * end + _NUMBER) * text.SMALLEST + 150, 340, 440)

    def height(rows: int, size: float) -> float:
        return math.ceil(_STATUS + (_HEADING + rows * _ROW) * size + 28)

    least = Size(math.ceil(width), height(min(count, 4), text.SMALLEST))
    return Room(least, Size(least.width + 160, height(min(count, 24), 14)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables, step = state.replay.model.variables, shown_step(state)
    optimum = step.optimum if step else None
    width = view_options.width or 480
    chosen = step.variable if isinstance(step, NodeStaysOpen) else None
    values = optimum.values if optimum else ()
    keys = [
        *_RANGE_KEYS,
        _WHOLE_KEY._replace(is_in_use=any(value == round(value) for value in values)),
        _FRACTION_KEY._replace(is_in_use=any(value != round(value) for value in values)),
    ]
    legend, domains = Legend(keys, width, view_options.height), node_domains(state)
    lines = _HEADING + len(variables) * _ROW
    tallest = (view_options.height - _STATUS - legend.height) / lines if view_options.height else 13
    size = clamp(int(min(width / 30, tallest)), text.SMALLEST, 18)
    head = _STATUS + _HEADING * size
    pitch = view_options.row_height(len(variables), head + legend.height, _ROW * size)
    pitch = clamp(pitch, _ROW * size, 2 * _ROW * size)
    rows = view_options.rows(len(variables), pitch, head + legend.height, chosen)
    figure = Figure(
        width, view_options.height or head + rows.shown * pitch + legend.height, rows=rows
    )
    draw_status_bar(figure, state, Box(10, 3, width - 20, 23))
    if step and (heading := _heading(state, step)):
        wordings, number = heading
        y, room = (_STATUS + head) / 2, width - 3 * _MARGIN - text.width(number, size, True)
        figure.text(_MARGIN, y, fitting_or_nothing(wordings, room, size, True), size, bold=True)
        figure.text(width - _MARGIN, y, number, size, anchor="end", bold=True)
    small = max(text.SMALLEST, size - 2)
    name_width, end_width = state.replay.derived(_widths)
    name_room, end_room = min(name_width * size, width * 0.4), min(end_width * small, width * 0.12)
    start = 2 * _MARGIN + name_room + end_room + 9
    stop = width - _MARGIN - _NUMBER * size - end_room - 13
    for place, x in enumerate(variables[row] for row in rows.numbers):
        box = Box(4, head + place * pitch, width - 8, pitch)
        middle, scale = box.centre[1], Scale(x.domain.min, x.domain.max, start, stop)
        if x.index == chosen:
            figure.rect(box, _CHOSEN, 4)
        name = fitting_or_nothing(short_forms(x.name), name_room, size, True) or x.name
        figure.text(_MARGIN, middle, name, size, bold=x.index == chosen, room=name_room)
        for domain, line in ((x.domain, _DECLARED), (domains[x.index], _OWN)):
            figure.line([(scale(domain.min), middle), (scale(domain.max), middle)], line)
        if optimum:
            value = optimum.values[x.index]
            is_whole = value == round(value)
            figure.marks(CIRCLE, scale(value), middle, 6, _WHOLE if is_whole else _FRACTION)
            wordings = [relaxed_value(state.names, x.index, value), f"≈{value:.3g}"]
            label = fitting_or_nothing(wordings, _NUMBER * size, size, not is_whole)
            figure.text(width - _MARGIN, middle, label, size, anchor="end", bold=not is_whole)
        low, high = (fitting_or_nothing([str(e)], end_room, small) for e in (scale.low, scale.high))
        figure.text(start - 9, middle, low, small, Role.MUTED, "end")
        figure.text(stop + 9, middle, high, small, Role.MUTED)
        figure.spots.append(variable_spot(state, box, x.index))
    legend.draw(figure)
    return figure


def _widths(replay: Replay) -> tuple[float, float]:
    """Of the widest name, and of the widest end of a range, as shares of the font size."""
    variables = replay.model.variables
    ends = (str(end) for x in variables for end in (x.domain.min, x.domain.max))
    name = max((text.width(x.name, 1, True) for x in variables), default=0)
    return name, max((text.width(end, 1) for end in ends), default=0)


def _heading(state: ReplayState, step: RelaxationStep) -> tuple[list[str], str] | None:
    """What is known of the bound: a label at length and in brief, and the number beside it."""
    has_objective, name = state.replay.model.objective, state.names.objective
    if proved := step.proved:
        if has_objective:
            return [f"Unconfirmed. Exact bound on {name}", "Exact bound"], str(proved.bound)
        return ["Unconfirmed in exact arithmetic"], ""
    if has_objective and (optimum := step.optimum):
        return [f"Bound on {name}", "Bound"], unrounded(optimum.objective)
    return None
