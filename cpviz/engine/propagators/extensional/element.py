"""`element`: the result is the entry of an array at a variable index."""

from collections.abc import Iterator, Sequence

from cpviz.engine.builder import Builder, defines, enforces
from cpviz.engine.propagator import BasePropagator, Inequality, Strength, WithInequalities
from cpviz.engine.propagators.arithmetic.equal import make_equal
from cpviz.engine.propagators.arithmetic.inequalities import same
from cpviz.engine.propagators.filtering import (
    MAX_VALUES_FOR_HOLES,
    are_distinct,
    keep_between,
    keep_only,
    overlap,
)
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant
from cpviz.model.constraints.indexing import Element, Indexed, InRange, Lookup


class MatrixEntry(BasePropagator):
    """result = matrix[row][column], for numbers. A list is a matrix of one row."""

    cost = "the number of entries that the indices can reach"

    def __init__(
        self,
        matrix: Sequence[Sequence[int]],
        row: IntVar,
        column: IntVar,
        result: IntVar,
        makes_holes: bool,
    ) -> None:
        self.matrix, self.row, self.column, self.result = matrix, row, column, result
        self.strength = Strength.DOMAIN if makes_holes else Strength.BOUNDS
        self.idempotent = are_distinct([row, column, result])

    def subscribe(self) -> None:
        for x in (self.row, self.column, self.result):
            x.when_domain_changes(self)

    def propagate(self) -> None:
        matrix, row, column, result = self.matrix, self.row, self.column, self.result
        keep_between(row, 0, len(matrix) - 1)
        keep_between(column, 0, len(matrix[0]) - 1)
        rows, columns = list(row), list(column)
        entries = {matrix[i][j] for i in rows for j in columns}
        if unfit := {entry for entry in entries if entry not in result}:
            entries -= unfit
            for j in columns:
                if entries.isdisjoint([matrix[i][j] for i in rows]):
                    column.remove(j)
            for i in rows:
                if entries.isdisjoint([matrix[i][j] for j in columns]):
                    row.remove(i)
        if self.strength == Strength.DOMAIN:
            keep_only(result, entries)
        else:
            keep_between(result, min(entries), max(entries))


class ArrayEntry(WithInequalities):
    """result = xs[index], for variables."""

    strength, cost = Strength.DOMAIN, "linear in the values of all the variables"

    def __init__(self, xs: Sequence[IntVar], index: IntVar, result: IntVar) -> None:
        self.xs, self.index, self.result = xs, index, result

    def subscribe(self) -> None:
        for x in (*self.xs, self.index, self.result):
            x.when_domain_changes(self)

    def propagate(self) -> None:
        xs, index, result = self.xs, self.index, self.result
        keep_between(index, 0, len(xs) - 1)
        for i in index:
            if not overlap(xs[i], result):
                index.remove(i)
        candidates = [xs[i] for i in index]
        if index.is_fixed:
            make_equal(candidates[0], result)
            return
        keep_between(result, min(x.min for x in candidates), max(x.max for x in candidates))
        if result.size <= MAX_VALUES_FOR_HOLES:
            for value in result:
                if not any(value in x for x in candidates):
                    result.remove(value)

    def inequalities(self) -> Iterator[Inequality]:
        if self.index.is_fixed and 0 <= self.index.min < len(self.xs):
            yield from same(self.xs[self.index.min], self.result)


@defines(Lookup)
def _define_lookup(builder: Builder, lookup: Lookup, result: IntVar) -> None:
    # Holes in a helper would only cost time: it mostly goes into a sum.
    makes_holes = result.index < len(builder.model.variables)
    builder.post(_entry(builder, lookup, lookup.numbers, result, makes_holes), lookup)


@defines(Element)
def _define_element(builder: Builder, element: Element, result: IntVar) -> None:
    if len(element.indices) == 1:
        index = builder.term(element.indices[0])
    else:
        places = range(len(element.items))
        index = builder.helper(f"the place of {element}", 0, places[-1])
        builder.post(_entry(builder, element, places, index, makes_holes=True), "its place")
    builder.post(ArrayEntry(builder.terms_for(element.items), index, result), element)


def _entry(
    builder: Builder, array: Indexed, numbers: Sequence[int], result: IntVar, makes_holes: bool
) -> BasePropagator:
    indices = builder.terms_for(array.indices)
    row = indices[-2] if len(indices) > 1 else Constant(0)
    column = indices[-1]
    width = array.shape[-1]
    matrix = [numbers[start : start + width] for start in range(0, len(numbers), width)]
    return MatrixEntry(matrix, row, column, result, makes_holes)


@enforces(InRange)
def _enforce_in_range(builder: Builder, constraint: InRange) -> None:
    builder.require(constraint.limits)
    builder.require(constraint.required)
