"""Puts a variable order, a value order and a way of branching together."""

from __future__ import annotations

from typing import TYPE_CHECKING

from cpviz.engine.inference.base import Inference
from cpviz.engine.search.choice import BRANCHINGS, Choice
from cpviz.engine.search.conflicts import RecentConflicts
from cpviz.engine.search.orders import VALUE_ORDERS, VARIABLE_ORDERS
from cpviz.engine.variable import Variable

if TYPE_CHECKING:
    from cpviz.engine.options import Options


class Brancher:
    def __init__(self, inference: Inference, options: Options) -> None:
        model = inference.model
        self._variables = [inference.solver.variables[x.index] for x in model.search_order]
        self._hinted = len(model.search_first)
        self._is_open = inference.is_open
        self._score = VARIABLE_ORDERS[options.var_order].score
        self._prefer = VALUE_ORDERS[options.val_order].prefer
        self._divide = BRANCHINGS[options.branching].divide
        self.conflicts = RecentConflicts(options.conflict_search)
        # Whether the same domains always give the same choice.
        self.is_repeatable = options.conflict_search == "none"

    def first_open(self, start: int) -> int:
        """Where the open variables begin. Those before `start` are known to be closed."""
        variables, is_open = self._variables, self._is_open
        while start < len(variables) and not is_open(variables[start]):
            start += 1
        return start

    def choose(self, first_open: int) -> Choice | None:
        """None when no variable is open."""
        if first_open == len(self._variables):
            return None
        x = self.conflicts.latest(self._is_open) or self._best(first_open)
        return self._divide(x, self._prefer(x))

    def _best(self, first_open: int) -> Variable:
        if self._score is None:
            return self._variables[first_open]
        # The variables that the model's hint names all come before the rest.
        end = self._hinted if first_open < self._hinted else None
        return min(filter(self._is_open, self._variables[first_open:end]), key=self._score)
