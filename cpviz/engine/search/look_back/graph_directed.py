"""Dechter's graph-based backjumping: a dead end suspects all of its past neighbours in the graph.

It is conflict-directed backjumping that never looks at which check failed.
"""

from functools import partial

from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.engine.search.look_back import conflict_directed

PSEUDO_CODE = """
explore() returns a set of suspects:
  if no variable is open: report; return all      @solution
  choose x; suspects = its past neighbours        @branch
  for each value v of x:                          @enter
    assign x = v                                  @decide
    {infer}
    if that fails: blame = x alone                @fail
    else: blame = explore()
    undo x = v; if x is not in blame: return it   @leave @backtrack
    add blame, without x, to suspects             @conflict set
  jump to the latest suspect; return them         @backjump @dead end
"""


def search(searcher: TreeSearcher, request: TreeRequest) -> bool:
    neighbours, objective = searcher.brancher.context.neighbours, searcher.run.model.objective
    # The bound is one more constraint. It can tighten at any time, and then fail any variable.
    bounded = [x.index for x in objective.expression.variables] if objective else []

    def past_neighbours(context: SearchContext, index: int) -> set[int]:
        near = {*bounded, *(i for _, scope in neighbours[index] for i in scope)}
        path = enumerate(context.path)
        return {depth for depth, frame in path if frame.decision.variable in near}

    def own_decision(context: SearchContext) -> set[int]:
        return {context.depth}

    explore = partial(conflict_directed.explore, suspects=past_neighbours, culprits=own_decision)
    searcher.search_tree(explore, request)
    return True
