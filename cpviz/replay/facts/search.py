"""What a tree search keeps: its limits and bounds, conflict sets, marks and scores."""

from collections.abc import Iterator

import numpy as np

from cpviz.replay.captions.propagation import bound_text
from cpviz.replay.captions.working import mark_text, score_text
from cpviz.replay.facts.fact import Fact, Section
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.trace import tables
from cpviz.trace.events import Event
from cpviz.trace.nodes import Mark
from cpviz.words import count, listing

_MOST_WEIGHTS = 8


def _on_path(moment: Moment, table: str) -> Iterator[tuple[int, Event]]:
    """The rows that the nodes now on the path have set, the deepest first."""
    for depth, event in reversed(moment.data.get(table, {}).items()):
        node = moment.node_at(depth)
        if node != ev.NONE and event.position >= moment.trace.nodes.first_event[node]:
            yield depth, event


def _limits(moment: Moment) -> Iterator[Fact]:
    for table, label in ((tables.DISCREPANCIES, "discrepancies left"), (tables.CREDIT, "credit")):
        if path := list(_on_path(moment, table)):
            depth, amounts = path[0][0], [str(event.payload[0]) for _, event in path]
            where = "" if depth == len(moment.levels) - 1 else f" at depth {depth}"
            yield Fact(label + where, amounts[0], True)
            amounts[12:] = ["…"] * (len(amounts) > 12)
            yield Fact("on the way", " › ".join(reversed(amounts)))
    # Under credit search, they are counted anew below each node that has one credit.
    owner = next(_on_path(moment, tables.CREDIT), None)
    row = moment.data.get(tables.BACKTRACKS, {}).get(0)
    if row and moment.levels and (not owner or (owner[1].payload == (1,) and row > owner[1])):
        yield Fact("backtracks", "{} of {}".format(*row.payload))
    row, nodes = moment.data.get(tables.FAILURE_LIMIT, {}).get(0), moment.trace.nodes
    # It is set just before the root of the tree that it holds for.
    if row and moment.levels and nodes.first_event[moment.node_at(0)] == row.position + 1:
        since = slice(moment.node_at(0), nodes.begun_by(moment.position))
        failed = np.isin(nodes.mark[since], (Mark.FAILURE, Mark.BOUNDED))
        failures = int((failed & (nodes.last_event[since] <= moment.position)).sum())
        yield Fact("failures", f"{failures:,} of {row.payload[0]:,}", True)
    if row := moment.data.get(tables.CHECKS_SAVED, {}).get(0):
        yield Fact("checks saved", f"{row.payload[0]:,}", row.position == moment.position)


def _bounds(moment: Moment) -> Iterator[Fact]:
    landmarks = moment.trace.landmarks
    if moment.replay.model.objective and len(found := landmarks.solutions(moment.position)):
        yield Fact("best so far", str(landmarks.b[found[-1]]))
    if moment.bound is not None:
        yield Fact("wanted", bound_text(moment, moment.bound), moment.event.kind == ev.BOUND)
    if len(proved := landmarks.rows(ev.PROVED, moment.position)):
        yield Fact("none better than", str(landmarks.a[proved[-1]]), moment.event.kind == ev.PROVED)


def _conflict_sets(moment: Moment) -> Iterator[Fact]:
    for depth, event in _on_path(moment, tables.CONFLICT_SET):
        variable, *culprits = map(moment.names.variable, event.payload)
        yield Fact(variable, "{" + ", ".join(culprits) + "}", depth >= len(moment.levels) - 2)


def _explanations(moment: Moment) -> Iterator[Fact]:
    # Each tree begins with none.
    root = moment.trace.nodes.first_event[moment.node_at(0)] if moment.levels else moment.position
    rows = moment.data.get(tables.EXPLANATIONS, {}).values()
    for event in sorted((row for row in rows if row.position > root), reverse=True):
        variable, value, *reasons = event.payload
        because = listing(map(moment.names.variable, reasons))
        label = moment.names.decision(variable, ev.NOT_EQUAL, value)
        yield Fact(label, f"because of {because}" if because else "always", event == moment.event)


def _marks(moment: Moment) -> Iterator[Fact]:
    """The row of the variable whose values are being tried."""
    turns = moment.data.get(tables.CHANGED_FROM, {})
    if not moment.levels:
        return
    is_choosing = moment.mark == Mark.BRANCH or moment.event in turns.values()
    variable = int(moment.trace.nodes.variable[moment.node])
    if is_choosing:
        is_data = moment.mark != Mark.BRANCH
        variable = (
            moment.event.b if is_data else moment.trace.events[moment.levels[-1].last_event].a
        )
    if variable in turns:
        name, depth = moment.names.variable(variable), turns[variable].payload[0]
        yield Fact(name, f"changes from depth {depth}" if depth else "first turn", True)
        for row in sorted(event.payload for event in moment.data.get(tables.MARKS, {}).values()):
            if row[0] == variable:
                label = moment.names.decision(variable, ev.EQUAL, row[1])
                yield Fact(
                    label,
                    mark_text(*row[2:]),
                    row[1] in moment.domains[variable] and not is_choosing,
                )


def _scores(moment: Moment) -> Iterator[Fact]:
    for depth, event in _on_path(moment, tables.SCORES):
        row = event.payload
        for at in range(0, len(row), 3) if depth >= len(moment.levels) - 2 else ():
            yield Fact(moment.names.variable(row[at]), score_text(*row[at + 1 : at + 3]), at == 0)
        break


def _weights(moment: Moment) -> Iterator[Fact]:
    if "wdeg" in str(moment.trace.header.options.get("var_order")):
        failures = moment.replay.tallies.until(moment.position)[-1]
        for index in np.argsort(-failures, kind="stable")[:_MOST_WEIGHTS].tolist():
            yield Fact(
                moment.names.cause(index), str(failures[index] + 1), index == moment.constraint
            )


def _fragment(moment: Moment) -> Iterator[Fact]:
    if frozen := moment.frozen:
        model = moment.replay.model
        free = [x.name for x in model.search_first or model.variables if x.index not in frozen]
        yield Fact("free", listing(free, most=12), True)
        yield Fact("frozen", count(len(frozen), "variable"))
        for index in frozen:
            yield Fact(
                "", f"{moment.names.variable(index)} = {moment.names.domain(index, frozen[index])}"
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
