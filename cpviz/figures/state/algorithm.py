"""The method's pseudo-code with the current line lit, and its working data beside or below it."""

from functools import partial

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters import lit_line, presenter_of
from cpviz.replay.presenters.presenter import DataLine
from cpviz.replay.state.replay import ReplayState

_MARGIN, _DATA_WIDTH, _ROW = 10, 190, 19
_LOWEST_LINE, _HIGHEST_LINE = 14.0, 24.0


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    code = state.trace.header.pseudo_code
    width = view_options.width or 640
    # A string is a heading.
    data: list[DataLine | str] = []
    for title, section in presenter_of(state.trace).working_data(state).items():
        data += [title, *section]
    # A tall panel has the data under the code; a low one has it at the side.
    is_stacked = view_options.height > len(code) * 20 + 7 * _ROW
    room = view_options.height * (0.62 if is_stacked else 1) - 10
    line_height = (
        min(max(room / len(code), _LOWEST_LINE), _HIGHEST_LINE) if view_options.height else 22
    )
    code_height = len(code) * line_height + 10
    top = code_height if is_stacked else 4
    rows = view_options.rows(len(data), _ROW, top + 4)
    figure = Figure(
        width, view_options.height or max(code_height, rows.shown * _ROW + 8), rows=rows
    )
    left = 0 if is_stacked else width - max(_DATA_WIDTH, width * 0.38)
    _draw_code(figure, state, Box(0, 5, width if is_stacked or not data else left, line_height))
    if data:
        figure.rect(Box(left, top - 4, width - left, figure.height - top + 4), Style(Role.SHADE))
    for place, number in enumerate(rows.numbers):
        _draw_data_line(figure, data[number], Box(left, top + place * _ROW, width - left, _ROW))
    return figure


def _draw_code(figure: Figure, state: ReplayState, first: Box) -> None:
    """`first` is the box of the top line."""
    code = state.trace.header.pseudo_code
    lit = lit_line(state)
    indents = [(len(line.text) - len(line.text.lstrip())) * 0.45 for line in code]
    widest = max(text.width(c.text.strip(), 1) + i for c, i in zip(code, indents, strict=True))
    size = max(9.0, min(15.0, first.height * 0.76, (first.width - _MARGIN - 6) / widest))
    # With more lines than room, the lit one stays in view.
    fitting = max(1, int((figure.height - first.y) / first.height))
    start = max(0, min((lit or 0) - fitting + 2, len(code) - fitting))
    for number in range(start, min(len(code), start + fitting)):
        box = first._replace(y=first.y + (number - start) * first.height)
        if number == lit:
            figure.rect(
                box._replace(x=4, width=box.width - 6), Style(Role.CHANGED_SOFT, Role.CHANGED), 4
            )
        x = _MARGIN + indents[number] * size
        words = code[number].text.strip()
        figure.text(x, box.centre[1], words, size, room=box.right - x - 2)


def _draw_data_line(figure: Figure, line: DataLine | str, box: Box) -> None:
    x, y, room = box.x + _MARGIN, box.centre[1], box.width - 2 * _MARGIN
    if isinstance(line, str):
        figure.text(x, y, line, 12, Role.CHOICE, bold=True, room=room)
        return
    label_room = min(
        text.width(line.label, 12.5, True),
        max(room * 0.5, room - text.width(line.value, 12.5, True) - 8),
    )
    ink = Role.INK if line.is_current else Role.MUTED
    figure.text(x, y, line.label, 12.5, ink, bold=line.is_current, room=label_room)
    figure.text(
        x + room, y, line.value, 12.5, Role.INK, "end", line.is_current, room - label_room - 6
    )
    figure.spots.append(Spot(box, tip=partial(str, f"{line.label} {line.value}".strip())))
