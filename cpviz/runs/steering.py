"""Turns what a user does in the window into the request for a steered run."""

from dataclasses import replace

from cpviz.engine.methods import METHODS
from cpviz.engine.search.core.steering import SEARCH, UNDO, move_text
from cpviz.engine.settings import incompatibility
from cpviz.model.expressions import Variable
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.sources import Request
from cpviz.trace import codes
from cpviz.trace.event_log import matching
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Branch

_LEFT_OUT = ("optimize", "node_limit")


def is_by_hand(request: Request) -> bool:
    """Whether it is steered, and no method has taken over."""
    moves = request.options.get("steer")
    return moves is not None and moves.split("; ")[-1] != SEARCH


def can_decide_at(state: ReplayState) -> bool:
    method = METHODS.get(str(state.trace.header.options.get("search")))
    if not (method and method.is_a_plain_search and state.levels):
        return False
    return state.trace.nodes.status[state.node] in (NodeStatus.BRANCH, NodeStatus.KEPT)


def open_variables(state: ReplayState) -> list[Variable]:
    """Without full propagation, even a variable with one value left must have its turn."""
    variables, nodes = state.replay.model.search_order, state.trace.nodes
    if state.trace.header.propagation == "full":
        return [x for x in variables if state.domains[x.index].size > 1]
    path = [level.node for level in state.levels[1:]]
    assigned = {int(nodes.variable[n]) for n in path if nodes.relation[n] == codes.EQUAL}
    return [x for x in variables if x.index not in assigned]


def where_to_look(replay: Replay) -> int:
    """The last move by hand, or the point at which the method takes over."""
    events = replay.trace.events
    handover = events.next_where(matching(Branch, again=True), -1)
    return len(events) - 2 if handover is None else handover


def steered(request: Request, state: ReplayState, move: str = "") -> Request:
    """A run that goes to the node of `state` by hand, and then makes `move`."""
    options, path = dict(request.options), _path(state)
    if is_by_hand(request):
        # What has been tried stays in the tree.
        here = _path(state.replay.at(-1))
        shared = 0
        while shared < min(len(here), len(path)) and here[shared] == path[shared]:
            shared += 1
        moves = [options["steer"], *[UNDO] * (len(here) - shared), *path[shared:]]
    else:
        variables = state.trace.header.variables
        frozen = [move_text(variables[x], codes.EQUAL, d.min) for x, d in state.frozen.items() if d]
        moves = [*frozen, *path]
        options["initial_bound"] = state.bound
    in_force = state.trace.header.options
    method = METHODS[options.get("search") or in_force["search"]]
    if not method.can_be_steered:
        method = METHODS["bt" if state.trace.header.propagation == "none" else "dfs"]
    kept = {
        name: value
        for name, value in options.items()
        if value is not None and name not in _LEFT_OUT and not incompatibility(method, name, value)
    }
    steer = "; ".join(text for text in (*moves, move) if text)
    return replace(request, options=kept | {"search": method.name, "steer": steer})


def taken_back(request: Request) -> Request:
    """The same steered run without its last move, which handed the search to the method."""
    by_hand, _, _ = request.options["steer"].rpartition("; ")
    return replace(request, options=request.options | {"steer": by_hand})


def _path(state: ReplayState) -> list[str]:
    nodes, variables = state.trace.nodes, state.trace.header.variables
    return [
        move_text(variables[nodes.variable[n]], int(nodes.relation[n]), int(nodes.value[n]))
        for n in (level.node for level in state.levels[1:])
        if nodes.relation[n] != codes.POSTPONED
    ]
