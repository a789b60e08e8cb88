"""The counts of each run as a table, with a bar under each number."""

from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Point, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.plots.plot import Axis
from cpviz.figures.plots.scales import AxisScale
from cpviz.replay.compare.comparison import COUNTS, RunComparison, result_text

MARGIN, HEAD = 16, 36
_SIZE, _LINE, _GAP, _FOOT = 14, 18, 14, 6
# The top and the height of a bar, as shares of its row's.
BAR_TOP, BAR_HEIGHT = 0.58, 0.26


class BarColumn(NamedTuple):
    """The bars of one count, for the rows in sight."""

    title: str
    area: Box
    # Along the axis: where the bars begin, where each ends, and where the longest of all runs does.
    start: float
    ends: list[float]
    end: float


class CountsTable:
    """The table at one size and scroll position. The window and the exports both follow it."""

    def __init__(self, comparison: RunComparison, view_options: ViewOptions) -> None:
        self._comparison = comparison
        self.is_log = "x" in (view_options.log_axes or ())
        self.width = view_options.width or 1040
        self._results = list(map(result_text, comparison.summaries))
        needed = [self._needed_width(count) for count in COUNTS]
        widest = max(text.width(name, _SIZE, True) for name in (*comparison.titles, *self._results))
        spare = self.width - 2 * MARGIN - _GAP - sum(needed)
        self._names_width = max(min(widest, spare, self.width / 4), 120)
        self._names = [text.wrap(t, self._names_width, _SIZE, True) for t in comparison.titles]
        lowest, runs = (max(map(len, self._names)) + 1) * _LINE + 8, len(self._names)
        fitting = view_options.row_height(runs, HEAD + _FOOT, usual=48)
        self.row_height = max(min(fitting, 72), lowest)
        self.rows = view_options.rows(runs, self.row_height, HEAD + _FOOT)
        self.height = view_options.height or HEAD + _FOOT + runs * self.row_height
        self.styles = [Style(series(run)) for run in self.rows.numbers]
        left = MARGIN + self._names_width + _GAP
        room = max(self.width - MARGIN - left, 0)
        # The columns are equal if the widest has room that way.
        is_roomy = room >= max(needed) * len(needed)
        self.columns = []
        for count, own in zip(COUNTS, needed, strict=True):
            width = room / len(needed) if is_roomy else room * own / sum(needed)
            area = Box(left, HEAD, max(1, width - _GAP), self.rows.shown * self.row_height)
            self.columns.append(self._column(count, area))
            left += width

    def draw_words(self) -> Figure:
        """All but the bars, which in the window are left to pyqtgraph."""
        figure = Figure(self.width, self.height, rows=self.rows)
        for count, area, *_ in self.columns:
            figure.text(area.x, HEAD / 2, count, _SIZE, Role.MUTED, bold=True, room=area.width + 8)
        for line, run in enumerate(self.rows.numbers):
            top = HEAD + line * self.row_height
            figure.line([(MARGIN, top), (figure.width - MARGIN, top)], Style(stroke=Role.RULE))
            y = top + (self.row_height - len(self._names[run]) * _LINE) / 2
            for count, area, *_ in self.columns:
                colour = Role.INK if self._value(run, count) else Role.MUTED
                above = top + self.row_height * BAR_TOP - 11
                figure.text(area.x, above, self._label(run, count), _SIZE, colour)
            for words in self._names[run]:
                figure.text(MARGIN, y, words, _SIZE, bold=True, room=self._names_width)
                y += _LINE
            figure.text(MARGIN, y, self._results[run], 13, Role.MUTED, room=self._names_width)
        return figure

    def readout(self, point: Point) -> list[str]:
        """For the cell there: its number, and how that stands to the least of its column."""
        for count, area, *_ in self.columns:
            if area.contains(*point) and point[1] < area.bottom:
                run = self.rows.first + int((point[1] - HEAD) / self.row_height)
                lines = [self._comparison.titles[run], f"{count}: {self._label(run, count)}"]
                values = [self._value(other, count) for other in range(self.rows.total)]
                if 0 < (least := min(values)) < values[run]:
                    best = self._comparison.titles[values.index(least)]
                    lines.append(f"{values[run] / least:,.2f} times as many as {best}")
                return lines
        return []

    def _value(self, run: int, count: str) -> float:
        value: float = getattr(self._comparison.summaries[run].stats, count)
        return value

    def _label(self, run: int, count: str) -> str:
        value = self._value(run, count)
        return f"{value:.3f}" if count == "seconds" else f"{value:,}"

    def _needed_width(self, count: str) -> float:
        labels = (self._label(run, count) for run in range(len(self._results)))
        return max(text.width(words, _SIZE, True) for words in (count, *labels)) + _GAP

    def _column(self, count: str, area: Box) -> BarColumn:
        scale = AxisScale(Axis(count, least=0.001 if count == "seconds" else 1), self.is_log)
        values = [self._value(run, count) for run in range(self.rows.total)]
        start, *ends = scale.places([0, *values]).tolist()
        end = max(ends) if max(ends) > start else start + 1
        return BarColumn(count, area, start, [ends[run] for run in self.rows.numbers], end)


def draw(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    table = CountsTable(comparison, view_options)
    figure, height = table.draw_words(), table.row_height
    if table.is_log:
        figure.text(MARGIN, HEAD / 2, "bars on a log scale", 12, Role.MUTED)
    for _, area, start, ends, longest in table.columns:
        for line, (end, style) in enumerate(zip(ends, table.styles, strict=True)):
            if end > start:
                width = area.width * (end - start) / (longest - start)
                top = area.y + (line + BAR_TOP) * height
                figure.rect(Box(area.x, top, width, BAR_HEIGHT * height), style)
    return figure
