"""Captions for the moves of a tree search."""

from functools import singledispatch

from cpviz.model.constraints.general import lacks_code
from cpviz.model.expressions import reach
from cpviz.replay.presenters.common import propagation
from cpviz.replay.presenters.common.propagation import bound_text, checked_text
from cpviz.replay.presenters.common.rules import explain
from cpviz.replay.propagation.cycle import cycle_text
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events
from cpviz.trace.records.notes import InequalityCycle, NoBetterUnrounded
from cpviz.words import capital, count, listing

# The first caption states a problem that is no larger than this.
_MOST_STATED, _LONGEST_STATED = 3, 50
_NO_SEARCH = "no search"
_ENDINGS = {
    "": "search incomplete",
    "stopped": "stopped",
    "error": "ended by an error",
    "last move by hand": "ended after the given moves",
}


def here(state: ReplayState) -> str:
    """The current node, to begin a sentence with."""
    return "The root" if state.is_root else state.names.node(state.node)


def failure_reason(state: ReplayState, failure: events.Fail) -> str:
    """Why the node of `state` failed, naming the constraint and the variable."""
    names, cause, variable = state.names, failure.cause, failure.variable
    rule = state.rule_before(failure)
    if isinstance(rule, InequalityCycle):
        return cycle_text(names, rule)
    if isinstance(rule, NoBetterUnrounded):
        return f"unrounded, {names.objective} cannot beat the best solution's here"
    if cause == codes.BY_BOUND and (reason := _missed_bound(state)):
        return reason
    has_values_left = variable != codes.NONE and bool(state.domains[variable])
    if cause == codes.BY_DECISION and has_values_left:
        return f"{names.task(variable)} was postponed in vain"
    if state.check:
        return f"{names.quoted(cause)} does not hold{checked_text(state)}"
    if has_values_left:
        name = names.variable(variable)
        return f"{names.quoted(cause)} is known not to hold for this value of {name}"
    if variable != codes.NONE:
        return f"{names.quoted(cause)} leaves no value for {names.variable(variable)}"
    return f"{names.quoted(cause)} can no longer hold"


def _missed_bound(state: ReplayState) -> str:
    objective = state.trace.header.model.objective
    if not objective or state.bound is None:
        return ""
    wanted = f"{state.names.objective} must be {bound_text(state, state.bound)}"
    if not lacks_code(objective.expression):
        low, high = reach(objective.expression, state.range_of)
        best = high if objective.maximize else low
        if best < state.bound if objective.maximize else best > state.bound:
            return f"{wanted}, and here it is {best} at best"
    return f"{wanted}, and here it cannot be"


def outcome(trace: TraceFile) -> str:
    """How the run stands, in a few words."""
    end = trace.landmarks.latest(events.End)
    if end is None:
        return "unfinished"
    if trace.summary.complete:
        return "search complete, in an assumed range" if trace.summary.caveat else "search complete"
    if not end.reason and not trace.nodes.count(NodeStatus.BRANCH):
        return _NO_SEARCH
    return _ENDINGS.get(end.reason, f"ended at the {end.reason}")


@singledispatch
def caption(event: events.Event, state: ReplayState) -> str:
    return propagation.caption(event, state)


@caption.register
def _enter(event: events.Enter, state: ReplayState) -> str:
    if event.parent != codes.NONE:
        return f"The search goes down to depth {event.depth}, to try {here(state)}."
    again = " again" if event.node else ""
    constraints = state.trace.header.model.constraints
    if not again and 0 < len(constraints) <= _MOST_STATED:
        problem = listing(str(constraint.condition) for constraint in constraints)
        if len(problem) <= _LONGEST_STATED:
            return f"The search starts at the root, to find values with {problem}."
    return f"The search starts{again} at the root, with every value still possible."


@caption.register
def _decide(event: events.Decide, state: ReplayState) -> str:
    return f"The search decides {here(state)}."


@caption.register
def _branch(event: events.Branch, state: ReplayState) -> str:
    name, header = state.names.variable(event.variable), state.trace.header
    next_up = f"the search branches on {name}"
    if event.variable == codes.NONE:
        next_up = "the next move is by hand"
    if event.again and header.options.get("steer") is not None:
        return f"The method takes over, and {next_up}."
    if event.again:
        return f"With the culprit taken back, the search tries {name} again."
    if state.is_root and state.frozen:
        next_up = f"with {count(len(state.frozen), 'variable')} frozen, {next_up}"
    if header.propagation != "none":
        where = "At the root" if state.is_root else f"After {here(state)}"
        removed = _values_pruned(state)
        amount = count(removed, "value") if removed else "nothing"
        return f"{where}, propagation removes {amount}; {next_up}."
    if state.is_root:
        return f"Nothing is assigned yet; {next_up}."
    checks = len(list(state.trace.events.within(state.node_start, state.position, events.Check)))
    passed = f"passes {count(checks, 'check')}" if checks else "needs no check"
    return f"{here(state)} {passed}; {next_up}."


def _values_pruned(state: ReplayState) -> int:
    """Of the user's own variables, at this node, other than by the decision."""
    own = len(state.trace.header.model.own_variables)
    return sum(
        change.before.size - change.after.size
        for change in state.node_changes
        if change.variable < own and change.cause not in (codes.BY_DECISION, codes.BY_FREEZING)
    )


@caption.register
def _fail(event: events.Fail, state: ReplayState) -> str:
    if state.notes and (sentence := explain(state, state.notes[-1])):
        on = f" on {state.names.quoted(event.cause)}" if event.cause >= 0 else ""
        return f"{here(state)} fails{on}: {sentence}"
    verb = "fails on the bound" if event.cause == codes.BY_BOUND else "fails"
    return f"{here(state)} {verb}: {failure_reason(state, event)}."


@caption.register
def _solution(event: events.SolutionFound, state: ReplayState) -> str:
    names, model = state.names, state.trace.header.model
    if event.repeated:
        return f"This is solution {event.number} again, so it is not counted."
    if model.objective:
        return f"Solution {event.number} has {names.objective} {event.objective}, the best so far."
    values = (names.assignment(x.index, state.domains[x.index].min) for x in model.own_variables)
    return f"Solution {event.number}: {listing(values, most=9) or 'there is nothing to assign'}."


@caption.register
def _leave(event: events.Leave, state: ReplayState) -> str:
    if event.parent == codes.NONE:
        return "The search is done with the root."
    return f"The search backtracks from {here(state)}."


@caption.register
def _bound(event: events.NewBound, state: ReplayState) -> str:
    name, bound = state.names.objective, bound_text(state, event.bound)
    if event.trial:
        return f"The search asks whether {name} can be {bound}."
    return f"From now on, {name} must be {bound}."


@caption.register
def _proved(event: events.Proved, state: ReplayState) -> str:
    return f"It is proved that {state.names.objective} can be no better than {event.limit}."


@caption.register
def _keep(event: events.Keep, state: ReplayState) -> str:
    return f"{here(state)} is kept: taking back the culprit gives no reason to change it."


@caption.register
def _pass_over(event: events.PassOver, state: ReplayState) -> str:
    verb = "cut off" if isinstance(event, events.CutOff) else "skipped"
    if event.alternatives == 1:
        subject = f"{state.names.node(state.trace.nodes.begun_by(state.position) - 1)} is"
    else:
        subject = f"{event.alternatives:,} alternatives are"
    return f"{subject} {verb}: {event.reason}."


@caption.register
def _backjump(event: events.Backjump, state: ReplayState) -> str:
    names, header = state.names, state.trace.header
    dead_end = f"No value is left for {names.variable(event.dead_end)}"
    if not event.culprits:
        return f"{dead_end}, and no decision is to blame, so this tree holds nothing more."
    latest = names.variable(event.culprits[-1])
    if header.has_trait(Trait.JUMPS_TO_LATEST_CONFLICT):
        why = f"Its latest conflict is with {latest}"
    else:
        # These sets also hold what deeper dead ends have handed up.
        noun = "Suspicion" if header.has_trait(Trait.SUSPECTS_NEIGHBOURS) else "Blame"
        everyone = listing(map(names.variable, event.culprits))
        why = f"{noun}, gathered here and below, falls on {everyone}"
        if len(event.culprits) > 1:
            why += f", and {latest} is the latest"
    keeps_others = header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS)
    move = "takes back that one alone" if keeps_others else "jumps back to that choice"
    return f"{dead_end}. {why}, so the search {move}."


@caption.register
def _iteration(event: events.Iteration, state: ReplayState) -> str:
    return f"Iteration {event.number} begins: {event.title}."


@caption.register
def _end(event: events.End, state: ReplayState) -> str:
    return f"{_result(event, state)} {state.trace.summary.caveat}".strip()


def _result(end: events.End, state: ReplayState) -> str:
    summary, names = state.trace.summary, state.names
    if summary.status == "unsat":
        return "The search is complete, and proves that there is no solution."
    if summary.status == "optimal":
        return f"The search is complete, and proves {names.objective} {summary.objective} optimal."
    if outcome(state.trace) == _NO_SEARCH:
        return "Nothing more follows without a search."
    if summary.objective is not None:
        found = f"{names.objective} {summary.objective}, not proved optimal"
    elif summary.solution is not None:
        found = count(summary.stats.solutions, "solution")
    else:
        found = "no solution"
    if summary.complete:
        shown = " The last one is shown." if summary.stats.solutions > 1 else ""
        return f"The search is complete, with {found}.{shown}"
    if end.reason == "first solution":
        return "The search ends at its first solution."
    return f"{capital(outcome(state.trace))}, with {found}."
