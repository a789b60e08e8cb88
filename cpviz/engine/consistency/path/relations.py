"""For path consistency: the pairs of values that are allowed, between every two variables."""

from collections.abc import Iterable, Iterator
from itertools import combinations

from cpviz.engine.consistency.network import Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace import rules, tables

# x = a with y = b, where x has the lower index.
Pair = tuple[SolverVariable, int, SolverVariable, int]


def pair(x: SolverVariable, a: int, y: SolverVariable, b: int) -> Pair:
    return (x, a, y, b) if x.index < y.index else (y, b, x, a)


def shown(p: Pair) -> tuple[int, int, int, int]:
    return p[0].index, p[1], p[2].index, p[3]


class Relations:
    def __init__(self, net: Network) -> None:
        self.net = net
        self.variables = sorted(net.variables, key=lambda x: x.index)
        self.edges = list(combinations(self.variables, 2))
        self._allowed: dict[tuple[SolverVariable, SolverVariable], dict[tuple[int, int], None]] = {}
        for x, y in self.edges:
            self._allowed[x, y] = {(a, b): None for a in x for b in y if net.allows(x, a, y, b)}
            for a in x:
                self._show(x, a, y)
        net.step(rules.COMPLETED)
        for x, y in self.edges:
            self._fail_if_empty(x, y)

    def __contains__(self, p: Pair) -> bool:
        return (p[1], p[3]) in self._allowed[p[0], p[2]]

    def pairs(self, x: SolverVariable, y: SolverVariable) -> list[Pair]:
        return [(x, a, y, b) for a, b in self._allowed[x, y]]

    def all_pairs(self) -> list[Pair]:
        return [p for edge in self.edges for p in self.pairs(*edge)]

    def thirds(self, x: SolverVariable, y: SolverVariable) -> list[SolverVariable]:
        return [z for z in self.variables if z is not x and z is not y]

    def supports(
        self, p: Pair, z: SolverVariable, among: Iterable[int] | None = None
    ) -> Iterator[int]:
        """The values of z that go with both ends of the pair."""
        x, a, y, b = p
        self.net.solver.pulse()
        return (c for c in among or z if pair(x, a, z, c) in self and pair(y, b, z, c) in self)

    def remove(self, p: Pair, z: SolverVariable) -> None:
        """z has no value for it."""
        x, a, y, b = p
        del self._allowed[x, y][a, b]
        self._show(x, a, y)
        self.net.step(rules.PAIR_REMOVED, *shown(p), z.index)
        if not self._allowed[x, y]:
            self.net.count_failing_revision()
        self._fail_if_empty(x, y)

    def revise(self, x: SolverVariable, y: SolverVariable, z: SolverVariable) -> bool:
        denied = [p for p in self.pairs(x, y) if next(self.supports(p, z), None) is None]
        for p in denied:
            self.remove(p, z)
        self.net.step(rules.PATH_REVISED, x.index, y.index, z.index, len(denied))
        return bool(denied)

    def remove_lonely_values(self) -> None:
        """The last step: a value that is in no pair with some variable goes."""
        for x, y in self.edges:
            for side, (one, other) in enumerate(((x, y), (y, x))):
                paired = {values[side] for values in self._allowed[x, y]}
                for value in [value for value in one if value not in paired]:
                    self.net.remove(one, value, rules.NO_PAIR, [other])

    def _fail_if_empty(self, x: SolverVariable, y: SolverVariable) -> None:
        for a in x if not self._allowed[x, y] else ():
            self.net.remove(x, a, rules.NO_PAIR, [y])

    def _show(self, x: SolverVariable, a: int, y: SolverVariable) -> None:
        row = [x.index, a, y.index, *(b for b in y if (a, b) in self._allowed[x, y])]
        self.net.solver.data(tables.RELATIONS, self.net.key((x, a, y)), row)
