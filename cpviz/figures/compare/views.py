"""The registry of the figures of a comparison."""

from collections.abc import Callable
from typing import NamedTuple

from cpviz.figures.compare import curves, merged, table
from cpviz.figures.figure import Figure
from cpviz.figures.look import Look
from cpviz.replay.comparison import Comparison


class CompareView(NamedTuple):
    title: str
    draw: Callable[[Comparison, Look], Figure]
    applies: Callable[[Comparison], object] = lambda comparison: True


COMPARE_VIEWS = {
    "table": CompareView("Counts", table.draw),
    "merged": CompareView("Merged tree", merged.draw, lambda c: len(c.traces) > 1),
    "objective": CompareView(
        "Objective", curves.draw_objectives, lambda c: c.traces[0].header.model.objective
    ),
    "survival": CompareView("Run lengths", curves.draw_survival, lambda c: c.samples),
}
