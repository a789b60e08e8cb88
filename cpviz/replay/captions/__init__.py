"""One plain sentence for each step, in the model's own names."""

from collections.abc import Callable

from cpviz.replay.captions import (
    consistency,
    foreign,
    linear,
    outline,
    propagation,
    search,
    walk,
    working,
)
from cpviz.replay.captions import state as saving
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace.header import CURVE, LINEAR, NETWORK, Header

_USUAL = (
    search.WRITERS | propagation.WRITERS | saving.WRITERS | working.WRITERS | consistency.WRITERS
)
_BY_STAGE = {LINEAR: linear.WRITERS, NETWORK: consistency.ALONE, CURVE: walk.WRITERS}


def caption(state: ReplayState) -> str:
    kind = state.event.kind
    writer = _own_writers(state.trace.header).get(kind) or _USUAL.get(kind)
    return writer(state) if writer else "This step is of a kind that a newer cpviz explains."


def _own_writers(header: Header) -> dict[int, Callable[[ReplayState], str]]:
    if not header.has_details:
        return foreign.WRITERS if header.is_foreign else outline.WRITERS
    return _BY_STAGE.get(header.stage, {})
