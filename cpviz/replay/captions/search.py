"""Captions for the moves of the search."""

from collections.abc import Callable

from cpviz.model.constraints.general import lacks_code
from cpviz.model.expressions import reach
from cpviz.replay.captions.propagation import bound_text, checked_text
from cpviz.replay.captions.rules import explain
from cpviz.replay.propagation.cycle import failing_cycle
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules
from cpviz.trace.header import LINEAR
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.words import capital, count, listing

_CHOSEN = (codes.BY_DECISION, codes.BY_FREEZING)
# The first caption states a problem that is no larger than this.
_MOST_STATED, _LONGEST_STATED = 3, 50
_ENDINGS = {
    "": "search incomplete",
    "stopped": "stopped",
    "error": "ended by an error",
    "last move by hand": "ended after the given moves",
}


def failure_reason(state: ReplayState, failure: codes.RawEvent) -> str:
    """Why the node of `state` failed, naming the constraint and the variable."""
    names, cause, variable = state.names, failure.a, failure.b
    objective = state.trace.header.model.objective
    if state.trace.header.stage == LINEAR:
        return "its relaxation " + (
            "is infeasible" if cause == codes.BY_RELAXATION else "cannot beat the best"
        )
    if cycle := failing_cycle(state, failure):
        return cycle.statement(names)
    if state.rule_before(failure) == rules.NO_BETTER_UNROUNDED:
        return f"unrounded, {names.objective} cannot beat the best solution's here"
    if cause == codes.BY_SOLVER:
        return "the solver does not say on which constraint"
    if cause == codes.BY_BOUND and objective and state.bound is not None:
        wanted = f"{names.objective} must be {bound_text(state, state.bound)}"
        if lacks_code(objective.expression):
            return f"{wanted}, and here it cannot be"
        low, high = reach(objective.expression, state.range_of)
        best = high if objective.maximize else low
        misses = best < state.bound if objective.maximize else best > state.bound
        return f"{wanted}, and here it {f'is {best} at best' if misses else 'cannot be'}"
    if cause == codes.BY_DECISION and variable != codes.NONE and state.domains[variable]:
        return f"{names.task(variable)} was postponed in vain"
    if state.check:
        return f"{names.quoted(cause)} does not hold{checked_text(state)}"
    if variable != codes.NONE and state.domains[variable]:
        name = names.variable(variable)
        return f"{names.quoted(cause)} is known not to hold for this value of {name}"
    if variable != codes.NONE:
        return f"{names.quoted(cause)} leaves no value for {names.variable(variable)}"
    return f"{names.quoted(cause)} can no longer hold"


def outcome(trace: TraceFile) -> str:
    """How the run stands, in a few words."""
    ends = trace.landmarks.rows(codes.END)
    if not len(ends):
        return "unfinished"
    reason = trace.strings[int(trace.landmarks.b[ends[0]])]
    if trace.summary.complete:
        return "search complete" + ", in an assumed range" * bool(trace.summary.caveat)
    if trace.header.is_foreign:
        return reason
    if not reason and not trace.nodes.count(NodeStatus.BRANCH):
        return "no search"
    return _ENDINGS.get(reason, f"ended at the {reason}")


def here(state: ReplayState) -> str:
    return "The root" if len(state.levels) == 1 else state.names.node(state.node)


def _enter(state: ReplayState) -> str:
    if state.event.b != codes.NONE:
        return f"The search goes down to depth {state.event.c}, to try {here(state)}."
    again = " again" if state.event.a else ""
    constraints = state.trace.header.model.constraints
    if not again and 0 < len(constraints) <= _MOST_STATED:
        problem = listing(str(constraint.condition) for constraint in constraints)
        if len(problem) <= _LONGEST_STATED:
            return f"The search starts at the root, to find values with {problem}."
    return f"The search starts{again} at the root, with every value still possible."


def _decide(state: ReplayState) -> str:
    return f"The search decides {here(state)}."


def _branch(state: ReplayState) -> str:
    names, first = state.names, int(state.trace.nodes.first_event[state.node])
    own = len(state.trace.header.model.own_variables)
    changes = [c for c in state.node_changes if c.cause not in _CHOSEN and c.variable < own]
    removed = sum(change.before.size - change.after.size for change in changes)
    next_up = f"the search branches on {names.variable(state.event.a)}"
    is_root = len(state.levels) == 1
    if state.event.a == codes.NONE:
        next_up = "the next move is by hand"
    if state.event.c and state.trace.header.options.get("steer") is not None:
        return f"The method takes over, and {next_up}."
    if state.event.c:
        return (
            f"With the culprit taken back, the search tries {names.variable(state.event.a)} again."
        )
    if is_root and state.frozen:
        next_up = f"with {count(len(state.frozen), 'variable')} frozen, {next_up}"
    if state.trace.header.options.get("propagation") != "none":
        found = f"propagation removes {count(removed, 'value') if removed else 'nothing'}"
        return f"{'At the root' if is_root else f'After {here(state)}'}, {found}; {next_up}."
    if is_root:
        return f"Nothing is assigned yet; {next_up}."
    checks = sum(1 for _ in state.trace.events.between(first, state.position, [codes.CHECK]))
    passed = f"passes {count(checks, 'check')}" if checks else "needs no check"
    return f"{here(state)} {passed}; {next_up}."


def _fail(state: ReplayState) -> str:
    cause = state.event.a
    if state.notes and (sentence := explain(state, state.notes[-1])):
        on = f" on {state.names.quoted(cause)}" if cause >= 0 else ""
        return f"{here(state)} fails{on}: {sentence}"
    verb = "fails on the bound" if cause == codes.BY_BOUND else "fails"
    return f"{here(state)} {verb}: {failure_reason(state, state.event)}."


def _solution(state: ReplayState) -> str:
    names, (_, _, number, objective, repeated, _) = state.names, state.event
    model = state.trace.header.model
    if repeated:
        return f"This is solution {number} again, so it is not counted."
    if model.objective:
        return f"Solution {number} has {names.objective} {objective}, the best so far."
    values = (
        names.decision(x.index, codes.EQUAL, state.domains[x.index].min)
        for x in model.own_variables
    )
    return f"Solution {number}: {listing(values, most=9) or 'there is nothing to assign'}."


def _leave(state: ReplayState) -> str:
    if state.event.b == codes.NONE:
        return "The search is done with the root."
    return f"The search backtracks from {here(state)}."


def _bound(state: ReplayState) -> str:
    name, bound = state.names.objective, bound_text(state, state.event.a)
    if state.event.b:
        return f"The search asks whether {name} can be {bound}."
    return f"From now on, {name} must be {bound}."


def _proved(state: ReplayState) -> str:
    return f"It is proved that {state.names.objective} can be no better than {state.event.a}."


def _keep(state: ReplayState) -> str:
    return f"{here(state)} is kept: taking back the culprit gives no reason to change it."


def _untried(state: ReplayState) -> str:
    _, kind, _, alternatives, reason, _ = state.event
    verb = "cut off" if kind == codes.CUTOFF else "skipped"
    if alternatives == 1:
        subject = state.names.node(state.trace.nodes.begun_by(state.position) - 1) + " is"
    else:
        subject = f"{alternatives:,} alternatives are"
    return f"{subject} {verb}: {state.names.string(reason)}."


def _backjump(state: ReplayState) -> str:
    names, (stuck, *conflict) = state.names, state.event.payload
    dead_end, method = names.variable(stuck), state.trace.header.options.get("search")
    stuck_text = f"No value is left for {dead_end}"
    if not conflict:
        return f"{stuck_text}, and no decision is to blame, so this tree holds nothing more."
    culprit, everyone = names.variable(conflict[-1]), listing(map(names.variable, conflict))
    why = f"Its latest conflict is with {culprit}"
    if method != "bj":
        # These sets also hold what deeper dead ends have handed up.
        verb = "Suspicion" if method == "gbj" else "Blame"
        why = f"{verb}, gathered here and below, falls on {everyone}"
        why += f", and {culprit} is the latest" * (len(conflict) > 1)
    move = "takes back that one alone" if method == "dbt" else "jumps back to that choice"
    return f"{stuck_text}. {why}, so the search {move}."


def _iteration(state: ReplayState) -> str:
    return f"Iteration {state.event.a} begins: {state.names.string(state.event.b)}."


def _end(state: ReplayState) -> str:
    return f"{_result(state)} {state.trace.summary.caveat}".strip()


def _result(state: ReplayState) -> str:
    summary, names = state.trace.summary, state.names
    if summary.status == "unsat":
        return "The search is complete, and proves that there is no solution."
    if summary.status == "optimal":
        return f"The search is complete, and proves {names.objective} {summary.objective} optimal."
    found = (
        count(summary.stats.solutions, "solution")
        if summary.solution is not None
        else "no solution"
    )
    if summary.objective is not None:
        found = f"{names.objective} {summary.objective}, not proved optimal"
    shown = " The last one is shown." if summary.stats.solutions > 1 else ""
    if outcome(state.trace) == "no search":
        return "Nothing more follows without a search."
    if summary.complete:
        return f"The search is complete, with {found}.{shown}"
    if names.string(state.event.b) == "first solution":
        return "The search ends at its first solution."
    return f"{capital(outcome(state.trace))}, with {found}."


WRITERS: dict[int, Callable[[ReplayState], str]] = {
    codes.ENTER: _enter,
    codes.DECIDE: _decide,
    codes.BRANCH: _branch,
    codes.FAIL: _fail,
    codes.SOLUTION: _solution,
    codes.LEAVE: _leave,
    codes.BOUND: _bound,
    codes.PROVED: _proved,
    codes.KEEP: _keep,
    codes.CUTOFF: _untried,
    codes.SKIP: _untried,
    codes.BACKJUMP: _backjump,
    codes.ITERATION: _iteration,
    codes.END: _end,
}
