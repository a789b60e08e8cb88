"""The solver's variables. Every change to a domain goes through here, and so gets recorded."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Protocol

from cpviz.engine.signals import Failure
from cpviz.engine.state.manager import Cell
from cpviz.engine.state.sparse_set import SparseSet
from cpviz.engine.state.wide_set import WideSet
from cpviz.model.domain import Domain
from cpviz.trace import events as ev
from cpviz.trace import tables

if TYPE_CHECKING:
    from cpviz.engine.propagator import Propagator
    from cpviz.engine.solver import Solver

MAX_SPARSE_SPAN = 64
_LARGEST_RECORDED = 2**63 - 1


class IntVar(Protocol):
    """What a propagator works with: a variable, or a view of one.

    A change that would leave no value raises `Failure`.
    """

    @property
    def index(self) -> int:
        """Which variable of the trace lies behind this."""

    @property
    def min(self) -> int: ...
    @property
    def max(self) -> int: ...
    @property
    def size(self) -> int: ...
    @property
    def is_fixed(self) -> bool: ...
    def __contains__(self, value: int) -> bool: ...
    def __iter__(self) -> Iterator[int]:
        """The values as they are now. It is safe to remove some on the way."""

    def remove(self, value: int) -> None: ...
    def fix(self, value: int) -> None: ...
    def remove_below(self, value: int) -> None: ...
    def remove_above(self, value: int) -> None: ...
    def when_fixed(self, propagator: Propagator) -> None: ...
    def when_bounds_change(self, propagator: Propagator) -> None: ...
    def when_domain_changes(self, propagator: Propagator) -> None: ...


class Variable(Cell):
    __slots__ = (
        "_on_bounds",
        "_on_domain",
        "_on_fix",
        "_solver",
        "index",
        "is_fixed",
        "max",
        "min",
        "size",
        "values",
    )

    def __init__(self, solver: Solver, index: int, domain: Domain) -> None:
        super().__init__(solver.state, ev.DOMAIN_CELL, index)
        self._solver = solver
        self.index = index
        is_narrow = domain.max - domain.min < MAX_SPARSE_SPAN
        self.values = SparseSet(domain) if is_narrow else WideSet(domain)
        # Copied out of `values`, because propagators read them all the time.
        self.size, self.min, self.max = domain.size, domain.min, domain.max
        self.is_fixed = self.size == 1
        self._on_fix: list[Propagator] = []
        self._on_bounds: list[Propagator] = []
        self._on_domain: list[Propagator] = []

    def __contains__(self, value: int) -> bool:
        return value in self.values

    def __iter__(self) -> Iterator[int]:
        return iter(self.values.ascending())

    def remove(self, value: int) -> None:
        if value in self.values:
            self._keep_old_state()
            self.values.remove(value)
            self._changed(ev.REMOVE, value)

    def fix(self, value: int) -> None:
        if not self.is_fixed or value != self.min:
            self._keep_old_state()
            self.values.keep_only(value)
            self._changed(ev.FIX, value)

    def remove_below(self, value: int) -> None:
        if value > self.min:
            self._keep_old_state()
            self.values.keep_between(value, self.max)
            self._changed(ev.RAISE_MIN, value)

    def remove_above(self, value: int) -> None:
        if value < self.max:
            self._keep_old_state()
            self.values.keep_between(self.min, value)
            self._changed(ev.LOWER_MAX, value)

    def when_fixed(self, propagator: Propagator) -> None:
        self._subscribe(self._on_fix, propagator)

    def when_bounds_change(self, propagator: Propagator) -> None:
        self._subscribe(self._on_bounds, propagator)

    def when_domain_changes(self, propagator: Propagator) -> None:
        self._subscribe(self._on_domain, propagator)

    def watch(self, propagator: Propagator) -> None:
        """As `when_fixed`, for a propagator that moves on from one variable to another."""
        self._on_fix.append(propagator)

    def stop_watching(self, propagator: Propagator) -> None:
        self._on_fix.remove(propagator)

    def snapshot(self) -> tuple[Any, ...]:
        return self.values.snapshot()

    def reinstate(self, snapshot: tuple[Any, ...]) -> None:
        self.values.reinstate(snapshot)
        self.size, self.min, self.max = snapshot[:3]
        self.is_fixed = self.size == 1

    def _subscribe(self, watchers: list[Propagator], propagator: Propagator) -> None:
        watchers.append(propagator)
        propagator.scope.append(self.index)

    def _keep_old_state(self) -> None:
        if self.stamp != self.state.stamp:
            self.state.before_change(self)

    def _changed(self, kind: int, value: int) -> None:
        solver, values = self._solver, self.values
        self.size = values.size
        if not self.size:
            value = max(-_LARGEST_RECORDED, min(value, _LARGEST_RECORDED))
            solver.emit((kind, self.index, value, solver.cause))
            raise Failure(self.index)
        solver.emit((kind, self.index, value, solver.cause))
        solver.has_pruned = True
        if self._on_domain:
            solver.schedule(self._on_domain)
        if values.min != self.min or values.max != self.max:
            self.min, self.max = values.min, values.max
            if self._on_bounds:
                solver.schedule(self._on_bounds)
            if self.size == 1:
                self.is_fixed = True
                solver.schedule(self._on_fix)


class ShownVariable(Variable):
    """Also records the order of its sparse set, which no other event tells."""

    __slots__ = ()

    def _changed(self, kind: int, value: int) -> None:
        if isinstance(self.values, SparseSet):
            self._solver.data(tables.SPARSE_SET, self.index, self.values.values)
        super()._changed(kind, value)
