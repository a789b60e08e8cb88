"""Which line of a method's pseudo-code a step belongs to."""

from cpviz.replay.relaxation import unconfirmed
from cpviz.replay.state.replay_state import ReplayState
from cpviz.replay.walk import MoveDetails
from cpviz.trace import codes, reasons, rules, tables
from cpviz.trace.header import LINEAR, NETWORK, TREE
from cpviz.trace.nodes import NodeStatus

_STEPS = {
    codes.ENTER: "enter",
    codes.SAVE: "decide",
    codes.DECIDE: "decide",
    codes.BRANCH: "branch",
    codes.FAIL: "fail",
    codes.SOLUTION: "solution",
    codes.LEAVE: "leave",
    codes.RESTORE: "leave",
    codes.CUTOFF: "cutoff",
    codes.SKIP: "skip",
    codes.BACKJUMP: "backjump",
    codes.ITERATION: "iteration",
    codes.BOUND: "bound",
    codes.PROVED: "proved",
    codes.KEEP: "keep",
    codes.RESUME: "resume",
    codes.CHECK: "check",
    codes.END: "end",
}
# Where no line names a step, the line of this one is lit.
_OTHERWISE = {
    **dict.fromkeys((tables.THETA_TREE, tables.MATCHING, tables.WATCHES), "infer"),
    "bound": "solution",
    **dict.fromkeys((reasons.RANDOM_START, reasons.GREEDY_START), "start"),
    "check": "infer",
    "remove": "infer",
    "fail": "remove",
    tables.SCORES: "branch",
    rules.RECENT_CONFLICT: "branch",
}


def lit_line(state: ReplayState) -> int | None:
    """Of the lines that name this step, the last: that is the innermost."""
    code, step = state.trace.header.pseudo_code, _step(state)
    for wanted in (step, _OTHERWISE.get(step)):
        if found := [number for number, line in enumerate(code) if wanted in line.steps]:
            return found[-1]
    return None


def _step(state: ReplayState) -> str:
    event, header = state.event, state.trace.header
    if state.stride and event.kind not in (codes.END, codes.SOLUTION):
        return _step_of_a_walk(state, state.stride)
    if header.stage == TREE and header.options.get("preprocess") != "none" and state.work[0]:
        return "preprocess"
    if (
        header.stage == NETWORK
        and state.work[0] == rules.UNARY
        and header.options["search"] != "nc"
    ):
        return rules.UNARY
    if header.stage == LINEAR and event.kind in (codes.NOTE, codes.BRANCH) and unconfirmed(state):
        return rules.UNCONFIRMED
    if event.kind == codes.TRAIL and state.trace.header.options.get("state") == "copy":
        return "decide"
    # An entry, or a swap in a sparse set, belongs to the change that it makes way for.
    while event.position < len(state.trace.events) - 1 and (
        event.kind == codes.TRAIL
        or (event.kind == codes.DATA and state.names.string(event.a) == tables.SPARSE_SET)
    ):
        event = state.trace.events[event.position + 1]
    if (
        state.levels
        and state.trace.nodes.status[state.node] == NodeStatus.KEPT
        and state.status == NodeStatus.OPEN
    ):
        return "keep"
    if event.kind in codes.CHANGES:
        return {codes.BY_DECISION: "decide", codes.BY_FREEZING: "freeze"}.get(event.c, "remove")
    if event.kind == codes.STEP:
        return state.names.string(event.a)
    if event.kind == codes.NOTE and header.stage == NETWORK:
        return "remove"
    if event.kind == codes.DATA:
        return state.names.string(event.a) if event.payload else "forget"
    if event.kind == codes.NOTE and (rule := state.names.string(event.a)) in (
        rules.KNOWN_FAILURE,
        rules.RECENT_CONFLICT,
    ):
        return rule
    if len(state.levels) == 1 and event.kind in (codes.ENTER, codes.SAVE, codes.LEAVE):
        return "iteration"
    return _STEPS.get(event.kind, "infer" if state.levels else "iteration")


def _step_of_a_walk(state: ReplayState, stride: MoveDetails) -> str:
    event = state.event
    if event.kind == codes.DATA and (table := state.names.string(event.a)) != tables.CONFLICTS:
        return table
    if event.kind in (codes.ENTER, codes.SNAPSHOT):
        return "" if stride.number else stride.reason
    if event.kind == codes.ITERATION and state.names.string(event.b) != "restart":
        return "iteration"
    return "stuck" if event.kind == codes.STUCK else stride.reason
