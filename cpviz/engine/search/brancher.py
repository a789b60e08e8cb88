"""Puts a variable order, a value order and a way of branching together."""

from __future__ import annotations

from heapq import nsmallest
from math import inf
from typing import TYPE_CHECKING

from cpviz.engine.builder import Pair
from cpviz.engine.heuristics import custom
from cpviz.engine.heuristics.branchings import BRANCHINGS
from cpviz.engine.heuristics.conflicts import RecentConflicts
from cpviz.engine.heuristics.knowledge import Knowledge
from cpviz.engine.heuristics.pairs import PairOrdering
from cpviz.engine.heuristics.postponing import Postponing
from cpviz.engine.heuristics.value_orders import VALUE_ORDERS
from cpviz.engine.heuristics.variable_orders import VARIABLE_ORDERS
from cpviz.engine.inference.base import Inference
from cpviz.engine.search.choice import ROOT, Choice, Decision
from cpviz.engine.search.solutions import Solutions
from cpviz.engine.variable import Variable
from cpviz.trace import rules, tables
from cpviz.trace.events import BY_DECISION

if TYPE_CHECKING:
    from cpviz.engine.options import Options

_SCORES_SHOWN = 6


class Brancher:
    def __init__(self, inference: Inference, solutions: Solutions, options: Options) -> None:
        model = inference.model
        self.known = Knowledge(inference, solutions, options.seed)
        self._variables = [inference.solver.variables[x.index] for x in model.search_order]
        self._hinted = len(model.search_first)
        self._is_open = inference.is_open
        self._order = VARIABLE_ORDERS[options.var_order]
        self._values = VALUE_ORDERS[options.val_order]
        self._branching = BRANCHINGS[options.branching]
        self._custom = model.brancher if options.branching == "custom" else None
        self._draws_lots = "random" in (options.ties, options.var_order)
        self._conflicts = RecentConflicts(options.conflict_search)
        self._pairs = PairOrdering(self.known, inference.pairs)
        self.postponing = Postponing(self.known) if options.branching == "postpone" else None
        learns = self._order.learns or self._values.learns or options.conflict_search != "none"
        # Whether the same path always leads to the same choice.
        self.is_repeatable = not (learns or self._draws_lots or self._custom or inference.pairs)

    def first_open(self, start: int) -> int:
        """Where the open variables begin. Those before `start` are known to be closed."""
        variables, is_open = self._variables, self._is_open
        while start < len(variables) and not is_open(variables[start]):
            start += 1
        return start

    def choose(self, first_open: int, depth: int, on: int | None = None) -> Choice | None:
        """None when no variable is open."""
        if first_open == len(self._variables):
            return None
        if self._custom and (choice := custom.ask(self._custom, self.known)):
            return choice
        if self.postponing and (choice := self.postponing.choose()):
            return choice
        if pair := self._next_pair():
            return self._pairs.divide(pair)
        x = self._select(first_open, depth) if on is None else self.known.variables[on]
        return self._branching.divide(x, self._values.prefer(self.known, x))

    def most_choices_left(self) -> float:
        return sum(map(self._branching.most_choices, filter(self._is_open, self._variables)))

    def learn(self, failed: Decision, cause: int) -> None:
        if cause >= 0:
            self.known.weights[cause] += 1
        self._pairs.learn(failed)
        if failed is not ROOT:
            self._conflicts.record(self.known.variables[failed.variable])

    def _next_pair(self) -> Pair | None:
        pairs = self._pairs.pairs
        if not pairs:
            return None
        recent = self._conflicts.latest(lambda x: x.index in pairs and not x.is_fixed)
        return pairs[recent.index] if recent else self._pairs.tightest()

    def _select(self, first_open: int, depth: int) -> Variable:
        if x := self._conflicts.latest(self._is_open):
            self.known.solver.note(rules.RECENT_CONFLICT, BY_DECISION, [x.index])
            return x
        if self._order.score is None and not self._draws_lots:
            return self._variables[first_open]
        # The variables that the model's hint names all come before the rest.
        end = self._hinted if first_open < self._hinted else None
        candidates = list(filter(self._is_open, self._variables[first_open:end]))
        if self._draws_lots:
            self.known.random.shuffle(candidates)
        if self._order.score is None:
            return candidates[0]
        sign = -1 if self._order.highest_wins else 1
        scored = [(x, *self._order.score(self.known, x)) for x in candidates]
        best = nsmallest(_SCORES_SHOWN, scored, key=lambda s: sign * s[1] / s[2] if s[2] else inf)
        shown = [number for x, over, under in best for number in (x.index, over, under)]
        self.known.solver.data(tables.SCORES, depth, shown)
        return best[0][0]
