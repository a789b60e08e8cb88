"""`circuit`: successors all differ, and no path may close before it holds every place."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import BasePropagator, Strength
from cpviz.engine.propagators.all_different.by_value import DifferentValues
from cpviz.engine.propagators.filtering import keep_between, picture
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.permutations import Circuit
from cpviz.model.serial import Json
from cpviz.trace.records.notes import Subtour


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
        unvisited = dict(following)
        for start in starts:
            self._keep_open(start, unvisited)
        # Places that no path leads to lie on a cycle.
        if unvisited:
            start = min(unvisited)
            last = next(place for place, successor in following.items() if successor == start)
            del unvisited[last]
            self._keep_open(start, unvisited)

    def _keep_open(self, start: int, unvisited: dict[int, int]) -> None:
        end, length = start, 1
        while end in unvisited:
            end, length = unvisited.pop(end), length + 1
        x = self.successors[end]
        if length < len(self.successors) and start in x:
            note = Subtour(x.index, end, start, length, len(self.successors))
            self.solver.record_note(note, self.cause)
            x.remove(start)

    def inside(self) -> Json:
        return picture("circuit", self.successors)


@enforces(Circuit)
def _enforce(builder: Builder, circuit: Circuit) -> None:
    successors = builder.terms_for(circuit.successors)
    builder.post(DifferentValues(successors), "one way in")
    builder.post(NoSubtour(successors), "no subtour")
