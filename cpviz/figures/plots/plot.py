"""A plot as data: series of numbers, with their axes. It knows nothing of pixels."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from cpviz.figures.core.legend import Key
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import CIRCLE, Point, Style
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats


class SeriesKind(Enum):
    """How the points of a series are drawn."""

    LINE = auto()
    # Each value holds up to the next point, and the last up to `until`.
    STEPS = auto()
    MARKS = auto()
    BARS = auto()
    # A level stretch to each point, from one unit before it.
    LEVELS = auto()
    # An upright line at each x, as high as the chart.
    RULES = auto()


class MarkNote(NamedTuple):
    """What a mark stands for, and the event that a click on it goes to."""

    text: str
    event: int | None = None


@dataclass(frozen=True, eq=False)
class Series:
    """Points in order of `x`, and how to draw them. There may be millions, so share the arrays."""

    kind: SeriesKind
    x: Floats
    y: Ints | Floats
    style: Style
    # What the readout calls its values. With no name, it is left out of the readout.
    name: str = ""
    until: float = 0
    # For marks. They hang `drop` pixels under their points, and `note` is given a mark's number.
    outline: Sequence[Point] = CIRCLE
    radius: float = 5
    drop: float = 0
    note: Callable[[int], MarkNote] | None = None

    def part(self, first: int, stop: int | None = None) -> "Series":
        return replace(self, x=self.x[first:stop], y=self.y[first:stop])

    def up_to(self, x: float) -> "Series":
        """What is known of it at `x`."""
        stop = int(np.searchsorted(self.x, x, side="right"))
        return replace(self, x=self.x[:stop], y=self.y[:stop], until=x)

    def faint(self) -> "Series":
        """As it is drawn while it is still to come."""
        return replace(self, style=faint(self.style))


def faint(style: Style) -> Style:
    return style._replace(opacity=0.25)


def rules(x: Sequence[float] | Ints | Floats, style: Style) -> Series:
    places = np.asarray(x, float)
    return Series(SeriesKind.RULES, places, places, style)


class Axis(NamedTuple):
    """What is measured along one side of a chart."""

    title: str
    # The ends of a horizontal axis. An upright one holds these values and the series in view.
    reach: Sequence[float] = ()
    # Whether a log scale can be chosen. Then no value may be negative.
    may_be_log: bool = False
    # The least value above 0 that can occur. A log scale has 0 at the place of half of that.
    least: float = 1
    unit: str = ""

    def label(self, value: float) -> str:
        number = f"{int(value):,}" if value == int(value) else f"{value:.3g}"
        return number + self.unit


class Chart(NamedTuple):
    """Series that share an upright axis, under a heading. Later ones cover earlier ones."""

    y: Axis
    series: Sequence[Series]
    # Sentences without their full stops. They share a line if there is room.
    heading: Sequence[str]
    # For a heading that changes: the longest of the run, so that the chart stays in its place.
    longest_heading: Sequence[str] = ()
    # Its share of the plot's height.
    share: float = 1


@dataclass(frozen=True)
class Plot:
    """One or more charts, one above another, along one horizontal axis.

    A view makes one for each step, and leaves out what the viewer may not see yet. `PlotLayout`
    places it. From that, pyqtgraph draws it in the window, and `drawing.draw` as a figure.
    """

    # That of an export which asks for none.
    size: Size
    x: Axis = field(default_factory=lambda: Axis("", (0, 1)))
    charts: Sequence[Chart] = ()
    keys: Sequence[Key] = ()
    # Whether a low figure must have all the keys too, since nothing else names the series.
    needs_all_keys: bool = False
    # Shown in place of charts.
    message: str = ""
    # Which of "x" and "y" have a log scale, unless the viewer has chosen.
    log_axes: frozenset[str] = frozenset()
    # By name: a number for each x from 0 up. They are written under the axis if there is room.
    table: Mapping[str, Ints] = field(default_factory=dict)
    # The event that a click at some x goes to.
    event_at: Callable[[int], int | None] | None = None
    # Whether x is time, so that a drag moves the cursor along it.
    is_over_time: bool = False

    @property
    def log_switches(self) -> list[str]:
        """Which of "x" and "y" can have a log scale."""
        axes = {"x": [self.x], "y": [chart.y for chart in self.charts]}
        return [name for name in axes if any(axis.may_be_log for axis in axes[name])]


def round_up(value: float) -> int:
    """The end for an axis that grows with the cursor. It seldom changes, and tells no future."""
    power = 10 ** len(str(int(max(value - 1, 0))))
    return max(10, next(end for end in (power // 5, power // 2, power) if end >= value))
