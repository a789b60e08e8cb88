"""`all_different` at bounds strength."""

from collections.abc import Sequence

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.filtering import picture
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.serial import Json
from cpviz.trace.records.notes import HallInterval


class HallIntervals(BasePropagator):
    """If k variables lie within an interval of k values, no other bound can lie in it."""

    strength, cost = Strength.BOUNDS, "quadratic, and linear for each Hall interval"
    priority = COSTLY

    def __init__(self, xs: Sequence[IntVar]) -> None:
        self.xs = xs

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_bounds_change(self)

    def propagate(self) -> None:
        by_max = sorted((x.max, x.min, i) for i, x in enumerate(self.xs))
        for low in sorted({least for _, least, _ in by_max}):
            within = []
            for high, least, i in by_max:
                if least >= low:
                    within.append(i)
                    if len(within) > high - low + 1:
                        self._note_interval(within, low, high)
                        raise Failure
                    if len(within) == high - low + 1:
                        self._push_out(within, low, high)

    def inside(self) -> Json:
        return picture("all_different", self.xs)

    def _push_out(self, within: list[int], low: int, high: int) -> None:
        for i, x in enumerate(self.xs):
            if low <= x.min <= high < x.max and i not in within:
                self._note_interval(within, low, high)
                x.remove_below(high + 1)
            elif x.min < low <= x.max <= high:
                self._note_interval(within, low, high)
                x.remove_above(low - 1)

    def _note_interval(self, within: list[int], low: int, high: int) -> None:
        note = HallInterval(self.number, tuple(sorted(within)), low, high)
        self.solver.record_note(note, self.cause)
