"""Questions about the next step of a search, made from the record of that step.

Nothing is asked that the caption on show has already told. Several questions about one step are
asked in order, so the reason given for one must not answer the next.
"""

from collections.abc import Iterable, Iterator

from cpviz.model.domain import Domain
from cpviz.replay.meaning import search
from cpviz.replay.meaning.backtracking import Backtrack, DeadEnd, Jump
from cpviz.replay.meaning.propagation import Assignment, CallEnds, CallFails, CheckMade, WorkEnds
from cpviz.replay.meaning.step import Step
from cpviz.replay.meaning.wording.network import distinct_arc_text
from cpviz.replay.presenters.presenter import Question
from cpviz.replay.presenters.tree_search.discrepancies import budget_at
from cpviz.replay.presenters.tree_search.steps import read_step
from cpviz.replay.presenters.tree_search.turning_back import tries_values_in_turn
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.records.work import ArcWork
from cpviz.words import listing

_NEXT_MOVE, _DEAD_END = "What does the search do next?", "It reaches a dead end"
# What is cut off for this reason is left because the run stops, and not by the iteration's rule.
_SEARCH_ENDS = "the search ends"
_OPPOSITES = {
    codes.EQUAL: (codes.NOT_EQUAL, 0),
    codes.NOT_EQUAL: (codes.EQUAL, 0),
    codes.AT_MOST: (codes.AT_LEAST, 1),
    codes.AT_LEAST: (codes.AT_MOST, -1),
}


def questions(now: ReplayState, then: ReplayState) -> list[Question]:
    shown, step, names = read_step(now.event, now), read_step(then.event, then), then.names
    match step:
        case search.NodeEnds():
            outcome = _about_an_outcome(shown, step, then)
            return [*_about_a_decision(shown, now, then), *outcome]
        case Assignment(cause=codes.BY_DECISION):
            return list(_about_a_decision(shown, now, then))
        case search.AlternativesPassedOver(marks=(mark, *_)) if budget_at(then):
            is_many = then.trace.nodes.relation[mark] == codes.OTHERS
            if is_many or step.reason.startswith(_SEARCH_ENDS):
                return []
            return [_is_it_tried(names.node(mark), False, "")]
        case DeadEnd():
            return [*_about_a_dead_end(shown, step, then), _where_back_to(step, then)]
        case Backtrack():
            return list(_about_a_backtrack(shown, step, now))
        case CheckMade():
            prompt = f"Does {names.quoted(step.cause)} hold{names.for_values(step.tested)}?"
            return [_yes_or_no(prompt, not step.is_violated)]
        case CallEnds() | CallFails():
            return list(_about_a_call(step, then))
        case WorkEnds(work=ArcWork(x, y, number)) if names.is_shown(x) and names.is_shown(y):
            arc = distinct_arc_text(names, x, y, number)
            prompt = f"{arc} is revised. What is left of {names.variable(x)}?"
            return [_what_is_left(prompt, step, then, x)]
    return []


def _yes_or_no(prompt: str, is_so: bool, reason: str = "") -> Question:
    return Question(prompt, ["Yes", "No"], "Yes" if is_so else "No", reason)


def _is_it_tried(decision: str, is_tried: bool, reason: str) -> Question:
    return _yes_or_no(f"Does this iteration try {decision} here?", is_tried, reason)


def _about_a_decision(shown: Step, now: ReplayState, then: ReplayState) -> Iterator[Question]:
    if then.depth < 1 or now.node == then.node or isinstance(shown, search.AlternativesPassedOver):
        return
    names, nodes = then.names, then.trace.nodes
    decision, (variable, relation, value) = names.node(then.node), nodes.decision(then.node)
    if budget := budget_at(then):
        yield _is_it_tried(decision, True, "The iteration's limit allows it.")
        is_one = then.depth in budget.depths
        reason = f"It is {'not ' if is_one else ''}the heuristic's first choice at this node."
        yield _yes_or_no(f"Is {decision} a discrepancy?", is_one, reason)
        return
    is_by_chance = then.trace.header.options.get("val_order") == "random"
    if variable == codes.NONE or relation not in _OPPOSITES or is_by_chance:
        return
    choices = _tries(then, variable, relation, value)
    if tries_values_in_turn(then.trace) and isinstance(shown, search.NodeFails):
        choices.insert(0, _DEAD_END)
    reason = "It is the next alternative that has not been tried."
    if nodes.rank[then.node] == 0:
        reason = "It is the heuristic's first choice."
    yield Question(_NEXT_MOVE, choices, f"It tries {decision}", reason)


def _tries(state: ReplayState, variable: int, relation: int, value: int) -> list[str]:
    """This decision's near misses: the other branch, and the nearest values."""
    domain = state.trace.header.variables[variable].domain
    decisions = [(relation, value + offset) for offset in (0, 1, -1, 2, -2, 3, -3)]
    if not tries_values_in_turn(state.trace):
        opposite, offset = _OPPOSITES[relation]
        decisions.insert(0, (opposite, value + offset))
        # With a value that is gone, an inequality could say the same as the right answer.
        domain = state.before_node.get(variable, state.domains[variable])
    return [f"It tries {state.names.decision(variable, r, v)}" for r, v in decisions if v in domain]


def _about_an_outcome(shown: Step, step: search.NodeEnds, then: ReplayState) -> Iterator[Question]:
    if isinstance(shown, CallFails | CheckMade | WorkEnds) and _has_failed(shown):
        return
    names, branches, solves, fails = then.names, "It branches", "It is a solution", "It fails"
    prompt = f"What becomes of {'the root' if then.is_root else names.node(step.node)}?"
    failures = [fails, fails]
    if then.bound is not None:
        prompt = f"The bound: {names.objective} must be {names.bound(then.bound)}. {prompt}"
        failures = [f"{fails} without the bound's help", f"{fails} on the bound"]
    answer = solves if isinstance(step, search.SolutionReached) else branches
    if isinstance(step, search.NodeFails):
        answer = failures[step.needs_the_bound]
    yield Question(prompt, [branches, *failures, solves], answer)


def _has_failed(step: Step) -> bool:
    return isinstance(step, CallFails) or step.is_violated or any(not d.after for d in step.changes)


def _about_a_dead_end(shown: Step, step: DeadEnd, then: ReplayState) -> Iterator[Question]:
    """It looks just as the question about a next value does, so that its form tells nothing."""
    if isinstance(shown, search.NodeFails) and step.tried and not budget_at(then):
        tries = _tries(then, step.variable, codes.EQUAL, step.tried[-1].value)
        reason = f"No value of {then.names.variable(step.variable)} is left to try."
        yield Question(_NEXT_MOVE, tries, _DEAD_END, reason)


def _where_back_to(step: DeadEnd, then: ReplayState) -> Question:
    names, path = then.names, [level.node for level in reversed(then.levels)]

    def place(node: int) -> str:
        return "Nowhere: this tree is done" if names.is_root(node) else f"To {names.node(node)}"

    landing, reason = step.node, ""
    if isinstance(step, Jump):
        landing = step.landing if step.culprits else path[-1]
    elif not names.is_root(landing):
        reason = f"{step.sentence(names)} The search steps back to the latest decision."
    # The latest decision is the likeliest mistake, and after it the neighbours of the right one.
    others = sorted(path[1:], key=lambda node: abs(path.index(node) - path.index(landing)))
    prompt = f"No value is left for {names.variable(step.variable)}. Where does the search go back?"
    return Question(prompt, [place(node) for node in (path[0], *others)], place(landing), reason)


def _about_a_backtrack(shown: Step, step: Backtrack, now: ReplayState) -> Iterator[Question]:
    names, trace = now.names, now.trace
    if trace.header.has_trait(Trait.KEEPS_LATER_ASSIGNMENTS) or budget_at(now):
        return
    undone = names.node(step.left)
    if isinstance(shown, DeadEnd):
        variable = names.variable(names.decided_by(step.left))
        prompt = f"{undone} is undone. Has {variable} another value to try?"
        yield _yes_or_no(prompt, step.has_alternatives)
    elif step.has_alternatives and isinstance(shown, search.NodeEnds):
        decisions = [names.node(level.node) for level in reversed(now.levels[1:])]
        prompt = "The search backtracks. Which is the latest decision with an alternative left?"
        yield Question(prompt, decisions, undone)


def _about_a_call(step: CallEnds | CallFails, then: ReplayState) -> Iterator[Question]:
    names, nothing, fails = then.names, "It removes nothing", "It fails"

    def narrows(variables: Iterable[int]) -> str:
        return f"It narrows {listing(map(names.variable, sorted(variables)), most=4)}"

    narrowed = {delta.variable for delta in step.changes}
    if step.constraint is None or not all(map(names.is_shown, narrowed)):
        # What it does to the solver's helpers is not on the screen.
        return
    scope = [x.index for x in then.replay.model.constraints[step.constraint].condition.variables]
    if not narrowed and names.is_part(step.propagator):
        return
    base = set() if isinstance(step, CallFails) else narrowed
    choices = [nothing, fails, *(narrows(base ^ {x}) for x in scope if base != {x})]
    prompt = f"“{names.propagator(step.propagator)}” runs. What exactly does it do?"
    if not base:
        yield Question(prompt, choices, fails if isinstance(step, CallFails) else nothing)
        return
    x = step.changes[0].variable
    yield Question(prompt, choices, narrows(base), "The constraint rules out some values there.")
    yield _what_is_left(f"What is left of {names.variable(x)}?", step, then, x)


def _what_is_left(prompt: str, step: Step, then: ReplayState, x: int) -> Question:
    def text(domain: Domain) -> str:
        return then.names.domain(x, domain) if domain else "nothing"

    new = then.domains[x]
    old = step.before(x) or new
    near_misses = [old.without(old.min), old.without(old.max), old.minus(new), old]
    if new:
        near_misses.append(new.without(new.max))
    return Question(prompt, [text(domain) for domain in near_misses if domain], text(new))
