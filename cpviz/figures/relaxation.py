"""The optimum of this node's relaxation: where each variable lies between its bounds."""

from functools import partial

from cpviz.figures import text
from cpviz.figures.axes import Scale
from cpviz.figures.figure import Figure, Spot, Subject
from cpviz.figures.look import Look
from cpviz.figures.shapes import CIRCLE, Box, Style
from cpviz.figures.theme import Role
from cpviz.figures.verdict import draw_verdict
from cpviz.replay.moment import Moment
from cpviz.replay.relaxation import relaxed, unconfirmed, unrounded
from cpviz.trace.nodes import Mark

_HEAD, _ROW, _MARGIN, _NUMBER = 54, 24, 12, 70


def draw(moment: Moment, look: Look) -> Figure:
    variables, optimum, width = moment.replay.model.variables, relaxed(moment), look.width or 480
    chosen = (
        moment.trace.events[moment.levels[-1].last_event].a if moment.mark == Mark.BRANCH else None
    )
    rows = look.rows(len(variables), _ROW, _HEAD, chosen)
    figure = Figure(width, look.height or _HEAD + rows.shown * _ROW + 4, rows=rows)
    draw_verdict(figure, moment, Box(10, 3, width - 20, 23))
    if heading := _heading(moment):
        figure.text(_MARGIN, 41, heading[0], 13, bold=True, room=width - 130)
        figure.text(width - _MARGIN, 41, heading[1], 13, anchor="end", bold=True)
    left = (
        min(max((text.width(x.name, 13, True) for x in variables), default=0), width * 0.3)
        + 2 * _MARGIN
    )
    for place, x in enumerate(variables[row] for row in rows.numbers):
        box, domain = Box(4, _HEAD + place * _ROW, width - 8, _ROW), moment.domains[x.index]
        middle, scale = (
            box.centre[1],
            Scale(x.domain.min, x.domain.max, left + 8, width - _MARGIN - _NUMBER),
        )
        if x.index == chosen:
            figure.rect(box, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
        figure.text(_MARGIN, middle, x.name, 13, bold=x.index == chosen, room=left - _MARGIN)
        for ends, role in ((x.domain, Role.RULE), (domain, Role.BLUE)):
            figure.line(
                [(scale(ends.min), middle), (scale(ends.max), middle)], Style(stroke=role, line=6)
            )
        if optimum:
            value = optimum.values[x.index]
            is_whole = value == round(value)
            style = Style(Role.CHOICE) if is_whole else Style(Role.PAPER, Role.CHANGED, 2.5)
            figure.marks(CIRCLE, scale(value), middle, 6, style)
            figure.text(
                width - _MARGIN, middle, unrounded(value), 13, anchor="end", bold=not is_whole
            )
        tip = partial("{}: {}".format, x.name, moment.names.domain(x.index, domain))
        figure.spots.append(Spot(box, Subject("variable", x.index), tip))
    return figure


def _heading(moment: Moment) -> tuple[str, str] | None:
    """Some words, and their number."""
    has_objective, name = moment.replay.model.objective, moment.names.objective
    if proved := unconfirmed(moment):
        if has_objective:
            return f"Unconfirmed. Exact bound on {name}", str(proved.bound)
        return "Unconfirmed in exact arithmetic", ""
    if has_objective and (optimum := relaxed(moment)):
        return f"Bound on {name}", unrounded(optimum.objective)
    return None
