"""Questions about the next step of a search, with their answers read from the trace."""

from collections.abc import Iterable, Mapping

from cpviz.model.domain import Domain
from cpviz.replay.meaning.wording.network import arc_text
from cpviz.replay.presenters.presenter import Question
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records import events
from cpviz.trace.records.work import ArcWork
from cpviz.words import listing

# What can become of a node, by the event that ends it.
Outcomes = Mapping[type[events.Event], str]
OUTCOMES: Outcomes = {
    events.Branch: "It branches",
    events.Fail: "It fails",
    events.SolutionFound: "It is a solution",
}
_MOVES: dict[type[events.Event], str] = {
    events.Enter: "It tries another node",
    events.Backjump: "It jumps back",
    events.CutOff: "It cuts off a branch",
    events.Skip: "It skips a branch",
    events.Iteration: "It begins a new tree",
    events.End: "It ends",
}


def questions(now: ReplayState, then: ReplayState, outcomes: Outcomes = OUTCOMES) -> list[Question]:
    match event := then.event:
        case events.Branch() | events.Fail() | events.SolutionFound():
            return _about_a_node(now, then, outcomes)
        case events.PassOver() | events.Iteration() | events.End():
            return [
                Question("What does the search do next?", [*_MOVES.values()], _MOVES[type(event)])
            ]
        case events.Narrowing():
            return _about_a_decision(now, then)
        case events.Backjump() if event.dead_end_and_culprits:
            return [_about_a_backjump(event, then)]
        case events.Check():
            prompt = (
                f"Does {then.names.quoted(event.cause)} hold{then.names.for_values(event.values)}?"
            )
            return [Question(prompt, ["Yes", "No"], "Yes" if event.holds else "No")]
        case events.PropagatorReturn():
            return _about_a_call(event, then)
        case events.WorkDone(work=ArcWork(x, y)):
            arc, name = arc_text(then.names, x, y), then.names.variable(x)
            prompt = f"{arc} is revised. What is left of {name}?"
            return [_what_is_left(prompt, then, x, now.domains[x])]
    return []


def _about_a_node(now: ReplayState, then: ReplayState, outcomes: Outcomes) -> list[Question]:
    if now.node == then.node and now.status != NodeStatus.OPEN:
        return []
    where = "the root" if then.is_root else then.names.node(then.node)
    outcome = Question(
        f"What becomes of {where}?", [*outcomes.values()], outcomes[type(then.event)]
    )
    return [*_about_a_decision(now, then), outcome]


def _about_a_decision(now: ReplayState, then: ReplayState) -> list[Question]:
    if then.depth < 1 or now.node == then.node:
        return []
    variable, relation, value = then.trace.nodes.decision(then.node)
    if variable == codes.NONE:
        # Another solver's label offers no near misses.
        return []
    # Near misses: a neighbouring value, the other branch, and the variables around this one.
    others = [(variable, relation, value + step) for step in (1, -1)]
    if then.trace.header.options.get("branching") == "binary":
        opposite = codes.NOT_EQUAL if relation == codes.EQUAL else codes.EQUAL
        others.insert(0, (variable, opposite, value))
    for x in (variable + 1, variable - 1):
        if 0 <= x < len(then.replay.model.variables):
            others.insert(1, (x, codes.EQUAL, now.domains[x].min if now.domains[x] else value))
    names, variables = then.names, then.trace.header.variables
    choices = [names.decision(x, r, v) for x, r, v in others if v in variables[x].domain]
    return [Question("Which decision does the search try next?", choices, names.node(then.node))]


def _about_a_backjump(jump: events.Backjump, then: ReplayState) -> Question:
    name, nowhere = then.names.variable, "Nowhere: it is done"
    path = [int(then.trace.nodes.variable[level.node]) for level in reversed(then.levels[1:])]
    return Question(
        f"No value is left for {name(jump.dead_end)}. Where does the search go back to?",
        [*map(name, path), nowhere],
        name(jump.culprits[-1]) if jump.culprits else nowhere,
    )


def _about_a_call(end: events.PropagatorReturn, then: ReplayState) -> list[Question]:
    names, before = then.names, then.before_step
    nothing, fails = "It removes nothing", "It fails"

    def narrows(variables: Iterable[int]) -> str:
        return f"It narrows only {listing(map(names.variable, sorted(variables)), most=4)}"

    choices = [nothing, fails]
    if then.constraint is not None:
        scope = then.replay.model.constraints[then.constraint].condition.variables
        near_misses = (set(before) ^ {x.index} for x in scope)
        choices += [narrows(variables) for variables in near_misses if variables]
    prompt = f"“{names.propagator(end.propagator)}” runs. What does it do?"
    if end.has_failed or not before:
        return [Question(prompt, choices, fails if end.has_failed else nothing)]
    x, old = next(iter(before.items()))
    return [
        Question(prompt, choices, narrows(before)),
        _what_is_left(f"What is left of {names.variable(x)}?", then, x, old),
    ]


def _what_is_left(prompt: str, then: ReplayState, x: int, old: Domain) -> Question:
    new = then.domains[x]
    near_misses = [old.without(old.min), old.without(old.max), old.minus(new), new.without(new.max)]
    texts = [then.names.domain(x, domain) for domain in (*near_misses, old) if domain]
    return Question(prompt, texts, then.names.domain(x, new))
