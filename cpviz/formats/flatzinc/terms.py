"""Builds expressions from flat arguments so that they read as a person would have written them."""

from collections.abc import Iterable, Sequence

from cpviz.model.domain import Domain
from cpviz.model.expressions import And, Comparison, Condition, Expression, Not, Or, Sum, declared
from cpviz.model.expressions import expression as number

TRUE, FALSE = And(()), Or(())
_MIRRORED = {"≤": "≥", "=": "=", "≠": "≠"}


def all_of(parts: Iterable[Condition]) -> Condition:
    kept = [inner for part in parts for inner in And.flatten(part)]
    if any(part is FALSE for part in kept):
        return FALSE
    return And(tuple(kept)) if len(kept) > 1 else kept[0] if kept else TRUE


def any_of(parts: Iterable[Condition]) -> Condition:
    kept = [inner for part in parts for inner in Or.flatten(part)]
    if any(part is TRUE for part in kept):
        return TRUE
    return Or(tuple(kept)) if len(kept) > 1 else kept[0] if kept else FALSE


def negated(part: Condition) -> Condition:
    if part is TRUE or part is FALSE:
        return FALSE if part is TRUE else TRUE
    return part.operand if isinstance(part, Not) else ~part


def same(result: Expression, meaning: Expression) -> Condition:
    for truth, other in ((result, meaning), (meaning, result)):
        if isinstance(other, Condition) and (truth is TRUE or truth is FALSE):
            return other if truth is TRUE else negated(other)
    return Comparison(result, "=", meaning)


def total(weights: Sequence[int], terms: Sequence[Expression]) -> Sum:
    parts = [Sum.of(term).times(weight) for weight, term in zip(weights, terms, strict=True)]
    return Sum(
        tuple(weight for part in parts for weight in part.weights),
        tuple(term for part in parts for term in part.terms),
        sum(part.constant for part in parts),
    ).merged()


def plain(whole: Sum) -> Expression:
    return whole.terms[0] if whole.weights == (1,) and not whole.constant else whole


def compared(whole: Sum, relation: str) -> Condition:
    """`whole` against 0, with no minus signs: `x - y + 4 ≤ 0` becomes `x + 4 ≤ y`."""
    pairs = list(zip(whole.weights, whole.terms, strict=True))
    left, right = (
        Sum(tuple(w * sign for w, _ in side), tuple(term for _, term in side), 0)
        for sign in (1, -1)
        for side in [[pair for pair in pairs if pair[0] * sign > 0]]
    )
    if right.terms and not left.terms:
        return Comparison(plain(right), _MIRRORED[relation], number(whole.constant))
    if right.terms and whole.constant > 0:
        return Comparison(plain(left + whole.constant), relation, plain(right))
    return Comparison(plain(left), relation, plain(right - whole.constant))


def member(x: Expression, values: Domain) -> Condition:
    """Says no more than it has to, given what `x` can be."""
    low, high = x.bounds(declared)
    if not (values := values.at_least(low).at_most(high)):
        return FALSE if not x.variables else x < low
    if values.size == 1:
        return TRUE if low == high else x == values.min
    ends = [x >= values.min] * (values.min > low) + [x <= values.max] * (values.max < high)
    gaps = Domain.between(values.min, values.max).minus(values).ranges
    return all_of([*ends, *(x != a if a == b else (x < a) | (x > b) for a, b in gaps)])
