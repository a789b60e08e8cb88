"""A strip that says which node this is and what has become of it."""

from functools import partial

from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.marks import draw_marks
from cpviz.replay.captions.search import failure_reason
from cpviz.replay.captions.walk import cost_text
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.tables import PENALTIES


def draw_verdict(figure: Figure, state: ReplayState, box: Box) -> None:
    if state.failure:
        words = f"Failed: {failure_reason(state, state.failure)}"
        is_bounded = state.status == NodeStatus.BOUNDED
        fill, ink = Role.FAILURE_SOFT, Role.BOUND if is_bounded else Role.FAILURE
    elif state.is_solution:
        number = state.trace.events[state.levels[-1].last_event].a
        words, fill, ink = f"Solution {number}", Role.SOLUTION_SOFT, Role.SOLUTION
    else:
        words, fill, ink = _place(state), Role.SHADE, Role.MUTED
    figure.rect(box, Style(fill), 5)
    draw_marks(figure, state.status, box.x + 13, box.centre[1], 5.5)
    figure.text(box.x + 26, box.centre[1], words, 12.5, ink, bold=True, room=box.width - 32)
    figure.spots.append(Spot(box, tip=partial(str, words)))


def _place(state: ReplayState) -> str:
    if stride := state.stride:
        cost = stride.after if stride.is_made else stride.before
        if not (cost and stride.number):
            return f"The start: {cost_text(state, cost)}" if cost else "The start"
        when = f"{'After' if stride.is_made else 'Before'} move {stride.number:,}"
        is_penalised = stride.weighed and stride.row(PENALTIES)
        return f"{when}: {cost_text(state, cost)}" + ". Below, with penalties" * bool(is_penalised)
    if len(state.levels) < 2:
        return "At the root" if state.levels else "Outside the tree"
    return f"At {state.names.node(state.node)}, depth {len(state.levels) - 1}"
