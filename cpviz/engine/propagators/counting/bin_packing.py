"""`bin_packing`, with the basic rules of Shaw."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.arithmetic.linear import LinearEqual
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.counting import BinPacking


class BinLoads(BasePropagator):
    """A load lies between what is packed and what could be. An item must fit, or may be needed."""

    strength, cost = Strength.SOUND, "items times bins"
    priority = COSTLY

    def __init__(
        self, bins: Sequence[IntVar], sizes: Sequence[int], loads: Sequence[IntVar]
    ) -> None:
        self.items, self.loads = list(zip(bins, sizes, strict=True)), loads

    def subscribe(self) -> None:
        for x, _ in self.items:
            x.when_domain_changes(self)
        for load in self.loads:
            load.when_bounds_change(self)

    def propagate(self) -> None:
        packed, possible = [0] * len(self.loads), [0] * len(self.loads)
        undecided = []
        for x, size in self.items:
            keep_between(x, 0, len(self.loads) - 1)
            for place in (places := list(x)):
                possible[place] += size
            if len(places) == 1:
                packed[places[0]] += size
            else:
                undecided.append((x, size, places))
        for load, least, most in zip(self.loads, packed, possible, strict=True):
            keep_between(load, least, most)
        room = [load.max - least for load, least in zip(self.loads, packed, strict=True)]
        spare = [most - load.min for load, most in zip(self.loads, possible, strict=True)]
        for x, size, places in undecided:
            for place in places:
                if size > room[place]:
                    x.remove(place)
                if size > spare[place]:
                    x.fix(place)


@enforces(BinPacking)
def _enforce(builder: Builder, packing: BinPacking) -> None:
    loads = builder.terms_for(packing.loads)
    builder.post(BinLoads(builder.terms_for(packing.bins), packing.sizes, loads), "each bin")
    if packing.has_total:
        builder.post(LinearEqual(loads, sum(packing.sizes)), "the total")
