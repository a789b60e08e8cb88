"""A strip that says which node this is and what has become of it."""

from functools import partial

from cpviz.figures.common.fitting import first_fitting
from cpviz.figures.common.glyphs import draw_nodes
from cpviz.figures.common.step_marks import marks_of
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
from cpviz.trace.records.events import Decide, End, Enter, Fail, Save, SolutionFound, TrailEntry

_SIZE = 12.5


def draw_status_bar(figure: Figure, state: ReplayState, box: Box) -> None:
    """Short of room it says less. The tooltip and the caption have all of it."""
    marks, status = marks_of(state), status_now(state, marks_of(state).step)
    if marks.dead_end != codes.NONE:
        forms = [f"Dead end at {state.names.variable(marks.dead_end)}", "Dead end"]
        fill, ink = Role.FAILURE_SOFT, Role.FAILURE
        if marks.culprits:
            culprit = f"Latest culprit: {state.names.variable(marks.latest_culprit)}"
            forms = [f"{form}. {culprit}" for form in forms] + forms
            ink = Role.BOUND
    elif state.failure:
        is_bounded = status == NodeStatus.BOUNDED
        forms = _failure_forms(state, state.failure, is_bounded)
        fill = Role.SHADE if is_bounded else Role.FAILURE_SOFT
        ink = Role.BOUND if is_bounded else Role.FAILURE
    elif state.is_solution:
        found = state.trace.landmarks.latest(SolutionFound, state.levels[-1].last_event)
        assert found
        forms, fill, ink = [f"Solution {found.number}"], Role.SOLUTION_SOFT, Role.SOLUTION
        if state.replay.model.objective:
            forms.insert(0, f"{forms[0]}: {state.names.objective} = {found.objective}")
    else:
        forms, fill, ink = _place_forms(state), Role.SHADE, Role.MUTED
    figure.rect(box, Style(fill), 5)
    draw_nodes(figure, status, box.x + 13, box.centre[1], 5.5)
    room = box.width - 32
    shown = first_fitting(forms, room, _SIZE, True)
    figure.text(box.x + 26, box.centre[1], shown, _SIZE, ink, bold=True, room=room)
    figure.spots.append(Spot(box, tip=partial(str, forms[0])))


def _failure_forms(state: ReplayState, failure: Fail, is_bounded: bool) -> list[str]:
    names, verdict = state.names, "Failed by the bound" if is_bounded else "Failed"
    reasons = [presenter_of(state.trace).failure_reason(state, failure)]
    if is_bounded and state.bound is not None:
        bound = names.bound(state.bound)
        reasons += [f"{names.objective} must be {bound}", bound]
    elif not is_bounded:
        if failure.cause >= 0:
            reasons.append(f"{names.quoted(failure.cause)} cannot hold")
        emptied = failure.variable
        if emptied >= 0 and names.is_shown(emptied) and not state.domains[emptied]:
            reasons.append(f"no value for {names.variable(emptied)}")
        if failure.cause >= 0:
            reasons.append("a constraint cannot hold")
    return [*(f"{verdict}: {reason}" for reason in reasons), verdict]


def _place_forms(state: ReplayState) -> list[str]:
    if move := move_at(state):
        return _move_forms(state, move)
    if not state.levels:
        if isinstance(state.event, End):
            return ["The search is over, and all of it is undone", "The search is over"]
        return ["No node is entered"]
    if state.is_root:
        return ["At the root"]
    # Until its decision has changed a domain, the table below does not yet agree with it.
    is_on_the_way_in = isinstance(state.event, Enter | Save | Decide | TrailEntry)
    verb = "Entering" if is_on_the_way_in and not state.node_changes else "At"
    place, depth = f"{verb} {state.names.node(state.node)}", f"depth {state.depth}"
    return [f"{place}, {depth}", place, f"{verb} {depth}"]


def _move_forms(state: ReplayState, move: MoveDetails) -> list[str]:
    cost = move.after if move.is_made else move.before
    if cost is None:
        return ["The start"]
    now = cost_text(state.names, cost)
    if move.number == 0:
        return [f"The start: {now}", "The start"]
    when = f"{'After' if move.is_made else 'Before'} iteration {move.number:,}"
    wordings = [f"{when}: {now}", when]
    if move.is_made and move.is_a_single_step and move.before:
        # The moves below are still those that were weighed before it.
        when = f"Iteration {move.number:,}"
        change = cost_change_text(state.names, move.before, cost)
        wordings = [f"{when}: {change}", f"{when}: now {now}", when]
    elif move.is_made and not state.node_changes:
        wordings.insert(0, f"{when}, with no move: {now}")
    if move.weighed and move.has_penalties:
        # Without these words, the numbers below would be taken for plain costs.
        remark = "Below, with penalties"
        return [*(f"{words}. {remark}" for words in wordings), remark]
    return wordings
