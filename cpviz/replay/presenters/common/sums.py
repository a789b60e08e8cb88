"""Works out the argument of a linear constraint from the domains that it saw."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.model.expressions import Comparison, Sum, Variable
from cpviz.replay.meaning.step import Delta
from cpviz.replay.meaning.sums import SumArgument, SumTerm
from cpviz.replay.propagation.inside import terms_of
from cpviz.replay.state.replay import Replay
from cpviz.trace import codes


class Inequality(NamedTuple):
    """The sum of each weight times its variable is at most `limit`, or else at least."""

    weights: dict[int, int]
    limit: int
    is_upper: bool
    # Whether it is half of the equation that gives a helper the value of a sum.
    is_a_definition: bool = False

    def needs_the_least(self, variable: int) -> bool:
        """Whether it is this variable's least value that does the inequality most good."""
        return (self.weights[variable] > 0) == self.is_upper

    def argument(self, domains: Sequence[Domain], without: int | None = None) -> SumArgument:
        terms = (
            SumTerm(x, weight, domains[x].min if self.needs_the_least(x) else domains[x].max)
            for x, weight in self.weights.items()
            if x != without
        )
        return SumArgument(tuple(terms), self.limit, self.is_upper, self.is_a_definition)

    def is_missed_by(self, total: int) -> bool:
        return total > self.limit if self.is_upper else total < self.limit

    def rules_out(self, domains: Sequence[Domain], change: Delta) -> bool:
        """Whether the other terms leave no room for any value that `change` removes."""
        x, lost = change.variable, change.before.minus(change.after)
        if x not in self.weights:
            return False
        best = lost.min if self.needs_the_least(x) else lost.max
        return self.is_missed_by(self.argument(domains, x).total + self.weights[x] * best)

    @property
    def is_worth_its_numbers(self) -> bool:
        """`x < y` is plainer with the domains than with a sum."""
        return len(self.weights) > 2 or any(abs(weight) > 1 for weight in self.weights.values())


class Inequalities:
    """Those that each constraint amounts to: one, two for an equation, or none if not linear."""

    def __init__(self, replay: Replay) -> None:
        self._constraints = replay.model.constraints
        self._known: dict[int, list[Inequality]] = {}

    def of(self, cause: int) -> list[Inequality]:
        if cause < 0:
            return []
        if cause not in self._known:
            condition = self._constraints[cause].condition
            self._known[cause] = _read(condition) if isinstance(condition, Comparison) else []
        return self._known[cause]


def _read(comparison: Comparison) -> list[Inequality]:
    whole, relation = comparison.against_zero()
    variables = [term for term in whole.terms if isinstance(term, Variable)]
    if relation == "≠" or len(variables) < len(whole.terms) or any(x.labels for x in variables):
        return []
    # As the user would write it: `x + y ≥ 3`, and not `-x - y ≤ -3`.
    is_upper = 2 * sum(weight > 0 for weight in whole.weights) >= len(whole.weights)
    shown: Sum = whole if is_upper else whole.times(-1)
    weights = {x.index: weight for x, weight in zip(variables, shown.weights, strict=True)}
    sides = [is_upper, not is_upper] if relation == "=" else [is_upper]
    return [Inequality(weights, -shown.constant, side) for side in sides]


def inequalities(replay: Replay, cause: int) -> list[Inequality]:
    return replay.derived(Inequalities).of(cause)


def sides_of(replay: Replay, cause: int, propagator: int | None) -> list[Inequality]:
    """Those of the constraint. If it is not linear as it stands: those of its running part."""
    sides = inequalities(replay, cause)
    inside = None if propagator is None else replay.trace.header.propagators[propagator].inside
    if sides or propagator is None or not inside or inside["kind"] != "sum":
        return sides
    weights, limit = Counter[int](), int(inside["limit"])
    for x, factor, offset in terms_of(replay.trace.header, propagator):
        limit -= offset
        weights[x] += factor
    kept = {x: weight for x, weight in weights.items() if x != codes.NONE and weight}
    if any(replay.trace.header.variables[x].labels for x in kept):
        return []
    is_a_definition = replay.trace.header.propagators[propagator].text.startswith("the sum ")
    if is_a_definition and sum(weight < 0 for weight in kept.values()) > 1:
        # To call `x - y` a term of the sum that defines it would only confuse.
        return []
    is_upper = 2 * sum(weight > 0 for weight in kept.values()) >= len(kept)
    if not is_upper:
        kept, limit = {x: -weight for x, weight in kept.items()}, -limit
    directions = [is_upper, not is_upper] if inside["relation"] == "=" else [is_upper]
    return [Inequality(kept, limit, direction, is_a_definition) for direction in directions]


def missed_sum(sides: Sequence[Inequality], domains: Sequence[Domain]) -> SumArgument | None:
    """If these domains put one of the sides out of reach."""
    for inequality in sides:
        argument = inequality.argument(domains)
        if inequality.is_worth_its_numbers and inequality.is_missed_by(argument.total):
            return argument
    return None


def pruning_sum(
    sides: Sequence[Inequality], domains: Sequence[Domain], changes: Sequence[Delta]
) -> Inequality | None:
    """If one of the sides accounts for all these changes to `domains`."""
    for inequality in sides:
        if inequality.is_worth_its_numbers and all(
            inequality.rules_out(domains, change) for change in changes
        ):
            return inequality
    return None
