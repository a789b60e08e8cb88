"""`table`: the variables form one of the listed rows."""

from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, Propagator, Strength
from cpviz.engine.propagators.filtering import keep_only
from cpviz.engine.signals import Failure
from cpviz.engine.variable import IntVar
from cpviz.model.constraints import Table


class TabularReduction(Propagator):
    """Ullmann's simple tabular reduction."""

    strength, cost = Strength.DOMAIN, "the size of the live rows"
    priority = COSTLY

    def __init__(self, xs: Sequence[IntVar], rows: Sequence[Sequence[int]]) -> None:
        self.xs, self.rows = xs, list(rows)

    def subscribe(self) -> None:
        # As in a sparse set: the first `live` rows are still possible.
        self.live = self.reversible(len(self.rows))
        for x in self.xs:
            x.when_domain_changes(self)

    def propagate(self) -> None:
        rows, live = self.rows, self.live.value
        for position in reversed(range(live)):
            if not all(value in x for x, value in zip(self.xs, rows[position], strict=True)):
                live -= 1
                rows[position], rows[live] = rows[live], rows[position]
        self.live.set(live)
        if not live:
            raise Failure
        for x, column in zip(self.xs, zip(*rows[:live], strict=True), strict=True):
            keep_only(x, set(column))


@enforces(Table)
def _enforce(builder: Builder, table: Table) -> None:
    builder.post(TabularReduction([builder.term(item) for item in table.items], table.rows), table)
