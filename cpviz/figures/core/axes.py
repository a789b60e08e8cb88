"""Scales from numbers to pixels, and round numbers to label them with."""

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Style
from cpviz.figures.core.theme import Role
from cpviz.trace.columns import Ints
from cpviz.trace.forest import Floats


class Scale(NamedTuple):
    """Maps the numbers from `low` to `high` onto the pixels from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low or 1)
        return self.start + share * (self.end - self.start)

    def of_all(self, values: Ints | Floats) -> Floats:
        """The pixel of each value."""
        pitch = (self.end - self.start) / (self.high - self.low or 1)
        return np.asarray(self.start + (values - self.low) * pitch, float)

    def clamped(self, value: float) -> float:
        """The pixel of `value`, or the nearer end if it is off the scale."""
        return self(min(max(value, self.low), self.high))

    def value_at(self, pixel: float) -> float:
        share = (pixel - self.start) / (self.end - self.start or 1)
        return self.low + share * (self.high - self.low)

    def zoomed(self, span: tuple[float, float]) -> "Scale":
        """Spreads a part of the numbers, given as fractions of the whole, over the same pixels."""
        low, high = (self.low + share * (self.high - self.low) for share in span)
        return Scale(low, high, self.start, self.end)

    def ticks(self, spacing: float) -> range:
        """Whole multiples of 1, 2 or 5 times a power of ten, at least `spacing` pixels apart."""
        least = (self.high - self.low) * spacing / max(abs(self.end - self.start), 1)
        steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
        step = next(step for step in steps if step >= least)
        return range(math.ceil(self.low / step) * step, math.floor(self.high) + 1, step)


def draw_axes(figure: Figure, x: Scale, y: Scale, unit: str) -> None:
    for tick in y.ticks(24):
        figure.line([(x.start, y(tick)), (x.end, y(tick))], Style(stroke=Role.RULE))
        figure.text(x.start - 7, y(tick), str(tick), 12, Role.MUTED, "end")
    figure.line([(x.start, y.start), (x.end, y.start)], Style(stroke=Role.EDGE))
    figure.text(x.end, y.start + 12, unit, 12, Role.MUTED, "end")
    for tick in x.ticks(text.width(f"{int(x.high):,}", 12) + 30):
        if x(tick) + text.width(f"{tick:,}", 12) / 2 < x.end - text.width(unit, 12) - 10:
            figure.text(x(tick), y.start + 12, f"{tick:,}", 12, Role.MUTED, "middle")
