"""Which decisions have shaped each domain. Backjumping needs this once values get filtered."""

from collections import defaultdict
from collections.abc import Iterable

from cpviz.engine.propagator import BasePropagator
from cpviz.engine.solver import Solver


class Blame:
    """A removal is blamed on all the decisions that have shaped the propagator's variables."""

    def __init__(self, solver: Solver) -> None:
        self._variables = solver.variables
        self._depths: list[frozenset[int]] = [frozenset()] * len(solver.variables)
        # For each depth: the variables whose sets have changed there, each with its earlier set.
        self._undo: dict[int, list[tuple[int, frozenset[int]]]] = defaultdict(list)
        self._depth = 0
        self._sizes: list[int] = []
        # The variables whose domains bring about a failure, should the current step fail.
        self.scope: Iterable[int] = ()

    def of(self, variables: Iterable[int]) -> set[int]:
        return {depth for index in variables for depth in self._depths[index]}

    def decide(self, index: int, depth: int) -> None:
        self._depth = depth
        self._set(index, frozenset([depth]))

    def retract(self, depth: int) -> None:
        self._depth = max(0, depth - 1)
        for index, old in reversed(self._undo.pop(depth, ())):
            self._depths[index] = old

    def before_call(self, propagator: BasePropagator) -> None:
        self.scope = propagator.scope
        self._sizes = [self._variables[index].size for index in propagator.scope]

    def after_pruning(self, propagator: BasePropagator) -> None:
        depths = frozenset(self.of(propagator.scope))
        for index, size in zip(propagator.scope, self._sizes, strict=True):
            if self._variables[index].size < size:
                self._set(index, depths)

    def _set(self, index: int, depths: frozenset[int]) -> None:
        self._undo[self._depth].append((index, self._depths[index]))
        self._depths[index] = depths
