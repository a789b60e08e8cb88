"""Captions for the consistency algorithms."""

from collections.abc import Callable
from functools import partial

from cpviz.replay.consistency import arc_text, choice, item_text
from cpviz.replay.moment import Moment
from cpviz.replay.names import Names
from cpviz.trace import events as ev
from cpviz.trace import rules, tables
from cpviz.words import count, listing


def _losses(moment: Moment) -> str:
    """`removes 3 and 4 from x`."""
    names = moment.names
    lost = {x: before.minus(moment.domains[x]) for x, before in moment.before_step.items()}
    gone = [
        f"{listing(names.value(x, v) for v in values)} from {names.variable(x)}"
        for x, values in lost.items()
    ]
    return f"removes {listing(gone, most=3)}" if gone else "removes nothing"


def _revised(verb: str, moment: Moment, x: int, y: int, _: int) -> str:
    names = moment.names
    want = f", for want of a support in {names.variable(y)}" * bool(moment.before_step)
    return f"{verb} {arc_text(names, x, y)} {_losses(moment)}{want}."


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


def _probed(moment: Moment, x: int, a: int, stays: int, *blamed: int) -> str:
    if not stays:
        return _failed_probe(moment.names, x, a, *blamed)
    reason = {
        "sac": "with it, the network can be made arc consistent",
        "rpc": "it has its supports, and any sole one extends to a third variable",
        "pic": "it extends to every two other variables",
    }.get(_algorithm(moment.names), "it extends to all of its neighbours at once")
    return f"{choice(moment.names, x, a)} stays: {reason}."


def _pair_removed(moment: Moment, x: int, a: int, y: int, b: int, z: int) -> str:
    pair = item_text(moment.names, tables.A_PAIR, x, a, y, b)
    return f"The pair {pair} is removed: no value of {moment.names.variable(z)} goes with both."


def _path_revised(moment: Moment, x: int, y: int, z: int, gone: int) -> str:
    path = item_text(moment.names, tables.A_PATH, x, y, z)
    return f"Revising {path} has removed {count(gone, 'pair') if gone else 'nothing'}."


def _filtered(moment: Moment) -> str:
    last = f" Its last step {_losses(moment)}." * bool(moment.before_step)
    return (
        f"The algorithm is done, and has removed {count(len(moment.node_changes), 'value')}.{last}"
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


def _step(moment: Moment) -> str:
    return _STEPS[moment.names.string(moment.event.a)](moment, *moment.event.payload)


def _queue(moment: Moment, *row: int) -> str:
    return (
        f"{item_text(moment.names, *row)} joins the queue."
        if row
        else "The next item is taken from the queue."
    )


def _relation(moment: Moment, x: int, a: int, y: int, *partners: int) -> str:
    values = listing((moment.names.value(y, b) for b in partners), "or", 12)
    goes = (
        f"{moment.names.variable(y)} = {values}"
        if values
        else f"no value of {moment.names.variable(y)}"
    )
    return f"{choice(moment.names, x, a)} goes with {goes}."


def _fail(moment: Moment) -> str:
    names, emptied = moment.names, moment.event.b
    if emptied == ev.NONE:
        return f"{names.quoted(moment.event.a)} does not hold, so there is no solution."
    why = NOTES[names.string(moment.notes[-1].a)](names, *moment.notes[-1].payload)
    return f"{why} That leaves no value for {names.variable(emptied)}."


def _end(moment: Moment) -> str:
    return {
        "unsat": "A domain is empty, which proves that there is no solution.",
        "unknown": "What is left may or may not hold a solution: only a search can tell.",
    }.get(
        moment.trace.summary.status,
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
WRITERS: dict[int, Callable[[Moment], str]] = {ev.STEP: _step}
# Where the algorithm is all that runs.
ALONE: dict[int, Callable[[Moment], str]] = {
    ev.ENTER: lambda m: f"{m.trace.header.method_title} starts, with every value still possible.",
    ev.FAIL: _fail,
    ev.END: lambda m: (
        _end(m)
        if not m.names.string(m.event.b)
        else f"The run ends ({m.names.string(m.event.b)}) before the algorithm does."
    ),
}
