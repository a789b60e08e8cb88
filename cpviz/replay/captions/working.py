"""Captions for changes to a method's working data."""

from collections.abc import Callable

from cpviz.model.flattening import ANNOTATED
from cpviz.replay.captions import consistency
from cpviz.replay.captions.walk import PHEROMONES
from cpviz.replay.inside import terms_of
from cpviz.replay.moment import Moment
from cpviz.replay.theta import Theta
from cpviz.trace import events as ev
from cpviz.trace import tables
from cpviz.words import count, listing


def score_text(over: int, under: int) -> str:
    if under == 1:
        return str(over)
    return f"{over}/{under} = " + (f"{over / under:.3g}" if under else "∞")


def mark_text(depth: int, has_failed: int) -> str:
    return f"fails at depth {depth}" if has_failed else f"passes to depth {depth}"


def _conflict_set(moment: Moment, variable: int, *culprits: int) -> str:
    blamed = listing(map(moment.names.variable, culprits))
    return f"The blame for {moment.names.variable(variable)} now lies with {blamed}."


def _scores(moment: Moment, variable: int, over: int, under: int, *others: int) -> str:
    order = moment.trace.header.options.get("var_order")
    order = "the model's search annotation" if order == ANNOTATED else order
    name = moment.names.variable(variable)
    return f"By {order}, {name} comes first, with {score_text(over, under)}."


def _mark(moment: Moment, variable: int, value: int, depth: int, has_failed: int) -> str:
    choice = moment.names.decision(variable, ev.EQUAL, value)
    return f"A mark remembers that {choice} {mark_text(depth, has_failed)}."


def _explanation(moment: Moment, *row: int) -> str:
    if not row:
        return "An explanation that mentions the culprit is forgotten."
    choice, reasons = moment.names.decision(row[0], ev.EQUAL, row[1]), row[2:]
    because = (
        f"because of {listing(map(moment.names.variable, reasons))}" if reasons else "for good"
    )
    return f"{choice} is eliminated {because}."


def _changed_from(moment: Moment, depth: int) -> str:
    name = moment.names.variable(moment.event.b)
    if not depth:
        return f"This is the first turn of {name}, so it has no marks yet."
    return f"Since the last turn of {name}, the path has changed from depth {depth} down."


def _theta_tree(moment: Moment, *row: int) -> str:
    tree = Theta.at(moment)
    assert tree is not None
    leaf, ect = tree.leaves[tree.changed], tree.values(0, len(tree.leaves)).ect
    move = ("leaves the tree", "enters the tree", "turns grey")[leaf.colour]
    done = "no white task is left" if ect is None else f"the white tasks can be done by {ect}"
    return f"{moment.names.task(leaf.task)} {move}; {done}{' in mirrored time' * tree.is_mirrored}."


def _matching(moment: Moment, *row: int) -> str:
    names, terms = moment.names, terms_of(moment.trace.header, moment.event.b)
    matched = zip(terms, row[::3], row[1::3], strict=True)
    pairs = [
        f"{term.text(names)} to {term.label(names, value)}"
        for term, has_one, value in matched
        if has_one
    ]
    return f"“{names.propagator(moment.event.b)}” matches {listing(pairs, most=6) or 'nothing'}."


def _watches(moment: Moment, *places: int) -> str:
    terms = terms_of(moment.trace.header, moment.event.b)
    watched = listing(terms[place].as_literal(moment.names) for place in places)
    return f"A watched literal is false, so its watch moves on. Now {watched} are watched."


def _sparse_set(moment: Moment, *values: int) -> str:
    name = moment.names.variable(moment.event.b)
    return f"In the array of {name}, whatever is about to go is swapped to behind what stays."


_ROWS: dict[str, Callable[..., str]] = {
    **consistency.ROWS,
    tables.THETA_TREE: _theta_tree,
    tables.MATCHING: _matching,
    tables.WATCHES: _watches,
    tables.SPARSE_SET: _sparse_set,
    tables.CONFLICT_SET: _conflict_set,
    tables.SCORES: _scores,
    tables.PHEROMONES: lambda *_: PHEROMONES,
    tables.MARKS: _mark,
    tables.EXPLANATIONS: _explanation,
    tables.CHANGED_FROM: _changed_from,
    tables.DISCREPANCIES: lambda _, left: (
        f"The budget here is {count(left, 'discrepancy', 'discrepancies')}."
    ),
    tables.CREDIT: lambda _, credit: f"This node has a credit of {credit:,}.",
    tables.CHECKS_SAVED: lambda _, total, now: (
        f"The marks save {count(now, 'check')}, {total:,} in all."
    ),
    tables.BACKTRACKS: lambda _, made, allowed: f"Backtracks used: {made:,} of {allowed:,}.",
    tables.FAILURE_LIMIT: lambda _, limit: (
        f"This tree is given up after {count(limit, 'failure')}."
    ),
}


def _data(moment: Moment) -> str:
    table = moment.names.string(moment.event.a)
    writer = _ROWS.get(table)
    return writer(moment, *moment.event.payload) if writer else f"The table “{table}” changes."


WRITERS: dict[int, Callable[[Moment], str]] = {ev.DATA: _data}
