"""`sequence`, after Brand et al.: all windows at once, as limits on running counts."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.all_different.components import strong_components
from cpviz.engine.propagators.filtering import how_many_of, keep_only, remove_all
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.counting import SlidingCount

# From, to, most: counts[to] - counts[from] is at most this.
Limit = tuple[int, int, int]


class RunningCounts(BasePropagator):
    """counts[i] is how many of the first i variables take a listed value."""

    strength, cost = Strength.DOMAIN, "quadratic in the number of variables"
    priority = COSTLY

    def __init__(self, xs: Sequence[IntVar], rule: SlidingCount) -> None:
        self.xs, self.values = xs, sorted(set(rule.listed))
        starts = range(len(xs) - rule.window + 1)
        self.windows = [(i, i + rule.window, rule.high) for i in starts]
        self.windows += [(i + rule.window, i, -rule.low) for i in starts]

    def subscribe(self) -> None:
        for x in self.xs:
            x.when_domain_changes(self)

    def propagate(self) -> None:
        limits = list(self.windows)
        for i, x in enumerate(self.xs):
            listed = how_many_of(x, self.values)
            least, most = 1 if listed == x.size else 0, 1 if listed > 0 else 0
            limits += [(i, i + 1, most), (i + 1, i, -least)]
        counts = self._one_solution(limits)
        # A difference is the same in every solution when a cycle of tight limits holds it.
        tight: list[list[int]] = [[] for _ in counts]
        for start, end, most in limits:
            if counts[end] - counts[start] == most:
                tight[start].append(end)
        component = strong_components(tight)
        for i, x in enumerate(self.xs):
            if component[i] == component[i + 1] and counts[i + 1] > counts[i]:
                keep_only(x, {value for value in self.values if value in x})
            elif component[i] == component[i + 1]:
                remove_all(x, self.values)

    def _one_solution(self, limits: list[Limit]) -> list[int]:
        """Bellman and Ford. Counts that never settle mean that there is none."""
        counts = [0] * (len(self.xs) + 1)
        for _ in range(len(counts) + 1):
            before = counts.copy()
            for start, end, most in limits:
                counts[end] = min(counts[end], counts[start] + most)
            if counts == before:
                return counts
            limits.reverse()
        raise Failure


@enforces(SlidingCount)
def _enforce(builder: Builder, rule: SlidingCount) -> None:
    builder.post(RunningCounts(builder.terms_for(rule.items), rule), rule)
