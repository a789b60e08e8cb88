"""The objective of each run against its nodes, and the survival of run lengths over seeds."""

import math
from collections.abc import Sequence

import numpy as np

from cpviz.figures.core.legend import stroke
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import DIAMOND, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.plots.plot import Axis, Chart, Plot, Series, SeriesKind
from cpviz.replay.compare.comparison import RunComparison, improvements, survival

_STRONG = (Role.CHOICE, Role.CHANGED, Role.SOLUTION, Role.BOUND, Role.MUTED)
_SIZE = Size(760, 460)


def _steps(number: int, name: str, points: Sequence[tuple[int, float]], until: int) -> Series:
    colour = _STRONG[number] if number < len(_STRONG) else series(number)
    style = Style(stroke=colour, line=2.4, dashed=number % 2 == 1)
    x, y = np.array([x for x, _ in points], float), np.array([y for _, y in points])
    return Series(SeriesKind.STEPS, x, y, style, name, until)


def plot_objectives(comparison: RunComparison) -> Plot:
    runs = zip(comparison.titles, comparison.traces, strict=True)
    lines = [
        _steps(number, title, improvements(trace), trace.summary.stats.nodes)
        for number, (title, trace) in enumerate(runs)
    ]
    goal = comparison.traces[0].header.model.objective
    name = goal.name if goal else "value"
    if not any(len(line.x) for line in lines):
        return Plot(_SIZE, message=f"No run has found a solution, so there is no {name} to plot.")
    solutions = [
        Series(SeriesKind.MARKS, s.x, s.y, Style(s.style.stroke), outline=DIAMOND, radius=4)
        for s in lines
    ]
    keys = [stroke(s.name if len(s.x) else f"{s.name}: no solution", s.style) for s in lines]
    has_moves = any(trace.header.has_moves for trace in comparison.traces)
    longest = max(1, *(line.until for line in lines))
    x = Axis("nodes or moves" if has_moves else "nodes", (0, longest), may_be_log=True)
    # Where two runs agree, the solid line shows through the gaps of the dashed one.
    lines.sort(key=lambda line: line.style.dashed)
    chart = Chart(Axis(name), [*lines, *solutions], [f"best {name}"])
    return Plot(_SIZE, x, [chart], keys, needs_all_keys=True)


def plot_survival(comparison: RunComparison) -> Plot:
    """The share of runs that outlast each length, on log-log axes. A heavy tail is straight."""
    groups = comparison.sample_groups
    lines, rings, keys = [], [], []
    for number, (name, samples) in enumerate(groups.items()):
        shares = [(length, 100 * share) for length, share in survival(samples)]
        end = max(1, *(sample.failures for sample in samples))
        lines.append(line := _steps(number, name, shares, end))
        unfinished = sum(not sample.has_finished for sample in samples)
        cut = f", {unfinished} cut off at the limit (○)" if unfinished else ""
        keys.append(stroke(f"{name}: {len(samples)} seeds{cut}", line.style))
        if unfinished:
            ring = Style(Role.PAPER, line.style.stroke, 2)
            rings.append(Series(SeriesKind.MARKS, np.array([end], float), line.y[-1:], ring))
    longest = max((sample.failures for sample in comparison.samples), default=1)
    seeds = max(map(len, groups.values()), default=1)
    x = Axis("failures", (1, 10 ** max(1, math.ceil(math.log10(longest + 1)))), may_be_log=True)
    y = Axis("share of runs", (0, 100), may_be_log=True, least=100 / seeds, unit="%")
    method = next((f"{sample.method_title}: " for sample in comparison.samples), "")
    chart = Chart(
        y, [*lines, *rings], [f"{method}the share of runs that need more failures than this"]
    )
    return Plot(_SIZE, x, [chart], keys, needs_all_keys=True, log_axes=frozenset("xy"))
