"""Reads a duration that depends on the machine, as in `start + duration ≤ later`."""

from collections import defaultdict
from collections.abc import Iterable

from cpviz.model.constraints.general import Table
from cpviz.model.domain import Range
from cpviz.model.expressions import Comparison, Condition, Expression, Variable, declared


class ChosenDurations:
    """Knows what the model's tables say of other variables, once a machine has been chosen."""

    def __init__(self, constraints: Iterable[Condition]) -> None:
        self._tables: dict[Expression, list[tuple[Table, int]]] = defaultdict(list)
        for table in constraints:
            if isinstance(table, Table):
                for column, item in enumerate(table.items):
                    self._tables[item].append((table, column))

    def least(self, gap: Expression, present: Condition | None) -> int:
        """A value that `gap` is known to reach whenever `present` holds."""
        known: dict[Expression, Range] = {}
        if choice := _as_choice(present):
            chooser, value = choice
            known[chooser] = value, value
            for table, column in self._tables.get(chooser, ()):
                rows = [row for row in table.rows if row[column] == value]
                for item, values in zip(table.items, zip(*rows, strict=True), strict=False):
                    known[item] = min(values), max(values)
        return gap.bounds(lambda x: known.get(x) or declared(x))[0]


def _as_choice(present: Condition | None) -> tuple[Variable, int] | None:
    """The variable and the value, if it is a Boolean or says `machine == 2`."""
    if isinstance(present, Variable):
        return present, 1
    if isinstance(present, Comparison) and present.relation == "=":
        chooser, value = present.left, present.right
        if isinstance(chooser, Variable) and not value.variables:
            return chooser, value.value(())
    return None
