"""Why not this solution? The event at which the search lost an assignment that breaks nothing."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cpviz.diagnose.assignments.reading import constraints_without_code
from cpviz.diagnose.common.sandbox import PropagationSandbox
from cpviz.model.model import Model
from cpviz.replay.navigation.tracks import Tracks
from cpviz.replay.presenters import caption, presenter_of
from cpviz.replay.presenters.common.propagation import bound_text
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.forest import path_sums
from cpviz.trace.nodes import UNTRIED, NodeStatus
from cpviz.trace.records.events import CHANGE_RELATIONS, ChangeEvent, MoveMade

_NEVER = np.iinfo(np.int64).max


class Loss(NamedTuple):
    # "found", "lost" or "not reached".
    fate: str
    event: int | None
    text: str


def trace_assignment(replay: Replay, model: Model, values: Mapping[int, int]) -> Loss:
    """A partial assignment may live in many branches. It is lost when the last of them loses it."""
    if replay.trace.header.has_moves:
        return _visit(replay, values)
    nodes, wanted = replay.trace.nodes, _Wanted(replay, values)
    is_ruled_out = wanted.is_against(nodes.variable, nodes.relation, nodes.value)
    removals = _first_removals(replay, wanted)
    is_gone = is_ruled_out | (removals < _NEVER)
    arrives = ~is_ruled_out & (path_sums(nodes.parent, is_gone.astype(float)) == is_gone)

    if len(
        found := np.flatnonzero(
            arrives & ~is_gone & nodes.has_status(NodeStatus.SOLUTION, NodeStatus.REPEAT)
        )
    ):
        state = replay.at(int(nodes.last_event[found[0]]))
        return Loss("found", state.position, f"The search finds it. {caption(state)}")
    failed = nodes.has_status(NodeStatus.FAILURE, NodeStatus.BOUNDED)
    losses = np.where(is_gone, removals, nodes.last_event)[arrives & (is_gone | failed)]
    untried = nodes.first_event[arrives & nodes.has_status(*UNTRIED)]
    is_full = len(values) == len(replay.model.variables)
    # In an incomplete search, a branch that was never tried may still hold a partial assignment.
    if len(losses) and (is_full or replay.trace.summary.complete):
        state = replay.at(int(losses.max()))
        return Loss(
            "lost",
            state.position,
            f"{caption(state)} {_judgement(state, model, values)}".strip(),
        )
    if len(untried) and (replay.trace.summary.complete or is_full):
        state = replay.at(int(untried.max()))
        return Loss(
            "lost", state.position, f"It lies in a branch that is not tried. {caption(state)}"
        )
    text = _not_reached(replay)
    if not replay.model.objective and not replay.trace.header.options.get("all_solutions"):
        text += " Run it again for all solutions (--all), and then ask."
    if len(losses):
        state = replay.at(int(losses.max()))
        return Loss(
            "not reached", state.position, f"{text} The last branch to lose it: {caption(state)}"
        )
    return Loss("not reached", None, text)


def _visit(replay: Replay, values: Mapping[int, int]) -> Loss:
    """A local search rules nothing out. It comes by an assignment, or it does not."""
    events = replay.trace.events
    for chunk in map(events.chunk, range(len(events.starts) - 1)):
        tracks, is_there = Tracks(replay, chunk), chunk.matches(MoveMade, violation=0)
        for variable, value in values.items():
            is_there &= tracks.of(variable, lambda domain: domain.min)[1:] == value
        if is_there.any():
            state = replay.at(chunk.first + int(is_there.argmax()))
            return Loss("found", state.position, f"The search finds it. {caption(state)}")
    return Loss("not reached", None, _not_reached(replay))


def _not_reached(replay: Replay) -> str:
    return f"The search does not get to it ({presenter_of(replay.trace).outcome()})."


class _Wanted:
    def __init__(self, replay: Replay, values: Mapping[int, int]) -> None:
        header, known = replay.trace.header, dict(values)
        if header.options.get("branching") == "pairs":
            for pair in PropagationSandbox(replay.model, header.options).pairs:
                if all(x.index in known for x in (*pair.one.variables, *pair.other.variables)):
                    known[pair.order.index] = int(pair.one.value(known) < pair.other.value(known))
        # One row to spare, for the root's variable of -1.
        self._is_given = np.zeros(len(header.variables) + 1, bool)
        self._values = np.zeros(len(header.variables) + 1, np.int64)
        self._is_given[list(known)], self._values[list(known)] = True, list(known.values())

    def is_against(self, variables: Ints, relations: Ints, values: Ints) -> NDArray[np.bool_]:
        own = self._values[variables]
        is_against: NDArray[np.bool_] = self._is_given[variables] & (
            (relations == codes.EQUAL) & (own != values)
            | np.isin(relations, (codes.NOT_EQUAL, codes.POSTPONED)) & (own == values)
            | (relations == codes.AT_MOST) & (own > values)
            | (relations == codes.AT_LEAST) & (own < values)
        )
        return is_against


def _first_removals(replay: Replay, wanted: _Wanted) -> Ints:
    """For each node, the first event that takes one of the wanted values."""
    events, nodes = replay.trace.events, replay.trace.nodes
    relations = np.zeros(max(CHANGE_RELATIONS) + 1, np.int64)
    relations[list(CHANGE_RELATIONS)] = list(CHANGE_RELATIONS.values())
    first = np.full(len(nodes), _NEVER)
    for chunk in map(events.chunk, range(len(events.starts) - 1)):
        rows = np.flatnonzero(chunk.is_a(ChangeEvent))
        variables = chunk.column(ChangeEvent, "variable")[rows]
        values = chunk.column(ChangeEvent, "value")[rows]
        rows = rows[wanted.is_against(variables, relations[chunk.kind[rows]], values)]
        owners = nodes.holding(chunk.first + rows)
        np.minimum.at(first, owners, chunk.first + rows)
    return first


def _judgement(state: ReplayState, model: Model, values: Mapping[int, int]) -> str:
    """Only the bound may rightly lose a full assignment that breaks nothing."""
    names = state.names
    if len(values) < len(model.variables):
        return (
            "So no solution extends it."
            if not model.objective
            else "So no better solution extends it."
        )
    if model.objective and state.bound is not None:
        cost = int(model.objective.expression.value(values))
        if cost < state.bound if model.objective.maximize else cost > state.bound:
            wanted = bound_text(state, state.bound)
            return f"Its {names.objective} is {cost}, and by then that must be {wanted}."
    if state.constraint is not None and not constraints_without_code(model):
        culprit = names.quoted(state.constraint)
        return f"It satisfies every constraint, so {culprit} is wrong to lose it."
    return ""
