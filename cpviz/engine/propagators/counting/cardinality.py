"""`gcc`, after Régin: a flow from the variables to the values, within the bounds of the counts."""

from collections import Counter
from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.all_different.components import strong_components
from cpviz.engine.propagators.filtering import keep_between, keep_only
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.counting import Cardinality


class ValueFlow(BasePropagator):
    """Each listed value is a slot, and one more slot takes all other values.

    The variables get domain strength from the bounds of the counts. To give it to the counts as
    well is NP-hard, so these are only counted.
    """

    cost = "linear in variables times values, for each variable that has to move"
    priority = COSTLY

    def __init__(
        self, xs: Sequence[IntVar], values: Sequence[int], counts: Sequence[IntVar]
    ) -> None:
        self.xs, self.values = xs, list(dict.fromkeys(values))
        self.counts = [
            (self.values.index(v), count) for v, count in zip(values, counts, strict=True)
        ]
        self.strength = (
            Strength.DOMAIN if all(count.is_fixed for count in counts) else Strength.SOUND
        )
        # The slot of each variable in the last flow, from which the next one starts.
        self.slot = [0] * len(xs)

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)
        for _, count in self.counts:
            count.when_bounds_change(self)

    def propagate(self) -> None:
        self.options = [self._slots_of(x) for x in self.xs]
        low, high = self._count()
        self._find_flow(low, high)
        # A variable may go to another slot if the moves that make up for it form a cycle. One
        # that passes through the last node raises one count and lowers another.
        slots, loads = range(len(low)), Counter(self.slot)
        arcs = [list(moves) for moves in self._moves()]
        for slot in slots:
            if loads[slot] < high[slot]:
                arcs[slot].append(len(slots))
        component = strong_components([*arcs, [s for s in slots if loads[s] > low[s]]])
        for x, own, options in zip(self.xs, self.slot, self.options, strict=True):
            for slot in (slot for slot in options if component[slot] != component[own]):
                if slot < len(self.values):
                    x.remove(self.values[slot])
                else:
                    keep_only(x, {value for value in self.values if value in x})

    def _slots_of(self, x: IntVar) -> list[int]:
        listed = [slot for slot, value in enumerate(self.values) if value in x]
        has_other_values = len(listed) < x.size
        return [*listed, len(self.values)] if has_other_values else listed

    def _count(self) -> tuple[list[int], list[int]]:
        """Narrow the counts, and give the least and the most that each slot may hold."""
        sure = Counter(options[0] for options in self.options if len(options) == 1)
        possible = Counter(slot for options in self.options for slot in options)
        slots = range(len(self.values) + 1)
        low, high = [sure[slot] for slot in slots], [possible[slot] for slot in slots]
        for slot, count in self.counts:
            keep_between(count, low[slot], high[slot])
            low[slot], high[slot] = count.min, count.max
        spare, wanting = len(self.xs) - sum(low), sum(high) - len(self.xs)
        for slot, count in self.counts:
            keep_between(
                count, max(low[slot], high[slot] - wanting), min(high[slot], low[slot] + spare)
            )
        return low, high

    def _find_flow(self, low: list[int], high: list[int]) -> None:
        self.slot = [
            s if s in own else own[0] for s, own in zip(self.slot, self.options, strict=True)
        ]
        slots = range(len(low))
        while True:
            loads = Counter(self.slot)
            if over := [s for s in slots if loads[s] > high[s]]:
                self._shift(over, {s for s in slots if loads[s] < high[s]})
            elif under := {s for s in slots if loads[s] < low[s]}:
                self._shift([s for s in slots if loads[s] > low[s]], under)
            else:
                return

    def _shift(self, sources: list[int], targets: set[int]) -> None:
        """Move a chain of variables, so that a source loses one and a target gains one."""
        moves, mover = self._moves(), dict.fromkeys(sources, -1)
        for slot in sources:
            if slot in targets:
                while (i := mover[slot]) >= 0:
                    self.slot[i], slot = slot, self.slot[i]
                return
            for other, i in moves[slot].items():
                if other not in mover:
                    mover[other] = i
                    sources.append(other)
        raise Failure

    def _moves(self) -> list[dict[int, int]]:
        """For each slot: the slots to which one of its variables could go, and that variable."""
        moves: list[dict[int, int]] = [{} for _ in range(len(self.values) + 1)]
        for i, (own, options) in enumerate(zip(self.slot, self.options, strict=True)):
            moves[own] |= dict.fromkeys(options, i)
        return moves


@enforces(Cardinality)
def _enforce(builder: Builder, gcc: Cardinality) -> None:
    builder.post(
        ValueFlow(builder.terms_for(gcc.items), gcc.listed, builder.terms_for(gcc.counts)), gcc
    )
