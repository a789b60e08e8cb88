"""A strip that says which node this is and what has become of it."""

from functools import partial

from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.marks import draw_marks
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.local_search.captions import cost_text
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import SolutionFound


def draw_verdict(figure: Figure, state: ReplayState, box: Box) -> None:
    if state.failure:
        words = f"Failed: {presenter_of(state.trace).failure_reason(state, state.failure)}"
        is_bounded = state.status == NodeStatus.BOUNDED
        fill, ink = Role.FAILURE_SOFT, Role.BOUND if is_bounded else Role.FAILURE
    elif state.is_solution:
        found = state.trace.landmarks.latest(SolutionFound, state.levels[-1].last_event)
        assert found
        words, fill, ink = f"Solution {found.number}", Role.SOLUTION_SOFT, Role.SOLUTION
    else:
        words, fill, ink = _place(state), Role.SHADE, Role.MUTED
    figure.rect(box, Style(fill), 5)
    draw_marks(figure, state.status, box.x + 13, box.centre[1], 5.5)
    figure.text(box.x + 26, box.centre[1], words, 12.5, ink, bold=True, room=box.width - 32)
    figure.spots.append(Spot(box, tip=partial(str, words)))


def _place(state: ReplayState) -> str:
    if move := move_at(state):
        cost = move.after if move.is_made else move.before
        if not (cost and move.number):
            return f"The start: {cost_text(state, cost)}" if cost else "The start"
        when = f"{'After' if move.is_made else 'Before'} move {move.number:,}"
        penalties = ". Below, with penalties" if move.weighed and move.has_penalties else ""
        return f"{when}: {cost_text(state, cost)}{penalties}"
    if len(state.levels) < 2:
        return "At the root" if state.levels else "Outside the tree"
    return f"At {state.names.node(state.node)}, depth {len(state.levels) - 1}"
