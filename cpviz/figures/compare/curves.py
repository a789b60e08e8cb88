"""The objective of each run against its nodes, and the survival of run lengths over seeds."""

import math
from collections.abc import Sequence

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale, draw_axes
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Legend, stroke
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, Point, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.compare.comparison import RunComparison, improvements, survival

_STRONG = (Role.CHOICE, Role.CHANGED, Role.SOLUTION, Role.BOUND, Role.MUTED)


def _line_style(number: int) -> Style:
    colour = _STRONG[number] if number < len(_STRONG) else series(number)
    return Style(stroke=colour, line=2.4, dashed=number % 2 == 1)


def _staircase(steps: Sequence[Point], end: float, x: Scale, y: Scale) -> list[Point]:
    """Each value holds up to the next step, and the last up to `end`."""
    ends = [*(at for at, _ in steps[1:]), end]
    return [
        (x(at), y(v)) for (begin, v), stop in zip(steps, ends, strict=False) for at in (begin, stop)
    ]


def draw_objectives(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    figure = Figure(view_options.width or 760, view_options.height or 440)
    legend = Legend(
        [stroke(n, _line_style(i)) for i, n in enumerate(comparison.titles)], figure.width
    )
    curves = [improvements(trace) for trace in comparison.traces]
    values = [value for curve in curves for _, value in curve] or [0]
    slack = max(0.5, (max(values) - min(values)) * 0.06)
    left = 24 + max(text.width(str(value), 12) for value in values)
    x = Scale(0, max(s.stats.nodes for s in comparison.summaries), left, figure.width - 24)
    y = Scale(min(values) - slack, max(values) + slack, figure.height - legend.height - 24, 34)
    has_moves = any(trace.header.has_moves for trace in comparison.traces)
    draw_axes(figure, x, y, "nodes or moves" if has_moves else "nodes")
    objective = comparison.traces[0].header.model.objective
    figure.text(14, 16, f"best {objective.name if objective else 'value'}", 13, bold=True)
    for number, (curve, summary) in enumerate(zip(curves, comparison.summaries, strict=True)):
        style = _line_style(number)
        figure.line(_staircase(curve, summary.stats.nodes, x, y), style)
        shown = curve[:: len(curve) // 200 + 1]
        figure.marks(
            DIAMOND, [x(n) for n, _ in shown], [y(v) for _, v in shown], 4, Style(style.stroke)
        )
    legend.draw(figure)
    return figure


def draw_survival(comparison: RunComparison, view_options: ViewOptions) -> Figure:
    """The share of runs that outlast each length, on log-log axes. A heavy tail is straight."""
    figure = Figure(view_options.width or 760, view_options.height or 460)
    groups = comparison.sample_groups
    keys = []
    for number, (name, samples) in enumerate(groups.items()):
        unfinished = sum(not sample.has_finished for sample in samples)
        cut = f", {unfinished} cut off at the limit (○)" if unfinished else ""
        keys.append(stroke(f"{name}: {len(samples)} seeds{cut}", _line_style(number)))
    legend = Legend(keys, figure.width)
    longest = max((sample.failures for sample in comparison.samples), default=1)
    seeds = max(map(len, groups.values()), default=1)
    x = Scale(0, max(1, math.ceil(math.log10(longest + 1))), 60, figure.width - 34)
    y = Scale(-math.log10(seeds * 1.6), 0, figure.height - legend.height - 44, 38)
    method = next((f"{sample.method_title}: " for sample in comparison.samples), "")
    figure.text(
        14, 16, f"{method}the share of runs that need more failures than this", 13, bold=True
    )
    _draw_log_axes(figure, x, y)
    for number, samples in enumerate(groups.values()):
        steps = [
            (math.log10(at), math.log10(max(share, 10**y.low))) for at, share in survival(samples)
        ]
        end = math.log10(max(1, *(sample.failures for sample in samples)))
        points, style = _staircase(steps, end, x, y), _line_style(number)
        figure.line(points, style)
        if not all(sample.has_finished for sample in samples):
            figure.marks(CIRCLE, *points[-1], 5, Style(Role.PAPER, style.stroke, 2))
    legend.draw(figure)
    return figure


def _draw_log_axes(figure: Figure, x: Scale, y: Scale) -> None:
    figure.text((x.start + x.end) / 2, y.start + 32, "failures", 12, Role.MUTED, "middle")
    for power in range(int(x.high) + 1):
        minor = [x(power + step) for step in np.log10(np.arange(2, 10)).tolist() if power < x.high]
        figure.segments(minor, y.start, minor, y.end, Style(stroke=Role.RULE, opacity=0.45))
        figure.line([(x(power), y.start), (x(power), y.end)], Style(stroke=Role.RULE))
        figure.text(x(power), y.start + 13, f"{10**power:,}", 12, Role.MUTED, "middle")
    for share in (m / 10**power for power in range(1, 6) for m in (10, 5, 2)):
        level = math.log10(share)
        if level >= y.low:
            figure.line([(x.start, y(level)), (x.end, y(level))], Style(stroke=Role.RULE))
            figure.text(x.start - 7, y(level), f"{share * 100:g}%", 12, Role.MUTED, "end")
