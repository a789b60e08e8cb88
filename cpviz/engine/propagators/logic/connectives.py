"""`and`, `or` and `not`. On values 0 and 1 they are a minimum, a maximum and `1 - x`."""

from cpviz.engine.builder import Builder, defines, enforces
from cpviz.engine.propagators.arithmetic.linear import LinearAtMost
from cpviz.engine.propagators.arithmetic.maximum import Largest, smallest
from cpviz.engine.propagators.logic.clause import Clause
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant, affine
from cpviz.model.expressions import And, BoolVariable, Not, Or


@enforces(And)
def _enforce_and(builder: Builder, both: And) -> None:
    for part in both.parts:
        builder.require(part)


@enforces(Or)
def _enforce_or(builder: Builder, either: Or) -> None:
    if len(either.parts) == 1:
        builder.require(either.parts[0])
    elif either.parts:
        builder.post(Clause(builder.terms_for(either.parts)), either)
    else:
        builder.post(LinearAtMost([], -1), either)


@enforces(Not)
def _enforce_not(builder: Builder, negation: Not) -> None:
    builder.define(negation.operand, Constant(0))


@enforces(BoolVariable)
def _enforce_true(builder: Builder, variable: BoolVariable) -> None:
    builder.require(variable == 1)


@defines(And)
def _reify_and(builder: Builder, both: And, truth: IntVar) -> None:
    builder.post(smallest(builder.terms_for(both.parts) or [Constant(1)], truth), f"whether {both}")


@defines(Or)
def _reify_or(builder: Builder, either: Or, truth: IntVar) -> None:
    if len(either.parts) == 1:
        builder.define(either.parts[0], truth)
        return
    builder.post(
        Largest(builder.terms_for(either.parts) or [Constant(0)], truth), f"whether {either}"
    )


@defines(Not)
def _reify_not(builder: Builder, negation: Not, truth: IntVar) -> None:
    builder.define(negation.operand, affine(truth, -1, 1))


@defines(BoolVariable)
def _reify_variable(builder: Builder, variable: BoolVariable, truth: IntVar) -> None:
    builder.define(variable == 1, truth)
