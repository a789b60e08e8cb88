"""`lex_less_equal`, after Frisch et al."""

from collections.abc import Iterator, Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.inequalities import precedes
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.sequencing import LexLessEqual


class Lexicographic(WithInequalities):
    """Only the first place at which the two lists may differ can be filtered."""

    strength, cost = Strength.DOMAIN, "linear in the length, for each place that gets fixed"

    def __init__(self, xs: Sequence[IntVar], ys: Sequence[IntVar]) -> None:
        self.pairs = list(zip(xs, ys, strict=False))
        # Of two words that agree as far as both go, the longer comes later.
        self.may_tie = len(xs) <= len(ys)

    def subscribe(self) -> None:
        for x in (x for pair in self.pairs for x in pair):
            x.when_bounds_change(self)

    def propagate(self) -> None:
        for place, (x, y) in enumerate(self.pairs):
            if not (x.is_fixed and y.is_fixed and x.min == y.min):
                gap = 0 if self._can_hold_after(place) else 1
                x.remove_above(y.max - gap)
                y.remove_below(x.min + gap)
                if x.min < y.max:
                    return
        if not self.may_tie:
            raise Failure

    def inequalities(self) -> Iterator[Inequality]:
        for place, (x, y) in enumerate(self.pairs):
            if not (x.is_fixed and y.is_fixed and x.min == y.min):
                yield precedes(x, y, 0 if self._can_hold_after(place) else 1)
                return

    def _can_hold_after(self, place: int) -> bool:
        for x, y in self.pairs[place + 1 :]:
            if x.min != y.max:
                return x.min < y.max
        return self.may_tie


@enforces(LexLessEqual)
def _enforce(builder: Builder, order: LexLessEqual) -> None:
    builder.post(Lexicographic(builder.terms_for(order.xs), builder.terms_for(order.ys)), order)
