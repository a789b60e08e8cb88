"""The counts of each run as a table, with a bar behind each number."""

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.compare.comparison import COUNTS, RunComparison, result_text

_MARGIN, _HEAD, _SIZE = 20, 44, 14


def draw(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    runs = list(zip(comparison.titles, comparison.summaries, strict=True))
    height = min(max(view_options.row_height(len(runs), _HEAD + 12, usual=36), 24), 52)
    rows = view_options.rows(len(runs), height, _HEAD + 12)
    figure = Figure(
        view_options.width or 1040,
        view_options.height or _HEAD + 12 + len(runs) * height,
        rows=rows,
    )
    names = min(figure.width * 0.25, max(text.width(name, _SIZE, True) for name, _ in runs)) + 20
    left = _MARGIN + names + max(text.width(result_text(s), _SIZE) for _, s in runs) + 24
    width = (figure.width - left - _MARGIN) / len(COUNTS)
    for place, title in enumerate(COUNTS):
        figure.text(left + place * width + 6, _HEAD - 16, title, _SIZE, Role.MUTED, bold=True)
    for line, number in enumerate(rows.numbers):
        (name, summary), top = runs[number], _HEAD + line * height
        figure.line([(_MARGIN, top), (figure.width - _MARGIN, top)], Style(stroke=Role.RULE))
        middle = top + height / 2
        figure.text(_MARGIN, middle, name, _SIZE, bold=True, room=names - 10)
        figure.text(_MARGIN + names, middle, result_text(summary), _SIZE, Role.MUTED)
        for place, count in enumerate(COUNTS):
            values = [getattr(other.stats, count) for _, other in runs]
            value, x = values[number], left + place * width
            bar = Box(
                x, top + height * 0.16, (width - 16) * value / (max(values) or 1), height * 0.68
            )
            if value:
                figure.rect(bar, Style(series(number), opacity=0.55), 3)
            label = f"{value:.3f}" if count == "seconds" else f"{value:,}"
            figure.text(
                x + 6, middle, label, _SIZE, Role.INK if value else Role.EDGE, room=width - 8
            )
    return figure
