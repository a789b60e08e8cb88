"""Turns a model's constraints into propagators, views and helper variables.

Each file in `propagators` says here which kind of expression it takes care of.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from cpviz.engine.domains.factory import new_variable
from cpviz.engine.options import Options
from cpviz.engine.propagator import BasePropagator
from cpviz.engine.solver import Solver
from cpviz.engine.variable import IntVar
from cpviz.engine.views import Constant, affine
from cpviz.model.domain import Domain
from cpviz.model.expressions import (
    Assignment,
    BoolVariable,
    Condition,
    Expression,
    Not,
    Sum,
    Variable,
    declared,
)
from cpviz.model.model import Model
from cpviz.trace import codes
from cpviz.trace.header import PropagatorInfo
from cpviz.words import shorten

_Enforce = TypeVar("_Enforce", bound=Callable[["Builder", Any], None])
_Define = TypeVar("_Define", bound=Callable[["Builder", Any, IntVar], None])
_ENFORCERS: dict[type, Callable[[Builder, Any], None]] = {}
_DECOMPOSERS: dict[type, Callable[[Builder, Any], None]] = {}
DECOMPOSITIONS: dict[str, str] = {}
_DEFINERS: dict[type, Callable[[Builder, Any, IntVar], None]] = {}


def enforces(kind: type[Condition]) -> Callable[[_Enforce], _Enforce]:
    """Marks the function that makes a condition of this kind hold."""
    return lambda function: _register(_ENFORCERS, kind, function)


def decomposes(kind: type[Condition], summary: str) -> Callable[[_Enforce], _Enforce]:
    """Marks the function that makes a condition hold through simpler constraints."""
    DECOMPOSITIONS[kind.kind] = summary
    return lambda function: _register(_DECOMPOSERS, kind, function)


def defines(kind: type[Expression]) -> Callable[[_Define], _Define]:
    """Marks the function that ties a variable to the value of an expression of this kind."""
    return lambda function: _register(_DEFINERS, kind, function)


class TaskPair(NamedTuple):
    """Two tasks of one machine, whose order the search can branch on."""

    cause: int
    # 1 if the first of the two goes first.
    order: IntVar
    # Their starts, as the model has them.
    one: Expression
    other: Expression
    # The same starts in the solver.
    a: IntVar
    b: IntVar
    # For each of the two that is optional, whether it is present: in the model, and in the solver.
    conditions: tuple[Condition, ...] = ()
    presences: tuple[IntVar, ...] = ()

    @property
    def is_open(self) -> bool:
        """Two tasks have an order only if both are present."""
        if self.order.is_fixed:
            return False
        return not self.presences or all(present.min for present in self.presences)

    def takes_place_in(self, solution: Assignment) -> bool:
        return all(condition.value(solution) for condition in self.conditions)


class Builder:
    """Fills a solver with the variables and propagators of one model.

    Making it makes the model's variables. The `Inference` then sets `cause` to each of the user's
    constraints in turn, and calls `require` with its condition. That finds the function which is
    marked `@enforces` for the condition's class, or else for its nearest base class. Such a
    function asks `term` for the solver's form of each argument, and gives its propagators to
    `post`.

    An argument such as `x * y` gets a helper variable, which the function marked `@defines` ties to
    it. All building is done before the search starts, and in a fixed order: the same model and
    options give each variable and propagator the same number again.
    """

    def __init__(self, solver: Solver, model: Model, options: Options | None = None) -> None:
        model.numbering.check()
        self.solver = solver
        self.model = model
        self.options = options or Options()
        self.records_fine_detail = self.options.detail == "fine"
        self._decomposed_kinds = self.options.decomposed_kinds
        for variable in model.variables:
            new_variable(solver, variable.domain, self.records_fine_detail)
        self.pairs: list[TaskPair] = []
        # What the trace header says of the helper variables and the propagators.
        self.helpers: list[Variable] = []
        self.propagators: list[PropagatorInfo] = []
        # The user's constraint that is being built. Helpers are never shared between two, so
        # every change has exactly one cause.
        self.cause = codes.BY_BOUND

    def post(self, propagator: BasePropagator, text: object) -> None:
        """Add a propagator to the solver. `text` is its name in the trace."""
        self.solver.add(propagator, self.cause)
        facts = propagator.priority, str(propagator.strength), propagator.inside()
        self.propagators.append(PropagatorInfo(self.cause, shorten(str(text), 80), *facts))

    def require(self, condition: Condition) -> None:
        """Post whatever makes `condition` hold."""
        is_decomposed = getattr(condition, "kind", "") in self._decomposed_kinds
        _function_for(_DECOMPOSERS if is_decomposed else _ENFORCERS, condition)(self, condition)

    def define(self, expression: Expression, target: IntVar) -> None:
        """Post whatever makes `target` equal to `expression`."""
        _function_for(_DEFINERS, expression)(self, expression, target)

    def term(self, expression: Expression) -> IntVar:
        """Something that has the value of `expression`: a view if one will do, else a helper."""
        if isinstance(expression, Variable):
            return self.solver.variables[expression.index]
        if isinstance(expression, Not):
            return affine(self.term(expression.operand), -1, 1)
        if isinstance(expression, Sum):
            total = expression.merged()
            if not total.terms:
                return Constant(total.constant)
            if len(total.terms) == 1:
                return affine(self.term(total.terms[0]), total.weights[0], total.constant)
        helper = self.helper_for(expression, str(expression))
        if isinstance(expression, Condition):
            # So that the trace tells its values as false and true.
            place = helper.index - len(self.model.variables)
            made = self.helpers[place]
            self.helpers[place] = BoolVariable(made.index, made.name, made.domain)
        return helper

    def terms_for(self, items: Iterable[Expression]) -> list[IntVar]:
        return [self.term(item) for item in items]

    def weighted_terms(self, total: Sum) -> list[IntVar]:
        """The weighted terms of a sum, without its constant."""
        return [affine(self.term(t), w) for w, t in zip(total.weights, total.terms, strict=True)]

    def helper_for(self, expression: Expression, name: str) -> IntVar:
        helper = self.helper(name, *expression.bounds(declared))
        self.define(expression, helper)
        return helper

    def helper(
        self, name: str, low: int, high: int, labels: dict[int, str] | None = None
    ) -> IntVar:
        domain = Domain.between(low, high)
        variable = new_variable(self.solver, domain, self.records_fine_detail)
        self.helpers.append(Variable(variable.index, shorten(name, 60), domain, labels or {}))
        return variable


def _register(registry: dict[type, Any], kind: type, function: Any) -> Any:
    registry[kind] = function
    return function


def _function_for(registry: dict[type, Any], expression: Expression) -> Any:
    return next(registry[kind] for kind in type(expression).__mro__ if kind in registry)
