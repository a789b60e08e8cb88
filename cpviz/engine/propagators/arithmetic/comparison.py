"""Picks the propagator for a comparison."""

from math import gcd

from cpviz.engine.builder import Builder, defines, enforces
from cpviz.engine.propagators.arithmetic.equal import Equal
from cpviz.engine.propagators.arithmetic.linear import LinearAtMost, LinearEqual, LinearNotEqual
from cpviz.engine.propagators.arithmetic.not_equal import NotEqual
from cpviz.engine.propagators.logic.reified import ReifiedAtMost, ReifiedEqual, ReifiedSame
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant, affine
from cpviz.model.expressions import Comparison, Expression, Sum, Variable

_LINEAR = {"≤": LinearAtMost, "=": LinearEqual, "≠": LinearNotEqual}


@enforces(Comparison)
def _enforce(builder: Builder, comparison: Comparison) -> None:
    total, relation = _lowest_terms(comparison)
    if relation == "=" and (definition := _as_definition(comparison)):
        variable, meaning = definition
        builder.define(meaning, builder.term(variable))
    elif relation != "≤" and len(total.terms) == 2:
        builder.post((Equal if relation == "=" else NotEqual)(*_sides(builder, total)), comparison)
    else:
        builder.post(_LINEAR[relation](builder.weighted_terms(total), -total.constant), comparison)


@defines(Comparison)
def _reify(builder: Builder, comparison: Comparison, truth: IntVar) -> None:
    total, relation = _lowest_terms(comparison)
    if relation == "≠":
        truth = affine(truth, -1, 1)
    if relation != "≤" and len(total.terms) in (1, 2):
        builder.post(ReifiedSame(*_sides(builder, total), truth), f"whether {comparison}")
        return
    reified = ReifiedAtMost if relation == "≤" else ReifiedEqual
    builder.post(
        reified(builder.weighted_terms(total), -total.constant, truth), f"whether {comparison}"
    )


@defines(Sum)
def _define_sum(builder: Builder, expression: Sum, target: IntVar) -> None:
    total = expression.merged()
    terms = [affine(target, -1), *builder.weighted_terms(total)]
    builder.post(LinearEqual(terms, -total.constant), f"the sum {expression}")


def _sides(builder: Builder, total: Sum) -> tuple[IntVar, IntVar]:
    """A sum of one term or two is 0 when these are equal."""
    x, *others = builder.terms_for(total.terms)
    right = (
        affine(others[0], -total.weights[1], -total.constant)
        if others
        else Constant(-total.constant)
    )
    return affine(x, total.weights[0]), right


def _lowest_terms(comparison: Comparison) -> tuple[Sum, str]:
    """Dividing out a common factor spares `2·x = 2·y + 1` a pass through all of its values."""
    total, relation = comparison.against_zero()
    factor = gcd(*total.weights)
    if factor <= 1:
        return total, relation
    if relation != "≤" and total.constant % factor:
        return Sum((), (), 1), relation
    weights = tuple(weight // factor for weight in total.weights)
    return Sum(weights, total.terms, -(-total.constant // factor)), relation


def _as_definition(comparison: Comparison) -> tuple[Variable, Expression] | None:
    """`z = max(x, y)` needs no helper: `z` itself can hold the maximum."""
    for one, other in ((comparison.left, comparison.right), (comparison.right, comparison.left)):
        if isinstance(one, Variable) and not isinstance(other, Variable | Sum):
            return one, other
    return None
