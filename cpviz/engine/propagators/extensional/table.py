"""`table`: the variables form one of the listed rows."""

from collections import defaultdict
from collections.abc import Sequence

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagator import COSTLY, BasePropagator, Strength
from cpviz.engine.propagators.filtering import are_distinct, keep_only, picture
from cpviz.engine.signals import Failure
from cpviz.engine.state.reversible import ReversibleBits
from cpviz.engine.variable import IntVar
from cpviz.model.constraints.general import Table
from cpviz.model.serial import Json

_MOST_ROWS_SHOWN = 2000


class CompactTable(BasePropagator):
    """After Demeulenaere et al. A set of rows is an integer, with one bit for each row."""

    strength, cost = Strength.DOMAIN, "one operation on the bits of all rows, for each value"
    priority = COSTLY

    def __init__(self, xs: Sequence[IntVar], rows: Sequence[Sequence[int]]) -> None:
        self.xs, self.rows = xs, rows
        self.idempotent = are_distinct(xs)
        # For each variable and value, the rows that have it.
        self.supports = [_rows_by_value([row[place] for row in rows]) for place in range(len(xs))]

    def subscribe(self) -> None:
        self.live = ReversibleBits(self.solver.state, (1 << len(self.rows)) - 1, self.number)
        for x in self.xs:
            x.when_domain_changes(self)

    def propagate(self) -> None:
        live = self.live.value
        left = [
            [v for v in supports if v in x]
            for x, supports in zip(self.xs, self.supports, strict=True)
        ]
        for values, supports in zip(left, self.supports, strict=True):
            if len(values) < len(supports):
                # No row has two values in one column, so adding these sets unites them.
                live &= sum([supports[value] for value in values])
        self.live.set(live)
        if not live:
            raise Failure
        for x, values, supports in zip(self.xs, left, self.supports, strict=True):
            supported = {value for value in values if supports[value] & live}
            if len(supported) < x.size or not self.idempotent:
                keep_only(x, supported)

    def inside(self) -> Json | None:
        is_shown = self.xs and len(self.rows) <= _MOST_ROWS_SHOWN
        return picture("table", self.xs, rows=self.rows) if is_shown else None


def _rows_by_value(column: list[int]) -> dict[int, int]:
    bits: dict[int, bytearray] = defaultdict(lambda: bytearray(len(column) // 8 + 1))
    for row, value in enumerate(column):
        bits[value][row // 8] |= 1 << row % 8
    return {value: int.from_bytes(bits[value], "little") for value in sorted(bits)}


@enforces(Table)
def _enforce(builder: Builder, table: Table) -> None:
    builder.post(CompactTable(builder.terms_for(table.items), table.rows), table)
