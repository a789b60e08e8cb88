"""Korf's improved limited discrepancy search: exactly k discrepancies, the heuristic first."""

from functools import partial

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.search.limited.discrepancies import (
    NEEDS_A_DISCREPANCY,
    discrepancies,
    finish_proof,
    limits,
)
from cpviz.trace.records.rows import DiscrepanciesLeft

PSEUDO_CODE = """
for k = 0, 1, 2, ... until nothing is cut off:    @iteration
  probe(k)
probe(k):                                         @discrepancies
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  if at most k choices remain: skip the first     @skip
  if k = 0: cut off all but the first             @cutoff
  for each alternative that is left:              @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: probe(k if first choice, else k - 1)
    backtrack: restore the state                  @leave @backtrack
  {dead end}
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    bound = searcher.run.solutions.bound
    for budget in limits(searcher.run.options):
        with searcher.iteration(f"exactly {discrepancies(budget)}"):
            result = searcher.search_tree(partial(_probe, budget=budget), request)
        if not result.has_cut_off:
            break
    if result.has_skipped:
        finish_proof(searcher, request, bound)
    return True


def _probe(context: SearchContext, budget: int) -> Recursive[None]:
    context.solver.record_row(DiscrepanciesLeft(budget), context.depth)
    choice = context.branch()
    if choice is None:
        return
    decisions = iter(choice)
    if budget == 0:
        context.cut_off("no discrepancy is left", first=1)
        decisions = iter([choice[0]])
    elif choice.size > 1 and context.brancher.most_choices_left() <= budget:
        # Following the heuristic here would leave too few choices to spend the budget on.
        context.skip(NEEDS_A_DISCREPANCY, rank=0)
        decisions = choice.discrepancies()
    for decision in decisions:
        if context.enter(decision):
            yield _probe(context, budget if decision.rank == 0 else budget - 1)
        context.leave()
