"""One plain sentence for each step, in the model's own names."""

from cpviz.replay.captions import foreign, propagation, search, state, working
from cpviz.replay.moment import Moment

_WRITERS = search.WRITERS | propagation.WRITERS | state.WRITERS | working.WRITERS


def caption(moment: Moment) -> str:
    own = foreign.WRITERS if moment.trace.header.is_foreign else {}
    writer = own.get(moment.event.kind) or _WRITERS.get(moment.event.kind)
    return writer(moment) if writer else "This step is of a kind that a newer cpviz explains."
