"""For path consistency: a matrix of the allowed pairs for every two variables."""

import math
from itertools import combinations

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.expressions import Variable
from cpviz.replay.presenters.common.network import relations
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace.method_info import Trait
from cpviz.trace.records.events import WorkDone
from cpviz.trace.records.work import PairRemoved, PathRevised

# With more variables than this, only the three of the step are shown.
_MOST_VARIABLES, _MOST_VALUES = 5, 40
_ALLOWED, _REMOVED = Style(Role.CHOICE), Style(Role.ORANGE, Role.CHANGED, 1.5)
_SEARCHED = Style(stroke=Role.FAILURE, line=2)
_KEYS = [
    swatch("allowed", _ALLOWED),
    swatch("removed now", _REMOVED),
    swatch("no value in common", _SEARCHED),
]


def applies(replay: Replay) -> bool:
    return replay.trace.header.has_trait(Trait.KEEPS_RELATIONS)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    figure, variables = (
        Figure(view_options.width or 620, view_options.height or 420),
        state.replay.model.variables,
    )
    unit, legend, known = state.work, Legend(_KEYS, figure.width), relations(state)
    triangle: tuple[int, ...] = ()
    if isinstance(unit, PathRevised):
        triangle = unit.x, unit.y, unit.through
    elif isinstance(unit, PairRemoved):
        triangle = unit.first.variable, unit.second.variable, unit.through
    shown = (
        variables
        if len(variables) <= _MOST_VARIABLES
        else [variables[i] for i in sorted(triangle or range(3))]
    )
    edges = list(combinations(shown, 2))
    if not edges or not known or max(x.domain.size for x in shown) > _MOST_VALUES:
        figure.say(
            f"The relations show here once they are listed, for up to {_MOST_VALUES} values each."
        )
        return figure
    height = figure.height - legend.height
    columns = max(
        range(1, len(edges) + 1),
        key=lambda n: min(figure.width / n, height / math.ceil(len(edges) / n)),
    )
    width, tall = figure.width / columns, height / math.ceil(len(edges) / columns)
    removal = unit if isinstance(unit, PairRemoved) and isinstance(state.event, WorkDone) else None
    for place, (x, y) in enumerate(edges):
        box = Box(place % columns * width, place // columns * tall, width, tall).inset(4)
        if {x.index, y.index} <= set(triangle):
            figure.rect(
                box, Style(Role.CHANGED_SOFT if (x.index, y.index) == triangle[:2] else Role.LIT), 6
            )
        _draw_matrix(figure, box.inset(4), x, y, known.get((x.index, y.index), {}), removal)
    legend.draw(figure)
    return figure


def _draw_matrix(
    figure: Figure,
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
    figure.text(
        box.centre[0],
        top - 0.8 * side - 8,
        f"{x.name} ↓  {y.name} →",
        12.5,
        anchor="middle",
        bold=True,
        room=box.width,
    )
    size = min(13, side * 0.7)
    for j, b in enumerate(columns if size > 6 else ()):
        figure.text(
            left + (j + 0.5) * side,
            top - 0.35 * side,
            y.label(b),
            size,
            Role.MUTED,
            "middle",
            room=side,
        )
    for i, a in enumerate(rows):
        if size > 6:
            figure.text(
                left - 3,
                top + (i + 0.5) * side,
                x.label(a),
                size,
                Role.MUTED,
                "end",
                room=left - box.x,
            )
        for j, b in enumerate(columns):
            is_removed, is_allowed = (
                removal is not None
                and (removal.first, removal.second) == ((x.index, a), (y.index, b)),
                b in partners.get(a, ()),
            )
            style = (
                _REMOVED if is_removed else _ALLOWED if is_allowed else Style(Role.SHADE, Role.RULE)
            )
            cell = Box(left + j * side, top + i * side, side, side)
            figure.rect(cell.inset(side * 0.05), style, 2)
            if size > 8:
                ink = (
                    Role.ON_STRONG
                    if style is _ALLOWED
                    else Role.ON_SERIES
                    if is_removed
                    else Role.EDGE
                )
                figure.text(*cell.centre, str(int(is_allowed)), size, ink, "middle")
    if removal is None:
        return
    for end, value in (removal.first, removal.second):
        if (end, removal.through) == (x.index, y.index):
            figure.rect(
                Box(left, top + rows.index(value) * side, len(columns) * side, side), _SEARCHED, 3
            )
        elif (end, removal.through) == (y.index, x.index):
            figure.rect(
                Box(left + columns.index(value) * side, top, side, len(rows) * side), _SEARCHED, 3
            )
