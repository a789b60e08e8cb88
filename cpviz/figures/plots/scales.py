"""Linear and log scales for an axis, and the round numbers to label them with."""

import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cpviz.figures.core.axes import Scale
from cpviz.figures.plots.plot import Axis
from cpviz.trace.forest import Floats


class Tick(NamedTuple):
    place: float
    label: str


class AxisScale(NamedTuple):
    """Gives each value its *place* along an axis: the value itself, or its logarithm."""

    axis: Axis
    is_log: bool

    def places(self, values: ArrayLike) -> Floats:
        numbers = np.asarray(values, float)
        return np.log10(np.maximum(numbers, self.axis.least / 2)) if self.is_log else numbers

    def values(self, places: ArrayLike) -> Floats:
        numbers = np.asarray(places, float)
        if not self.is_log:
            return numbers
        # Rounded, so that a whole number comes back from its logarithm as it was.
        values = np.round(10**numbers, 7)
        return np.where(values <= self.axis.least * 0.500001, 0, values)

    def ticks(self, pixels: Scale, spacing: float) -> list[Tick]:
        """At least `spacing` pixels apart, on the scale from places to `pixels`."""
        low, high = self.values([pixels.low, pixels.high]).tolist()
        values: list[float] = []
        if self.is_log:
            values = self._round_logs(low, high, pixels, spacing)
        if len(values) < 2:
            values = list(Scale(low, high, pixels.start, pixels.end).ticks(spacing))
        ticks: list[Tick] = []
        # On a log scale, 0 may be too close to the next.
        for value in values:
            place = float(self.places(value))
            if not ticks or abs(pixels(place) - pixels(ticks[-1].place)) >= spacing * 0.7:
                ticks.append(Tick(place, self.axis.label(value)))
        return ticks

    def ends(self, low: float, high: float) -> list[Tick]:
        """The first and last whole number between two places, where round ones are too few."""
        least, greatest = self.values([low, high]).tolist()
        values = sorted({math.ceil(least), math.floor(greatest)})
        return [Tick(float(self.places(value)), self.axis.label(value)) for value in values]

    def _round_logs(self, low: float, high: float, pixels: Scale, spacing: float) -> list[float]:
        """Powers of ten, with their doubles and halves if there is room, or only some if not."""
        first = math.floor(math.log10(self.axis.least))
        powers = range(first, math.floor(pixels.high) + 1)
        for stride in count():
            digits = (1,) if stride else (1, 2, 5)
            rounds = (digit * 10.0**power for power in powers[:: stride or 1] for digit in digits)
            values = [value for value in rounds if max(low, self.axis.least) <= value <= high]
            at = [pixels(math.log10(value)) for value in values]
            if all(abs(one - other) >= spacing * 0.7 for one, other in pairwise(at)):
                break
        return values if low else [0, *values]
