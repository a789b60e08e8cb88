"""Full propagation: after each decision, all propagators run to a fixpoint."""

from math import inf, prod

import cpviz.engine.propagators  # noqa: F401 (registers them with the builder)
from cpviz.engine.builder import Builder
from cpviz.engine.inference.base import Inference
from cpviz.engine.inference.slow_fixpoint import SlowFixpoints
from cpviz.engine.propagators.extensional.supports import MAX_TUPLES, enforce_by_definition
from cpviz.engine.variable import IntVar, SolverVariable
from cpviz.errors import InputError
from cpviz.model import expressions
from cpviz.model.statements import Constraint, Objective
from cpviz.trace import codes

MAX_PAIRS = 10**7


class FullPropagation(Inference):
    """Posts the propagators of every constraint, and runs them to a fixpoint at each node."""

    def __init__(self, builder: Builder) -> None:
        super().__init__(builder)
        for constraint in self.model.constraints:
            builder.cause = constraint.index
            self.build(builder, constraint)
        builder.cause = codes.BY_BOUND
        objective = self.model.objective
        self._objective = self._objective_variable(builder, objective) if objective else None
        self._slow_fixpoints = SlowFixpoints(self)
        self.solver.on_batch = self._slow_fixpoints.examine

    @property
    def notice(self) -> str:
        return self._slow_fixpoints.notice

    def build(self, builder: Builder, constraint: Constraint) -> None:
        builder.require(constraint.condition)

    def is_open(self, x: SolverVariable) -> bool:
        return not x.is_fixed

    def at_root(self, bound: int | None) -> None:
        self.solver.schedule(self.solver.propagators)
        self.impose(bound)
        self.solver.fixpoint()

    def after_decision(
        self, x: SolverVariable, assigns: bool, depth: int, bound: int | None
    ) -> None:
        if self.blame:
            self.blame.decide(x.index, depth)
        if bound is not None:
            self.impose(bound)
        self.solver.fixpoint()

    def impose(self, bound: int | None) -> None:
        if self._objective and self.model.objective and bound is not None:
            self.solver.cause = codes.BY_BOUND
            if self.blame:
                self.blame.scope = [self._objective.index]
            if self.model.objective.maximize:
                self._objective.remove_below(bound)
            else:
                self._objective.remove_above(bound)

    def _objective_variable(self, builder: Builder, objective: Objective) -> IntVar:
        if isinstance(objective.expression, expressions.Variable):
            return builder.term(objective.expression)
        helper = builder.helper_for(objective.expression, objective.name)
        self.objective_helper = helper.index
        return helper


class ArcConsistency(FullPropagation):
    """Each constraint on one or two variables is taken whole, and kept arc consistent."""

    def build(self, builder: Builder, constraint: Constraint) -> None:
        condition = constraint.condition
        pairs = prod(x.domain.size for x in condition.variables)
        if len(condition.variables) > 2 or (pairs > MAX_TUPLES and _is_exact_anyway(condition)):
            builder.require(condition)
        elif pairs <= MAX_PAIRS:
            enforce_by_definition(builder, condition, max_tuples=inf)
        else:
            raise InputError(
                f"mac would test {pairs:,} pairs of values for {constraint.name}, and its limit "
                f"is {MAX_PAIRS:,}. Use dfs, or smaller domains."
            )


def _is_exact_anyway(condition: expressions.Condition) -> bool:
    """The ordinary propagators for linear ≤ and ≠ remove every unsupported value."""
    if not isinstance(condition, expressions.Comparison):
        return False
    total, relation = condition.against_zero()
    is_linear = all(isinstance(term, expressions.Variable) for term in total.terms)
    return is_linear and (relation != "=" or len(total.terms) < 2)
