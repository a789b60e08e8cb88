"""Captions for changes to a method's working data."""

from collections.abc import Callable

from cpviz.model.hints.flattening import ANNOTATED
from cpviz.replay.captions import consistency
from cpviz.replay.captions.walk import PHEROMONES
from cpviz.replay.propagation.inside import terms_of
from cpviz.replay.propagation.theta import Theta
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, tables
from cpviz.words import count, listing


def score_text(over: int, under: int) -> str:
    if under == 1:
        return str(over)
    return f"{over}/{under} = " + (f"{over / under:.3g}" if under else "∞")


def mark_text(depth: int, has_failed: int) -> str:
    return f"fails at depth {depth}" if has_failed else f"passes to depth {depth}"


def _conflict_set(state: ReplayState, variable: int, *culprits: int) -> str:
    blamed = listing(map(state.names.variable, culprits))
    return f"The blame for {state.names.variable(variable)} now lies with {blamed}."


def _scores(state: ReplayState, variable: int, over: int, under: int, *others: int) -> str:
    order = state.trace.header.options.get("var_order")
    order = "the model's search annotation" if order == ANNOTATED else order
    name = state.names.variable(variable)
    return f"By {order}, {name} comes first, with {score_text(over, under)}."


def _mark(state: ReplayState, variable: int, value: int, depth: int, has_failed: int) -> str:
    choice = state.names.decision(variable, codes.EQUAL, value)
    return f"A mark remembers that {choice} {mark_text(depth, has_failed)}."


def _explanation(state: ReplayState, *row: int) -> str:
    if not row:
        return "An explanation that mentions the culprit is forgotten."
    choice, reasons = state.names.decision(row[0], codes.EQUAL, row[1]), row[2:]
    because = f"because of {listing(map(state.names.variable, reasons))}" if reasons else "for good"
    return f"{choice} is eliminated {because}."


def _changed_from(state: ReplayState, depth: int) -> str:
    name = state.names.variable(state.event.b)
    if not depth:
        return f"This is the first turn of {name}, so it has no marks yet."
    return f"Since the last turn of {name}, the path has changed from depth {depth} down."


def _theta_tree(state: ReplayState, *row: int) -> str:
    tree = Theta.at(state)
    assert tree is not None
    leaf, ect = tree.leaves[tree.changed], tree.values(0, len(tree.leaves)).ect
    move = ("leaves the tree", "enters the tree", "turns grey")[leaf.colour]
    done = "no white task is left" if ect is None else f"the white tasks can be done by {ect}"
    return f"{state.names.task(leaf.task)} {move}; {done}{' in mirrored time' * tree.is_mirrored}."


def _matching(state: ReplayState, *row: int) -> str:
    names, terms = state.names, terms_of(state.trace.header, state.event.b)
    matched = zip(terms, row[::3], row[1::3], strict=True)
    pairs = [
        f"{term.text(names)} to {term.label(names, value)}"
        for term, has_one, value in matched
        if has_one
    ]
    return f"“{names.propagator(state.event.b)}” matches {listing(pairs, most=6) or 'nothing'}."


def _watches(state: ReplayState, *places: int) -> str:
    terms = terms_of(state.trace.header, state.event.b)
    watched = listing(terms[place].as_literal(state.names) for place in places)
    return f"A watched literal is false, so its watch moves on. Now {watched} are watched."


def _sparse_set(state: ReplayState, *values: int) -> str:
    name = state.names.variable(state.event.b)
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


def _data(state: ReplayState) -> str:
    table = state.names.string(state.event.a)
    writer = _ROWS.get(table)
    return writer(state, *state.event.payload) if writer else f"The table “{table}” changes."


WRITERS: dict[int, Callable[[ReplayState], str]] = {codes.DATA: _data}
