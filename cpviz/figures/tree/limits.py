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

DEPTH_BOUND = Style(stroke=Role.INK, line=1.3, dashed=True)
_LINE, _GAP, _MARGIN = 17, 16, 10


def has_limits(trace: TraceFile) -> bool:
    header = trace.header
    return header.model.objective is not None or header.has_trait(Trait.COUNTS_DISCREPANCIES)


def height(state: ReplayState, width: float) -> float:
    """Enough for the longest that it can have to say, so that the tree stays where it is."""
    longest = []
    if state.trace.header.has_trait(Trait.COUNTS_DISCREPANCIES):
        longest.append("Discrepancies: 0 of at most 0, 0 left")
    if state.replay.model.objective:
        longest += [f"Best so far: {state.names.objective} = 000", "Bound: at least 000"]
    widths = [text.width(words, text.SMALLEST, True) + _GAP for words in longest]
    lines = 1 if not width or sum(widths) + _MARGIN <= width else len(longest)
    return lines * _LINE + 6


def draw_limits(figure: Figure, state: ReplayState, strip_height: float) -> None:
    budget, lines = budget_at(state), int(strip_height // _LINE)
    for size, is_brief in ((13.5, False), (text.SMALLEST, False), (text.SMALLEST, True)):
        parts = [(_budget_text(budget, is_brief), Role.INK)] if budget else []
        if state.replay.model.objective:
            parts += [(incumbent_text(state), Role.SOLUTION), (bound_text(state), Role.BOUND)]
        widths = [text.width(words, size, True) + _GAP for words, _ in parts if words]
        if (sum(widths) if lines == 1 else max(widths, default=0)) <= figure.width:
            break
    figure.rect(Box(0, 0, figure.width, strip_height), Style(Role.SHADE))
    x, y = float(_MARGIN), 3 + _LINE / 2
    for words, ink in parts:
        figure.text(x, y, words, size, ink, bold=True, room=figure.width - x)
        if lines == 1:
            x += text.width(words, size, True) + _GAP
        else:
            y += _LINE


def _budget_text(budget: DiscrepancyBudget, is_brief: bool) -> str:
    rule, limit, depths = budget
    if rule is DiscrepancyRule.LAST_AT_DEPTH:
        return f"Depth bound {limit}: no discrepancy below it"
    allowed = "exactly" if rule is DiscrepancyRule.EXACTLY else "at most"
    title = "Discrepancies" if is_brief else "Discrepancies on this path"
    return f"{title}: {len(depths)} of {allowed} {limit}, {budget.left} left"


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
