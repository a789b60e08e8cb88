"""One plain sentence for each step, in the model's own names."""

from cpviz.replay.captions import foreign, outline, propagation, search, state, working
from cpviz.replay.moment import Moment

_WRITERS = search.WRITERS | propagation.WRITERS | state.WRITERS | working.WRITERS


def caption(moment: Moment) -> str:
    header = moment.trace.header
    own = foreign.WRITERS if header.is_foreign else {} if header.has_details else outline.WRITERS
    writer = own.get(moment.event.kind) or _WRITERS.get(moment.event.kind)
    return writer(moment) if writer else "This step is of a kind that a newer cpviz explains."
