"""The argument of each rule that a note can name, with its numbers."""

from collections.abc import Callable
from functools import partial

from cpviz.model.domain import Domain
from cpviz.replay.captions import consistency
from cpviz.replay.names import Names
from cpviz.replay.propagation.cycle import Cycle
from cpviz.replay.propagation.inside import terms_of
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import rules
from cpviz.trace.codes import RawEvent
from cpviz.words import count, listing


def explain(state: ReplayState, note: RawEvent) -> str:
    """Empty for a rule that has no sentence."""
    if state.names.string(note.a) == rules.REMARK:
        return _remark(state, note)
    writer = _WRITERS.get(state.names.string(note.a))
    return writer(state.names, *note.payload) if writer else ""


def _remark(state: ReplayState, note: RawEvent) -> str:
    names = state.names
    left = [f"{names.variable(x)}: {names.domain(x, state.domains[x])}" for x in state.before_step]
    result = f" That leaves {listing(left, most=3)}." if left else ""
    return f"{names.quoted(note.b)} says: {names.string(note.payload[0]).rstrip('.')}.{result}"


def _load(names: Names, begin: int, end: int, height: int, capacity: int, *tasks: int) -> str:
    verb = "uses" if len(tasks) == 1 else "use"
    who = listing(map(names.task, tasks), most=5)
    return f"{who} {verb} {height} of {capacity} on [{begin}, {end})"


def _push(side: str, names: Names, task: int, demand: int, bound: int, *load: int) -> str:
    blocked = f"{names.task(task)} needs {demand}, so it cannot start {side} {bound}"
    return f"{_load(names, *load)}; {blocked}."


def _overload(names: Names, *load: int) -> str:
    return f"{_load(names, *load)}, which is too much."


def _too_large(names: Names, task: int, demand: int, capacity: int) -> str:
    return f"{names.task(task)} needs {demand}, and the capacity is only {capacity}."


def _pair(
    second_moves: bool, names: Names, first: int, second: int, start: int, end: int, bound: int
) -> str:
    a, b = names.task(first), names.task(second)
    result = f"{b} cannot start before {bound}" if second_moves else f"must start by {bound}"
    why = f"{b} cannot make way before {end} and {a} starts by {start}"
    return f"{why}, so {a} goes first and {result}."


def _no_order(names: Names, one: int, other: int) -> str:
    return f"{names.task(one)} and {names.task(other)} overlap whichever of them goes first."


def _known_failure(names: Names, *scope: int) -> str:
    between = listing(map(names.variable, scope))
    return f"The check on {between} failed before with these same values, so it is not made again."


def _recent_conflict(names: Names, variable: int) -> str:
    return f"A decision on {names.variable(variable)} failed lately, so it goes first."


def _set(names: Names, tasks: tuple[int, ...], verb: str) -> tuple[str, str]:
    """Who they are, and the verb in their number."""
    return listing(map(names.task, tasks), most=5), verb + "s" * (len(tasks) == 1)


def _machine_overload(names: Names, begin: int, end: int, work: int, *tasks: int) -> str:
    who, need = _set(names, tasks, "need")
    return f"{who} must run within [{begin}, {end}) and {need} {work}, which is too much."


def _about_a_set(template: str, names: Names, task: int, bound: int, *argument: int) -> str:
    begin, end, work, *tasks = argument
    who, need = _set(names, tuple(tasks), "need")
    numbers = {"bound": bound, "begin": begin, "end": end, "work": work}
    return template.format(task=names.task(task), who=who, need=need, **numbers)


def _dominated(names: Names, task: int, start: int) -> str:
    return (
        f"{names.task(task)} was postponed at {start}, and nothing will now push it off that time."
    )


def _hall(is_interval: bool, names: Names, propagator: int, size: int, *numbers: int) -> str:
    terms, values = terms_of(names.header, propagator), numbers[size:]
    members = [terms[place] for place in numbers[:size]]
    shared = Domain.between(*values) if is_interval else Domain.of(values)
    labels = names.header.variables[members[0].variable].labels if members[0][1:] == (1, 0) else {}
    who, what = listing((term.text(names) for term in members), most=6), shared.text(labels, 8)
    if shared.size < size:
        return f"{who} have only {what} between them: {count(shared.size, 'value')} for {size}."
    if size == 1:
        return f"{who} needs {what}, so no other can have it."
    kind = "interval" if is_interval else "set"
    return f"{who} need all of {what} between them (a Hall {kind}), so no other can have those."


def _subtour(names: Names, variable: int, end: int, start: int, length: int, places: int) -> str:
    name = names.variable(variable)
    first, last = names.value(variable, start), names.value(variable, end)
    if length == 1:
        return f"{last} cannot follow itself, so {name} cannot be {last}."
    path = f"The path from {first} to {last} holds only {length} of the {places} places"
    return f"{path}, so {name} cannot be {first}: that would close it too soon."


def _cycle(names: Names, *numbers: int) -> str:
    return f"Here {Cycle.of(*numbers).statement(names)}, which no value satisfies."


def _crawl(names: Names, *causes: int) -> str:
    return rules.crawl_text([names.quoted(cause) for cause in causes])


def _no_better_unrounded(names: Names) -> str:
    return f"Unrounded, {names.objective} cannot beat the best solution's here."


_ABOUT_A_SET = {
    rules.DETECTABLY_AFTER: "{who} must start before {task} can end, "
    "and {need} {work} from {begin} on, so {task} cannot start before {bound}.",
    rules.DETECTABLY_BEFORE: "{who} cannot end before {task} starts, and {need} {work} by {end}, "
    "so {task} must start by {bound}.",
    rules.NOT_LAST: "{who} cannot be done before {end}, too late for {task} to come last, "
    "so {task} must start by {bound}.",
    rules.NOT_FIRST: "{who} must begin by {begin}, too soon for {task} to come first, "
    "so {task} cannot start before {bound}.",
    rules.EDGE_AFTER: "{who} {need} {work} of [{begin}, {end}), which leaves no room for {task}, "
    "so {task} comes last and cannot start before {bound}.",
    rules.EDGE_BEFORE: "{who} {need} {work} of [{begin}, {end}), which leaves no room for {task}, "
    "so {task} comes first and must start by {bound}.",
}

_WRITERS: dict[str, Callable[..., str]] = {
    **{rule: partial(_about_a_set, template) for rule, template in _ABOUT_A_SET.items()},
    **consistency.NOTES,
    rules.MACHINE_OVERLOAD: _machine_overload,
    rules.HALL_SET: partial(_hall, False),
    rules.HALL_INTERVAL: partial(_hall, True),
    rules.SUBTOUR: _subtour,
    rules.CYCLE: _cycle,
    rules.CRAWL: _crawl,
    rules.NO_BETTER_UNROUNDED: _no_better_unrounded,
    rules.DOMINATED: _dominated,
    rules.KNOWN_FAILURE: _known_failure,
    rules.RECENT_CONFLICT: _recent_conflict,
    rules.PUSH_LATER: partial(_push, "before"),
    rules.PUSH_EARLIER: partial(_push, "after"),
    rules.OVERLOAD: _overload,
    rules.TOO_LARGE: _too_large,
    rules.MUST_FOLLOW: partial(_pair, True),
    rules.MUST_LEAD: partial(_pair, False),
    rules.NO_ORDER: _no_order,
}
