"""What consistency algorithms and relaxations keep: queues, supports, open nodes, levels."""

from collections.abc import Iterator
from functools import partial
from math import prod

from cpviz.model.constraints.general import lacks_code
from cpviz.model.constraints.soft import SEMIRINGS, Valuation
from cpviz.replay import consistency
from cpviz.replay.facts.fact import Fact, Section
from cpviz.replay.relaxation import decimal
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import rules, tables

_QUEUED_BESIDE_SUPPORTS = 4


def _queue(state: ReplayState) -> Iterator[Fact]:
    queue = consistency.queue(state)
    # A long queue would push the supports out of sight.
    has_supports = any(map(state.data.get, (tables.COUNTERS, tables.SUPPORTS)))
    shown = queue[:_QUEUED_BESIDE_SUPPORTS] if has_supports else queue
    for place, event in enumerate(shown, 1):
        yield Fact(consistency.item_text(state.names, *event.payload), str(place), place == 1)
    if len(shown) < len(queue):
        yield Fact(f"and {len(queue) - len(shown):,} more", "", False)


def _kept_for_values(table: str, state: ReplayState) -> Iterator[Fact]:
    names = state.names
    for event in consistency.kept(state, table):
        x, a, y, number = event.payload
        kept = f"{number} in {names.variable(y)}"
        if table == tables.SUPPORTS:
            kept = consistency.choice(names, y, number)
        yield Fact(consistency.choice(names, x, a), kept, event.position >= state.step_start)


def _open_nodes(state: ReplayState) -> Iterator[Fact]:
    for node, event in state.data.get(tables.OPEN_NODES, {}).items():
        path = ", ".join(map(state.names.node, state.trace.nodes.path_to(node)[1:][-2:]))
        yield Fact(path or "root", decimal(event.payload[0] / rules.PRECISION), node == state.node)


def _soft_constraints(state: ReplayState) -> Iterator[Fact]:
    """The best level that each can still reach."""
    goal = state.replay.model.objective
    if not (goal and isinstance(soft := goal.expression, Valuation)) or lacks_code(soft):
        return
    semiring = SEMIRINGS[soft.semiring]
    for number, (name, condition) in enumerate(zip(soft.names, soft.conditions, strict=True)):
        size = prod(state.domains[x.index].size for x in condition.variables)
        if levels := [
            level for _, level in soft.levels(number, lambda x: state.domains[x.index], size)
        ]:
            best, doubt = semiring.best(levels), " at best" * (len(set(levels)) > 1)
            yield Fact(name, decimal(float(best)) + doubt, best != semiring.unit)


SECTIONS: dict[str, Section] = {
    "Queue": _queue,
    "Supports counted": partial(_kept_for_values, tables.COUNTERS),
    "Supports": partial(_kept_for_values, tables.SUPPORTS),
    "Open nodes": _open_nodes,
    "Soft constraints": _soft_constraints,
}
