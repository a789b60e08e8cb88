"""Which line of a method's pseudo-code a step belongs to."""

from cpviz.replay.moment import Moment
from cpviz.replay.relaxation import unconfirmed
from cpviz.replay.walk import Stride
from cpviz.trace import events as ev
from cpviz.trace import reasons, rules, tables
from cpviz.trace.header import LINEAR, NETWORK, TREE
from cpviz.trace.nodes import Mark

_STEPS = {
    ev.ENTER: "enter",
    ev.SAVE: "decide",
    ev.DECIDE: "decide",
    ev.BRANCH: "branch",
    ev.FAIL: "fail",
    ev.SOLUTION: "solution",
    ev.LEAVE: "leave",
    ev.RESTORE: "leave",
    ev.CUTOFF: "cutoff",
    ev.SKIP: "skip",
    ev.BACKJUMP: "backjump",
    ev.ITERATION: "iteration",
    ev.BOUND: "bound",
    ev.PROVED: "proved",
    ev.KEEP: "keep",
    ev.RESUME: "resume",
    ev.CHECK: "check",
    ev.END: "end",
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


def lit_line(moment: Moment) -> int | None:
    """Of the lines that name this step, the last: that is the innermost."""
    code, step = moment.trace.header.pseudo_code, _step(moment)
    for wanted in (step, _OTHERWISE.get(step)):
        if found := [number for number, line in enumerate(code) if wanted in line.steps]:
            return found[-1]
    return None


def _step(moment: Moment) -> str:
    event, header = moment.event, moment.trace.header
    if moment.stride and event.kind not in (ev.END, ev.SOLUTION):
        return _step_of_a_walk(moment, moment.stride)
    if header.stage == TREE and header.options.get("preprocess") != "none" and moment.work[0]:
        return "preprocess"
    if (
        header.stage == NETWORK
        and moment.work[0] == rules.UNARY
        and header.options["search"] != "nc"
    ):
        return rules.UNARY
    if header.stage == LINEAR and event.kind in (ev.NOTE, ev.BRANCH) and unconfirmed(moment):
        return rules.UNCONFIRMED
    if event.kind == ev.TRAIL and moment.trace.header.options.get("state") == "copy":
        return "decide"
    # An entry, or a swap in a sparse set, belongs to the change that it makes way for.
    while event.position < len(moment.trace.events) - 1 and (
        event.kind == ev.TRAIL
        or (event.kind == ev.DATA and moment.names.string(event.a) == tables.SPARSE_SET)
    ):
        event = moment.trace.events[event.position + 1]
    if (
        moment.levels
        and moment.trace.nodes.mark[moment.node] == Mark.KEPT
        and moment.mark == Mark.OPEN
    ):
        return "keep"
    if event.kind in ev.CHANGES:
        return {ev.BY_DECISION: "decide", ev.BY_FREEZING: "freeze"}.get(event.c, "remove")
    if event.kind == ev.STEP:
        return moment.names.string(event.a)
    if event.kind == ev.NOTE and header.stage == NETWORK:
        return "remove"
    if event.kind == ev.DATA:
        return moment.names.string(event.a) if event.payload else "forget"
    if event.kind == ev.NOTE and (rule := moment.names.string(event.a)) in (
        rules.KNOWN_FAILURE,
        rules.RECENT_CONFLICT,
    ):
        return rule
    if len(moment.levels) == 1 and event.kind in (ev.ENTER, ev.SAVE, ev.LEAVE):
        return "iteration"
    return _STEPS.get(event.kind, "infer" if moment.levels else "iteration")


def _step_of_a_walk(moment: Moment, stride: Stride) -> str:
    event = moment.event
    if event.kind == ev.DATA and (table := moment.names.string(event.a)) != tables.CONFLICTS:
        return table
    if event.kind in (ev.ENTER, ev.SNAPSHOT):
        return "" if stride.number else stride.reason
    if event.kind == ev.ITERATION and moment.names.string(event.b) != "restart":
        return "iteration"
    return "stuck" if event.kind == ev.STUCK else stride.reason
