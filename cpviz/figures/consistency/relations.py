"""For path consistency: a matrix of the allowed pairs for every two variables."""

import math
from itertools import combinations

from cpviz.figures.consistency.focus import focus_of
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.names import Names
from cpviz.replay.presenters.common.network import relations
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records.work import PairRemoved

# With more variables than this, only the three of the step are shown.
_MOST_VARIABLES, _MOST_VALUES = 5, 40
_ALLOWED = Style(Role.CHOICE)
_REMOVED = Style(Role.ORANGE, Role.CHANGED, 1.5)
_FORBIDDEN = Style(Role.SHADE, Role.RULE)
_SEARCHED = Style(stroke=Role.FAILURE, line=2)
_KEYS = [
    swatch("allowed", _ALLOWED),
    swatch("not allowed", _FORBIDDEN),
    swatch("removed now", _REMOVED),
    swatch("no value in common", _SEARCHED),
]


def applies(replay: Replay) -> bool:
    return replay.trace.header.has_trait(Trait.KEEPS_RELATIONS)


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(520, 300))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 620, view_options.height or 420)
    variables = state.replay.model.variables
    focus = focus_of(state)
    legend = Legend(_KEYS, figure.width)
    partners_of = relations(state)
    path = focus.path
    shown = variables
    if len(variables) > _MOST_VARIABLES:
        shown = [variables[i] for i in sorted(path or range(3))]
    edges = list(combinations(shown, 2))
    if not edges or not partners_of or max(x.domain.size for x in shown) > _MOST_VALUES:
        figure.show_message(
            f"The relations show here once they are listed, for up to {_MOST_VALUES} values each."
        )
        return figure
    height = figure.height - legend.height
    # As many columns as make the matrices largest.
    columns = max(
        range(1, len(edges) + 1),
        key=lambda n: min(figure.width / n, height / math.ceil(len(edges) / n)),
    )
    width = figure.width / columns
    tall = height / math.ceil(len(edges) / columns)
    for place, (x, y) in enumerate(edges):
        box = Box(place % columns * width, place // columns * tall, width, tall).inset(4)
        if {x.index, y.index} <= set(path):
            is_revised = (x.index, y.index) == path[:2]
            figure.rect(box, Style(Role.CHANGED_SOFT if is_revised else Role.LIT), 6)
        partners = partners_of.get((x.index, y.index), {})
        _draw_matrix(figure, state.names, box.inset(4), x, y, partners, focus.removed_pair)
    legend.draw(figure)
    return figure


def _draw_matrix(
    figure: Figure,
    names: Names,
    box: Box,
    x: Variable,
    y: Variable,
    partners: dict[int, tuple[int, ...]],
    removal: PairRemoved | None,
) -> None:
    """The values of x go down, and those of y across."""
    rows, columns = list(x.domain), list(y.domain)
    side = max(
        1.0, min(box.width / (len(columns) + 1.2), (box.height - 16) / (len(rows) + 0.8), 34)
    )
    left = box.centre[0] - (len(columns) - 1) * side / 2
    top = box.centre[1] + 8 - (len(rows) - 0.8) * side / 2
    title, at = f"{x.name} ↓  {y.name} →", (box.centre[0], top - 0.8 * side - 8)
    figure.text(*at, title, 12.5, anchor="middle", bold=True, room=box.width)
    size = min(13, side * 0.7)
    if size > 6:
        for j, b in enumerate(columns):
            at = left + (j + 0.5) * side, top - 0.35 * side
            figure.text(*at, names.value(y.index, b), size, Role.MUTED, "middle", room=side)
    removed = (removal.first, removal.second) if removal else ()
    for i, a in enumerate(rows):
        if size > 6:
            at = left - 3, top + (i + 0.5) * side
            figure.text(*at, names.value(x.index, a), size, Role.MUTED, "end", room=left - box.x)
        for j, b in enumerate(columns):
            is_allowed = b in partners.get(a, ())
            if removed == ((x.index, a), (y.index, b)):
                style, ink = _REMOVED, Role.ON_SERIES
            elif is_allowed:
                style, ink = _ALLOWED, Role.ON_STRONG
            else:
                style, ink = _FORBIDDEN, Role.EDGE
            cell = Box(left + j * side, top + i * side, side, side)
            figure.rect(cell.inset(side * 0.05), style, 2)
            if side > 18:
                # In words, since a 0 or a 1 would read as one of the values.
                verdict = "yes" if is_allowed else "no"
                figure.text(*cell.centre, verdict, min(size, side * 0.45), ink, "middle")
    if removal is None:
        return
    # The row and the column in which a common partner was looked for.
    for variable, value in removed:
        if (variable, removal.through) == (x.index, y.index):
            row = Box(left, top + rows.index(value) * side, len(columns) * side, side)
            figure.rect(row, _SEARCHED, 3)
        elif (variable, removal.through) == (y.index, x.index):
            column = Box(left + columns.index(value) * side, top, side, len(rows) * side)
            figure.rect(column, _SEARCHED, 3)
