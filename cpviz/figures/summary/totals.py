"""The incumbent so far and the counts of the whole run, in one line, with the nodes' glyphs."""

from cpviz.figures.common.glyphs import draw_nodes
from cpviz.figures.common.incumbent import incumbent_text
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters import presenter_of
from cpviz.replay.presenters.presenter import RunTotal
from cpviz.replay.presenters.tree_search.node_facts import count_by_the_bound
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.nodes import NodeStatus


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 900, view_options.height or 26)
    figure.rect(Box(0, 0, figure.width, figure.height), Style(Role.SHADE))
    x, y = 14.0, figure.height / 2
    if state.replay.model.objective and state.trace.header.has_tree:
        best = incumbent_text(state)
        figure.text(x, y, best, 12.5, Role.SOLUTION, bold=True, room=figure.width - x)
        x += text.width(best, 12.5, True) + 20
    for words, status, _ in [RunTotal("Whole run:"), *_totals(state)]:
        if status:
            draw_nodes(figure, status, x + 5, y, 5)
            x += 16
        if words:
            figure.text(
                x, y, words, 12.5, Role.INK if status else Role.MUTED, room=figure.width - x
            )
            x += text.width(words, 12.5) + 16
    return figure


def _is_the_result_to_come(state: ReplayState) -> bool:
    """Whether a better solution, or the proof that there is none, lies ahead.

    Not so in a run that is still going: there its best value tells how far it has got.
    """
    if state.trace.summary.status == "optimal":
        return state.position < len(state.trace.events) - 1
    landmarks = state.trace.landmarks
    is_ahead = len(landmarks.solutions(state.position)) < len(landmarks.solutions())
    return is_ahead and state.trace.finished


def _totals(state: ReplayState) -> list[RunTotal]:
    """The failures that needed the bound are counted under their own glyph, as in the tree."""
    by_the_bound, totals = count_by_the_bound(state.replay), []
    for total in presenter_of(state.trace).totals(state.names):
        if total.is_best_value and _is_the_result_to_come(state):
            continue
        if total.status != NodeStatus.FAILURE or not by_the_bound:
            totals.append(total)
        elif by_the_bound == state.trace.summary.stats.failures:
            totals.append(RunTotal(f"{total.words} by the bound", NodeStatus.BOUNDED))
        else:
            totals += [
                total,
                RunTotal(f"{by_the_bound:,} of them by the bound", NodeStatus.BOUNDED),
            ]
    return totals
