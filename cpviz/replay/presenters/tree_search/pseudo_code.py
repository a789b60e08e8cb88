"""What a step is called by the lines of pseudo-code, which name their steps after an `@`."""

from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes, reasons
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records import events, notes, rows

# These go by the name of their event.
_NAMED = (
    *(events.Enter, events.Decide, events.Branch, events.Fail, events.SolutionFound, events.Leave),
    *(events.PassOver, events.Backjump, events.Iteration, events.NewBound, events.Proved),
    *(events.Keep, events.Resume, events.Check, events.End),
)
_BY_CAUSE = {codes.BY_DECISION: "decide", codes.BY_FREEZING: "freeze"}
# Where no line names a step, the line of this one is lit.
_OTHERWISE = {
    rows.ThetaLeaves.name: "infer",
    rows.CurrentMatching.name: "infer",
    rows.WatchedLiterals.name: "infer",
    "check": "infer",
    "remove": "infer",
    "fail": "remove",
    "bound": "solution",
    rows.VariableScores.name: "branch",
    notes.RecentConflict.name: "branch",
    reasons.RANDOM_START: "start",
    reasons.GREEDY_START: "start",
}


def with_fallback(step: str) -> list[str]:
    return [step, _OTHERWISE[step]] if step in _OTHERWISE else [step]


def step_name(state: ReplayState) -> str:
    event = state.event
    if isinstance(event, events.TrailEntry) and state.trace.header.options.get("state") == "copy":
        return "decide"
    while event.position < len(state.trace.events) - 1 and _makes_way(event):
        event = state.trace.events.at(event.position + 1)
    is_open = state.levels and state.status == NodeStatus.OPEN
    if is_open and state.trace.nodes.status[state.node] == NodeStatus.KEPT:
        return "keep"
    match event:
        case events.ChangeEvent():
            return _BY_CAUSE.get(event.cause, "remove")
        case events.WorkDone():
            return event.work_name
        case events.TableUpdate():
            return event.table if event.numbers else "forget"
        case events.Note(rule=notes.KnownFailure() | notes.RecentConflict()):
            return event.rule_name
        case events.Enter() | events.Save() | events.Leave() if state.is_root:
            return "iteration"
        case events.Save():
            return "decide"
        case events.Restore():
            return "leave"
    if isinstance(event, _NAMED):
        return event.name
    return "infer" if state.levels else "iteration"


def _makes_way(event: events.Event) -> bool:
    """A trail entry, or a swap in a sparse set, belongs to the change that follows it."""
    if isinstance(event, events.TableUpdate):
        return isinstance(event.row, rows.SparseArray)
    return isinstance(event, events.TrailEntry)
