"""The solver's variables. Every change to a domain goes through here, and so gets recorded."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Protocol

from cpviz.engine.signals import Failure
from cpviz.engine.state.manager import Cell
from cpviz.model.domain import Domain
from cpviz.trace import codes

if TYPE_CHECKING:
    from cpviz.engine.propagator import BasePropagator
    from cpviz.engine.solver import Solver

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
    def when_fixed(self, propagator: BasePropagator) -> None: ...
    def when_bounds_change(self, propagator: BasePropagator) -> None: ...
    def when_domain_changes(self, propagator: BasePropagator) -> None: ...


class SolverVariable(Cell):
    """The current domain of one variable, and the propagators that wait for it to change.

    The `Builder` makes one for each variable of the model, under the same index, and then one for
    each helper variable. `min`, `max`, `size` and `is_fixed` are always up to date; only the
    variable itself writes them. The subclasses in `domains` hold the values.

    `remove`, `fix`, `remove_below` and `remove_above` do nothing if no value would go. Otherwise
    they take three steps: let the state manager keep the old domain, change the domain, and call
    `_changed`. That records the event, and then either raises `Failure`, if no value is left, or
    schedules the propagators that have subscribed to such a change. After a failure, the domain
    means nothing until the state is restored.
    """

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
    )

    def __init__(self, solver: Solver, index: int, domain: Domain) -> None:
        super().__init__(solver.state, codes.DOMAIN_CELL, index)
        self._solver = solver
        self.index = index
        self.size, self.min, self.max = domain.size, domain.min, domain.max
        self.is_fixed = self.size == 1
        self._on_fix: list[BasePropagator] = []
        self._on_bounds: list[BasePropagator] = []
        self._on_domain: list[BasePropagator] = []

    def __contains__(self, value: int) -> bool:
        raise NotImplementedError

    def __iter__(self) -> Iterator[int]:
        return iter(self.ascending())

    def ascending(self) -> list[int] | Domain:
        raise NotImplementedError

    def remove(self, value: int) -> None:
        raise NotImplementedError

    def fix(self, value: int) -> None:
        if not self.is_fixed or value != self.min:
            self._narrow(codes.FIX, value, value, value)

    def remove_below(self, value: int) -> None:
        if value > self.min:
            self._narrow(codes.RAISE_MIN, value, value, self.max)

    def remove_above(self, value: int) -> None:
        if value < self.max:
            self._narrow(codes.LOWER_MAX, value, self.min, value)

    def when_fixed(self, propagator: BasePropagator) -> None:
        self._subscribe(self._on_fix, propagator)

    def when_bounds_change(self, propagator: BasePropagator) -> None:
        self._subscribe(self._on_bounds, propagator)

    def when_domain_changes(self, propagator: BasePropagator) -> None:
        self._subscribe(self._on_domain, propagator)

    def watch(self, propagator: BasePropagator) -> None:
        """As `when_fixed`, for a propagator that moves on from one variable to another."""
        self._on_fix.append(propagator)

    def stop_watching(self, propagator: BasePropagator) -> None:
        self._on_fix.remove(propagator)

    def _subscribe(self, watchers: list[BasePropagator], propagator: BasePropagator) -> None:
        watchers.append(propagator)
        propagator.scope.append(self.index)

    def _narrow(self, kind: int, value: int, low: int, high: int) -> None:
        """Remove the values outside `low..high`. The caller has checked that at least one goes."""
        raise NotImplementedError

    def _changed(self, kind: int, value: int, is_at_a_bound: bool) -> None:
        """Record the change as an event of this `kind`. Then fail, or wake the propagators."""
        solver = self._solver
        if not self.size:
            value = max(-_LARGEST_RECORDED, min(value, _LARGEST_RECORDED))
            solver.emit((kind, self.index, value, solver.cause))
            raise Failure(self.index)
        solver.emit((kind, self.index, value, solver.cause))
        solver.has_pruned = True
        if self._on_domain:
            solver.schedule(self._on_domain)
        if is_at_a_bound:
            if self._on_bounds:
                solver.schedule(self._on_bounds)
            if self.size == 1:
                self.is_fixed = True
                solver.schedule(self._on_fix)
