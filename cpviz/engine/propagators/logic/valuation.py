"""The bound of soft constraints: each is taken at the best level that it can still reach."""

from math import prod

from cpviz.engine.builder import Builder, defines
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.filtering import keep_between
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.soft import SEMIRINGS, Level, Valuation


class Valued(BasePropagator):
    """It also removes a value that, with the rest at their best, could not reach the bound."""

    strength, cost = Strength.SOUND, "the number of tuples"
    priority = COSTLY

    def __init__(self, valuation: Valuation, total: IntVar) -> None:
        self.valuation, self.total = valuation, total

    def subscribe(self) -> None:
        for x in self.valuation.variables:
            self.solver.variables[x.index].when_domain_changes(self)
        self.total.when_bounds_change(self)

    def propagate(self) -> None:
        valuation, variables = self.valuation, self.solver.variables
        semiring = SEMIRINGS[valuation.semiring]
        each: list[list[Level]] = []
        # For a variable and a value: the best level that each of its constraints then has.
        given: dict[tuple[int, int], dict[int, Level]] = {}
        for number, condition in enumerate(valuation.conditions):
            size = prod(variables[x.index].size for x in condition.variables)
            tuples = valuation.levels(number, lambda x: variables[x.index], size)
            each.append([level for _, level in tuples])
            for values, level in tuples:
                for choice in values.items():
                    levels = given.setdefault(choice, {})
                    levels[number] = semiring.best([level, levels.get(number, level)])
        keep_between(self.total, semiring.total(map(min, each)), semiring.total(map(max, each)))
        bests = list(map(semiring.best, each))
        for (index, value), levels in given.items():
            reach = semiring.total(levels.get(number, best) for number, best in enumerate(bests))
            if reach < self.total.min if semiring.is_maximised else reach > self.total.max:
                variables[index].remove(value)


@defines(Valuation)
def _define(builder: Builder, valuation: Valuation, total: IntVar) -> None:
    builder.post(Valued(valuation, total), "the soft constraints")
