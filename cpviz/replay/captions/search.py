"""Captions for the moves of the search."""

from collections.abc import Callable

from cpviz.model.constraints import lacks_code
from cpviz.model.expressions import reach
from cpviz.replay.captions.propagation import bound_text, checked_text
from cpviz.replay.captions.rules import explain
from cpviz.replay.cycle import failing_cycle
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.trace import rules
from cpviz.trace.header import LINEAR
from cpviz.trace.nodes import Mark
from cpviz.trace.reader import TraceFile
from cpviz.words import capital, count, listing

_CHOSEN = (ev.BY_DECISION, ev.BY_FREEZING)
# The first caption states a problem that is no larger than this.
_MOST_STATED, _LONGEST_STATED = 3, 50
_ENDINGS = {
    "": "search incomplete",
    "stopped": "stopped",
    "error": "ended by an error",
    "last move by hand": "ended after the given moves",
}


def failure_reason(moment: Moment, failure: ev.Event) -> str:
    """Why the node of `moment` failed, naming the constraint and the variable."""
    names, cause, variable = moment.names, failure.a, failure.b
    objective = moment.trace.header.model.objective
    if moment.trace.header.stage == LINEAR:
        return "its relaxation " + (
            "is infeasible" if cause == ev.BY_RELAXATION else "cannot beat the best"
        )
    if cycle := failing_cycle(moment, failure):
        return cycle.statement(names)
    if moment.rule_before(failure) == rules.NO_BETTER_UNROUNDED:
        return f"unrounded, {names.objective} cannot beat the best solution's here"
    if cause == ev.BY_SOLVER:
        return "the solver does not say on which constraint"
    if cause == ev.BY_BOUND and objective and moment.bound is not None:
        wanted = f"{names.objective} must be {bound_text(moment, moment.bound)}"
        if lacks_code(objective.expression):
            return f"{wanted}, and here it cannot be"
        low, high = reach(objective.expression, moment.range_of)
        best = high if objective.maximize else low
        misses = best < moment.bound if objective.maximize else best > moment.bound
        return f"{wanted}, and here it {f'is {best} at best' if misses else 'cannot be'}"
    if cause == ev.BY_DECISION and variable != ev.NONE and moment.domains[variable]:
        return f"{names.task(variable)} was postponed in vain"
    if moment.check:
        return f"{names.quoted(cause)} does not hold{checked_text(moment)}"
    if variable != ev.NONE and moment.domains[variable]:
        name = names.variable(variable)
        return f"{names.quoted(cause)} is known not to hold for this value of {name}"
    if variable != ev.NONE:
        return f"{names.quoted(cause)} leaves no value for {names.variable(variable)}"
    return f"{names.quoted(cause)} can no longer hold"


def outcome(trace: TraceFile) -> str:
    """How the run stands, in a few words."""
    ends = trace.landmarks.rows(ev.END)
    if not len(ends):
        return "unfinished"
    reason = trace.strings[int(trace.landmarks.b[ends[0]])]
    if trace.summary.complete:
        return "search complete" + ", in an assumed range" * bool(trace.summary.caveat)
    if trace.header.is_foreign:
        return reason
    if not reason and not trace.nodes.count(Mark.BRANCH):
        return "no search"
    return _ENDINGS.get(reason, f"ended at the {reason}")


def here(moment: Moment) -> str:
    return "The root" if len(moment.levels) == 1 else moment.names.node(moment.node)


def _enter(moment: Moment) -> str:
    if moment.event.b != ev.NONE:
        return f"The search goes down to depth {moment.event.c}, to try {here(moment)}."
    again = " again" if moment.event.a else ""
    constraints = moment.trace.header.model.constraints
    if not again and 0 < len(constraints) <= _MOST_STATED:
        problem = listing(str(constraint.condition) for constraint in constraints)
        if len(problem) <= _LONGEST_STATED:
            return f"The search starts at the root, to find values with {problem}."
    return f"The search starts{again} at the root, with every value still possible."


def _decide(moment: Moment) -> str:
    return f"The search decides {here(moment)}."


def _branch(moment: Moment) -> str:
    names, first = moment.names, int(moment.trace.nodes.first_event[moment.node])
    own = len(moment.trace.header.model.own_variables)
    changes = [c for c in moment.node_changes if c.cause not in _CHOSEN and c.variable < own]
    removed = sum(change.before.size - change.after.size for change in changes)
    next_up = f"the search branches on {names.variable(moment.event.a)}"
    is_root = len(moment.levels) == 1
    if moment.event.a == ev.NONE:
        next_up = "the next move is by hand"
    if moment.event.c and moment.trace.header.options.get("steer") is not None:
        return f"The method takes over, and {next_up}."
    if moment.event.c:
        return (
            f"With the culprit taken back, the search tries {names.variable(moment.event.a)} again."
        )
    if is_root and moment.frozen:
        next_up = f"with {count(len(moment.frozen), 'variable')} frozen, {next_up}"
    if moment.trace.header.options.get("propagation") != "none":
        found = f"propagation removes {count(removed, 'value') if removed else 'nothing'}"
        return f"{'At the root' if is_root else f'After {here(moment)}'}, {found}; {next_up}."
    if is_root:
        return f"Nothing is assigned yet; {next_up}."
    checks = sum(1 for _ in moment.trace.events.between(first, moment.position, [ev.CHECK]))
    passed = f"passes {count(checks, 'check')}" if checks else "needs no check"
    return f"{here(moment)} {passed}; {next_up}."


def _fail(moment: Moment) -> str:
    cause = moment.event.a
    if moment.notes and (sentence := explain(moment, moment.notes[-1])):
        on = f" on {moment.names.quoted(cause)}" if cause >= 0 else ""
        return f"{here(moment)} fails{on}: {sentence}"
    verb = "fails on the bound" if cause == ev.BY_BOUND else "fails"
    return f"{here(moment)} {verb}: {failure_reason(moment, moment.event)}."


def _solution(moment: Moment) -> str:
    names, (_, _, number, objective, repeated, _) = moment.names, moment.event
    model = moment.trace.header.model
    if repeated:
        return f"This is solution {number} again, so it is not counted."
    if model.objective:
        return f"Solution {number} has {names.objective} {objective}, the best so far."
    values = (
        names.decision(x.index, ev.EQUAL, moment.domains[x.index].min) for x in model.own_variables
    )
    return f"Solution {number}: {listing(values, most=9) or 'there is nothing to assign'}."


def _leave(moment: Moment) -> str:
    if moment.event.b == ev.NONE:
        return "The search is done with the root."
    return f"The search backtracks from {here(moment)}."


def _bound(moment: Moment) -> str:
    name, bound = moment.names.objective, bound_text(moment, moment.event.a)
    if moment.event.b:
        return f"The search asks whether {name} can be {bound}."
    return f"From now on, {name} must be {bound}."


def _proved(moment: Moment) -> str:
    return f"It is proved that {moment.names.objective} can be no better than {moment.event.a}."


def _keep(moment: Moment) -> str:
    return f"{here(moment)} is kept: taking back the culprit gives no reason to change it."


def _untried(moment: Moment) -> str:
    _, kind, _, alternatives, reason, _ = moment.event
    verb = "cut off" if kind == ev.CUTOFF else "skipped"
    if alternatives == 1:
        subject = moment.names.node(moment.trace.nodes.begun_by(moment.position) - 1) + " is"
    else:
        subject = f"{alternatives:,} alternatives are"
    return f"{subject} {verb}: {moment.names.string(reason)}."


def _backjump(moment: Moment) -> str:
    names, (stuck, *conflict) = moment.names, moment.event.payload
    dead_end, method = names.variable(stuck), moment.trace.header.options.get("search")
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


def _iteration(moment: Moment) -> str:
    return f"Iteration {moment.event.a} begins: {moment.names.string(moment.event.b)}."


def _end(moment: Moment) -> str:
    return f"{_result(moment)} {moment.trace.summary.caveat}".strip()


def _result(moment: Moment) -> str:
    summary, names = moment.trace.summary, moment.names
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
    if outcome(moment.trace) == "no search":
        return "Nothing more follows without a search."
    if summary.complete:
        return f"The search is complete, with {found}.{shown}"
    if names.string(moment.event.b) == "first solution":
        return "The search ends at its first solution."
    return f"{capital(outcome(moment.trace))}, with {found}."


WRITERS: dict[int, Callable[[Moment], str]] = {
    ev.ENTER: _enter,
    ev.DECIDE: _decide,
    ev.BRANCH: _branch,
    ev.FAIL: _fail,
    ev.SOLUTION: _solution,
    ev.LEAVE: _leave,
    ev.BOUND: _bound,
    ev.PROVED: _proved,
    ev.KEEP: _keep,
    ev.CUTOFF: _untried,
    ev.SKIP: _untried,
    ev.BACKJUMP: _backjump,
    ev.ITERATION: _iteration,
    ev.END: _end,
}
