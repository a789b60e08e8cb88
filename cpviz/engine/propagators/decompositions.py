"""Global constraints in terms of simpler ones, for `--decompose`. Most then filter less."""

from collections.abc import Iterable
from itertools import pairwise

from cpviz.engine.builder import Builder, decomposes
from cpviz.engine.propagators.all_different.by_value import DifferentValues
from cpviz.engine.propagators.extensional.element import ArrayEntry
from cpviz.engine.propagators.extensional.table import CompactTable
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant
from cpviz.model.constraints.counting import Among, BinPacking, Cardinality, SlidingCount
from cpviz.model.constraints.general import AllDifferent, Table
from cpviz.model.constraints.permutations import Circuit, Inverse
from cpviz.model.constraints.sequencing import LexLessEqual, Regular, ValuePrecede
from cpviz.model.expressions import And, Condition, Expression, Or, Sum


def _require_all(builder: Builder, conditions: Iterable[Condition]) -> None:
    for condition in conditions:
        builder.require(condition)


def _how_many(items: Iterable[Expression], values: Iterable[int]) -> Expression:
    return sum((item == value for value in dict.fromkeys(values) for item in items), Sum.of(0))


def _in_range(items: Iterable[Expression], length: int) -> list[Condition]:
    return [(item >= 0) & (item < length) for item in items]


@decomposes(AllDifferent, "one ≠ for each pair")
def _all_different(builder: Builder, constraint: AllDifferent) -> None:
    _require_all(builder, constraint.pieces())


@decomposes(Table, "one row or another")
def _table(builder: Builder, table: Table) -> None:
    rows = (zip(table.items, row, strict=True) for row in table.rows)
    builder.require(Or(tuple(And(tuple(item == value for item, value in row)) for row in rows)))


@decomposes(Circuit, "the places in the order of their visit all differ")
def _circuit(builder: Builder, circuit: Circuit) -> None:
    successors = builder.terms_for(circuit.successors)
    _require_all(builder, _in_range(circuit.successors, len(successors)))
    stops = [builder.helper(f"stop {i}", 1, len(successors) - 1) for i in range(1, len(successors))]
    for here, following in pairwise([Constant(0), *stops, Constant(0)] if successors else []):
        builder.post(ArrayEntry(successors, here, following), "the next stop")
    builder.post(DifferentValues(stops), "each stop once")


@decomposes(Inverse, "xs[i] = j exactly when ys[j] = i")
def _inverse(builder: Builder, inverse: Inverse) -> None:
    _require_all(builder, _in_range(inverse.xs, len(inverse.ys)))
    _require_all(
        builder,
        ((x == j) == (y == i) for i, x in enumerate(inverse.xs) for j, y in enumerate(inverse.ys)),
    )


@decomposes(Regular, "a table for each step, from one state to the next")
def _regular(builder: Builder, regular: Regular) -> None:
    state: IntVar = Constant(0)
    for item in regular.items:
        following = builder.helper(
            f"state after {item}", 0, len(regular.states) - 1, dict(enumerate(regular.states))
        )
        builder.post(
            CompactTable([state, builder.term(item), following], regular.arcs), f"step {item}"
        )
        state = following
    builder.post(CompactTable([state], [[end] for end in regular.accepting]), "accepting")


@decomposes(Cardinality, "a count for each value")
def _gcc(builder: Builder, gcc: Cardinality) -> None:
    _require_all(
        builder,
        (_how_many(gcc.items, [v]) == n for v, n in zip(gcc.listed, gcc.counts, strict=True)),
    )


@decomposes(Among, "a sum of equalities")
def _among(builder: Builder, among: Among) -> None:
    builder.require(_how_many(among.items, among.listed) == among.count)


@decomposes(SlidingCount, "a count for each window")
def _sequence(builder: Builder, rule: SlidingCount) -> None:
    for start in range(len(rule.items) - rule.window + 1):
        window = rule.items[start : start + rule.window]
        hits = sum((Or(tuple(item == v for v in rule.listed)) for item in window), Sum.of(0))
        _require_all(builder, [hits >= rule.low, hits <= rule.high])


@decomposes(LexLessEqual, "at each place: an earlier one differs, or this one is in order")
def _lex(builder: Builder, order: LexLessEqual) -> None:
    pairs = list(zip(order.xs, order.ys, strict=False))
    differs: list[Condition] = [x != y for x, y in pairs]
    _require_all(builder, (Or((*differs[:place], x <= y)) for place, (x, y) in enumerate(pairs)))
    if len(order.xs) > len(order.ys):
        builder.require(Or(tuple(differs)))


@decomposes(ValuePrecede, "a clause for each place")
def _value_precede(builder: Builder, rule: ValuePrecede) -> None:
    firsts: list[Condition] = [item == rule.first for item in rule.items]
    _require_all(
        builder,
        (Or((item != rule.second, *firsts[:place])) for place, item in enumerate(rule.items)),
    )


@decomposes(BinPacking, "a weighted sum for each bin")
def _bin_packing(builder: Builder, packing: BinPacking) -> None:
    _require_all(builder, _in_range(packing.bins, len(packing.loads)))
    for place, load in enumerate(packing.loads):
        sizes = (size * (x == place) for x, size in zip(packing.bins, packing.sizes, strict=True))
        builder.require(sum(sizes, Sum.of(0)) == load)
    if packing.has_total:
        builder.require(sum(packing.loads, Sum.of(0)) == sum(packing.sizes))
