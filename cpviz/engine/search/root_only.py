"""No search at all: the root is made consistent, and that is the result."""

from typing import NamedTuple

from cpviz.engine.heuristics.choice import ROOT
from cpviz.engine.search.core.context import SearchContext
from cpviz.trace.nodes import NodeStatus


class RootOnly(NamedTuple):
    PSEUDO_CODE: str

    def search(self, tree: SearchContext) -> bool:
        """It proves something only if a domain empties, or if one solution is all that is left."""
        if not tree.enter(ROOT):
            return True
        model = tree.inference.model
        variables = tree.solver.variables[: len(model.variables)]
        values = [x.min for x in variables]
        if not all(x.is_fixed for x in variables):
            return False
        if not all(constraint.condition.value(values) for constraint in model.constraints):
            return False
        tree.solutions.record()
        tree.solver.recorder.close_node(NodeStatus.SOLUTION)
        return True


UNIT_PROPAGATION = RootOnly(
    """
while a clause has one open literal, the rest false:  @iteration
  make that literal true                              @infer
if a clause has only false literals: fail             @fail
if every variable has a value: report a solution      @solution
"""
)
