"""Questions about the next step, with their answers read from the trace."""

from collections.abc import Callable, Iterable
from random import Random
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.replay.captions.propagation import checked_text
from cpviz.replay.captions.walk import cost_text
from cpviz.replay.consistency import arc_text
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, reasons, rules
from cpviz.trace.header import LINEAR
from cpviz.trace.nodes import NodeStatus
from cpviz.words import capital, listing

_MOST_CHOICES = 4
_BY_CHANCE = (reasons.ALL_TABU, reasons.NO_WORSE, reasons.LUCKY, reasons.REJECTED)
_OUTCOMES = {
    codes.BRANCH: "It branches",
    codes.FAIL: "It fails",
    codes.SOLUTION: "It is a solution",
}
_MOVES = {
    codes.ENTER: "It tries another node",
    codes.BACKJUMP: "It jumps back",
    codes.CUTOFF: "It cuts off a branch",
    codes.SKIP: "It skips a branch",
    codes.ITERATION: "It begins a new tree",
    codes.END: "It ends",
}


class Question(NamedTuple):
    prompt: str
    choices: list[str]
    answer: str


def questions(now: ReplayState, then: ReplayState) -> list[Question]:
    """About the step from `now` to `then`. None if there is nothing to predict."""
    asked = _ASKERS[then.event.kind](now, then) if then.event.kind in _ASKERS else []
    random = Random(then.position)
    return [
        _offer(question, random) for question in asked if set(question.choices) - {question.answer}
    ]


def _offer(question: Question, random: Random) -> Question:
    """The answer and the first few of the others, in an order that gives nothing away."""
    wrong = [choice for choice in dict.fromkeys(question.choices) if choice != question.answer]
    choices = [question.answer, *wrong[: _MOST_CHOICES - 1]]
    return question._replace(choices=random.sample(choices, len(choices)))


def _stride(now: ReplayState, then: ReplayState) -> list[Question]:
    """Ties are drawn by lot, so the question is where the move leads, and not which it is."""
    stride = then.stride
    if not (stride and stride.before and stride.weighed) or stride.reason in _BY_CHANCE:
        return []
    others = [stride.before, *(candidate.cost for candidate in stride.candidates)]
    choices = [capital(cost_text(then, cost)) for cost in others]
    answer = capital(cost_text(then, stride.after))
    return [Question("What does the next move lead to?", choices, answer)]


def _node(now: ReplayState, then: ReplayState) -> list[Question]:
    if then.stride:
        return []
    asked = []
    if now.node != then.node:
        asked = _decision(now, then)
    elif now.status != NodeStatus.OPEN:
        return []
    where = "the root" if len(then.levels) == 1 else then.names.node(then.node)
    # A node with a relaxation waits its turn, and may be closed before that comes.
    outcomes = _OUTCOMES | (
        {codes.BRANCH: "It stays open"} if then.trace.header.stage == LINEAR else {}
    )
    outcome = Question(f"What becomes of {where}?", [*outcomes.values()], outcomes[then.event.kind])
    return [*asked, outcome]


def _decision(now: ReplayState, then: ReplayState) -> list[Question]:
    if len(then.levels) < 2 or now.node == then.node:
        return []
    names, nodes, node = then.names, then.trace.nodes, then.node
    variable, relation, value = (
        int(c[node]) for c in (nodes.variable, nodes.relation, nodes.value)
    )
    # Near misses: a neighbouring value, the other branch, and the variables around this one.
    variables = then.trace.header.variables
    others = [(variable, relation, value + step) for step in (1, -1)]
    if then.trace.header.options.get("branching") == "binary":
        others.insert(
            0, (variable, codes.NOT_EQUAL if relation == codes.EQUAL else codes.EQUAL, value)
        )
    for x in (variable + 1, variable - 1):
        if 0 <= x < len(then.replay.model.variables):
            others.insert(1, (x, codes.EQUAL, now.domains[x].min if now.domains[x] else value))
    choices = [names.decision(x, r, v) for x, r, v in others if v in variables[x].domain]
    return [Question("Which decision does the search try next?", choices, names.node(node))]


def _move(now: ReplayState, then: ReplayState) -> list[Question]:
    if then.stride:
        return []
    return [Question("What does the search do next?", [*_MOVES.values()], _MOVES[then.event.kind])]


def _backjump(now: ReplayState, then: ReplayState) -> list[Question]:
    names, (stuck, *conflict) = then.names, then.event.payload
    path = [int(then.trace.nodes.variable[level.node]) for level in reversed(then.levels[1:])]
    prompt = f"No value is left for {names.variable(stuck)}. Where does the search go back to?"
    nowhere = "Nowhere: it is done"
    answer = names.variable(conflict[-1]) if conflict else nowhere
    return [Question(prompt, [*map(names.variable, path), nowhere], answer)]


def _check(now: ReplayState, then: ReplayState) -> list[Question]:
    prompt = f"Does {then.names.quoted(then.event.a)} hold{checked_text(then)}?"
    return [Question(prompt, ["Yes", "No"], "Yes" if then.event.b else "No")]


def _call(now: ReplayState, then: ReplayState) -> list[Question]:
    names, before = then.names, then.before_step
    nothing, fails = "It removes nothing", "It fails"

    def narrows(variables: Iterable[int]) -> str:
        return f"It narrows only {listing(map(names.variable, sorted(variables)), most=4)}"

    answer = fails if then.event.b == codes.FAILED else narrows(before) if before else nothing
    constraints = then.replay.model.constraints
    scope = () if then.constraint is None else constraints[then.constraint].condition.variables
    near = (set(before) ^ {x.index} for x in scope)
    choices = [nothing, fails, *(narrows(variables) for variables in near if variables)]
    asked = [
        Question(f"“{names.propagator(then.event.a)}” runs. What does it do?", choices, answer)
    ]
    if before and answer != fails:
        x, old = next(iter(before.items()))
        asked.append(_what_is_left(f"What is left of {names.variable(x)}?", then, x, old))
    return asked


def _revision(now: ReplayState, then: ReplayState) -> list[Question]:
    if then.names.string(then.event.a) not in (rules.REVISED, rules.SET_UP):
        return []
    x, y, _ = then.event.payload
    arc, name = arc_text(then.names, x, y), then.names.variable(x)
    return [_what_is_left(f"{arc} is revised. What is left of {name}?", then, x, now.domains[x])]


def _what_is_left(prompt: str, then: ReplayState, x: int, old: Domain) -> Question:
    new = then.domains[x]
    near_misses = [old.without(old.min), old.without(old.max), old.minus(new), new.without(new.max)]
    texts = [then.names.domain(x, domain) for domain in (*near_misses, old) if domain]
    return Question(prompt, texts, then.names.domain(x, new))


_ASKERS: dict[int, Callable[[ReplayState, ReplayState], list[Question]]] = {
    **dict.fromkeys(_OUTCOMES, _node),
    **dict.fromkeys((codes.CUTOFF, codes.SKIP, codes.ITERATION, codes.END), _move),
    **dict.fromkeys(codes.NARROWINGS, _decision),
    codes.MOVE: _stride,
    codes.BACKJUMP: _backjump,
    codes.CHECK: _check,
    codes.RETURN: _call,
    codes.STEP: _revision,
}
