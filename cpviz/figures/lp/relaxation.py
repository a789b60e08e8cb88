"""The optimum of this node's relaxation: where each variable lies between its bounds."""

from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.common.values import variable_spot
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, stroke
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import CIRCLE, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.lp.shown import node_domains, shown_step
from cpviz.replay.meaning.relaxation import NodeStaysOpen, RelaxationStep, relaxed_value, unrounded
from cpviz.replay.state.replay import Replay, ReplayState

_HEAD, _ROW, _MARGIN, _NUMBER = 54, 24, 12, 70
_DECLARED, _OWN = Style(stroke=Role.RULE, line=6), Style(stroke=Role.BLUE, line=6)
_KEYS = [stroke("declared range", _DECLARED), stroke("this node", _OWN)]


def room(replay: Replay) -> Room:
    rows = len(replay.model.variables)
    return Room(Size(300, 130), Size(440, min(700, _HEAD + 28 + _ROW * max(2, rows))))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    variables = state.replay.model.variables
    step = shown_step(state)
    optimum = step.optimum if step else None
    width = view_options.width or 480
    chosen = step.variable if isinstance(step, NodeStaysOpen) else None
    legend, domains = Legend(_KEYS, width), node_domains(state)
    rows = view_options.rows(len(variables), _ROW, _HEAD + legend.height, chosen)
    height = view_options.height or _HEAD + rows.shown * _ROW + legend.height
    figure = Figure(width, height, rows=rows)
    draw_status_bar(figure, state, Box(10, 3, width - 20, 23))
    if step and (heading := _heading(state, step)):
        words, number = heading
        figure.text(_MARGIN, 41, words, 13, bold=True, room=width - 130)
        figure.text(width - _MARGIN, 41, number, 13, anchor="end", bold=True)
    left = (
        min(max((text.width(x.name, 13, True) for x in variables), default=0), width * 0.3)
        + 2 * _MARGIN
    )
    ends = (str(end) for x in variables for end in (x.domain.min, x.domain.max))
    end_room = min(max((text.width(end, 11) for end in ends), default=0), width * 0.12)
    start, stop = left + end_room + 9, width - _MARGIN - _NUMBER - end_room - 9
    for place, x in enumerate(variables[row] for row in rows.numbers):
        box = Box(4, _HEAD + place * _ROW, width - 8, _ROW)
        middle = box.centre[1]
        scale = Scale(x.domain.min, x.domain.max, start, stop)
        if x.index == chosen:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        figure.text(_MARGIN, middle, x.name, 13, bold=x.index == chosen, room=left - _MARGIN)
        for domain, line in ((x.domain, _DECLARED), (domains[x.index], _OWN)):
            figure.line([(scale(domain.min), middle), (scale(domain.max), middle)], line)
        if optimum:
            value = optimum.values[x.index]
            is_whole = value == round(value)
            style = Style(Role.CHOICE) if is_whole else Style(Role.PAPER, Role.CHANGED, 2.5)
            figure.marks(CIRCLE, scale(value), middle, 6, style)
            label = relaxed_value(state.names, x.index, value)
            figure.text(
                width - _MARGIN, middle, label, 13, anchor="end", bold=not is_whole, room=_NUMBER
            )
        figure.text(start - 9, middle, str(x.domain.min), 11, Role.MUTED, "end", room=end_room)
        figure.text(stop + 9, middle, str(x.domain.max), 11, Role.MUTED, room=end_room)
        figure.spots.append(variable_spot(state, box, x.index))
    legend.draw(figure)
    return figure


def _heading(state: ReplayState, step: RelaxationStep) -> tuple[str, str] | None:
    """What is known of the bound: a label, and the number that goes beside it."""
    has_objective, name = state.replay.model.objective, state.names.objective
    if proved := step.proved:
        if has_objective:
            return f"Unconfirmed. Exact bound on {name}", str(proved.bound)
        return "Unconfirmed in exact arithmetic", ""
    if has_objective and (optimum := step.optimum):
        return f"Bound on {name}", unrounded(optimum.objective)
    return None
