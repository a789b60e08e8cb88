"""The counts of a whole run in one line, each beside its mark."""

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.marks import draw_marks
from cpviz.replay.captions.search import outcome
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace.header import CURVE, NETWORK
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 900, view_options.height or 26)
    figure.rect(Box(0, 0, figure.width, figure.height), Style(Role.SHADE))
    trace, summary, stats = state.trace, state.trace.summary, state.trace.summary.stats
    best = "optimal" if summary.status == "optimal" else "best"
    items = [
        (NodeStatus.BRANCH, count(trace.nodes.count(NodeStatus.BRANCH), "choice")),
        (NodeStatus.FAILURE, count(stats.failures, "failure")),
        (NodeStatus.SOLUTION, count(stats.solutions, "solution")),
        (None, count(stats.nodes, "node")),
        (None, count(stats.checks, "check") * bool(stats.checks)),
        (None, f"depth {stats.depth:,}"),
        (
            None,
            f"{best} {state.names.objective} {summary.objective}" * (summary.objective is not None),
        ),
        (None, outcome(trace)),
    ]
    if trace.header.stage == NETWORK:
        work = count(stats.checks, "check"), count(stats.propagations, "revision")
        result = {"unsat": "no solution", "unknown": outcome(trace)}.get(summary.status, "solved")
        items = [(None, words) for words in (*work, result)]
    if trace.header.stage == CURVE:
        moves = count(max(0, stats.nodes - 1), "move")
        restarts = count(stats.restarts, "restart") * bool(stats.restarts)
        items = [items[2], (None, moves), (None, restarts), *items[-2:]]
    x, y = 14.0, figure.height / 2
    for mark, words in items:
        if mark:
            draw_marks(figure, mark, x + 5, y, 5)
            x += 16
        if words:
            figure.text(x, y, words, 12.5, Role.INK if mark else Role.MUTED, room=figure.width - x)
            x += text.width(words, 12.5) + 20
    return figure
