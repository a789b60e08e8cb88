"""The counts of a whole run in one line, each beside its mark."""

from cpviz.figures import text
from cpviz.figures.figure import Figure
from cpviz.figures.look import Look
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.figures.tree.marks import draw_marks
from cpviz.replay.captions.search import outcome
from cpviz.replay.moment import Moment
from cpviz.trace.header import CURVE, NETWORK
from cpviz.trace.nodes import Mark
from cpviz.words import count


def draw(moment: Moment, look: Look) -> Figure:
    figure = Figure(look.width or 900, look.height or 26)
    figure.rect(Box(0, 0, figure.width, figure.height), Style(Role.SHADE))
    trace, summary, stats = moment.trace, moment.trace.summary, moment.trace.summary.stats
    best = "optimal" if summary.status == "optimal" else "best"
    items = [
        (Mark.BRANCH, count(trace.nodes.count(Mark.BRANCH), "choice")),
        (Mark.FAILURE, count(stats.failures, "failure")),
        (Mark.SOLUTION, count(stats.solutions, "solution")),
        (None, count(stats.nodes, "node")),
        (None, count(stats.checks, "check") * bool(stats.checks)),
        (None, f"depth {stats.depth:,}"),
        (
            None,
            f"{best} {moment.names.objective} {summary.objective}"
            * (summary.objective is not None),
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
