"""`circuit`: successors all differ, and no path may close before it holds every place."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.all_different.by_value import DifferentValues
from cpviz.engine.propagators.filtering import keep_between, picture
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.permutations import Circuit
from cpviz.model.serial import Json
from cpviz.trace import rules


class NoSubtour(BasePropagator):
    """After Caseau and Laburthe: the end of each partial path may not go back to its start."""

    strength, cost = Strength.SOUND, "linear in the number of places"

    def __init__(self, successors: Sequence[IntVar]) -> None:
        self.successors = successors

    def subscribe(self) -> None:
        for x in self.successors:
            x.when_fixed(self)

    def propagate(self) -> None:
        count = len(self.successors)
        for x in self.successors:
            keep_between(x, 0, count - 1)
        following = {i: x.min for i, x in enumerate(self.successors) if x.is_fixed}
        starts = sorted(set(range(count)) - set(following.values()))
        if len(starts) + len(following) > count:
            # Two places have one successor, which "one way in" is about to find.
            return
        unwalked = dict(following)
        for start in starts:
            self._keep_open(start, unwalked)
        # Places that no path leads to lie on a cycle.
        if unwalked:
            start = min(unwalked)
            last = next(place for place, successor in following.items() if successor == start)
            del unwalked[last]
            self._keep_open(start, unwalked)

    def _keep_open(self, start: int, unwalked: dict[int, int]) -> None:
        end, length = start, 1
        while end in unwalked:
            end, length = unwalked.pop(end), length + 1
        x = self.successors[end]
        if length < len(self.successors) and start in x:
            self.note(rules.SUBTOUR, x.index, end, start, length, len(self.successors))
            x.remove(start)

    def inside(self) -> Json:
        return picture("circuit", self.successors)


@enforces(Circuit)
def _enforce(builder: Builder, circuit: Circuit) -> None:
    successors = builder.each(circuit.successors)
    builder.post(DifferentValues(successors), "one way in")
    builder.post(NoSubtour(successors), "no subtour")
