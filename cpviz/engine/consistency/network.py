"""What the consistency algorithms work on. It does their counting and recording."""

from __future__ import annotations

from collections import deque
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.analysis import network
from cpviz.model.model import Model
from cpviz.trace import codes, rules, tables

T = TypeVar("T", bound=Hashable)


class Arc(NamedTuple):
    """Revising it looks for a support in `y` for each value of `x`."""

    number: int
    x: SolverVariable
    y: SolverVariable


class Network:
    def __init__(self, solver: Solver, model: Model, together: bool) -> None:
        self.solver, self.model = solver, model
        self.variables = [solver.variables[x.index] for x in model.search_order]
        self._links = network.links(model, together)
        ends = ((solver.variables[link.x], solver.variables[link.y]) for link in self._links)
        self.arcs = [
            Arc(n, *pair) for n, pair in enumerate(p for x, y in ends for p in ((x, y), (y, x)))
        ]
        self.into: dict[SolverVariable, list[Arc]] = {x: [] for x in self.variables}
        for arc in self.arcs:
            self.into[arc.y].append(arc)
        self._between = {(arc.x, arc.y): arc for arc in self.arcs}
        self._keys: dict[Hashable, int] = {}
        self._known: dict[tuple[int, int, int], bool] = {}
        # Each variable, value and cause, so that a later root need not work it out again.
        self.removed: list[tuple[SolverVariable, int, int]] = []

    def reverse(self, arc: Arc) -> Arc:
        return self.arcs[arc.number ^ 1]

    def neighbours(self, y: SolverVariable) -> list[SolverVariable]:
        return list(dict.fromkeys(arc.x for arc in self.into[y]))

    def check(self, arc: Arc, a: int, b: int) -> bool:
        """Whether x = a and y = b go together. Each constraint that is tested counts."""
        values = {arc.x.index: a, arc.y.index: b}
        return all(self.solver.check(*part, values) for part in self._links[arc.number // 2].parts)

    def allows(self, x: SolverVariable, a: int, y: SolverVariable, b: int) -> bool:
        """For a network taken together: any two variables, and no pair of values checked twice."""
        if (arc := self._between.get((x, y))) is None:
            return True
        key = (arc.number, a, b) if arc.number % 2 == 0 else (arc.number - 1, b, a)
        if key not in self._known:
            self._known[key] = self.check(arc, a, b)
        return self._known[key]

    def first_support(self, arc: Arc, a: int, among: Iterable[int] | None = None) -> int | None:
        return next((b for b in (arc.y if among is None else among) if self.check(arc, a, b)), None)

    def remove_unsupported(self, arc: Arc, a: int) -> None:
        causes = {part.cause for part in self._links[arc.number // 2].parts}
        cause = causes.pop() if len(causes) == 1 else codes.BY_CONSISTENCY
        self.remove(arc.x, a, rules.NO_SUPPORT, [arc.y], cause)

    def remove(
        self,
        x: SolverVariable,
        a: int,
        rule: str,
        blamed: Iterable[SolverVariable],
        cause: int = codes.BY_CONSISTENCY,
    ) -> None:
        self.solver.cause = cause
        self.solver.note(rule, cause, [x.index, a, *(y.index for y in blamed)])
        self.removed.append((x, a, cause))
        if x.size == 1 and rule in (rules.NO_SUPPORT, rules.FAILED_PROBE):
            self.count_failing_revision()
        x.remove(a)

    def step(self, rule: str, *arguments: int) -> None:
        """One unit of the algorithm's work is done."""
        self.solver.stats.propagations += rule in rules.REVISIONS
        self.solver.step(rule, arguments)

    def count_failing_revision(self) -> None:
        """It never gets to its `step`."""
        self.solver.stats.propagations += 1

    def revised(self, arc: Arc, rule: str = rules.REVISED) -> None:
        self.step(rule, arc.x.index, arc.y.index, arc.number)

    def show(self, table: str, arc: Arc, a: int, number: int) -> None:
        """What the algorithm keeps for a value on an arc: a counter, or its support."""
        self.solver.data(table, self.key((arc.number, a)), [arc.x.index, a, arc.y.index, number])

    def key(self, item: Hashable) -> int:
        return self._keys.setdefault(item, len(self._keys))

    def probed(
        self,
        x: SolverVariable,
        a: int,
        found: Iterable[tuple[SolverVariable, int]] | None,
        blamed: Sequence[SolverVariable] = (),
    ) -> bool:
        """Shows a probe of x = a, and removes the value if nothing was `found` to go with it."""
        row = [number for y, b in found or () for number in (y.index, b)]
        self.solver.data(tables.PROBE, 0, [x.index, a, *row])
        if found is None:
            self.remove(x, a, rules.FAILED_PROBE, blamed)
        self.step(rules.PROBED, x.index, a, found is not None, *(y.index for y in blamed))
        return found is not None


class Agenda(Generic[T]):
    """A queue that holds nothing twice. Each item comes with the numbers that show it."""

    def __init__(self, net: Network, kind: int) -> None:
        self._net, self._kind = net, kind
        self._items: deque[T] = deque()
        self._waiting: set[T] = set()

    def add(self, item: T, *shown: int) -> None:
        if item not in self._waiting:
            self._waiting.add(item)
            self._items.append(item)
            self._net.solver.data(
                tables.QUEUE, self._net.key((id(self), item)), [self._kind, *shown]
            )

    def __bool__(self) -> bool:
        return bool(self._items)

    def __iter__(self) -> Iterator[T]:
        """Takes the items out, also those that are added on the way."""
        while self._items:
            self._waiting.remove(item := self._items.popleft())
            self._net.solver.data(tables.QUEUE, self._net.key((id(self), item)), [])
            yield item


class Arcs(Agenda[Arc]):
    def __init__(self, net: Network, arcs: Iterable[Arc] = ()) -> None:
        super().__init__(net, tables.AN_ARC)
        self.extend(arcs)

    def extend(self, arcs: Iterable[Arc]) -> None:
        for arc in arcs:
            self.add(arc, arc.x.index, arc.y.index, arc.number)


class Losses(Agenda[tuple[SolverVariable, int]]):
    """Removed values whose loss has yet to be passed on."""

    def __init__(self, net: Network) -> None:
        super().__init__(net, tables.A_VALUE)

    def remove(self, arc: Arc, a: int) -> None:
        self._net.remove_unsupported(arc, a)
        self.add((arc.x, a), arc.x.index, a)
