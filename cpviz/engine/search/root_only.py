"""No search at all: the root is made consistent, and that is the result."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cpviz.engine.consistency.filters import Filter, Preprocessor
from cpviz.engine.heuristics.choice import ROOT
from cpviz.engine.run_context import RunContext
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.search.core.request import TreeRequest
from cpviz.engine.search.core.searcher import TreeSearcher
from cpviz.trace.nodes import NodeStatus


class RootOnly(NamedTuple):
    """The algorithm of a method that enters the root, and never branches."""

    pseudo_code: str
    # With none, the method's inference does the work.
    consistency: Filter | None = None

    def prepare(self, run: RunContext) -> Callable[[], bool]:
        preprocess = Preprocessor(self.consistency, run) if self.consistency else None
        return partial(_solve_root, TreeSearcher(run, preprocess, None).new_tree(TreeRequest()))


def _solve_root(context: SearchContext) -> bool:
    """It proves something only if a domain empties, or if one solution is all that is left."""
    if not context.enter(ROOT):
        return True
    model = context.inference.model
    variables = context.solver.variables[: len(model.variables)]
    values = [x.min for x in variables]
    if not all(x.is_fixed for x in variables):
        return False
    if not all(constraint.condition.value(values) for constraint in model.constraints):
        return False
    context.solutions.record()
    context.solver.recorder.close_node(NodeStatus.SOLUTION)
    return True


UNIT_PROPAGATION = RootOnly(
    """
while a clause has one open literal, the rest false:  @iteration
  make that literal true                              @infer
if a clause has only false literals: fail             @fail
if every variable has a value: report a solution      @solution
"""
)
