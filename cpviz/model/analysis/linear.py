"""A model as the rows of a linear program, where it is one."""

from collections.abc import Iterator
from typing import NamedTuple

from cpviz.model.expressions import (
    And,
    BoolVariable,
    Comparison,
    Condition,
    Expression,
    Not,
    Or,
    Sum,
    Variable,
    declared,
)
from cpviz.model.model import Model

# Relaxations are solved in floating point, which must still tell one integer from the next.
MAX_REACH = 10**8


class LinearRow(NamedTuple):
    """`weights · x + constant` is at most 0, or with `is_equality` exactly 0."""

    weights: dict[int, int]
    constant: int
    is_equality: bool = False
    # The index of the constraint that it comes from.
    cause: int = -1


class _NotLinear(Exception):
    pass


def rows(model: Model) -> Iterator[LinearRow]:
    for constraint in model.constraints:
        for part in And.flatten(constraint.condition):
            yield _row(part)._replace(cause=constraint.index)


def objective_row(model: Model) -> LinearRow:
    return _terms(model.objective.expression) if model.objective else LinearRow({}, 0)


def why_not_linear(model: Model) -> str:
    """Why the model is no linear program. Empty if it is one."""
    subject = "the objective"
    try:
        objective_row(model)
        for x in model.variables:
            subject = x.name
            _terms(x)
        for constraint in model.constraints:
            subject = f"“{constraint.name}”"
            for part in And.flatten(constraint.condition):
                _row(part)
    except _NotLinear as reason:
        return f"it needs linear equalities and inequalities, and {subject} {reason}"
    return ""


def _row(part: Condition) -> LinearRow:
    if not isinstance(part, Comparison):
        # A clause says that its literals add up to at least 1.
        literals = Or.flatten(part)
        return _terms(Sum((-1,) * len(literals), literals, 1))
    whole, relation = part.against_zero()
    if relation == "≠":
        raise _NotLinear("is neither")
    return _terms(whole)._replace(is_equality=relation == "=")


def _terms(expression: Expression) -> LinearRow:
    whole, weights = Sum.of(expression), dict[int, int]()
    constant = largest = whole.constant
    for weight, term in zip(whole.weights, whole.terms, strict=True):
        if isinstance(term, Not) and isinstance(term.operand, BoolVariable):
            constant, weight, term = constant + weight, -weight, term.operand
        if not isinstance(term, Variable):
            raise _NotLinear("is not linear")
        weights[term.index] = weights.get(term.index, 0) + weight
        largest = abs(largest) + abs(weight) * max(1, *map(abs, declared(term)))
    if abs(largest) > MAX_REACH:
        raise _NotLinear(f"can pass {MAX_REACH:,}, which is too much for floating point")
    return LinearRow(weights, constant)
