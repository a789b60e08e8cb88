"""What limits the search at this step, in a line above the tree: the budget, and the incumbent."""

from cpviz.figures.common.incumbent import bound_text, incumbent_text
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.tree.viewport import Viewport
from cpviz.replay.meaning.search import DiscrepancyBudget, DiscrepancyRule
from cpviz.replay.presenters.tree_search.discrepancies import budget_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.reader import TraceFile
from cpviz.trace.records.events import Iteration

HEIGHT = 24
DEPTH_BOUND = Style(stroke=Role.INK, line=1.3, dashed=True)
_SIZE, _GAP = 13.5, 22


def has_limits(trace: TraceFile) -> bool:
    header = trace.header
    return header.model.objective is not None or header.has_trait(Trait.COUNTS_DISCREPANCIES)


def draw_limits(figure: Figure, state: ReplayState) -> None:
    parts = []
    if budget := budget_at(state):
        parts.append((_budget_text(budget), Role.INK))
    if state.replay.model.objective:
        parts += [(incumbent_text(state), Role.SOLUTION), (bound_text(state), Role.BOUND)]
    figure.rect(Box(0, 0, figure.width, HEIGHT), Style(Role.SHADE))
    needed = sum(text.width(words, _SIZE, True) for words, _ in parts)
    room = figure.width - _GAP * len(parts)
    size, x = max(9.0, _SIZE * min(1, room / max(needed, 1))), 12.0
    for words, ink in parts:
        figure.text(x, HEIGHT / 2, words, size, ink, bold=True, room=figure.width - x)
        x += text.width(words, size, True) + _GAP


def _budget_text(budget: DiscrepancyBudget) -> str:
    rule, limit, depths = budget
    if rule is DiscrepancyRule.LAST_AT_DEPTH:
        return f"Depth bound {limit}: no discrepancy below it"
    allowed = "exactly" if rule is DiscrepancyRule.EXACTLY else "at most"
    return f"Discrepancies on this path: {len(depths)} of {allowed} {limit}, {budget.left} left"


def draw_depth_bound(figure: Figure, state: ReplayState, viewport: Viewport) -> None:
    """A line across this iteration's tree, under the last level that may hold a discrepancy."""
    budget, layout = budget_at(state), viewport.layout
    iteration = state.trace.landmarks.latest(Iteration, state.shown)
    if not (budget and iteration) or budget.rule is not DiscrepancyRule.LAST_AT_DEPTH:
        return
    roots = layout.roots[~layout.is_hidden[layout.roots]].tolist()
    if iteration.node in roots:
        left, right = viewport.x(layout.spans[roots.index(iteration.node)]).tolist()
        y = float(viewport.y(budget.limit)) + viewport.radius * 1.35 + 4
        figure.line([(max(left, 0), y), (min(right, figure.width), y)], DEPTH_BOUND)
