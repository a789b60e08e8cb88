"""What a step is called by the lines of pseudo-code, which name their steps after an `@`."""

from cpviz.replay.meaning.backtracking import Backtrack, DeadEnd
from cpviz.replay.presenters.common.propagation import imposes_the_bound
from cpviz.replay.presenters.tree_search.steps import read_step
from cpviz.replay.propagation.inside import running_call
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
# Where no line names a step, the line of the first of these that has one is lit.
_OTHERWISE = {
    rows.ThetaLeaves.name: ["infer"],
    rows.CurrentMatching.name: ["infer"],
    rows.WatchedLiterals.name: ["infer"],
    "check": ["infer"],
    "remove": ["infer"],
    "fail": ["remove"],
    "dead end": ["leave"],
    "backtrack": ["leave"],
    "backjump": ["dead end", "leave"],
    "incumbent": ["solution"],
    "bound": ["incumbent", "solution"],
    "impose": ["bound", "remove", "infer"],
    "miss the bound": ["bound", "fail", "remove"],
    rows.VariableScores.name: ["branch"],
    notes.RecentConflict.name: ["branch"],
    reasons.RANDOM_START: ["start"],
    reasons.GREEDY_START: ["start"],
}


def with_fallback(step: str) -> list[str]:
    """The names of a step, the closest first."""
    return [step, *_OTHERWISE.get(step, [])]


def at_the_root(steps: list[str]) -> list[str]:
    """The root has its own line for inference, since the others lie in a loop over its children."""
    for place, step in enumerate(steps):
        if step in ("check", "infer", "remove", "fail"):
            return [*steps[:place], "root", *steps[place:]]
    return steps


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
        case events.Narrowing() if imposes_the_bound(event, state):
            return "impose"
        case events.Fail(cause=codes.BY_BOUND) if _fails_as_the_bound_is_imposed(state):
            return "miss the bound"
        case events.SolutionFound(repeated=False) if state.replay.model.objective:
            return "incumbent"
        case events.Leave() if isinstance(read_step(event, state), DeadEnd):
            return "dead end"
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
            return "backtrack" if isinstance(read_step(event, state), Backtrack) else "leave"
    if isinstance(event, _NAMED):
        return event.name
    return "infer" if state.levels else "iteration"


def _fails_as_the_bound_is_imposed(state: ReplayState) -> bool:
    """Only a search in one tree has a line for that at each node."""
    return state.trace.header.options.get("optimize") == "bnb" and not running_call(state)


def _makes_way(event: events.Event) -> bool:
    """A trail entry, or a swap in a sparse set, belongs to the change that follows it."""
    if isinstance(event, events.TableUpdate):
        return isinstance(event.row, rows.SparseArray)
    return isinstance(event, events.TrailEntry)
