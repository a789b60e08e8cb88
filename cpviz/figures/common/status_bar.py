"""A strip that says which node this is and what has become of it."""

from functools import partial

from cpviz.figures.common.glyphs import draw_nodes
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.meaning.local_search.words import cost_change_text, cost_text
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.local_search.moves import MoveDetails, move_at
from cpviz.replay.presenters.tree_search.node_facts import status_now
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Decide, End, Enter, Save, SolutionFound, TrailEntry


def draw_status_bar(figure: Figure, state: ReplayState, box: Box) -> None:
    marks, status = marks_of(state), status_now(state, marks_of(state).step)
    # For when the whole reason has no room. The tooltip and the caption have all of it.
    brief = ""
    if marks.dead_end != codes.NONE:
        words = f"Dead end at {state.names.variable(marks.dead_end)}"
        fill, ink = Role.FAILURE_SOFT, Role.FAILURE
        if marks.culprits:
            words += f". Latest culprit: {state.names.variable(marks.latest_culprit)}"
            ink = Role.BOUND
    elif state.failure:
        is_bounded = status == NodeStatus.BOUNDED
        reason = presenter_of(state.trace).failure_reason(state, state.failure)
        words = f"{'Failed by the bound' if is_bounded else 'Failed'}: {reason}"
        if is_bounded and state.bound is not None:
            goal = f"{state.names.objective} must be {state.names.bound(state.bound)}"
            brief = f"Failed by the bound: {goal}"
        elif not is_bounded and state.failure.cause >= 0:
            brief = f"Failed: {state.names.quoted(state.failure.cause)} cannot hold"
        fill = Role.SHADE if is_bounded else Role.FAILURE_SOFT
        ink = Role.BOUND if is_bounded else Role.FAILURE
    elif state.is_solution:
        found = state.trace.landmarks.latest(SolutionFound, state.levels[-1].last_event)
        assert found
        words, fill, ink = f"Solution {found.number}", Role.SOLUTION_SOFT, Role.SOLUTION
        if state.replay.model.objective:
            words += f": {state.names.objective} = {found.objective}"
    else:
        words = _place(state)
        fill = Role.SHADE
        ink = Role.MUTED
    figure.rect(box, Style(fill), 5)
    draw_nodes(figure, status, box.x + 13, box.centre[1], 5.5)
    room = box.width - 32
    shown = brief if brief and text.width(words, 12.5, True) > room else words
    figure.text(box.x + 26, box.centre[1], shown, 12.5, ink, bold=True, room=room)
    figure.spots.append(Spot(box, tip=partial(str, words)))


def _place(state: ReplayState) -> str:
    if move := move_at(state):
        return _move_text(state, move)
    if not state.levels:
        is_over = isinstance(state.event, End)
        return "The search is over, and all of it is undone" if is_over else "No node is entered"
    if state.is_root:
        return "At the root"
    # Until its decision has changed a domain, the table below does not yet agree with it.
    is_on_the_way_in = isinstance(state.event, Enter | Save | Decide | TrailEntry)
    verb = "Entering" if is_on_the_way_in and not state.node_changes else "At"
    return f"{verb} {state.names.node(state.node)}, depth {state.depth}"


def _move_text(state: ReplayState, move: MoveDetails) -> str:
    cost = move.after if move.is_made else move.before
    if cost is None:
        return "The start"
    if move.number == 0:
        return f"The start: {cost_text(state.names, cost)}"
    when = f"{'After' if move.is_made else 'Before'} iteration {move.number:,}"
    if move.is_made and not state.node_changes:
        when += ", with no move"
    penalties = ". Below, with penalties" if move.weighed and move.has_penalties else ""
    if move.is_made and move.is_a_single_step and move.before:
        # The moves below are still those that were weighed before it.
        change = cost_change_text(state.names, move.before, cost)
        return f"Iteration {move.number:,}: {change}{penalties}"
    return f"{when}: {cost_text(state.names, cost)}{penalties}"
