"""The registry of the figures of a comparison."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cpviz.figures.compare import beside, curves, lockstep, merged, table
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.overviews import counts, repeats
from cpviz.figures.plots import drawing
from cpviz.figures.plots.plot import Plot
from cpviz.figures.views import VIEWS
from cpviz.replay.compare.comparison import RunComparison
from cpviz.replay.state.replay import Replay


class CompareView(NamedTuple):
    """As `View`, for a figure of several runs."""

    title: str
    draw: Callable[[RunComparison, ViewOptions], Figure]
    applies: Callable[[RunComparison], object] = lambda comparison: True
    # Whether it shows only the two runs of `RunComparison.pair`.
    is_of_a_pair: bool = False
    # For two runs side by side: the view of each, unless it is their main one.
    halves: str | None = None
    room_of_a_half: Callable[[Replay], Room] | None = None
    # For a plot of numbers: its series, which `draw` draws.
    plot: Callable[[RunComparison], Plot] | None = None


def _has_two(comparison: RunComparison) -> bool:
    return len(comparison.traces) > 1


def _has_two_trees(comparison: RunComparison) -> bool:
    traces = (comparison.traces[run] for run in comparison.pair)
    return _has_two(comparison) and all(t.header.has_tree and len(t.nodes) > 1 for t in traces)


def _overview(name: str, room: Callable[[Replay], Room]) -> CompareView:
    return CompareView(
        VIEWS[name].title,
        partial(beside.draw, name),
        _has_two_trees,
        is_of_a_pair=True,
        halves=name,
        room_of_a_half=room,
    )


def _plotted(
    title: str, plot: Callable[[RunComparison], Plot], applies: Callable[[RunComparison], object]
) -> CompareView:
    return CompareView(title, lambda c, options: drawing.draw(plot(c), options), applies, plot=plot)


COMPARE_VIEWS = {
    "lockstep": CompareView("Step together", lockstep.draw, _has_two, is_of_a_pair=True),
    "table": CompareView("Counts", table.draw),
    "trees": CompareView("Side by side", partial(beside.draw, None), _has_two, is_of_a_pair=True),
    "merged": CompareView("Merged tree", merged.draw, _has_two, is_of_a_pair=True),
    "by-variable": _overview("by-variable", counts.room_by_variable),
    "repeats": _overview("repeats", repeats.room),
    "objective": _plotted(
        "Objective", curves.plot_objectives, lambda c: c.traces[0].header.model.objective
    ),
    "survival": _plotted("Run lengths", curves.plot_survival, lambda c: c.samples),
}
