"""Your own propagator.

A propagator for x + gap ≤ y with a fault planted in it. Debug > Check my propagators finds it.

The parameter `fault` picks the fault, and "none" gives the right version.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Literal

import cpviz as cp

Fault = Literal["off-by-one", "lazy", "one-sided", "hasty", "forgetful", "crash", "none"]


class Before(cp.Propagator):
    """x + gap ≤ y."""

    strength = "bounds"

    def __init__(self, x: cp.Expression, gap: int, y: cp.Expression, fault: Fault) -> None:
        self.x, self.gap, self.y, self.fault = x, gap, y, fault

    def holds(self, value: Callable[[cp.Expression], int]) -> bool:
        return value(self.x) + self.gap <= value(self.y)

    def subscribe(self) -> None:
        self.x.when_bounds_change(self)
        if self.fault != "lazy":
            self.y.when_bounds_change(self)
        # The greatest minimum of x that has been dealt with.
        self.seen = self.reversible(self.x.min - 1)

    def propagate(self) -> None:
        x, y, gap = self.x, self.y, self.gap
        if x.min > self.seen.value:
            if y.min < x.min + gap:
                self.note(f"the first starts at {x.min} or later, and needs {gap}")
            y.remove_below(x.min + gap)
            if self.fault == "forgetful":
                self.seen.value = x.min
            else:
                self.seen.set(x.min)
        if self.fault == "off-by-one":
            x.remove_above(y.max - gap - 1)
        elif self.fault == "crash":
            x.remove_above(y.max - gap / 1)
        elif self.fault != "one-sided":
            x.remove_above(y.max - gap)
        if (x.min if self.fault == "hasty" else x.max) + gap <= y.min:
            self.entail()


def build(fault: Fault = "off-by-one") -> cp.Model:
    m = cp.Model("own-propagator")
    steps = [m.int_var(name, range(6)) for name in ("mix", "bake", "cool")]
    for x, y in pairwise(steps):
        m.add(Before(x, 2, y, fault), name=f"{x} before {y}")
    m.hint(all_solutions=True)
    flaw = "no fault" if fault == "none" else f"the fault “{fault}”, so do not trust it"
    m.describe(
        "Start mix, bake and cool at times in 0..5, so that mix + 2 ≤ bake and bake + 2 ≤ cool. "
        f"The propagator for these has {flaw}. Debug > Check my propagators tests it."
    )
    return m
