"""Captions for the consistency algorithms."""

from collections.abc import Callable
from functools import partial

from cpviz.replay.consistency import arc_text, choice, item_text
from cpviz.replay.names import Names
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, rules, tables
from cpviz.words import count, listing


def _losses(state: ReplayState) -> str:
    """`removes 3 and 4 from x`."""
    names = state.names
    lost = {x: before.minus(state.domains[x]) for x, before in state.before_step.items()}
    gone = [
        f"{listing(names.value(x, v) for v in values)} from {names.variable(x)}"
        for x, values in lost.items()
    ]
    return f"removes {listing(gone, most=3)}" if gone else "removes nothing"


def _revised(verb: str, state: ReplayState, x: int, y: int, _: int) -> str:
    names = state.names
    want = f", for want of a support in {names.variable(y)}" * bool(state.before_step)
    return f"{verb} {arc_text(names, x, y)} {_losses(state)}{want}."


def _algorithm(names: Names) -> str:
    options = names.header.options
    return str(options["search"] if options.get("preprocess") == "none" else options["preprocess"])


def _failed_probe(names: Names, x: int, a: int, *blamed: int) -> str:
    subject, others = choice(names, x, a), listing(map(names.variable, blamed), most=5)
    if _algorithm(names) == "sac":
        return f"With {subject}, arc consistency leaves no value for {others}, so that value goes."
    if _algorithm(names) == "rpc" and len(blamed) == 2:
        y, z = map(names.variable, blamed)
        return f"{subject} has one support in {y}, and no value of {z} goes with both, so it goes."
    return f"{subject} does not extend to {others}, so it goes."


def _probed(state: ReplayState, x: int, a: int, stays: int, *blamed: int) -> str:
    if not stays:
        return _failed_probe(state.names, x, a, *blamed)
    reason = {
        "sac": "with it, the network can be made arc consistent",
        "rpc": "it has its supports, and any sole one extends to a third variable",
        "pic": "it extends to every two other variables",
    }.get(_algorithm(state.names), "it extends to all of its neighbours at once")
    return f"{choice(state.names, x, a)} stays: {reason}."


def _pair_removed(state: ReplayState, x: int, a: int, y: int, b: int, z: int) -> str:
    pair = item_text(state.names, tables.A_PAIR, x, a, y, b)
    return f"The pair {pair} is removed: no value of {state.names.variable(z)} goes with both."


def _path_revised(state: ReplayState, x: int, y: int, z: int, gone: int) -> str:
    path = item_text(state.names, tables.A_PATH, x, y, z)
    return f"Revising {path} has removed {count(gone, 'pair') if gone else 'nothing'}."


def _filtered(state: ReplayState) -> str:
    last = f" Its last step {_losses(state)}." * bool(state.before_step)
    return (
        f"The algorithm is done, and has removed {count(len(state.node_changes), 'value')}.{last}"
    )


_STEPS: dict[str, Callable[..., str]] = {
    rules.UNARY: lambda m, x, cause: f"Testing {m.names.quoted(cause)} {_losses(m)}.",
    rules.QUEUED: lambda m: "Every arc starts in the queue.",
    rules.REVISED: partial(_revised, "Revising"),
    rules.SET_UP: partial(_revised, "The first look at"),
    rules.TAKEN_IN: lambda m, x: (
        f"{m.names.variable(x)} is taken in, with its arcs to the earlier variables."
    ),
    rules.PASSED_ON: lambda m, y, b: (
        f"Passing on the loss of {choice(m.names, y, b)} {_losses(m)}."
    ),
    rules.ROUND: lambda m, number, changed: (
        f"Round {number} has removed "
        + ("something, so another follows." if changed else "nothing.")
    ),
    rules.COMPLETED: lambda m: (
        "Every two variables now have a relation. With no constraint, it allows all pairs."
    ),
    rules.PATH_REVISED: _path_revised,
    rules.PAIR_REMOVED: _pair_removed,
    rules.PAIR_PASSED_ON: lambda m, *pair: (
        f"The loss of {item_text(m.names, tables.A_PAIR, *pair)} has been passed on."
    ),
    rules.PROBED: _probed,
    rules.FILTERED: _filtered,
}


def _step(state: ReplayState) -> str:
    return _STEPS[state.names.string(state.event.a)](state, *state.event.payload)


def _queue(state: ReplayState, *row: int) -> str:
    return (
        f"{item_text(state.names, *row)} joins the queue."
        if row
        else "The next item is taken from the queue."
    )


def _relation(state: ReplayState, x: int, a: int, y: int, *partners: int) -> str:
    values = listing((state.names.value(y, b) for b in partners), "or", 12)
    goes = (
        f"{state.names.variable(y)} = {values}"
        if values
        else f"no value of {state.names.variable(y)}"
    )
    return f"{choice(state.names, x, a)} goes with {goes}."


def _fail(state: ReplayState) -> str:
    names, emptied = state.names, state.event.b
    if emptied == codes.NONE:
        return f"{names.quoted(state.event.a)} does not hold, so there is no solution."
    why = NOTES[names.string(state.notes[-1].a)](names, *state.notes[-1].payload)
    return f"{why} That leaves no value for {names.variable(emptied)}."


def _end(state: ReplayState) -> str:
    return {
        "unsat": "A domain is empty, which proves that there is no solution.",
        "unknown": "What is left may or may not hold a solution: only a search can tell.",
    }.get(
        state.trace.summary.status,
        "One value is left for each variable, and together they are a solution.",
    )


NOTES: dict[str, Callable[..., str]] = {
    rules.BREAKS_UNARY: lambda names, x, a: (
        f"{choice(names, x, a)} breaks a constraint on {names.variable(x)} alone."
    ),
    rules.NO_SUPPORT: lambda names, x, a, y: (
        f"{choice(names, x, a)} has no support in {names.variable(y)}."
    ),
    rules.NO_PAIR: lambda names, x, a, y: (
        f"{choice(names, x, a)} is in no pair with {names.variable(y)} any more."
    ),
    rules.FAILED_PROBE: _failed_probe,
}
ROWS: dict[str, Callable[..., str]] = {
    tables.QUEUE: _queue,
    tables.COUNTERS: lambda m, x, a, y, n: (
        f"{choice(m.names, x, a)} has {count(n, 'support')} in {m.names.variable(y)}."
    ),
    tables.SUPPORTS: lambda m, x, a, y, b: (
        f"The support of {choice(m.names, x, a)} is {choice(m.names, y, b)}."
    ),
    tables.RELATIONS: _relation,
    tables.PROBE: lambda m, x, a, *found: f"{choice(m.names, x, a)} is probed.",
}
WRITERS: dict[int, Callable[[ReplayState], str]] = {codes.STEP: _step}
# Where the algorithm is all that runs.
ALONE: dict[int, Callable[[ReplayState], str]] = {
    codes.ENTER: lambda m: (
        f"{m.trace.header.method.title} starts, with every value still possible."
    ),
    codes.FAIL: _fail,
    codes.END: lambda m: (
        _end(m)
        if not m.names.string(m.event.b)
        else f"The run ends ({m.names.string(m.event.b)}) before the algorithm does."
    ),
}
