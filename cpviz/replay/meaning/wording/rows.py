"""Sentences for changes to the working data of a method or a propagator."""

from dataclasses import fields
from functools import singledispatch

from cpviz.model.hints.flattening import ANNOTATED
from cpviz.replay.meaning.wording.network import item_text
from cpviz.replay.meaning.wording.scores import order_of, score_text
from cpviz.replay.names import Names
from cpviz.replay.propagation.inside import terms_of
from cpviz.trace.method_info import Trait
from cpviz.trace.records import rows
from cpviz.words import capital, count, listing

_DELETIONS = {
    rows.Elimination.name: "An explanation that mentions the culprit is forgotten.",
    rows.QueueItem.name: "The next item is taken from the queue.",
}


def deletion_text(table: str) -> str:
    return _DELETIONS.get(table, f"The table “{table}” changes.")


def mark_text(mark: rows.ValueMark) -> str:
    return f"fails at depth {mark.depth}" if mark.has_failed else f"passes to depth {mark.depth}"


@singledispatch
def row_text(row: rows.TableRow, key: int, names: Names) -> str:
    """A row that has no sentence of its own is told by its fields."""
    values = (f"{field.name.replace('_', ' ')} {getattr(row, field.name)}" for field in fields(row))
    return f"{capital(row.name)}: {listing(values)}."


# Tree search.


@row_text.register
def _conflict_set(row: rows.ConflictSet, key: int, names: Names) -> str:
    name, culprits = names.variable(row.variable), listing(map(names.variable, row.culprits))
    if names.header.has_trait(Trait.SUSPECTS_NEIGHBOURS):
        if not culprits:
            return f"{name} has no earlier neighbour to suspect, should it run out of values."
        suspects = (
            "neighbour to suspect is" if len(row.culprits) == 1 else "neighbours to suspect are"
        )
        return f"Should {name} run out of values, the {suspects} {culprits}."
    if names.header.has_trait(Trait.JUMPS_TO_LATEST_CONFLICT):
        return f"As things stand, a dead end at {name} would send the search back to {culprits}."
    return f"The conflict set of {name} is now {{{', '.join(map(names.variable, row.culprits))}}}."


@row_text.register
def _scores(row: rows.VariableScores, key: int, names: Names) -> str:
    best = row.best_first[0]
    order = order_of(names, best.variable)
    order = "model's search annotation" if order == ANNOTATED else f"variable order “{order}”"
    name = names.variable(best.variable)
    return f"The {order} picks {name}, with {score_text(names, best)}."


@row_text.register
def _mark(row: rows.ValueMark, key: int, names: Names) -> str:
    subject = names.assignment(row.variable, row.value)
    if not row.depth:
        verdict = (
            "fails on its own" if row.has_failed else "has no earlier assignment to clash with"
        )
    else:
        verb = "clashes" if row.has_failed else "agrees"
        verdict = f"{verb} with the assignments down to depth {row.depth}"
    return f"A mark remembers that {subject} {verdict}."


@row_text.register
def _elimination(row: rows.Elimination, key: int, names: Names) -> str:
    culprits = listing(map(names.variable, row.culprits))
    because = f"because of {culprits}" if culprits else "for good"
    return f"{names.assignment(row.variable, row.value)} is eliminated {because}."


@row_text.register
def _changed_from(row: rows.ChangedFrom, key: int, names: Names) -> str:
    name = names.variable(key)
    if not row.depth:
        return f"This is the first turn of {name}, so it has no marks yet."
    return f"Since the last turn of {name}, the path has changed from depth {row.depth} down."


@row_text.register
def _discrepancies(row: rows.DiscrepanciesLeft, key: int, names: Names) -> str:
    return f"The budget here is {count(row.amount, 'discrepancy', 'discrepancies')}."


@row_text.register
def _credit(row: rows.CreditLeft, key: int, names: Names) -> str:
    return f"This node has a credit of {row.amount:,}."


@row_text.register
def _checks_saved(row: rows.ChecksSaved, key: int, names: Names) -> str:
    return f"The marks save {count(row.at_this_node, 'check')}, {row.in_all:,} in all."


@row_text.register
def _backtracks(row: rows.BacktracksUsed, key: int, names: Names) -> str:
    return f"Backtracks used: {row.made:,} of {row.allowed:,}."


@row_text.register
def _failure_limit(row: rows.FailureLimit, key: int, names: Names) -> str:
    return f"This tree is given up after {count(row.failures, 'failure')}."


@row_text.register
def _pheromones(row: rows.PheromoneLevels, key: int, names: Names) -> str:
    return "All pheromone evaporates a little, and the best ant of the round lays more."


# Inside propagators and variables.


@row_text.register
def _matching(row: rows.CurrentMatching, key: int, names: Names) -> str:
    pairs = [
        f"{term.text(names)} to {term.label(names, match.value)}"
        for term, match in zip(terms_of(names.header, key), row.terms, strict=True)
        if match.is_matched
    ]
    return f"“{names.propagator(key)}” matches {listing(pairs, most=6) or 'nothing'}."


@row_text.register
def _watches(row: rows.WatchedLiterals, key: int, names: Names) -> str:
    terms = terms_of(names.header, key)
    watched = listing(terms[place].as_literal(names) for place in row.places)
    return f"A watched literal is false, so its watch moves on. Now {watched} are watched."


@row_text.register
def _sparse_array(row: rows.SparseArray, key: int, names: Names) -> str:
    name = names.variable(key)
    return f"In the array of {name}, whatever is about to go is swapped to behind what stays."


# Consistency algorithms.


@row_text.register
def _queued(row: rows.QueueItem, key: int, names: Names) -> str:
    return f"{item_text(names, row)} joins the queue."


@row_text.register
def _support_count(row: rows.SupportCount, key: int, names: Names) -> str:
    subject = names.assignment(row.variable, row.value)
    return f"{subject} has {count(row.count, 'support')} in {names.variable(row.other)}."


@row_text.register
def _support(row: rows.CurrentSupport, key: int, names: Names) -> str:
    subject = names.assignment(row.variable, row.value)
    return f"The support of {subject} is {names.assignment(row.other, row.support)}."


@row_text.register
def _partners(row: rows.Partners, key: int, names: Names) -> str:
    other = names.variable(row.other)
    values = listing((names.value(row.other, value) for value in row.values), "or", 12)
    partners = f"{other} = {values}" if values else f"no value of {other}"
    return f"{names.assignment(row.variable, row.value)} goes with {partners}."


@row_text.register
def _probe(row: rows.Probe, key: int, names: Names) -> str:
    return f"{names.assignment(row.variable, row.value)} is probed."
