"""For path consistency: the pairs of values that are allowed, between every two variables."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.notes import NoPair
from cpviz.trace.records.rows import Partners, QueuedPair
from cpviz.trace.records.work import PairRemoved, PathRevised, RelationsCompleted, VariableValue

# x = a with y = b, where x has the lower index.
Pair = tuple[SolverVariable, int, SolverVariable, int]


def pair(x: SolverVariable, a: int, y: SolverVariable, b: int) -> Pair:
    return (x, a, y, b) if x.index < y.index else (y, b, x, a)


def ends(p: Pair) -> tuple[VariableValue, VariableValue]:
    """A pair as the trace gives it."""
    x, a, y, b = p
    return VariableValue(x.index, a), VariableValue(y.index, b)


def pair_row(p: Pair) -> QueuedPair:
    return QueuedPair(*ends(p))


class Relations:
    """The allowed pairs of every two variables. With no constraint on them, that is all pairs."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.variables = sorted(network.variables, key=lambda x: x.index)
        self.edges = list(combinations(self.variables, 2))
        self._allowed: dict[tuple[SolverVariable, SolverVariable], dict[tuple[int, int], None]] = {}
        for x, y in self.edges:
            self._allowed[x, y] = {(a, b): None for a in x for b in y if network.allows(x, a, y, b)}
            for a in x:
                self._record_partners(x, a, y)
        network.record_work(RelationsCompleted())
        for x, y in self.edges:
            self._fail_if_empty(x, y)

    def __contains__(self, p: Pair) -> bool:
        x, a, y, b = p
        return (a, b) in self._allowed[x, y]

    def pairs(self, x: SolverVariable, y: SolverVariable) -> list[Pair]:
        return [(x, a, y, b) for a, b in self._allowed[x, y]]

    def all_pairs(self) -> list[Pair]:
        return [p for edge in self.edges for p in self.pairs(*edge)]

    def third_variables(self, x: SolverVariable, y: SolverVariable) -> list[SolverVariable]:
        return [z for z in self.variables if z is not x and z is not y]

    def supports(
        self, p: Pair, z: SolverVariable, among: Iterable[int] | None = None
    ) -> Iterator[int]:
        """The values of z that go with both ends of the pair."""
        x, a, y, b = p
        self.network.solver.pulse()
        return (c for c in among or z if pair(x, a, z, c) in self and pair(y, b, z, c) in self)

    def remove(self, p: Pair, z: SolverVariable) -> None:
        """Remove a pair that no value of z goes with."""
        x, a, y, b = p
        del self._allowed[x, y][a, b]
        self._record_partners(x, a, y)
        self.network.record_work(PairRemoved(*ends(p), z.index))
        if not self._allowed[x, y]:
            self.network.count_failing_revision()
        self._fail_if_empty(x, y)

    def revise(self, x: SolverVariable, y: SolverVariable, z: SolverVariable) -> bool:
        denied = [p for p in self.pairs(x, y) if next(self.supports(p, z), None) is None]
        for p in denied:
            self.remove(p, z)
        self.network.record_work(PathRevised(x.index, y.index, z.index, len(denied)))
        return bool(denied)

    def remove_unpaired_values(self) -> None:
        """The last step: a value that is in no pair with some variable goes."""
        for x, y in self.edges:
            for side, (one, other) in enumerate(((x, y), (y, x))):
                paired = {values[side] for values in self._allowed[x, y]}
                for value in [value for value in one if value not in paired]:
                    self.network.remove(NoPair(one.index, value, (other.index,)))

    def _fail_if_empty(self, x: SolverVariable, y: SolverVariable) -> None:
        if not self._allowed[x, y]:
            for a in x:
                self.network.remove(NoPair(x.index, a, (y.index,)))

    def _record_partners(self, x: SolverVariable, a: int, y: SolverVariable) -> None:
        allowed = self._allowed[x, y]
        row = Partners(x.index, a, y.index, tuple([b for b in y if (a, b) in allowed]))
        self.network.solver.record_row(row, self.network.row_key((x, a, y)))
