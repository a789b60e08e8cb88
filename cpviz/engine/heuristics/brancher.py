"""Puts a variable order, a value order and a way of branching together."""

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from heapq import nsmallest
from math import inf
from typing import Any

from cpviz.engine.builder import TaskPair
from cpviz.engine.heuristics import custom
from cpviz.engine.heuristics.choice import ROOT, Choice, Decision
from cpviz.engine.heuristics.conflicts import RecentConflicts
from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.engine.heuristics.pairs import PairOrdering
from cpviz.engine.heuristics.postponing import Postponing
from cpviz.engine.heuristics.stages import Stage, stages
from cpviz.engine.heuristics.value_orders import Preference
from cpviz.engine.run_context import RunContext
from cpviz.engine.variable import SolverVariable
from cpviz.trace.codes import BY_DECISION
from cpviz.trace.records.notes import RecentConflict
from cpviz.trace.records.rows import Score, VariableScores

_SCORES_SHOWN = 6

# A method's own change to the order of a variable's values.
Reorder = Callable[[SolverVariable, Preference], Preference]


class Brancher:
    """Chooses the alternatives at each node. One serves all the trees of a run.

    `SearchContext.branch` calls `choose`, and each failure is given to `learn`. So what an order
    has learned outlasts a restart.
    """

    def __init__(self, run: RunContext) -> None:
        model, options, inference = run.model, run.options, run.inference
        self.context = HeuristicContext(run)
        self._variables = [run.solver.variables[x.index] for x in model.search_order]
        self._is_open = inference.is_open
        self._stages = stages(model, options)
        self._ends = [stage.end for stage in self._stages]
        self._custom = model.brancher if options.branching == "custom" else None
        self._conflicts = RecentConflicts(options.conflict_search)
        self._pairs = PairOrdering(self.context, inference.pairs)
        self.postponing = Postponing(self.context) if options.branching == "postpone" else None
        learns = any(s.order.learns or s.values.learns or s.has_random_ties for s in self._stages)
        self._uses_conflicts = options.conflict_search != "none"
        # Whether the same path always leads to the same choice.
        self.is_repeatable = not (learns or self._uses_conflicts or self._custom or inference.pairs)

    def first_open(self, start: int) -> int:
        """Where the open variables begin. Those before `start` are known to be closed."""
        variables, is_open = self._variables, self._is_open
        while start < len(variables) and not is_open(variables[start]):
            start += 1
        return start

    def choose(
        self, first_open: int, depth: int, on: int | None, reorder: Reorder | None
    ) -> Choice | None:
        """None when no variable is open. `on` names a variable to take in place of the order's."""
        if first_open == len(self._variables):
            return None
        if self._custom and (choice := custom.ask(self._custom, self.context)):
            return choice
        if self.postponing and (choice := self.postponing.choose()):
            return choice
        is_open = self._is_open
        if self._pairs.pairs:
            if undecided := self._pairs.undecided():
                is_open = partial(_is_open_among, undecided)
                places = range(first_open, len(self._variables))
                first_open = next(place for place in places if is_open(self._variables[place]))
            elif pair := self._next_pair():
                return self._pairs.divide(pair)
        stage = self._stages[bisect_right(self._ends, first_open)]
        x = (
            self._select(stage, first_open, depth, is_open)
            if on is None
            else self.context.variables[on]
        )
        preference = stage.values.prefer(self.context, x)
        return stage.branching.divide(x, reorder(x, preference) if reorder else preference)

    def most_choices_left(self) -> float:
        bounds = {stage.branching.most_choices for stage in self._stages}
        return sum(most(x) for x in self._variables if self._is_open(x) for most in bounds)

    def learn(self, failed: Decision, cause: int) -> None:
        if cause >= 0:
            self.context.weights[cause] += 1
        if self._pairs.pairs:
            self._pairs.learn(failed)
        if self._uses_conflicts and failed is not ROOT:
            self._conflicts.record(self.context.variables[failed.variable])

    def _next_pair(self) -> TaskPair | None:
        pairs = self._pairs.pairs
        recent = self._conflicts.latest(lambda x: x.index in pairs and pairs[x.index].is_open)
        return pairs[recent.index] if recent else self._pairs.tightest()

    def _select(
        self, stage: Stage, first_open: int, depth: int, is_open: Callable[[SolverVariable], bool]
    ) -> SolverVariable:
        if self._uses_conflicts and (x := self._conflicts.latest(is_open)):
            self.context.solver.record_note(RecentConflict(x.index), BY_DECISION)
            return x
        order = stage.order
        if order.score is None and not stage.has_random_ties:
            return self._variables[first_open]
        candidates = list(filter(is_open, self._variables[first_open : stage.end]))
        if stage.has_random_ties:
            self.context.random.shuffle(candidates)
        if order.score is None:
            return candidates[0]
        # Plain tuples with the fields of `Score`, since one is made for every open variable.
        scores: list[Any] = [(x.index, *order.score(self.context, x)) for x in candidates]
        key = _highest_first if order.highest_wins else _lowest_first
        best: list[Score] = nsmallest(_SCORES_SHOWN, scores, key=key)
        self.context.solver.record_row(VariableScores(tuple(best)), depth)
        index, _, _ = best[0]
        return self.context.variables[index]


def _is_open_among(indices: set[int], x: SolverVariable) -> bool:
    return x.index in indices and not x.is_fixed


def _lowest_first(score: Score) -> float:
    """A whole number stays one: as floats, two large bounds could tie."""
    _, numerator, denominator = score
    if denominator == 1:
        return numerator
    return numerator / denominator if denominator else inf


def _highest_first(score: Score) -> float:
    _, numerator, denominator = score
    if denominator == 1:
        return -numerator
    return -numerator / denominator if denominator else inf
