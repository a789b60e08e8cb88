"""`table`: its rows, live and dead. A row dies with the first of its values to go."""

import math
from dataclasses import replace
from itertools import accumulate

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.replay.propagation.inside import Inside, Term, with_an_inside
from cpviz.replay.state.replay import ReplayState

_ROW, _SIZE, _GAP = 20, 12.5, 14
_LIVE = Style(Role.CHOICE_SOFT)
_JUST_DEAD = Style(Role.CHANGED_SOFT, Role.CHANGED)
_DEAD = Style(Role.SHADE)


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    state, terms, names, rows = inside.state, inside.terms, inside.names, inside.facts["rows"]
    earlier = [state.before_node.get(x, domain) for x, domain in enumerate(state.domains)]

    def style_of(row: list[int]) -> Style:
        if _is_live(terms, row, state.domains):
            return _LIVE
        return _JUST_DEAD if _is_live(terms, row, earlier) else _DEAD

    styles = [style_of(row) for row in rows]
    titles = {_LIVE: "live", _JUST_DEAD: "died at this node", _DEAD: "died earlier"}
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
            at, heading = (left + width / 2, area.y + _ROW / 2), column[0]
            figure.text(*at, heading, _SIZE, anchor="middle", bold=True, room=width - 2)
        for line, number in enumerate(block * length + n for n in shown.numbers):
            if number >= len(rows):
                break
            top, style = area.y + (line + 1) * _ROW, styles[number]
            figure.rect(Box(lefts[0], top, sum(widths), _ROW).inset(1), style, 3)
            for term, value, left, width in zip(terms, rows[number], lefts, widths, strict=False):
                cell, is_there = Box(left, top, width, _ROW), term.has(state.domains, value)
                _draw_cell(figure, cell, term.label(names, value), style, is_there)
    legend.draw(figure)


def _tables(state: ReplayState) -> list[Inside]:
    insides = (Inside(state, number) for number in with_an_inside(state.trace.header))
    return [inside for inside in insides if inside.facts["kind"] == "table"]


def sums_up_a_solution(inside: Inside) -> bool:
    """Whether to draw a row of every table, since this one holds only a part of the solution."""
    state = inside.state
    return state.is_solution and inside.facts["kind"] == "table" and len(_tables(state)) > 1


def draw_solution(figure: Figure, area: Box, state: ReplayState, view_options: ViewOptions) -> None:
    tables, names, height = _tables(state), state.names, 2 * _ROW + 4
    figure.rows = rows = replace(view_options, height=figure.height).rows(
        len(tables), height, area.y
    )
    titles = [names.propagator(table.number) for table in tables]
    left = area.x + min(max(text.width(t, _SIZE, True) for t in titles) + 10, area.width / 4)
    for line, number in enumerate(rows.numbers):
        top, terms = area.y + line * height, tables[number].terms
        figure.text(area.x, top + 1.5 * _ROW, titles[number], _SIZE, bold=True, room=left - area.x)
        box = Box(left, top + _ROW, area.right - left, _ROW)
        figure.rect(box.inset(1), Style(Role.SOLUTION_SOFT), 3)
        for column, term in enumerate(terms):
            width = box.width / len(terms)
            x, (value, _) = left + (column + 0.5) * width, term.range(state.domains)
            figure.text(x, top + 12, term.text(names), 12, Role.MUTED, "middle", room=width - 2)
            label = term.label(names, value)
            figure.text(x, box.centre[1], label, _SIZE, anchor="middle", room=width - 2)


def _is_live(terms: list[Term], row: list[int], domains: list[Domain]) -> bool:
    return all(term.has(domains, value) for term, value in zip(terms, row, strict=False))


def _draw_cell(figure: Figure, cell: Box, label: str, style: Style, is_there: bool) -> None:
    x, y = cell.centre
    ink = Role.INK if style is _LIVE else Role.MUTED
    figure.text(x, y, label, _SIZE, ink, "middle", room=cell.width - 2)
    if not is_there:
        reach = min(text.width(label, _SIZE) + 6, cell.width - 2) / 2
        figure.line([(x - reach, y), (x + reach, y)], Style(stroke=Role.FAILURE, line=1.2))
