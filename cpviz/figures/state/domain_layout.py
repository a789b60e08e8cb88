"""Where the names, the cells and the bars of the domain table go, and how large their text is."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cpviz.figures.common.fitting import widest
from cpviz.figures.common.step_marks import shows_tries
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.model.domain import Domain, Range
from cpviz.model.expressions import Variable
from cpviz.replay.state.replay import Replay

MARGIN = 10
_LARGEST_TEXT, _NARROWEST_CELL, _SHORTEST_BAR = 20, 16, 30
# Start times read better as bars, like those of the chart beside them.
_NARROWEST_TIME_CELL = 40
# The most that the column of names takes, as a share of the width.
_NAMES_SHARE = 0.42
# A cell gets at most this much room, in font sizes, for the variable that its value clashes with.
_WIDEST_NOTE = 6.5
# A domain with more values is never looked at value by value.
_MOST_CELLS = 200


def title(replay: Replay, x: Variable) -> str:
    """A task whose name cannot stand for its start, since another has it too, has both."""
    name, task = replay.names.row(x.index), replay.names.task(x.index)
    return name if task in name else f"{name} ({task})"


def has_clashes(replay: Replay) -> bool:
    """Whether a failed value has a variable to name."""
    return shows_tries(replay.trace) and replay.trace.header.propagation == "none"


def usual_rows(replay: Replay) -> list[Variable]:
    """The user's variables, and the helper that holds the objective, if one does."""
    header = replay.trace.header
    helper = [header.variables[header.objective_helper]] if header.objective_helper >= 0 else []
    return [*replay.model.own_variables, *helper]


def _longest_title(replay: Replay) -> float:
    """In font sizes."""
    return widest((title(replay, x) for x in usual_rows(replay)), 1, True)


def _times(replay: Replay) -> tuple[set[int], Range]:
    """The variables that are times, and the range that they share."""
    schedule, variables = replay.schedule, replay.trace.header.variables
    times = set(schedule.task_of)
    if schedule.has_makespan and replay.names.objective_variable >= 0:
        times.add(replay.names.objective_variable)
    domains = [variables[x].domain for x in times]
    low, high = min((d.min for d in domains), default=0), max((d.max for d in domains), default=0)
    return times, (low, high)


class Cells(NamedTuple):
    """Where a row's cells begin, how wide each is, and the column of each value."""

    left: float
    width: float
    columns: Mapping[int, int]


class DomainLayout:
    """For the rows on show, each `height` high, in a table of some `width`."""

    def __init__(
        self, replay: Replay, shown: Sequence[Variable], width: float, height: float
    ) -> None:
        self._replay, self.height, self._right = replay, height, width - MARGIN
        self._times, self._time_range = replay.derived(_times)
        # In font sizes: the width of each row's name, and that of its widest value.
        self._names = {x.index: text.width(title(replay, x), 1, True) for x in shown}
        self._labels = {x.index: self._widest_label(x) for x in shown}
        # Helpers with long names do not push all the other rows aside.
        cap = width * _NAMES_SHARE / text.SMALLEST
        fitting = (name for name in self._names.values() if name <= cap)
        self._name_column = min(max([replay.derived(_longest_title), *fitting]), cap)
        self._note = min(self._name_column, _WIDEST_NOTE) if has_clashes(replay) else 0
        # Larger text must not cost a cell, or the name in one.
        self.size = text.SMALLEST
        narrow = [x for x in shown if self._cells([x], self.left_of(x))]
        self.size = self._largest_size(shown, narrow, width)
        # Rows line up value under value wherever that fits. Times do, or else they are all bars.
        narrow = [x for x in narrow if self.left_of(x) == self._left]
        shared = self._cells(narrow, self._left)
        times = {x.index for x in shown} & self._times
        if not shared or not times <= {x.index for x in narrow}:
            narrow = [x for x in narrow if x.index not in times]
            shared = self._cells(narrow, self._left)
        self._rows = {x.index: shared or self._cells([x], self._left) for x in narrow}
        bars = (x for x in shown if not self._rows.get(x.index))
        self._bar_label = max(map(self._widest_summary, bars), default=0) * self.size

    @property
    def _left(self) -> float:
        return MARGIN + self._name_column * self.size + 7

    def left_of(self, x: Variable) -> float:
        """Where its values begin. A long name pushes them along, if that lets it be whole."""
        if (name := self._names[x.index]) <= self._name_column:
            return self._left
        left = MARGIN + name * self.size + 7
        last = self._right - self._widest_summary(x) * self.size
        # It may have to do without bold type.
        return min(left, last) if MARGIN + name * self.size / 1.08 + 4 <= last else self._left

    def cells(self, x: Variable) -> Cells | None:
        return self._rows.get(x.index)

    def scale(self, x: Variable) -> Scale | None:
        """For its bar, if there is room for one. All times have the same."""
        is_time = x.index in self._times
        low, high = self._time_range if is_time else (x.domain.min, x.domain.max)
        left, right = self.left_of(x), self._right - self._bar_label - 8
        if right - left < _SHORTEST_BAR or (is_time and left != self._left):
            return None
        return Scale(low, high + 1, left, right)

    def width_at_ease(self, shown: Sequence[Variable], size: float) -> float:
        """That of a table in which text of this size has room for everything."""
        rows = []
        for x in shown:
            if x.domain.size <= 16 and x.index not in self._times:
                rows.append(x.domain.size * ((self._labels[x.index] + self._note) * size + 16))
            else:
                rows.append(180 + self._widest_summary(x) * size)
        return 2 * MARGIN + 7 + self._name_column * size + max(rows, default=0)

    def _largest_size(
        self, shown: Sequence[Variable], narrow: list[Variable], width: float
    ) -> float:
        """Sizes go in half pixels, as rounding errors must not decide what has room."""
        room = width - 2 * MARGIN - 7
        sizes = [_LARGEST_TEXT, self.height * 0.52]
        for x in narrow:
            cell = self._labels[x.index] + self._note
            spare = room - x.domain.size * max(13 if self._note else 6, _NARROWEST_CELL - cell * 12)
            sizes.append(spare / (self._name_column + x.domain.size * cell))
        if narrow and self._cells(narrow, self._left):
            columns = len({value for x in narrow for value in x.domain})
            label = max(self._labels[x.index] for x in narrow)
            sizes.append((room - columns * 10) / (self._name_column + columns * label))
        with_cells = {x.index for x in narrow}
        for x in (x for x in shown if x.index not in with_cells):
            name = max(self._names[x.index], self._name_column)
            sizes.append(room * 0.6 / (name + self._widest_summary(x)))
        return max(text.SMALLEST, int(2 * min(sizes)) / 2)

    def _cells(self, variables: Sequence[Variable], left: float) -> Cells | None:
        """Columns for all their values. None if those would be too narrow for their labels."""
        domains = {x.domain for x in variables}
        if not domains or any(domain.size > _MOST_CELLS for domain in domains):
            return None
        values = domains.pop() if len(domains) == 1 else Domain.of(v for d in domains for v in d)
        label = max(self._labels[x.index] for x in variables) * self.size
        narrowest = _NARROWEST_TIME_CELL if self._times else _NARROWEST_CELL
        if (most := (self._right - left) / max(1, values.size)) < max(narrowest, label + 5):
            return None
        width = min(most, max(label + 16 + self._note * self.size, self.height * 1.45))
        return Cells(left, width, {value: column for column, value in enumerate(values)})

    def _widest_label(self, x: Variable) -> float:
        labels = self._replay.names.labels(x.index).values()
        return widest([*labels, str(x.domain.min), str(x.domain.max)], 1, True)

    def _widest_summary(self, x: Variable) -> float:
        """In font sizes: the room for what is written at the end of a bar."""
        forms = ["no value", f"{x.domain.size:,} values"]
        if not self._replay.names.labels(x.index):
            forms.append(f"{x.domain.min}..{x.domain.max}")
        return max(widest(forms, 1, True), self._labels[x.index])
