"""`table`: its rows, live and dead. A row dies with the first of its values to go."""

import math
from dataclasses import replace
from itertools import accumulate, repeat

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.propagation.inside import Inside, Term

_ROW, _SIZE, _GAP = 20, 12.5, 14
_LIVE, _JUST_DEAD, _DEAD = (
    Style(Role.CHOICE_SOFT),
    Style(Role.CHANGED_SOFT, Role.CHANGED),
    Style(Role.SHADE),
)


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    state, terms, names, rows = inside.state, inside.terms, inside.names, inside.facts["rows"]
    earlier = [state.before_node.get(x, domain) for x, domain in enumerate(state.domains)]
    styles = [
        _LIVE
        if all(map(Term.has, terms, repeat(state.domains), row))
        else _JUST_DEAD
        if all(map(Term.has, terms, repeat(earlier), row))
        else _DEAD
        for row in rows
    ]
    titles = {_LIVE: "live", _JUST_DEAD: "died at this node", _DEAD: "earlier"}
    legend = Legend(
        [swatch(f"{title}: {styles.count(s):,}", s) for s, title in titles.items()], figure.width
    )
    labels = [
        [term.text(names), *(term.label(names, row[i]) for row in rows)]
        for i, term in enumerate(terms)
    ]
    widths = [
        min(max(text.width(label, _SIZE, True) for label in set(column)), 110) + 12
        for column in labels
    ]
    widths = [width * min(1, area.width / sum(widths)) for width in widths]

    # A long table goes on in further blocks to the right.
    reserved = area.y + _ROW + legend.height
    fitting = max(1, int((figure.height - reserved) / _ROW))
    blocks = max(
        1, min(int((area.width + _GAP) / (sum(widths) + _GAP)), math.ceil(len(rows) / fitting))
    )
    length = math.ceil(len(rows) / blocks)
    figure.rows = shown = replace(view_options, height=figure.height).rows(length, _ROW, reserved)
    for block in range(blocks):
        lefts = list(accumulate(widths, initial=area.x + block * (sum(widths) + _GAP)))
        for column, left, width in zip(labels, lefts, widths, strict=False):
            figure.text(
                left + width / 2,
                area.y + _ROW / 2,
                column[0],
                _SIZE,
                Role.INK,
                "middle",
                True,
                width - 2,
            )
        for line, number in enumerate(block * length + n for n in shown.numbers):
            if number < len(rows):
                top = area.y + (line + 1) * _ROW
                figure.rect(Box(lefts[0], top, sum(widths), _ROW).inset(1), styles[number], 3)
                for term, value, left, width in zip(
                    terms, rows[number], lefts, widths, strict=False
                ):
                    cell = Box(left, top, width, _ROW)
                    _draw_cell(
                        figure,
                        cell,
                        term.label(names, value),
                        styles[number],
                        term.has(state.domains, value),
                    )
    legend.draw(figure)


def _draw_cell(figure: Figure, cell: Box, label: str, style: Style, is_there: bool) -> None:
    (x, y), ink = cell.centre, Role.INK if style is _LIVE else Role.MUTED
    figure.text(x, y, label, _SIZE, ink, "middle", room=cell.width - 2)
    if not is_there:
        reach = min(text.width(label, _SIZE) + 6, cell.width - 2) / 2
        figure.line([(x - reach, y), (x + reach, y)], Style(stroke=Role.FAILURE, line=1.2))
