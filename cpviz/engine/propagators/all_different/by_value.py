"""`all_different` at value strength, and the choice among its strengths."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.all_different.hall_intervals import HallIntervals
from cpviz.engine.propagators.all_different.matching import Matching
from cpviz.engine.propagators.filtering import picture
from cpviz.engine.variable import IntVar
from cpviz.engine.views import underlying_variable
from cpviz.model.constraints.general import AllDifferent
from cpviz.model.serial import Json


class DifferentValues(BasePropagator):
    """Takes the value of each fixed variable from all the others, as one ≠ for each pair would."""

    strength, cost = Strength.VALUE, "linear for each variable that gets fixed"
    idempotent = True

    def __init__(self, xs: Sequence[IntVar]) -> None:
        self.xs = list(xs)
        self._variables = [underlying_variable(x) for x in xs]

    def subscribe(self) -> None:
        # As in a sparse set: the first `done` of `xs` are fixed, and have been dealt with.
        self.done = self.reversible(0)
        for x in self.xs:
            x.when_fixed(self)

    def propagate(self) -> None:
        xs, variables = self.xs, self._variables
        position = done = self.done.value
        count = len(xs)
        while position < count:
            if variables[position].is_fixed:
                x = xs[position]
                xs[position], xs[done] = xs[done], x
                variables[position], variables[done] = variables[done], variables[position]
                position = done = done + 1
                value = x.min
                for other in xs[done:]:
                    other.remove(value)
            else:
                position += 1
        self.done.set(done)

    def inside(self) -> Json:
        return picture("all_different", self.xs)


@enforces(AllDifferent)
def _enforce(builder: Builder, constraint: AllDifferent) -> None:
    xs = builder.terms_for(constraint.items)
    if constraint.strength == "domain":
        builder.post(Matching(xs), constraint)
    elif constraint.strength == "bounds":
        builder.post(DifferentValues(xs), "fixed values")
        builder.post(HallIntervals(xs), "Hall intervals")
    else:
        builder.post(DifferentValues(xs), constraint)
