"""`inverse`: each list tells where a value stands in the other."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.all_different.matching import Matching
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.permutations import Inverse


class Channel(BasePropagator):
    """xs[i] keeps j only while ys[j] keeps i. With a matching on `xs`, that is domain strength."""

    strength, cost = Strength.DOMAIN, "linear in the values of all the variables"

    def __init__(self, xs: Sequence[IntVar], ys: Sequence[IntVar]) -> None:
        self.xs, self.ys = xs, ys

    def subscribe(self) -> None:
        for x in (*self.xs, *self.ys):
            x.when_domain_changes(self)

    def propagate(self) -> None:
        for there, back in ((self.xs, self.ys), (self.ys, self.xs)):
            for i, x in enumerate(there):
                keep_between(x, 0, len(back) - 1)
                for j in x:
                    if i not in back[j]:
                        x.remove(j)


@enforces(Inverse)
def _enforce(builder: Builder, inverse: Inverse) -> None:
    xs = builder.terms_for(inverse.xs)
    builder.post(Channel(xs, builder.terms_for(inverse.ys)), "channel")
    builder.post(Matching(xs), "matching")
