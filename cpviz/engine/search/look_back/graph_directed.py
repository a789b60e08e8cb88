"""Dechter's graph-based backjumping: a dead end suspects all of its past neighbours in the graph.

It is conflict-directed backjumping that never looks at which check failed.
"""

from cpviz.engine.search.core.context import SearchContext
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
    undo x = v; if x is not in blame: return it   @leave
    add blame, without x, to suspects             @conflict set
  jump to the latest suspect; return them         @backjump
"""


def search(tree: SearchContext) -> bool:
    known, objective = tree.brancher.known, tree.inference.model.objective
    # The bound is one more constraint. It can tighten at any time, and then fail any variable.
    bounded = [x.index for x in objective.expression.variables] if objective else []

    def past_neighbours(index: int) -> set[int]:
        near = {*bounded, *(i for _, scope in known.neighbours[index] for i in scope)}
        return {depth for depth, frame in enumerate(tree.path) if frame.decision.variable in near}

    tree.search(conflict_directed.explore(tree, past_neighbours, lambda: {tree.depth}))
    return True
