"""What the searches that look back share. A conflict set holds the depths of decisions."""

from cpviz.engine.search.core.context import SearchContext
from cpviz.trace import codes
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.rows import ConflictSet


def conflict_of_failure(context: SearchContext) -> set[int]:
    """The decisions to blame for the failure of the current node, its own among them."""
    return context.inference.conflict() | {context.depth}


def variables_at(context: SearchContext, depths: set[int]) -> list[int]:
    return [context.path[depth].decision.variable for depth in sorted(depths)]


def record_conflict_set(context: SearchContext, conflict: set[int]) -> None:
    row = ConflictSet(context.path[-1].choice.variable, tuple(variables_at(context, conflict)))
    context.solver.record_row(row, context.depth)


def record_backjump(context: SearchContext, conflict: set[int], skips: bool = True) -> None:
    """At a dead end: show the jump to the latest decision in `conflict`. The caller makes it.

    With `skips`, the untried alternatives of the nodes in between are marked as skipped.
    """
    culprit, here = max(conflict, default=0), context.path[-1]
    if culprit == context.depth:
        return
    target = context.path[culprit - 1].node if culprit else codes.NONE
    variables = [here.choice.variable, *variables_at(context, conflict)]
    context.solver.recorder.emit_with(codes.BACKJUMP, here.node, target, variables)
    if skips:
        for depth in reversed(range(culprit, context.depth)):
            context.mark_untried(depth, context.path[depth].untried(), NodeStatus.SKIPPED)
