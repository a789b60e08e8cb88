"""Puts a variable order, a value order and a way of branching together."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from heapq import nsmallest
from math import inf
from typing import TYPE_CHECKING

from cpviz.engine.builder import TaskPair
from cpviz.engine.heuristics import custom
from cpviz.engine.heuristics.choice import ROOT, Choice, Decision
from cpviz.engine.heuristics.conflicts import RecentConflicts
from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.engine.heuristics.pairs import PairOrdering
from cpviz.engine.heuristics.postponing import Postponing
from cpviz.engine.heuristics.stages import Stage, stages
from cpviz.engine.heuristics.value_orders import Preference
from cpviz.engine.inference.base import Inference
from cpviz.engine.solutions import Solutions
from cpviz.engine.variable import SolverVariable
from cpviz.trace import rules, tables
from cpviz.trace.codes import BY_DECISION

if TYPE_CHECKING:
    from cpviz.engine.options import Options

_SCORES_SHOWN = 6


class Brancher:
    def __init__(self, inference: Inference, solutions: Solutions, options: Options) -> None:
        model = inference.model
        self.known = HeuristicContext(inference, solutions, options.seed)
        self._variables = [inference.solver.variables[x.index] for x in model.search_order]
        self._is_open = inference.is_open
        self._stages = stages(model, options)
        self._ends = [stage.end for stage in self._stages]
        self._custom = model.brancher if options.branching == "custom" else None
        self._conflicts = RecentConflicts(options.conflict_search)
        self._pairs = PairOrdering(self.known, inference.pairs)
        self.postponing = Postponing(self.known) if options.branching == "postpone" else None
        # A method's own change to the order of the values.
        self.reorder: Callable[[SolverVariable, Preference], Preference] | None = None
        learns = any(s.order.learns or s.values.learns or s.draws_lots for s in self._stages)
        self._remembers = options.conflict_search != "none"
        # Whether the same path always leads to the same choice.
        self.is_repeatable = not (learns or self._remembers or self._custom or inference.pairs)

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
        if self._pairs.pairs and (pair := self._next_pair()):
            return self._pairs.divide(pair)
        stage = self._stages[bisect_right(self._ends, first_open)]
        x = self._select(stage, first_open, depth) if on is None else self.known.variables[on]
        preference = stage.values.prefer(self.known, x)
        return stage.branching.divide(
            x, self.reorder(x, preference) if self.reorder else preference
        )

    def most_choices_left(self) -> float:
        bounds = {stage.branching.most_choices for stage in self._stages}
        return sum(most(x) for x in self._variables if self._is_open(x) for most in bounds)

    def learn(self, failed: Decision, cause: int) -> None:
        if cause >= 0:
            self.known.weights[cause] += 1
        if self._pairs.pairs:
            self._pairs.learn(failed)
        if self._remembers and failed is not ROOT:
            self._conflicts.record(self.known.variables[failed.variable])

    def _next_pair(self) -> TaskPair | None:
        pairs = self._pairs.pairs
        recent = self._conflicts.latest(lambda x: x.index in pairs and not x.is_fixed)
        return pairs[recent.index] if recent else self._pairs.tightest()

    def _select(self, stage: Stage, first_open: int, depth: int) -> SolverVariable:
        if self._remembers and (x := self._conflicts.latest(self._is_open)):
            self.known.solver.note(rules.RECENT_CONFLICT, BY_DECISION, [x.index])
            return x
        order = stage.order
        if order.score is None and not stage.draws_lots:
            return self._variables[first_open]
        candidates = list(filter(self._is_open, self._variables[first_open : stage.end]))
        if stage.draws_lots:
            self.known.random.shuffle(candidates)
        if order.score is None:
            return candidates[0]
        sign = -1 if order.highest_wins else 1
        scored = [(x, *order.score(self.known, x)) for x in candidates]
        best = nsmallest(_SCORES_SHOWN, scored, key=lambda s: _ratio(sign * s[1], s[2]))
        shown = [number for x, over, under in best for number in (x.index, over, under)]
        self.known.solver.data(tables.SCORES, depth, shown)
        return best[0][0]


def _ratio(over: int, under: int) -> float:
    """A whole number stays one: as floats, two large bounds could tie."""
    if under == 1:
        return over
    return over / under if under else inf
