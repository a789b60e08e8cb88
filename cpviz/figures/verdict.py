"""A strip that says which node this is and what has become of it."""

from functools import partial

from cpviz.figures.figure import Figure, Spot
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.figures.tree.marks import draw_marks
from cpviz.replay.captions.search import failure_reason
from cpviz.replay.captions.walk import cost_text
from cpviz.replay.moment import Moment
from cpviz.trace.nodes import Mark
from cpviz.trace.tables import PENALTIES


def draw_verdict(figure: Figure, moment: Moment, box: Box) -> None:
    if moment.failure:
        words = f"Failed: {failure_reason(moment, moment.failure)}"
        is_bounded = moment.mark == Mark.BOUNDED
        fill, ink = Role.FAILURE_SOFT, Role.BOUND if is_bounded else Role.FAILURE
    elif moment.is_solution:
        number = moment.trace.events[moment.levels[-1].last_event].a
        words, fill, ink = f"Solution {number}", Role.SOLUTION_SOFT, Role.SOLUTION
    else:
        words, fill, ink = _place(moment), Role.SHADE, Role.MUTED
    figure.rect(box, Style(fill), 5)
    draw_marks(figure, moment.mark, box.x + 13, box.centre[1], 5.5)
    figure.text(box.x + 26, box.centre[1], words, 12.5, ink, bold=True, room=box.width - 32)
    figure.spots.append(Spot(box, tip=partial(str, words)))


def _place(moment: Moment) -> str:
    if stride := moment.stride:
        cost = stride.after if stride.is_made else stride.before
        if not (cost and stride.number):
            return f"The start: {cost_text(moment, cost)}" if cost else "The start"
        when = f"{'After' if stride.is_made else 'Before'} move {stride.number:,}"
        is_penalised = stride.weighed and stride.row(PENALTIES)
        return f"{when}: {cost_text(moment, cost)}" + ". Below, with penalties" * bool(is_penalised)
    if len(moment.levels) < 2:
        return "At the root" if moment.levels else "Outside the tree"
    return f"At {moment.names.node(moment.node)}, depth {len(moment.levels) - 1}"
