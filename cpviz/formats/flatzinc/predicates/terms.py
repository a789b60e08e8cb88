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
    if len(kept) == 1:
        return kept[0]
    return And(tuple(kept)) if kept else TRUE


def any_of(parts: Iterable[Condition]) -> Condition:
    kept = [inner for part in parts for inner in Or.flatten(part)]
    if any(part is TRUE for part in kept):
        return TRUE
    if len(kept) == 1:
        return kept[0]
    return Or(tuple(kept)) if kept else FALSE


def negated(part: Condition) -> Condition:
    if part is TRUE or part is FALSE:
        return FALSE if part is TRUE else TRUE
    return part.operand if isinstance(part, Not) else ~part


def same(result: Expression, meaning: Expression) -> Condition:
    """`result = meaning`. If one side is true or false, just the other side or its negation."""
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
    """The term itself, if the sum is just that one term."""
    return whole.terms[0] if whole.weights == (1,) and not whole.constant else whole


def compared(whole: Sum, relation: str) -> Condition:
    """`whole` against 0, with no minus signs: `x - y + 4 ≤ 0` becomes `x + 4 ≤ y`."""
    left, right = _terms_with_sign(whole, 1), _terms_with_sign(whole, -1)
    if right.terms and not left.terms:
        return Comparison(plain(right), _MIRRORED[relation], number(whole.constant))
    if right.terms and whole.constant > 0:
        return Comparison(plain(left + whole.constant), relation, plain(right))
    return Comparison(plain(left), relation, plain(right - whole.constant))


def _terms_with_sign(whole: Sum, sign: int) -> Sum:
    """Those whose weights have this sign, with the weights made positive."""
    kept = [(w, term) for w, term in zip(whole.weights, whole.terms, strict=True) if w * sign > 0]
    return Sum(tuple(abs(w) for w, _ in kept), tuple(term for _, term in kept), 0)


def member(x: Expression, values: Domain) -> Condition:
    """`x in values`, leaving out whatever the bounds of `x` already ensure."""
    low, high = x.bounds(declared)
    if not (values := values.at_least(low).at_most(high)):
        return FALSE if not x.variables else x < low
    if values.size == 1:
        return TRUE if low == high else x == values.min
    ends = []
    if values.min > low:
        ends.append(x >= values.min)
    if values.max < high:
        ends.append(x <= values.max)
    gaps = Domain.between(values.min, values.max).minus(values).ranges
    return all_of([*ends, *(x != a if a == b else (x < a) | (x > b) for a, b in gaps)])
