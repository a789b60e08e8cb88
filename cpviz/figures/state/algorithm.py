"""The method's pseudo-code with the current line lit, and its working data beside or below it."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Rows
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.presenters import lit_line, presenter_of
from cpviz.replay.presenters.presenter import DataLine
from cpviz.replay.state.replay import Replay, ReplayState

_MARGIN, _PADDING = 10, 4
_DATA_WIDTH, _DATA_ROW, _DATA_SIZE = 200, 19, 12.5
# The data must have room for the first number of rows, and the code grows once it has the second.
_LEAST_DATA_ROWS, _MOST_DATA_ROWS = 3, 9
# How much data a run has is judged by a few events among its first.
_EVENTS_SAMPLED, _SAMPLES = 3000, 7
_CODE_SIZES = (18, 17, 16, 15, 14, 13, 12.5, text.SMALLEST)
# The rest are multiples of the font size.
_TIGHT_PITCH, _EASY_PITCH = 1.3, 1.55
_INDENT_A_SPACE, _HANGING_INDENT = 0.45, 1.8


class _CodeRow(NamedTuple):
    """A line of the pseudo-code, or a piece of one that had to be wrapped."""

    line: int
    indent: float
    words: str


class _DataRow(NamedTuple):
    """A heading, a line of working data, or a piece of one that had to be wrapped."""

    label: str
    value: str = ""
    is_current: bool = False
    is_heading: bool = False


def room(replay: Replay) -> Room:
    code, data_rows = _code_of(replay), _usual_data_rows(replay)
    least_height = len(code) * text.SMALLEST * _TIGHT_PITCH + 2 * _PADDING
    if data_rows:
        least_height += min(data_rows, _LEAST_DATA_ROWS) * _DATA_ROW + _PADDING + 1
    wanted_height = len(code) * 14 * _EASY_PITCH + min(data_rows, _MOST_DATA_ROWS) * _DATA_ROW + 12
    return Room(
        Size(_unwrapped_width(code, text.SMALLEST), least_height),
        Size(_unwrapped_width(code, 14), wanted_height),
    )


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    code = _code_of(state.replay)
    width = view_options.width or 640
    height = view_options.height or len(code) * 15 * _EASY_PITCH + 2 * _PADDING
    has_room_beside = width >= _unwrapped_width(code, text.SMALLEST) + _DATA_WIDTH
    for_data = min(_usual_data_rows(state.replay), _MOST_DATA_ROWS) * _DATA_ROW + _PADDING + 1
    is_low = height < len(code) * 14 * _TIGHT_PITCH + for_data
    if has_room_beside and (is_low or not view_options.height):
        left = max(_unwrapped_width(code, text.SMALLEST), min(width * 0.62, width - _DATA_WIDTH))
        rows, size, pitch = _set_code(code, left, height)
        code_box, data_box = Box(0, 0, left, height), Box(left, 0, width - left, height)
    else:
        rows, size, pitch = _set_code(code, width, height - for_data)
        top = min(height, len(rows) * pitch + 2 * _PADDING)
        code_box, data_box = Box(0, 0, width, top), Box(0, top, width, height - top)
    data = list(_data_rows(state, data_box.width - 2 * _MARGIN))
    if not view_options.height:
        height = max(height, data_box.y + len(data) * _DATA_ROW + 2 * _PADDING)
        data_box = data_box._replace(height=height - data_box.y)
    figure = Figure(width, height, rows=Rows(0, 0, 0))
    _draw_code(figure, rows, lit_line(state), size, pitch, code_box)
    if data and data_box.height >= 2 * _DATA_ROW + _PADDING:
        _draw_data(figure, data, data_box, view_options)
    return figure


def _usual_data_rows(replay: Replay) -> int:
    return _most_data_rows(replay, min(len(replay.trace.events), _EVENTS_SAMPLED))


@lru_cache(8)
def _most_data_rows(replay: Replay, events: int) -> int:
    positions = {events * number // (_SAMPLES + 1) for number in range(1, _SAMPLES + 1)}
    return max(len(list(_data_rows(replay.at(position), 300))) for position in sorted(positions))


def _code_of(replay: Replay) -> tuple[str, ...]:
    return tuple(line.text for line in replay.trace.header.pseudo_code)


def _indent(line: str, size: float) -> float:
    return (len(line) - len(line.lstrip())) * _INDENT_A_SPACE * size


@lru_cache(32)
def _unwrapped_width(code: tuple[str, ...], size: float) -> float:
    widths = (_indent(line, size) + text.width(line.strip(), size) for line in code)
    return max(widths, default=0) + 2 * _MARGIN + 1


@lru_cache(32)
def _set_code(
    code: tuple[str, ...], width: float, height: float
) -> tuple[list[_CodeRow], float, float]:
    """The rows, their font size and their pitch. Lines wrap only at the smallest size."""
    for size in _CODE_SIZES:
        is_low_enough = len(code) * size * _TIGHT_PITCH + 2 * _PADDING <= height
        if is_low_enough and _unwrapped_width(code, size) <= width:
            break
    rows = []
    for number, line in enumerate(code):
        indent = _indent(line, size)
        first, *rest = text.wrap(line, width - 2 * _MARGIN - indent, size) or [""]
        rows.append(_CodeRow(number, indent, first))
        indent += _HANGING_INDENT * size
        pieces = text.wrap(" ".join(rest), width - 2 * _MARGIN - indent, size)
        rows += [_CodeRow(number, indent, piece) for piece in pieces]
    pitch = (height - 2 * _PADDING) / len(rows)
    return rows, size, min(max(pitch, size * _TIGHT_PITCH), size * _EASY_PITCH)


def _draw_code(
    figure: Figure, rows: list[_CodeRow], lit: int | None, size: float, pitch: float, box: Box
) -> None:
    lit_rows = [number for number, row in enumerate(rows) if row.line == lit]
    # With more rows than room, the lit ones stay in view.
    fitting = max(1, int((box.height - 2 * _PADDING) / pitch + 1e-6))
    first = max(0, min(max(lit_rows, default=0) - fitting + 2, len(rows) - fitting))
    top = box.y + _PADDING - first * pitch
    if lit_rows:
        frame = Box(4, top + lit_rows[0] * pitch, box.width - 8, len(lit_rows) * pitch)
        figure.rect(frame, Style(Role.CHANGED_SOFT, Role.CHANGED), 4)
    for number, row in list(enumerate(rows))[first : first + fitting]:
        x = _MARGIN + row.indent
        figure.text(x, top + (number + 0.5) * pitch, row.words, size, room=box.width - x)


def _data_rows(state: ReplayState, width: float) -> Iterator[_DataRow]:
    for title, section in presenter_of(state.trace).working_data(state).items():
        for piece in text.wrap(title, width, text.SMALLEST, bold=True):
            yield _DataRow(piece, is_heading=True)
        for line in section:
            yield from _wrapped(line, width)


def _wrapped(line: DataLine, width: float) -> Iterator[_DataRow]:
    """A value that has no room beside its label goes under it."""
    if text.width(f"{line.label}   {line.value}", _DATA_SIZE, bold=True) <= width:
        yield _DataRow(*line)
        return
    for piece in text.wrap(line.label, width, _DATA_SIZE, bold=True):
        yield _DataRow(piece, "", line.is_current)
    for piece in text.wrap(line.value, width, _DATA_SIZE, bold=True):
        yield _DataRow("", piece, line.is_current)


def _draw_data(figure: Figure, data: list[_DataRow], box: Box, view_options: ViewOptions) -> None:
    figure.rect(box, Style(Role.SHADE))
    places = int((box.height - _PADDING) / _DATA_ROW)
    shown = data
    if len(data) > places:
        # The heading of the first row stays on top, and the last row says what is out of sight.
        has_remark = places > 3
        count = places - (2 if has_remark else 1)
        first = max(1, min(_first_to_show(data, count, view_options), len(data) - count))
        figure.rows = Rows(first - 1, count, len(data) - 1)
        heading = [row for row in data[:first] if row.is_heading][-1]
        shown = data[first : first + count]
        shown = data[first : first + count + 1] if shown[0].is_heading else [heading, *shown]
        if has_remark:
            shown.append(_DataRow(f"and {len(data) - len(shown):,} more"))
    left, right, width = box.x + _MARGIN, box.right - _MARGIN, box.width - 2 * _MARGIN
    for place, row in enumerate(shown):
        y = box.y + _PADDING + (place + 0.5) * _DATA_ROW
        if row.is_heading:
            figure.text(left, y, row.label, text.SMALLEST, Role.CHOICE, bold=True, room=width)
            continue
        ink = Role.INK if row.is_current else Role.MUTED
        figure.text(left, y, row.label, _DATA_SIZE, ink, bold=row.is_current, room=width)
        figure.text(right, y, row.value, _DATA_SIZE, Role.INK, "end", row.is_current, width)


def _first_to_show(data: list[_DataRow], count: int, view_options: ViewOptions) -> int:
    """Where the user has scrolled to, or else so that the line of this step is in view."""
    first = view_options.first_row + 1
    starts = [number for number, row in enumerate(data) if row.is_current and row.label]
    if not view_options.follow or not starts:
        return first
    start = starts[-1]
    stop = next((n for n in range(start + 1, len(data)) if data[n].label), len(data))
    first = min(start, max(first, stop - count))
    # A value must not stand without its label.
    return next(number for number in range(first, start + 1) if data[number].label)
