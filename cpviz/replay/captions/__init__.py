"""One plain sentence for each step, in the model's own names."""

from collections.abc import Callable

from cpviz.replay.captions import (
    consistency,
    foreign,
    linear,
    outline,
    propagation,
    search,
    state,
    walk,
    working,
)
from cpviz.replay.moment import Moment
from cpviz.trace.header import CURVE, LINEAR, NETWORK, Header

_USUAL = (
    search.WRITERS | propagation.WRITERS | state.WRITERS | working.WRITERS | consistency.WRITERS
)
_BY_STAGE = {LINEAR: linear.WRITERS, NETWORK: consistency.ALONE, CURVE: walk.WRITERS}


def caption(moment: Moment) -> str:
    kind = moment.event.kind
    writer = _own_writers(moment.trace.header).get(kind) or _USUAL.get(kind)
    return writer(moment) if writer else "This step is of a kind that a newer cpviz explains."


def _own_writers(header: Header) -> dict[int, Callable[[Moment], str]]:
    if not header.has_details:
        return foreign.WRITERS if header.is_foreign else outline.WRITERS
    return _BY_STAGE.get(header.stage, {})
