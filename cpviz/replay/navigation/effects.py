"""Which calls are worth a step: those that tell something new."""

from functools import lru_cache

import numpy as np

from cpviz.replay.names import label_parts
from cpviz.replay.presenters import presenter_of
from cpviz.trace import codes
from cpviz.trace.event_log import Chunk, Mask, Selector
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import (
    Narrowing,
    PropagatorCall,
    PropagatorReturn,
    TableUpdate,
)
from cpviz.trace.records.rows import ThetaLeaves


def calls_with_effect(trace: TraceFile) -> Selector:
    mirrors, variables = _mirrors(trace), len(trace.header.model.variables)

    def select(chunk: Chunk) -> Mask:
        # A Theta tree is built anew in each call. Its effects are the pushes that come of it.
        builds_a_tree = chunk.sets_a_row_of(ThetaLeaves)
        is_idle = builds_a_tree | _ends_an_idle_call(chunk, builds_a_tree)
        if mirrors:
            is_idle |= _ends_a_mirroring(chunk, mirrors, variables)
        return presenter_of(trace).call_stops(chunk) & ~is_idle

    return select


def _ends_an_idle_call(chunk: Chunk, builds_a_tree: Mask) -> Mask:
    """That is one that does not fail, and changes no domain and no working data that it keeps."""
    rows = np.arange(len(chunk))
    latest_call, latest_effect = (
        np.maximum.accumulate(np.where(mask, rows, -1))
        for mask in (
            chunk.is_a(PropagatorCall),
            chunk.is_a(Narrowing, TableUpdate) & ~builds_a_tree,
        )
    )
    has_failed = chunk.matches(PropagatorReturn, outcome=codes.FAILED)
    is_idle: Mask = chunk.is_a(PropagatorReturn) & ~has_failed & (latest_call > latest_effect)
    return is_idle


@lru_cache(2)
def _mirrors(trace: TraceFile) -> list[int]:
    """The propagators that keep a helper equal to a fact about one variable, such as `x = 3`."""
    labels = {x.name: set(x.labels.values()) for x in trace.header.model.variables}
    found = []
    for number, propagator in enumerate(trace.header.propagators):
        parts = label_parts(propagator.text.removeprefix("whether "))
        if propagator.text.startswith("whether ") and parts and parts[0] in labels:
            variable, _, value = parts
            if value in labels[variable] or value.removeprefix("-").isdecimal():
                found.append(number)
    return found


def _ends_a_mirroring(chunk: Chunk, mirrors: list[int], variables: int) -> Mask:
    """A call that only copies into its helper what the model's variable already says."""
    rows = np.arange(len(chunk))
    changes_the_model = chunk.is_a(Narrowing) & (chunk.column(Narrowing, "variable") < variables)
    latest_call, latest_change = (
        np.maximum.accumulate(np.where(mask, rows, -1))
        for mask in (chunk.is_a(PropagatorCall), changes_the_model)
    )
    has_failed = chunk.matches(PropagatorReturn, outcome=codes.FAILED)
    returns = chunk.matches(PropagatorReturn, propagator=mirrors) & ~has_failed
    is_mirroring: Mask = returns & (latest_call > latest_change)
    return is_mirroring
