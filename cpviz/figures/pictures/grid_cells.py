"""What a cell of a grid says of its variable. The smaller the cell, the more briefly."""

import math
from collections.abc import Collection
from functools import lru_cache
from typing import NamedTuple

from cpviz.figures.common.picture_legend import PictureLegend, written
from cpviz.figures.common.placing import clamp, fitting_or_nothing, short_forms
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, stroke
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import CIRCLE, Box, Point, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.model.domain import Domain
from cpviz.model.hints.pictures import EMPTY, AtMostOne, Grid
from cpviz.replay.state.replay import Replay, ReplayState

# With more values than this, none has a place of its own in the cell.
_MOST_CANDIDATES, _MOST_WORDS = 9, 4
# A longer list would be a crowd of digits.
_MOST_LISTED = 4
# Lines of digits can stand closer than lines of words.
_DIGIT_LINE, _WORD_LINE = 11, 12
_SMALLEST_FOR_DOTS, _NAME_OVER_VALUE, _ROOM_FOR_A_LIST = 12, 30, 36


def _draw_truth(figure: Figure, cell: Box, value: bool | None, ink: Role) -> None:
    """A tick, a dash or a question mark: in a whole grid, the words would not stand apart."""
    (x, y), reach = cell.centre, min(cell.height * 0.3, cell.width * 0.36, 14)
    if value is None:
        if min(cell.width * 1.4, cell.height) >= text.SMALLEST:
            figure.text(x, y, "?", max(text.SMALLEST, reach * 1.7), ink, "middle")
    elif value:
        tick = [(x - reach, y), (x - reach * 0.3, y + reach * 0.7), (x + reach, y - reach * 0.8)]
        figure.line(tick, Style(stroke=ink, line=max(1, reach * 0.36)))
    else:
        figure.line([(x - reach * 0.6, y), (x + reach * 0.6, y)], Style(stroke=ink, line=1.2))


def _truth_key(name: str, value: bool | None) -> Key:
    return Key(name, lambda f, x, y: _draw_truth(f, Box.around(x, y, 10), value, Role.INK))


def _dots_sample(figure: Figure, x: float, y: float) -> None:
    figure.marks(CIRCLE, [x - 5, x + 5, x, x + 5], [y - 5, y - 5, y, y + 5], 1.5, Style(Role.MUTED))


_TRUTH_KEYS = {
    True: _truth_key("true", True),
    False: _truth_key("false", False),
    None: _truth_key("open", None),
}
_BAR_KEY = stroke("share of values left", Style(stroke=Role.EDGE, line=3))
_DOTS_KEY = Key("values left", _dots_sample)
_INITIAL_KEY = written("first letter", "a")
_REMOVED_KEY = written("value just removed", "≠5")
PLAIN_KEYS = [*_TRUTH_KEYS.values(), _REMOVED_KEY]
FOLDED_KEYS = [_INITIAL_KEY, _BAR_KEY, _DOTS_KEY]


class _Values(NamedTuple):
    """The values that a variable has at the start. Most cells of a grid share theirs."""

    # By value. Empty if they are too many to have a place each.
    labels: tuple[tuple[int, str], ...]
    are_words: bool
    are_truths: bool
    # Of the widest label, in bold, as a share of the font size.
    widest: float

    @property
    def columns(self) -> int:
        """A few words go one under the other. Other values stand as in a sudoku."""
        is_a_list = self.are_words and len(self.labels) <= _MOST_WORDS
        return 1 if is_a_list else math.ceil(math.sqrt(len(self.labels)))

    @property
    def have_initials(self) -> bool:
        return self.are_words and 0 < len(self.labels) == len({w[:1] for _, w in self.labels})


class CellNeeds(NamedTuple):
    """What the cells of a model's grid have to hold, and the room that this takes."""

    values: dict[int, _Values]
    least: Size
    wanted: Size
    # From these up, a value and a name are written out, and words that are left are all listed.
    width_for_words: float
    height_for_words: float


def needs_of(replay: Replay) -> CellNeeds:
    model, names, size = replay.model, replay.names, text.SMALLEST
    values = {}
    for index in {x for row in (model.picture(Grid) or Grid(())).rows for x in row} - {EMPTY}:
        domain, words = model.variables[index].domain, names.labels(index)
        few = domain if domain.size <= _MOST_CANDIDATES else ()
        labels = words.values() or map(str, (domain.min, domain.max))
        widest = max(text.width(label, 1, True) for label in labels) or 1
        own = tuple((value, names.value(index, value)) for value in few)
        values[index] = _Values(own, bool(words), names.is_truth(index), widest)
    if model.picture(AtMostOne):
        name = max(text.width(names.variable(index), size, True) for index in values)
        return CellNeeds(values, Size(50, 19), Size(max(60, name + 2), 46), name, _NAME_OVER_VALUE)
    kinds = {each for each in values.values() if not each.are_truths}
    word = max((kind.widest * size for kind in kinds), default=0) + 4
    width, height, list_height = max(38, word + 10), 38.0, 0.0
    for kind in (kind for kind in kinds if kind.labels):
        lines = math.ceil(len(kind.labels) / kind.columns)
        width, height = max(width, kind.columns * (kind.widest * size + 4)), max(height, lines * 14)
        if kind.are_words:
            list_height = max(list_height, lines * 14)
    # With fewer than this many pixels a side, the dots of the candidates would run together.
    side = 21 if any(len(kind.labels) > _MOST_WORDS for kind in kinds) else 17
    wanted = Size(max(width, height), height)
    return CellNeeds(values, Size(max(side, word), side), wanted, word + 4, list_height)


class _Candidates(NamedTuple):
    """Each value's own place in a cell, from its top left corner, and its label there, if any."""

    places: list[tuple[int, float, float, str]]
    size: float
    slot: Size
    key: Key | None


@lru_cache(256)
def _candidates(values: _Values, cell: Size) -> _Candidates | None:
    """Written out if they have room, else by their initials, else as dots."""
    count = len(values.labels)
    if not count:
        return None
    forms: list[tuple[list[str], int, Key | None]] = [
        ([label for _, label in values.labels], values.columns, None)
    ]
    if values.have_initials:
        forms.append(([label[0] for _, label in values.labels], min(count, 3), _INITIAL_KEY))
    if min(cell) >= _SMALLEST_FOR_DOTS:
        forms.append(([""] * count, math.ceil(math.sqrt(count)), _DOTS_KEY))
    for labels, columns, key in forms:
        margin = min(cell) * 0.14 if key is _DOTS_KEY else 3 if key else 1.5
        lines = math.ceil(count / columns)
        slot = Size((cell.width - 2 * margin) / columns, (cell.height - 2 * margin) / lines)
        widest = max(0.01, *(text.width(label, 1) for label in labels))
        line = _WORD_LINE if values.are_words else _DIGIT_LINE
        fitting = min((slot.width - 1.5) / widest, slot.height * text.SMALLEST / line)
        if fitting >= text.SMALLEST or key is _DOTS_KEY:
            places = []
            for place, ((value, _), label) in enumerate(zip(values.labels, labels, strict=True)):
                row, column = divmod(place, columns)
                x, y = margin + (column + 0.5) * slot.width, margin + (row + 0.5) * slot.height
                places.append((value, x, y, text.printable(label)))
            return _Candidates(places, clamp(fitting * 0.72, text.SMALLEST, 18), slot, key)
    return None


class CellWriter:
    """Fills in cells of one size. Where room is short, those `in_focus` still get their values."""

    def __init__(
        self,
        figure: Figure,
        state: ReplayState,
        legend: PictureLegend,
        cell: Size,
        in_focus: Collection[int],
    ) -> None:
        self.figure, self.state, self.legend, self.in_focus = figure, state, legend, in_focus
        self.marks, self.values = marks_of(state), state.replay.derived(needs_of).values
        self.encoding = state.replay.model.picture(AtMostOne)
        self.cell = cell
        # Gathered, since many in one shape are painted faster.
        self.dots: dict[Role, list[Point]] = {}
        self.bars: list[tuple[float, ...]] = []
        self.strikes: list[tuple[float, ...]] = []

    def write(self, index: int, cell: Box, fill: Role | None) -> None:
        domain = self.state.domains[index]
        strong = Role.ON_SERIES if fill in (Role.ORANGE, Role.TEAL) else None
        is_truth = self.values[index].are_truths and domain
        if is_truth and not (domain.size > 1 and self.marks.tried(index)):
            value = bool(domain.min) if domain.size == 1 else None
            ink = strong or (Role.INK if value else Role.MUTED)
            _draw_truth(self.figure, self._write_name(index, cell, strong), value, ink)
            self.legend.use(_TRUTH_KEYS[value])
        elif domain.size > 1:
            self._write_domain(index, cell, domain, strong or Role.MUTED)
        else:
            self._write_value(
                index, cell, domain, strong or (Role.INK if domain else Role.ON_STRONG)
            )

    def finish(self) -> None:
        for ink, dots in self.dots.items():
            xs, ys = zip(*dots, strict=True)
            self.figure.marks(CIRCLE, xs, ys, min(1.6, min(self.cell) / 14), Style(ink))
        self.figure.strokes(self.bars, Style(stroke=Role.EDGE, line=min(5, min(self.cell) * 0.14)))
        self.figure.strokes(self.strikes, Style(None, Role.FAILURE, 1.5))

    def _write_name(self, index: int, cell: Box, strong: Role | None) -> Box:
        """Names a cell of an encoding, its inputs in bold. Gives the room that is left."""
        if not self.encoding or cell.height < text.SMALLEST + 2:
            return cell
        forms = short_forms(self.state.names.variable(index))
        is_input, is_above = index in self.encoding.variables, cell.height >= _NAME_OVER_VALUE
        room = cell.width - (2 if is_above else 17)
        name = fitting_or_nothing(forms, room, text.SMALLEST, is_input)
        if not name:
            return cell
        ink = strong or (Role.INK if is_input else Role.MUTED)
        if not is_above:
            self.figure.text(cell.x + 3, cell.centre[1], name, text.SMALLEST, ink, bold=is_input)
            return cell._replace(x=cell.right - 15, width=13)
        fitting = room / text.width(name, 1, is_input)
        size = clamp(min(fitting, cell.height * 0.25), text.SMALLEST, 18)
        self.figure.text(cell.centre[0], cell.y + size * 0.8, name, size, ink, "middle", is_input)
        return cell._replace(y=cell.y + size + 2, height=cell.height - size - 3)

    def _write_value(self, index: int, cell: Box, domain: Domain, ink: Role) -> None:
        values, is_given = self.values[index], len(self.values[index].labels) == 1
        label = self.state.names.value(index, domain.min) if domain else "×"
        # A given has the size of its neighbours, which may hold two digits.
        widest = max(values.widest, 1.2) if len(label) < 3 else values.widest
        size = max(text.SMALLEST, min(cell.height * 0.58, (cell.width * 0.85 - 3) / widest))
        forms = [label, label[:1]] if values.have_initials else [label]
        words = fitting_or_nothing(forms, cell.width - 1, size, is_given)
        if words and cell.height >= _DIGIT_LINE:
            self.figure.text(*cell.centre, words, size, ink, "middle", is_given)
            if words != label:
                self.legend.use(_INITIAL_KEY)

    def _write_domain(self, index: int, cell: Box, domain: Domain, ink: Role) -> None:
        candidates = _candidates(self.values[index], self.cell)
        is_folded = not candidates or candidates.key is _DOTS_KEY
        if is_folded and not self.marks.tried(index) and self._write_briefly(index, cell, ink):
            return
        if not candidates:
            # A bar as long as the share of its values that is left.
            share = domain.size / self.state.replay.model.variables[index].domain.size
            x, y, width, height = cell
            left_end, level = x + width * 0.2, y + height * 0.75
            self.bars.append((left_end, level, left_end + width * 0.6 * share, level))
            self.legend.use(_BAR_KEY)
            return
        tried, left = self.marks.tried(index), set(domain)
        for value, dx, dy, label in candidates.places:
            if value in left:
                x, y = cell.x + dx, cell.y + dy
                if label:
                    self.figure.shapes.append(
                        Text(x, y, label, candidates.size, ink, "middle", False)
                    )
                else:
                    self.dots.setdefault(ink, []).append((x, y))
                if value in tried:
                    across, down = (side / 2 - 1 for side in candidates.slot)
                    self.strikes.append((x - across, y + down, x + across, y - down))
        if candidates.key:
            self.legend.use(candidates.key)

    def _write_briefly(self, index: int, cell: Box, ink: Role) -> bool:
        """What the caption may speak of: the values that the step removes, or the few left."""
        if removed := self.marks.removed.get(index):
            if self._write_list(index, cell, "≠", removed, ink):
                self.legend.use(_REMOVED_KEY)
                return True
        elif index not in self.in_focus and min(self.cell) < _ROOM_FOR_A_LIST:
            return False
        return self._write_list(index, cell, "", self.state.domains[index], ink)

    def _write_list(self, index: int, cell: Box, sign: str, values: Domain, ink: Role) -> bool:
        """All of the values, with commas, or nothing."""
        if values.size > _MOST_LISTED:
            return False
        size = clamp(min(cell.width, cell.height) * 0.3, text.SMALLEST, 16)
        room, leading = cell.width - 3, size - 1
        *first, last = (self.state.names.value(index, value) for value in values)
        pieces = [*(f"{label}," for label in first), last]
        lines = [sign + pieces[0]]
        for piece in pieces[1:]:
            if text.width(lines[-1] + piece, size) <= room:
                lines[-1] += piece
            else:
                lines.append(piece)
        is_too_wide = any(text.width(line, size) > room for line in lines)
        if is_too_wide or len(lines) * leading > cell.height - 3:
            return False
        x, y = cell.centre
        for number, line in enumerate(lines):
            at = y + (number - (len(lines) - 1) / 2) * leading
            self.figure.text(x, at, line, size, ink, "middle")
        return True
