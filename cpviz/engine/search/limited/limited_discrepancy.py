"""Harvey and Ginsberg's limited discrepancy search: at most k discrepancies, early ones first."""

from functools import partial

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.recursion import Recursive
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.search.limited.discrepancies import discrepancies, limits
from cpviz.trace.records.rows import DiscrepanciesLeft

PSEUDO_CODE = """
for k = 0, 1, 2, ... until nothing is cut off:    @iteration
  probe(k)
probe(k):                                         @discrepancies
  if no variable is open: report a solution       @solution
  choose a variable x                             @branch
  if k = 0: cut off all but the first choice      @cutoff
  for each alternative, the first choice last:    @enter
    save the state; apply the alternative         @decide
    {infer}
    if that fails: go no deeper                   @fail
    else: probe(k if first choice, else k - 1)
    backtrack: restore the state                  @leave @backtrack
  {dead end}
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    for budget in limits(searcher.run.options):
        with searcher.iteration(f"at most {discrepancies(budget)}"):
            result = searcher.search_tree(partial(_probe, budget=budget), request)
        if not result.has_cut_off:
            break
    return True


def _probe(context: SearchContext, budget: int) -> Recursive[None]:
    context.solver.record_row(DiscrepanciesLeft(budget), context.depth)
    choice = context.branch()
    if choice is None:
        return
    if budget == 0:
        context.cut_off("no discrepancy is left", first=1)
    else:
        for decision in choice.discrepancies():
            if context.enter(decision):
                yield _probe(context, budget - 1)
            context.leave()
    if context.enter(choice[0]):
        yield _probe(context, budget)
    context.leave()
