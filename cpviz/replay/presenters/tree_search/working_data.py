"""What a tree search keeps: its limits and bounds, conflict sets, marks and scores."""

from collections.abc import Iterator
from functools import partial
from math import prod
from typing import TypeVar

import numpy as np

from cpviz.model.constraints.general import lacks_code
from cpviz.model.constraints.soft import SEMIRINGS, Valuation
from cpviz.replay.meaning.search import DiscrepancyRule
from cpviz.replay.meaning.wording.rows import mark_text
from cpviz.replay.meaning.wording.scores import score_text
from cpviz.replay.presenters.presenter import DataLine, Section
from cpviz.replay.presenters.tree_search.discrepancies import budget_at
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.state.working_data import Stored
from cpviz.trace import codes
from cpviz.trace.method_info import Trait
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records import events, rows
from cpviz.words import count, decimal, listing

R = TypeVar("R", bound=rows.PathRow)

_MOST_WEIGHTS = 8
_MOST_AMOUNTS = 12


def on_path(state: ReplayState, table: type[R]) -> dict[int, Stored[R]]:
    """By depth, the deepest first: the rows that the nodes now on the path have set."""
    found = {}
    for depth, stored in reversed(state.rows(table).items()):
        node = state.node_at(depth)
        if node != codes.NONE and stored.position >= state.trace.nodes.first_event[node]:
            found[depth] = stored
    return found


def _budget(state: ReplayState, label: str, amounts: dict[int, int]) -> Iterator[DataLine]:
    """`amounts` has what was left at each depth, the deepest first."""
    if amounts:
        depth, texts = max(amounts), [str(amount) for amount in amounts.values()]
        yield DataLine(
            label if depth == state.depth else f"{label} at depth {depth}", texts[0], True
        )
        if len(texts) > _MOST_AMOUNTS:
            texts[_MOST_AMOUNTS:] = ["…"]
        yield DataLine("on the way", " › ".join(reversed(texts)))


def _discrepancies(state: ReplayState) -> Iterator[DataLine]:
    if state.levels and (budget := budget_at(state)):
        if budget.rule is DiscrepancyRule.LAST_AT_DEPTH:
            yield DataLine("depth bound", str(budget.limit), True)
        else:
            yield DataLine("discrepancies left", str(budget.left), True)
        yield DataLine("used on this path", str(len(budget.depths)))


def _counters(state: ReplayState) -> Iterator[DataLine]:
    credit = on_path(state, rows.CreditLeft)
    yield from _discrepancies(state)
    yield from _budget(state, "credit", {d: s.row.amount for d, s in credit.items()})
    if state.levels and (used := state.stored(rows.BacktracksUsed)):
        # Under credit search, they are counted anew below each node that has one credit.
        owner = next(iter(credit.values()), None)
        if not owner or (owner.row.amount == 1 and used.position > owner.position):
            yield DataLine("backtracks", f"{used.row.made} of {used.row.allowed}")
    if state.levels and (limit := state.stored(rows.FailureLimit)):
        is_this_trees = state.trace.nodes.first_event[state.node_at(0)] == limit.position + 1
        if is_this_trees:
            yield DataLine("failures", f"{_failures(state):,} of {limit.row.failures:,}", True)
    if saved := state.stored(rows.ChecksSaved):
        yield DataLine("checks saved", f"{saved.row.in_all:,}", saved.position == state.position)


def _failures(state: ReplayState) -> int:
    """In this tree, so far."""
    nodes = state.trace.nodes
    since = slice(state.node_at(0), nodes.begun_by(state.position))
    failed = np.isin(nodes.status[since], (NodeStatus.FAILURE, NodeStatus.BOUNDED))
    return int((failed & (nodes.last_event[since] <= state.position)).sum())


def _bounds(state: ReplayState) -> Iterator[DataLine]:
    landmarks = state.trace.landmarks
    if state.replay.model.objective and (best := landmarks.latest_solution(state.position)):
        yield DataLine("incumbent", str(best.objective))
    if state.bound is not None and not state.has_met_its_bound:
        is_new = isinstance(state.event, events.NewBound)
        yield DataLine("wanted", state.names.bound(state.bound), is_new)
    if proved := landmarks.latest(events.Proved, state.position):
        yield DataLine("none better than", str(proved.limit), proved.position == state.position)


def _conflict_sets(of_neighbours: bool, state: ReplayState) -> Iterator[DataLine]:
    if state.trace.header.has_trait(Trait.SUSPECTS_NEIGHBOURS) != of_neighbours:
        return
    name = state.names.variable
    for depth, (_, row) in on_path(state, rows.ConflictSet).items():
        culprits = ", ".join(map(name, row.culprits))
        yield DataLine(name(row.variable), f"{{{culprits}}}", depth >= state.depth - 1)


def _eliminations(state: ReplayState) -> Iterator[DataLine]:
    # Each tree begins with none.
    root = state.trace.nodes.first_event[state.node_at(0)] if state.levels else state.position
    for position, row in sorted(state.rows(rows.Elimination).values(), reverse=True):
        if position > root:
            culprits = listing(map(state.names.variable, row.culprits))
            label = state.names.decision(row.variable, codes.NOT_EQUAL, row.value)
            because = f"because of {culprits}" if culprits else "always"
            yield DataLine(label, because, position == state.position)


def _marks(state: ReplayState) -> Iterator[DataLine]:
    """Those of the variable whose values are being tried."""
    if not state.levels:
        return
    variable, is_choosing = int(state.trace.nodes.variable[state.node]), True
    event, last = state.event, state.trace.events.at(state.levels[-1].last_event)
    if state.status == NodeStatus.BRANCH and isinstance(last, events.Branch):
        variable = last.variable
    elif isinstance(event, events.TableUpdate) and isinstance(event.row, rows.ChangedFrom):
        variable = event.key
    else:
        is_choosing = False
    if turn := state.row(rows.ChangedFrom, variable):
        since = f"changes from depth {turn.depth}" if turn.depth else "first turn"
        yield DataLine(state.names.variable(variable), since, True)
        marks = (row for _, row in state.rows(rows.ValueMark).values() if row.variable == variable)
        for mark in sorted(marks, key=lambda mark: mark.value):
            is_tried = mark.value in state.domains[variable] and not is_choosing
            yield DataLine(state.names.assignment(variable, mark.value), mark_text(mark), is_tried)


def _scores(state: ReplayState) -> Iterator[DataLine]:
    on_the_path = on_path(state, rows.VariableScores)
    if on_the_path and (depth := max(on_the_path)) >= state.depth - 1:
        for rank, score in enumerate(on_the_path[depth].row.best_first):
            name = state.names.variable(score.variable)
            yield DataLine(name, score_text(state.names, score), rank == 0)


def _weights(state: ReplayState) -> Iterator[DataLine]:
    if "wdeg" in str(state.trace.header.options.get("var_order")):
        failures = state.replay.tallies.until(state.position).failures
        for index in np.argsort(-failures, kind="stable")[:_MOST_WEIGHTS].tolist():
            weight = str(failures[index] + 1)
            yield DataLine(state.names.cause(index), weight, index == state.constraint)


def _fragment(state: ReplayState) -> Iterator[DataLine]:
    if frozen := state.frozen:
        model, names = state.replay.model, state.names
        own = model.search_first or model.variables
        free = [names.variable(x.index) for x in own if x.index not in frozen]
        yield DataLine("free", listing(free, most=12), True)
        yield DataLine("frozen", count(len(frozen), "variable"))
        for index, domain in frozen.items():
            yield DataLine("", f"{names.variable(index)} = {names.domain(index, domain)}")


def _soft_constraints(state: ReplayState) -> Iterator[DataLine]:
    """The best level that each can still reach."""
    goal = state.replay.model.objective
    if not (goal and isinstance(soft := goal.expression, Valuation)) or lacks_code(soft):
        return
    semiring = SEMIRINGS[soft.semiring]
    for number, (name, condition) in enumerate(zip(soft.names, soft.conditions, strict=True)):
        size = prod(state.domains[x.index].size for x in condition.variables)
        levels = {level for _, level in soft.levels(number, lambda x: state.domains[x.index], size)}
        if levels:
            best = semiring.best(levels)
            doubt = " at best" if len(levels) > 1 else ""
            yield DataLine(name, decimal(float(best)) + doubt, best != semiring.unit)


SECTIONS: dict[str, Section] = {
    "Soft constraints": _soft_constraints,
    "Counters": _counters,
    "Bounds": _bounds,
    "Conflict sets": partial(_conflict_sets, False),
    "Neighbours to suspect": partial(_conflict_sets, True),
    "Explanations": _eliminations,
    "Marks": _marks,
    "This round": _fragment,
    "Scores of the variables": _scores,
    "Heaviest constraints": _weights,
}
