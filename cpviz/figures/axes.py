"""Scales from numbers to pixels, and round numbers to label them with."""

import math
from itertools import count
from typing import NamedTuple


class Scale(NamedTuple):
    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low or 1)
        return self.start + share * (self.end - self.start)

    def clamped(self, value: float) -> float:
        return self(min(max(value, self.low), self.high))

    def value_at(self, pixel: float) -> float:
        return self.low + (pixel - self.start) / (self.end - self.start or 1) * (
            self.high - self.low
        )

    def zoomed(self, span: tuple[float, float]) -> "Scale":
        low, high = (self.low + share * (self.high - self.low) for share in span)
        return Scale(low, high, self.start, self.end)

    def ticks(self, spacing: float) -> range:
        """Whole multiples of 1, 2 or 5 times a power of ten, at least `spacing` pixels apart."""
        least = (self.high - self.low) * spacing / max(abs(self.end - self.start), 1)
        step = next(s for power in count() for m in (1, 2, 5) if (s := m * 10**power) >= least)
        return range(math.ceil(self.low / step) * step, math.floor(self.high) + 1, step)
