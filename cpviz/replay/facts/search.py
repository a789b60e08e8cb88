"""What a tree search keeps: its limits and bounds, conflict sets, marks and scores."""

from collections.abc import Iterator

import numpy as np

from cpviz.replay.captions.propagation import bound_text
from cpviz.replay.captions.working import mark_text, score_text
from cpviz.replay.facts.fact import Fact, Section
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, tables
from cpviz.trace.codes import RawEvent
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count, listing

_MOST_WEIGHTS = 8


def _on_path(state: ReplayState, table: str) -> Iterator[tuple[int, RawEvent]]:
    """The rows that the nodes now on the path have set, the deepest first."""
    for depth, event in reversed(state.data.get(table, {}).items()):
        node = state.node_at(depth)
        if node != codes.NONE and event.position >= state.trace.nodes.first_event[node]:
            yield depth, event


def _limits(state: ReplayState) -> Iterator[Fact]:
    for table, label in ((tables.DISCREPANCIES, "discrepancies left"), (tables.CREDIT, "credit")):
        if path := list(_on_path(state, table)):
            depth, amounts = path[0][0], [str(event.payload[0]) for _, event in path]
            where = "" if depth == len(state.levels) - 1 else f" at depth {depth}"
            yield Fact(label + where, amounts[0], True)
            amounts[12:] = ["…"] * (len(amounts) > 12)
            yield Fact("on the way", " › ".join(reversed(amounts)))
    # Under credit search, they are counted anew below each node that has one credit.
    owner = next(_on_path(state, tables.CREDIT), None)
    row = state.data.get(tables.BACKTRACKS, {}).get(0)
    if row and state.levels and (not owner or (owner[1].payload == (1,) and row > owner[1])):
        yield Fact("backtracks", "{} of {}".format(*row.payload))
    row, nodes = state.data.get(tables.FAILURE_LIMIT, {}).get(0), state.trace.nodes
    # It is set just before the root of the tree that it holds for.
    if row and state.levels and nodes.first_event[state.node_at(0)] == row.position + 1:
        since = slice(state.node_at(0), nodes.begun_by(state.position))
        failed = np.isin(nodes.status[since], (NodeStatus.FAILURE, NodeStatus.BOUNDED))
        failures = int((failed & (nodes.last_event[since] <= state.position)).sum())
        yield Fact("failures", f"{failures:,} of {row.payload[0]:,}", True)
    if row := state.data.get(tables.CHECKS_SAVED, {}).get(0):
        yield Fact("checks saved", f"{row.payload[0]:,}", row.position == state.position)


def _bounds(state: ReplayState) -> Iterator[Fact]:
    landmarks = state.trace.landmarks
    if state.replay.model.objective and len(found := landmarks.solutions(state.position)):
        yield Fact("best so far", str(landmarks.b[found[-1]]))
    if state.bound is not None:
        yield Fact("wanted", bound_text(state, state.bound), state.event.kind == codes.BOUND)
    if len(proved := landmarks.rows(codes.PROVED, state.position)):
        yield Fact(
            "none better than", str(landmarks.a[proved[-1]]), state.event.kind == codes.PROVED
        )


def _conflict_sets(state: ReplayState) -> Iterator[Fact]:
    for depth, event in _on_path(state, tables.CONFLICT_SET):
        variable, *culprits = map(state.names.variable, event.payload)
        yield Fact(variable, "{" + ", ".join(culprits) + "}", depth >= len(state.levels) - 2)


def _explanations(state: ReplayState) -> Iterator[Fact]:
    # Each tree begins with none.
    root = state.trace.nodes.first_event[state.node_at(0)] if state.levels else state.position
    rows = state.data.get(tables.EXPLANATIONS, {}).values()
    for event in sorted((row for row in rows if row.position > root), reverse=True):
        variable, value, *reasons = event.payload
        because = listing(map(state.names.variable, reasons))
        label = state.names.decision(variable, codes.NOT_EQUAL, value)
        yield Fact(label, f"because of {because}" if because else "always", event == state.event)


def _marks(state: ReplayState) -> Iterator[Fact]:
    """The row of the variable whose values are being tried."""
    turns = state.data.get(tables.CHANGED_FROM, {})
    if not state.levels:
        return
    is_choosing = state.status == NodeStatus.BRANCH or state.event in turns.values()
    variable = int(state.trace.nodes.variable[state.node])
    if is_choosing:
        is_data = state.status != NodeStatus.BRANCH
        variable = state.event.b if is_data else state.trace.events[state.levels[-1].last_event].a
    if variable in turns:
        name, depth = state.names.variable(variable), turns[variable].payload[0]
        yield Fact(name, f"changes from depth {depth}" if depth else "first turn", True)
        for row in sorted(event.payload for event in state.data.get(tables.MARKS, {}).values()):
            if row[0] == variable:
                label = state.names.decision(variable, codes.EQUAL, row[1])
                yield Fact(
                    label,
                    mark_text(*row[2:]),
                    row[1] in state.domains[variable] and not is_choosing,
                )


def _scores(state: ReplayState) -> Iterator[Fact]:
    for depth, event in _on_path(state, tables.SCORES):
        row = event.payload
        for at in range(0, len(row), 3) if depth >= len(state.levels) - 2 else ():
            yield Fact(state.names.variable(row[at]), score_text(*row[at + 1 : at + 3]), at == 0)
        break


def _weights(state: ReplayState) -> Iterator[Fact]:
    if "wdeg" in str(state.trace.header.options.get("var_order")):
        failures = state.replay.tallies.until(state.position)[-1]
        for index in np.argsort(-failures, kind="stable")[:_MOST_WEIGHTS].tolist():
            yield Fact(
                state.names.cause(index), str(failures[index] + 1), index == state.constraint
            )


def _fragment(state: ReplayState) -> Iterator[Fact]:
    if frozen := state.frozen:
        model = state.replay.model
        free = [x.name for x in model.search_first or model.variables if x.index not in frozen]
        yield Fact("free", listing(free, most=12), True)
        yield Fact("frozen", count(len(frozen), "variable"))
        for index in frozen:
            yield Fact(
                "", f"{state.names.variable(index)} = {state.names.domain(index, frozen[index])}"
            )


SECTIONS: dict[str, Section] = {
    "Counters": _limits,
    "Bounds": _bounds,
    "Conflict sets": _conflict_sets,
    "Explanations": _explanations,
    "Marks": _marks,
    "This round": _fragment,
    "Scores of the variables": _scores,
    "Heaviest constraints": _weights,
}
