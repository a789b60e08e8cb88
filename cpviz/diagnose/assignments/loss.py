"""Why not this solution? The event at which the search lost an assignment that breaks nothing."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.diagnose.assignments.violations import constraints_without_code
from cpviz.diagnose.common.sandbox import PropagationSandbox
from cpviz.model.model import Model
from cpviz.replay.navigation.tracks import Tracks
from cpviz.replay.presenters import caption, presenter_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.forest import path_sums
from cpviz.trace.nodes import UNTRIED, NodeStatus
from cpviz.trace.records.events import CHANGE_RELATIONS, ChangeEvent, MoveMade

_NEVER = np.iinfo(np.int64).max


class Loss(NamedTuple):
    """Where the search finds or loses an assignment, and the sentences that say so."""

    # "found", "lost" or "not reached".
    outcome: str
    event: int | None
    text: str


def find_loss(replay: Replay, model: Model, values: Mapping[int, int]) -> Loss:
    """A partial assignment may live in many branches. It is lost when the last of them loses it."""
    if replay.trace.header.has_moves:
        return _among_moves(replay, values)
    nodes, wanted = replay.trace.nodes, _WantedValues(replay, values)
    # Each of these arrays has an entry for every node.
    decides_against = wanted.contradicts(nodes.variable, nodes.relation, nodes.value)
    removals = _first_removals(replay, wanted)
    drops_it = decides_against | (removals < _NEVER)
    drops_above = path_sums(nodes.parent, drops_it.astype(float)) - drops_it.astype(float)
    begins_with_it = ~decides_against & (drops_above == 0)
    is_solution = nodes.has_status(NodeStatus.SOLUTION, NodeStatus.REPEAT)
    has_failed = nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)

    found = np.flatnonzero(begins_with_it & ~drops_it & is_solution)
    if len(found):
        return _found_at(replay.at(int(nodes.last_event[found[0]])))

    # The events at which a branch loses it, and those at which one that holds it is passed over.
    losses = np.where(drops_it, removals, nodes.last_event)[
        begins_with_it & (drops_it | has_failed)
    ]
    untried = nodes.first_event[begins_with_it & nodes.has_status(*UNTRIED)]
    # In an incomplete search, a branch that was never tried may still hold a partial assignment.
    is_certain = len(values) == len(replay.model.variables) or replay.trace.summary.complete
    if is_certain and len(losses):
        state = replay.at(int(losses.max()))
        text = f"{caption(state)} {_what_follows(state, model, values)}".strip()
        return Loss("lost", state.position, text)
    if is_certain and len(untried):
        state = replay.at(int(untried.max()))
        text = f"It lies in a branch that is not tried. {caption(state)}"
        return Loss("lost", state.position, text)
    text = _not_reached(replay)
    if not replay.model.objective and not replay.trace.header.options.get("all_solutions"):
        text += " Run it again for all solutions (--all), and then ask."
    if len(losses):
        state = replay.at(int(losses.max()))
        return Loss(
            "not reached", state.position, f"{text} The last branch to lose it: {caption(state)}"
        )
    return Loss("not reached", None, text)


def _among_moves(replay: Replay, values: Mapping[int, int]) -> Loss:
    """A local search rules nothing out. One of its moves leads to the assignment, or none does."""
    events = replay.trace.events
    for chunk in map(events.chunk, range(len(events.starts) - 1)):
        tracks, is_there = Tracks(replay, chunk), chunk.matches(MoveMade, violation=0)
        for variable, value in values.items():
            is_there &= tracks.of(variable, lambda domain: domain.min)[1:] == value
        if is_there.any():
            return _found_at(replay.at(chunk.first + int(is_there.argmax())))
    return Loss("not reached", None, _not_reached(replay))


def _found_at(state: ReplayState) -> Loss:
    return Loss("found", state.position, f"The search finds it. {caption(state)}")


def _not_reached(replay: Replay) -> str:
    return f"The search does not get to it ({presenter_of(replay.trace).outcome()})."


class _WantedValues:
    """The assignment as arrays, to test many decisions or changes against it at once."""

    def __init__(self, replay: Replay, values: Mapping[int, int]) -> None:
        header, given = replay.trace.header, dict(values)
        if header.options.get("branching") == "pairs":
            # The search decides on the order of two tasks, which follows from their starts.
            for pair in PropagationSandbox(replay.model, header.options).pairs:
                if all(x.index in given for x in (*pair.one.variables, *pair.other.variables)):
                    given[pair.order.index] = int(pair.one.value(given) < pair.other.value(given))
        # One row to spare, for the root's variable of -1.
        self._is_given = np.zeros(len(header.variables) + 1, bool)
        self._values = np.zeros(len(header.variables) + 1, np.int64)
        self._is_given[list(given)], self._values[list(given)] = True, list(given.values())

    def contradicts(self, variables: Ints, relations: Ints, values: Ints) -> NDArray[np.bool_]:
        """For each statement `variable relation value`: whether the assignment makes it false."""
        own = self._values[variables]
        contradicts: NDArray[np.bool_] = self._is_given[variables] & (
            (relations == codes.EQUAL) & (own != values)
            | np.isin(relations, (codes.NOT_EQUAL, codes.POSTPONED)) & (own == values)
            | (relations == codes.AT_MOST) & (own > values)
            | (relations == codes.AT_LEAST) & (own < values)
        )
        return contradicts


def _first_removals(replay: Replay, wanted: _WantedValues) -> Ints:
    """For each node, the first event that takes one of the wanted values."""
    events, nodes = replay.trace.events, replay.trace.nodes
    relations = np.zeros(max(CHANGE_RELATIONS) + 1, np.int64)
    relations[list(CHANGE_RELATIONS)] = list(CHANGE_RELATIONS.values())
    first = np.full(len(nodes), _NEVER)
    for chunk in map(events.chunk, range(len(events.starts) - 1)):
        rows = np.flatnonzero(chunk.is_a(ChangeEvent))
        variables = chunk.column(ChangeEvent, "variable")[rows]
        values = chunk.column(ChangeEvent, "value")[rows]
        rows = rows[wanted.contradicts(variables, relations[chunk.kind[rows]], values)]
        owners = nodes.holding(chunk.first + rows)
        np.minimum.at(first, owners, chunk.first + rows)
    return first


def _what_follows(state: ReplayState, model: Model, values: Mapping[int, int]) -> str:
    """Only the bound may rightly lose a full assignment that breaks nothing."""
    names = state.names
    if len(values) < len(model.variables):
        return (
            "So no better solution extends it." if model.objective else "So no solution extends it."
        )
    if model.objective and state.bound is not None:
        cost = int(model.objective.expression.value(values))
        misses_bound = cost < state.bound if model.objective.maximize else cost > state.bound
        if misses_bound:
            wanted = names.bound(state.bound)
            return f"Its {names.objective} is {cost}, and by then that must be {wanted}."
    if state.constraint is not None and not constraints_without_code(model):
        culprit = names.quoted(state.constraint)
        return f"It satisfies every constraint, so {culprit} is wrong to lose it."
    return ""
