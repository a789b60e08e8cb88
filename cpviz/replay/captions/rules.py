"""The argument of each rule that a note can name, with its numbers."""

from collections.abc import Callable
from functools import partial

from cpviz.replay.moment import Moment
from cpviz.replay.names import Names
from cpviz.trace import rules
from cpviz.trace.events import Event
from cpviz.words import listing


def explain(moment: Moment, note: Event) -> str:
    """Empty for a rule that has no sentence."""
    writer = _WRITERS.get(moment.names.string(note.a))
    return writer(moment.names, *note.payload) if writer else ""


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
    why = f"{b} cannot end before {end} and {a} starts by {start}"
    return f"{why}, so {a} goes first and {result}."


def _no_order(names: Names, one: int, other: int) -> str:
    return f"{names.task(one)} and {names.task(other)} overlap whichever of them goes first."


def _known_failure(names: Names, *scope: int) -> str:
    between = listing(map(names.variable, scope))
    return f"The check on {between} failed before with these same values, so it is not made again."


def _recent_conflict(names: Names, variable: int) -> str:
    return f"A decision on {names.variable(variable)} failed lately, so it goes first."


_WRITERS: dict[str, Callable[..., str]] = {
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
