"""`all_different` at domain strength, after Régin."""

from collections.abc import Sequence
from typing import Any

from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.all_different.components import strong_components
from cpviz.engine.propagators.filtering import are_distinct, picture
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.serial import Json
from cpviz.trace.records.notes import HallSet
from cpviz.trace.records.rows import CurrentMatching

# A variable with more values than there are variables is in no Hall set, and can stay out of the
# graph. Up to this size it is let in anyway, for the picture.
_SMALL = 20


class Matching(BasePropagator):
    """A value stays only if some matching of every variable to a value of its own uses it."""

    strength, cost = (
        Strength.DOMAIN,
        "linear in the values, for each edge of the matching to repair",
    )
    priority = COSTLY

    def __init__(self, xs: Sequence[IntVar]) -> None:
        self.xs = xs
        self.idempotent = are_distinct(xs)
        # Which variable has each value. Backtracking only adds values, so it needs no undoing.
        self.owner: dict[int, int] = {}
        self._recorded: list[Any] = []

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)

    def propagate(self) -> None:
        most = max(len(self.xs), _SMALL)
        self.domains = domains = [list(x) if x.size <= most else [] for x in self.xs]
        self.owner = owner = {v: i for v, i in self.owner.items() if v in domains[i]}
        # The matching the other way round: the value of each variable.
        self.mate = {i: v for v, i in owner.items()}
        for i, values in enumerate(domains):
            if values and i not in self.mate:
                self._augment(i)

        # An arc from i to j says that i could take the value of j. The last node stands for all
        # free values: whoever takes one sets their own value free, for anyone.
        free = len(domains)
        arcs = [[owner.get(value, free) for value in values] or [free] for values in domains]
        component = strong_components([*arcs, range(free)])
        self._record_matching([0 if c == component[free] else c + 1 for c in component])
        for j in sorted(self.mate, key=component.__getitem__):
            value = self.mate[j]
            if component[j] != component[free]:
                own = component[j]
                losers = [x for i, x in enumerate(self.xs) if component[i] != own and value in x]
                if losers:
                    self._note_hall_set(j)
                    for x in losers:
                        x.remove(value)

    def inside(self) -> Json:
        return picture("all_different", self.xs)

    def _augment(self, start: int) -> None:
        """Find a chain of variables, each taking the value of the next, that ends at a free one."""
        wanted_by: dict[int, int] = {}
        queue = [start]
        for i in queue:
            for value in self.domains[i]:
                if value not in wanted_by:
                    wanted_by[value] = i
                    if value not in self.owner:
                        self._shift(value, wanted_by)
                        return
                    queue.append(self.owner[value])
        self._record_matching([0] * len(self.xs))
        note = HallSet(self.number, tuple(sorted(queue)), tuple(sorted(wanted_by)))
        self.solver.record_note(note, self.cause)
        raise Failure

    def _shift(self, value: int | None, wanted_by: dict[int, int]) -> None:
        while value is not None:
            i = self.owner[value] = wanted_by[value]
            self.mate[i], value = value, self.mate.get(i)

    def _note_hall_set(self, member: int) -> None:
        members, seen = [member], {member}
        for i in members:
            others = {self.owner[value] for value in self.domains[i]} - seen
            members += others
            seen |= others
        values = sorted(self.mate[i] for i in members)
        note = HallSet(self.number, tuple(sorted(members)), tuple(values))
        self.solver.record_note(note, self.cause)

    def _record_matching(self, component: list[int]) -> None:
        mate = self.mate
        # Plain tuples with the fields of `MatchedTerm`, since this runs at every call.
        terms: list[Any] = [(i in mate, mate.get(i, 0), component[i]) for i in range(len(self.xs))]
        if terms != self._recorded:
            self._recorded = terms
            self.solver.record_row(CurrentMatching(tuple(terms)), self.number)
