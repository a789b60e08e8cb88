"""The shape of each kind of node, and the legend that lists them."""

from collections.abc import Sequence
from typing import NamedTuple

from numpy.typing import ArrayLike

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, FLAG, SQUARE, STAR, TRIANGLE, Point, Style
from cpviz.figures.core.theme import Role
from cpviz.trace.nodes import NodeStatus

_BAR = ((-0.58, -0.2), (0.58, -0.2), (0.58, 0.2), (-0.58, 0.2))
_TICK = ((-0.62, 0.05), (-0.4, -0.17), (-0.15, 0.1), (0.42, -0.5), (0.64, -0.28), (-0.15, 0.55))
_HEXAGON = ((-0.9, 0.0), (-0.45, -0.78), (0.45, -0.78), (0.9, 0.0), (0.45, 0.78), (-0.45, 0.78))


class Glyph(NamedTuple):
    """The symbol for one kind of node, with the name that it has in a legend."""

    name: str
    outline: Sequence[Point]
    style: Style
    scale: float = 1.0
    # Drawn inside, in the colour of the paper.
    emblem: Sequence[Point] | None = None


GLYPHS = {
    NodeStatus.BRANCH: Glyph("choice", CIRCLE, Style(Role.CHOICE)),
    NodeStatus.FAILURE: Glyph("failure", SQUARE, Style(Role.FAILURE)),
    NodeStatus.BOUNDED: Glyph("failed by the bound", SQUARE, Style(Role.BOUND), emblem=_BAR),
    NodeStatus.SOLUTION: Glyph("solution", DIAMOND, Style(Role.SOLUTION)),
    NodeStatus.REPEAT: Glyph(
        "solution seen before", DIAMOND, Style(Role.PAPER, Role.SOLUTION, 1.8), 0.9
    ),
    NodeStatus.SKIPPED: Glyph("skipped", CIRCLE, Style(Role.EDGE), 0.62),
    NodeStatus.CUTOFF: Glyph("cut off", _HEXAGON, Style(Role.PAPER, Role.MUTED, 1.5), 0.9),
    NodeStatus.UNEXPLORED: Glyph("unexplored", CIRCLE, Style(Role.PAPER, Role.EDGE, 1.4), 0.62),
    NodeStatus.KEPT: Glyph("kept", CIRCLE, Style(Role.CHOICE), 0.9, _TICK),
    NodeStatus.OPEN: Glyph("undecided", CIRCLE, Style(Role.PAPER, Role.CHOICE, 1.8), 0.9),
}
GLYPHS[NodeStatus.UNFINISHED] = GLYPHS[NodeStatus.OPEN]
BEST = Glyph(
    "best so far", DIAMOND, Style(Role.SOLUTION), 1.2, [(x * 0.6, y * 0.6) for x, y in STAR]
)
COLLAPSED_WITHOUT_SOLUTION = Glyph("collapsed, no solution", TRIANGLE, Style(Role.FAILURE))
COLLAPSED_WITH_SOLUTION = Glyph(
    "collapsed, with a solution",
    TRIANGLE,
    Style(Role.SOLUTION),
    emblem=[(x * 0.35, y * 0.35 + 0.35) for x, y in DIAMOND],
)
BOOKMARK = Glyph("bookmark", FLAG, Style(Role.INK), 0.8)
BLAMED = Glyph("to blame", CIRCLE, Style(Role.FAILURE_SOFT, Role.FAILURE, 2, dashed=True), 1.3)
CULPRIT = Glyph("culprit", CIRCLE, Style(None, Role.BOUND, 1.2), 1.3)
LATEST_CULPRIT = Glyph("latest culprit", CIRCLE, Style(Role.VIOLET, Role.BOUND, 2.2), 1.3)
# A node that an earlier iteration has visited keeps its shape, and loses its fill.
SEEN_BEFORE = {
    status: GLYPHS[status]._replace(name="seen before", style=Style(fill, outline, 1.4), scale=0.9)
    for status, fill, outline in (
        (NodeStatus.BRANCH, Role.RULE, Role.MUTED),
        (NodeStatus.FAILURE, Role.RULE, Role.FAILURE),
        (NodeStatus.BOUNDED, Role.RULE, Role.BOUND),
    )
}
CURSOR = Style(Role.CHANGED_SOFT, Role.CHANGED, 2.2)
JUMP = Style(stroke=Role.BOUND, line=1.6)
# These two lie under an edge.
DISCREPANCY = Style(stroke=Role.PINK, line=6)
UNDONE = Style(stroke=Role.TEAL, line=7)


def draw_glyph(
    figure: Figure, glyph: Glyph, x: ArrayLike, y: ArrayLike, radius: float, faint: bool = False
) -> None:
    radius *= glyph.scale
    style = glyph.style._replace(line=min(glyph.style.line, radius / 3))
    if faint:
        if radius > 2:
            # Edges must not show through.
            figure.marks(glyph.outline, x, y, radius, Style(Role.PAPER), "backing")
        style = style._replace(opacity=0.22 if radius > 3 else 0.6)
    name = f"future {glyph.name}" if faint else glyph.name
    figure.marks(glyph.outline, x, y, radius, style, name)
    if glyph.emblem and radius > 3:
        figure.marks(glyph.emblem, x, y, radius, Style(Role.PAPER), "emblem")


def draw_nodes(
    figure: Figure, status: NodeStatus, x: ArrayLike, y: ArrayLike, radius: float
) -> None:
    draw_glyph(figure, GLYPHS[status], x, y, radius)


def key(glyph: Glyph) -> Key:
    return Key(glyph.name, lambda figure, x, y: draw_glyph(figure, glyph, x, y, 6))


def _jump_sample(figure: Figure, x: float, y: float) -> None:
    figure.arrow([(x + 7, y + 5), (x + 4, y - 2), (x - 8, y - 3)], JUMP)


JUMP_KEY = Key("backjump", _jump_sample)
CURSOR_KEY = Key("here", lambda figure, x, y: figure.marks(CIRCLE, x, y, 6, CURSOR, "here"))
