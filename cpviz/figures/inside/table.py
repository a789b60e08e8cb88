"""`table`: its rows, live and dead. A row dies with the first of its values to go."""

import math
from itertools import accumulate

from cpviz.figures.common.enlarging import add_enlarged, enlargement
from cpviz.figures.common.excerpt import NOTE_HEIGHT, Excerpt, excerpt_in, some_of
from cpviz.figures.common.fitting import (
    propagator_forms,
    widest,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import ONE_LINE, Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.domain import Domain
from cpviz.replay.names import Names
from cpviz.replay.propagation.inside import Inside, Term, terms_of, with_an_inside
from cpviz.replay.state.replay import Replay, ReplayState

_ROW, _SIZE, _GAP, _MORE = 19, text.SMALLEST, 14, 56
_LIVE = Style(Role.CHOICE_SOFT)
_JUST_DEAD = Style(Role.CHANGED_SOFT, Role.CHANGED)
_DEAD = Style(Role.SHADE)


def room(replay: Replay, number: int) -> Room:
    header = replay.trace.header
    rows = (header.propagators[number].inside or {})["rows"]
    width = sum(_widths(replay.names, terms_of(header, number), rows))
    return Room(
        Size(min(width, 340), 4 * _ROW + NOTE_HEIGHT + ONE_LINE),
        Size(width, (min(len(rows), 16) + 1) * _ROW + NOTE_HEIGHT + ONE_LINE),
    )


def draw(figure: Figure, area: Box, inside: Inside, view_options: ViewOptions) -> None:
    state, terms, names, rows = inside.state, inside.terms, inside.names, inside.facts["rows"]
    earlier = [state.before_node.get(x, domain) for x, domain in enumerate(state.domains)]

    def style_of(row: list[int]) -> Style:
        if _is_live(terms, row, state.domains):
            return _LIVE
        return _JUST_DEAD if _is_live(terms, row, earlier) else _DEAD

    styles = [style_of(row) for row in rows]
    titles = {_LIVE: "live", _JUST_DEAD: "died at this node", _DEAD: "died earlier"}
    if figure.width < 400:
        titles |= {_JUST_DEAD: "died here", _DEAD: "earlier"}
    legend = Legend(
        [swatch(f"{title}: {styles.count(s):,}", s) for s, title in titles.items()], figure.width
    )
    changed = {change.variable for change in inside.changes}
    widths = _widths(names, terms, rows)
    columns = _columns(
        widths, area.width, [i for i, t in enumerate(terms) if t.variable in changed]
    )
    widths = [min(widths[i], area.width) for i in columns.numbers]

    # A long table goes on in further blocks to the right.
    reserved = area.y + _ROW + legend.height + (NOTE_HEIGHT if columns.note() else 0)
    fitting = max(1, int((figure.height - reserved) / _ROW))
    blocks = max(
        1, min(int((area.width + _GAP) / (sum(widths) + _GAP)), math.ceil(len(rows) / fitting))
    )
    length = math.ceil(len(rows) / blocks)
    # The live rows are the reason for what stays, and those that have just died for what goes.
    alive = [
        n % length for s in (_LIVE, _JUST_DEAD) for n, style in enumerate(styles) if style is s
    ]
    part = excerpt_in(figure, view_options, length, _ROW, reserved, alive)
    table = Figure(blocks * (sum(widths) + _GAP) - _GAP, (length + 1) * _ROW)
    for block in range(blocks):
        lefts = list(accumulate(widths, initial=block * (sum(widths) + _GAP)))
        places = list(zip(columns.numbers, lefts, widths, strict=False))
        for i, left, width in places:
            at, heading = (left + width / 2, _ROW / 2), terms[i].text(names)
            table.text(*at, heading, _SIZE, anchor="middle", bold=True, room=width - 2)
        for line, number in enumerate(block * length + n for n in part.numbers):
            if number >= len(rows):
                break
            top, style = (line + 1) * _ROW, styles[number]
            table.rect(Box(lefts[0], top, sum(widths), _ROW).inset(1), style, 3)
            for i, left, width in places:
                term, value = terms[i], rows[number][i]
                cell, is_there = Box(left, top, width, _ROW), term.has(state.domains, value)
                _draw_cell(table, cell, term.label(names, value), style, is_there)
    free = Size(area.width, area.height - legend.height - 4)
    factor = 1 if columns.note() else enlargement(Size(table.width, table.height), free)
    add_enlarged(figure, table, factor, (area.x, area.y))
    part.draw(figure, area.y + _ROW, _ROW, "row" if blocks == 1 else "line")
    bottom = area.y + (len(part.numbers) + 1) * _ROW
    figure.text(area.x, bottom + 8, columns.note("column"), _SIZE, Role.MUTED)
    legend.draw(figure)


def _widths(names: Names, terms: list[Term], rows: list[list[int]]) -> list[float]:
    """Of each column."""
    widths = []
    for i, term in enumerate(terms):
        labels = (term.label(names, value) for value in {row[i] for row in rows})
        widths.append(widest([term.text(names), *labels], _SIZE, True) + 10)
    return widths


def _columns(widths: list[float], room: float, wanted: list[int]) -> Excerpt:
    """As many as have room."""
    choices = (some_of(len(widths), most, wanted) for most in range(len(widths), 1, -1))
    fitting = (each for each in choices if sum(widths[i] for i in each.numbers) <= room)
    return next(fitting, some_of(len(widths), 1, wanted))


def _tables(state: ReplayState) -> list[Inside]:
    insides = (Inside(state, number) for number in with_an_inside(state.trace.header))
    return [inside for inside in insides if inside.facts["kind"] == "table"]


def sums_up_a_solution(inside: Inside) -> bool:
    """Whether to draw a row of every table, since this one holds only a part of the solution."""
    state = inside.state
    return state.is_solution and inside.facts["kind"] == "table" and len(_tables(state)) > 1


def draw_solution(figure: Figure, area: Box, state: ReplayState, view_options: ViewOptions) -> None:
    tables, names, height = _tables(state), state.names, 2 * _ROW + 4
    part = excerpt_in(figure, view_options, len(tables), height, area.y)
    shown = [tables[number] for number in part.numbers]
    rows = [[term.range(state.domains)[0] for term in table.terms] for table in shown]
    needed = [_widths(names, table.terms, [row]) for table, row in zip(shown, rows, strict=True)]
    titles = [propagator_forms(names, table.number)[0] for table in shown]
    left = area.x + widest(titles, _SIZE, True) + 10
    if left + max(map(sum, needed)) > area.right:
        # The names of its variables are enough to know a table by.
        left, titles = area.x, [""] * len(shown)
    for line, (table, row, widths) in enumerate(zip(shown, rows, needed, strict=True)):
        top = area.y + line * height
        figure.text(area.x, top + 1.5 * _ROW, titles[line], _SIZE, bold=True)
        box = Box(left, top + _ROW, area.right - left, _ROW)
        figure.rect(box.inset(1), Style(Role.SOLUTION_SOFT), 3)
        cells = [(t.text(names), t.label(names, v)) for t, v in zip(table.terms, row, strict=True)]
        if sum(widths) > box.width:
            kept = len(_columns(widths, box.width - _MORE, []).numbers)
            cells[kept:], widths[kept:] = [(f"{len(cells) - kept} more", "")], [_MORE]
        stretch, x = box.width / sum(widths), left
        for (heading, label), width in zip(cells, widths, strict=True):
            middle, room = x + width * stretch / 2, width * stretch - 2
            figure.text(middle, top + 12, heading, _SIZE, Role.MUTED, "middle", room=room)
            figure.text(middle, box.centre[1], label, _SIZE, anchor="middle", room=room)
            x += width * stretch
    part.draw(figure, area.y, height, "table")


def _is_live(terms: list[Term], row: list[int], domains: list[Domain]) -> bool:
    return all(term.has(domains, value) for term, value in zip(terms, row, strict=False))


def _draw_cell(figure: Figure, cell: Box, label: str, style: Style, is_there: bool) -> None:
    x, y = cell.centre
    ink = Role.INK if style is _LIVE else Role.MUTED
    if not is_there:
        reach = min(text.width(label, _SIZE) + 6, cell.width - 2) / 2
        figure.line([(x - reach, y), (x + reach, y)], Style(stroke=Role.FAILURE, opacity=0.7))
    figure.text(x, y, label, _SIZE, ink, "middle", room=cell.width - 2)
