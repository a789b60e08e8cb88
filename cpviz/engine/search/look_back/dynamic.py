"""Ginsberg's dynamic backtracking: take back the culprit alone, and keep what came after it."""

from cpviz.engine.heuristics.choice import Choice
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.search.look_back.conflict_sets import (
    conflict_of_failure,
    record_backjump,
    variables_at,
)
from cpviz.trace.records.rows import Elimination

PSEUDO_CODE = """
repeat:
  if no variable is open: report; blame them all  @solution
  choose x: the last culprit, if it is open       @branch
  for each value v that has no explanation:       @enter @skip
    assign x = v                                  @decide
    {infer}
    if that fails:                                @fail
      explain x ≠ v by the check's variables      @explanations
    else: go on to the next variable
  at a dead end, join the explanations of x       @backjump
  unassign the latest variable y in them          @leave
  forget every explanation that mentions y        @forget
  keep all assignments made after y               @keep
"""


class Explanations:
    """For each eliminated value, the assigned variables that rule it out."""

    def __init__(self, context: SearchContext) -> None:
        self._solver = context.solver
        self.of: dict[tuple[int, int], set[int]] = {}
        self._keys: dict[tuple[int, int], int] = {}

    def add(self, variable: int, value: int, reasons: set[int]) -> None:
        self.of[variable, value] = reasons
        key = self._keys.setdefault((variable, value), len(self._keys))
        self._solver.record_row(Elimination(variable, value, tuple(sorted(reasons))), key)

    def forget(self, variable: int) -> None:
        for choice in [choice for choice, reasons in self.of.items() if variable in reasons]:
            del self.of[choice]
            self._solver.delete_row(Elimination, self._keys[choice])

    def joined(self, variable: int) -> set[int]:
        return {y for (x, _), reasons in self.of.items() if x == variable for y in reasons}


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    searcher.search_tree(_explore, request)
    return True


def _explore(context: SearchContext) -> Recursive[None]:
    # The method is a loop, not a recursion, so there is nothing to yield.
    yield from ()
    explanations, culprit = Explanations(context), None
    while True:
        choice = context.branch(on=culprit)
        if choice and _assign(context, choice, explanations):
            culprit = None
            continue
        depths = {
            frame.decision.variable: depth for depth, frame in enumerate(context.path) if depth
        }
        reasons = explanations.joined(choice.variable) if choice else set(depths)
        conflict = {depths[variable] for variable in reasons}
        if choice:
            record_backjump(context, conflict, skips=False)
        if not conflict:
            return
        taken_back, *kept = (frame.decision for frame in context.path[max(conflict) :])
        culprit = taken_back.variable
        context.unwind(max(conflict) - 1)
        explanations.forget(culprit)
        explanations.add(culprit, taken_back.value, reasons - {culprit})
        for decision in kept:
            context.keep(decision)


def _assign(context: SearchContext, choice: Choice, explanations: Explanations) -> bool:
    """Goes down to the first value that is neither eliminated nor fails."""
    for decision in choice:
        if (decision.variable, decision.value) in explanations.of:
            context.skip("an explanation eliminates it", decision.rank)
            continue
        if context.enter(decision):
            return True
        reasons = set(variables_at(context, conflict_of_failure(context))) - {decision.variable}
        explanations.add(decision.variable, decision.value, reasons)
        context.leave()
    return False
