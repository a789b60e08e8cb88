"""Finds where an expression relies on the order of labels, or on the numbers behind them."""

from collections.abc import Iterable, Iterator

from cpviz.model.constraints.counting import (
    Among,
    BinPacking,
    Cardinality,
    DistinctValues,
    SlidingCount,
)
from cpviz.model.constraints.functions import Maximum, Minimum
from cpviz.model.constraints.general import AllDifferent, Predicate, Table
from cpviz.model.constraints.indexing import Element, Indexed
from cpviz.model.constraints.permutations import Circuit, Inverse
from cpviz.model.constraints.sequencing import LexLessEqual, Regular, ValuePrecede
from cpviz.model.expressions import Comparison, Expression, Sum
from cpviz.model.labels.numbering import LabelList
from cpviz.model.labels.uses import Need, Use
from cpviz.model.limits import parts_of


def uses_in(root: Expression, is_objective: bool = False) -> Iterator[tuple[Use, Expression]]:
    """Each use, with the part that makes it."""
    # A sum on one side of a comparison is read together with the other side.
    already_read: set[Expression] = set()
    if is_objective:
        if lists := root.label_lists():
            yield Use(Need.ORDER, lists), root
        elif isinstance(root, Sum):
            already_read.add(root)
            yield from ((use, root) for use in _of_sum(root, Need.COST))
    for part in parts_of(root):
        if isinstance(part, Comparison):
            already_read.update(side for side in part.children() if isinstance(side, Sum))
        if part not in already_read:
            yield from ((use, part) for use in _uses(part))


def _uses(part: Expression) -> Iterator[Use]:
    match part:
        case Comparison(left, relation, right):
            yield from _of_comparison(left, relation, right)
        case Sum():
            yield from _of_sum(part, Need.QUANTITY)
        case Maximum() | Minimum() if part.label_lists():
            yield Use(Need.ORDER, part.label_lists())
        case LexLessEqual(xs, ys):
            for x, y in zip(xs, ys, strict=False):
                yield from _of_comparison(x, "≤", y)
        case AllDifferent(items):
            yield from _if_mixed(items)
        case DistinctValues(items, count):
            yield from _if_mixed(items)
            yield from _each(Need.QUANTITY, [count])
        case Cardinality(counts=counts):
            yield from _each(Need.QUANTITY, counts)
        case Among(count=count):
            yield from _each(Need.QUANTITY, [count])
        case Table() | SlidingCount() | Regular() | ValuePrecede():
            # Their values were looked at when they were made.
            pass
        case Predicate(items=items):
            if lists := _lists_of(items):
                yield Use(Need.CODE, lists)
        case Indexed(indices, shape):
            for index, length in zip(indices, shape, strict=True):
                yield from _each(Need.INDEX, [index], length)
            if isinstance(part, Element):
                yield from _if_mixed(part.items)
        case Circuit(successors):
            yield from _each(Need.INDEX, successors, len(successors))
        case Inverse(xs, ys):
            yield from _each(Need.INDEX, xs + ys, len(xs))
        case BinPacking(bins, _, loads):
            yield from _each(Need.INDEX, bins, len(loads))
            yield from _each(Need.QUANTITY, loads)
        case _:
            yield from _each(Need.QUANTITY, part.children())


def _of_comparison(left: Expression, relation: str, right: Expression) -> Iterator[Use]:
    is_equality = relation in "=≠"
    if left.label_lists() and right.label_lists():
        if not is_equality:
            yield Use(Need.ORDER, _lists_of([left, right]))
    elif left.label_lists() and isinstance(right, Sum) and not right.terms:
        # That a place is at least 0 holds however the places are counted.
        number = None if right.constant == 0 and relation in "≥<" else right.constant
        yield from _each(Need.IDENTITY if is_equality else Need.QUANTITY, [left], number)
    elif is_equality and not isinstance(left, Sum) and not isinstance(right, Sum):
        yield from _each(Need.IDENTITY, [left, right])
    else:
        yield from _of_sum(left - right, Need.QUANTITY)


def _of_sum(total: Sum, need: Need) -> Iterator[Use]:
    pairs = zip(total.weights, total.terms, strict=True)
    weights = [weight for weight, term in pairs if term.label_lists()]
    if weights and sum(weights) == 0:
        # Only differences count, as in A + 1 == B, wherever the numbers start.
        yield Use(Need.STEPS, _lists_of(total.terms))
    else:
        yield from _each(need, total.terms)


def _if_mixed(items: tuple[Expression, ...]) -> Iterator[Use]:
    """Items with labels are compared with items that have none, and so by their numbers."""
    if not all(item.label_lists() for item in items):
        yield from _each(Need.IDENTITY, items)


def _each(need: Need, items: Iterable[Expression], number: int | None = None) -> Iterator[Use]:
    return (Use(need, (own,), number) for own in _lists_of(items))


def _lists_of(items: Iterable[Expression]) -> tuple[LabelList, ...]:
    return tuple(dict.fromkeys(own for item in items for own in item.label_lists()))
