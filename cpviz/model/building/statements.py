"""The methods that add constraints and the objective to a model."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial

from cpviz.errors import ModelError
from cpviz.model import limits
from cpviz.model.arguments import as_percent, checked_name, checked_weight
from cpviz.model.building.label_uses import uses_in
from cpviz.model.building.variables import ModelVariables
from cpviz.model.constraints.general import table
from cpviz.model.constraints.indexing import InRange, index_limits
from cpviz.model.expressions import (
    Condition,
    Defined,
    Expression,
    Operand,
    Variable,
    condition,
    expression,
)
from cpviz.model.labels.uses import Need
from cpviz.model.statements import Constraint, Objective, Place, Softness, caller
from cpviz.words import shorten


class ModelStatements(ModelVariables):
    """The part of `Model` that checks each constraint and the objective, and keeps them."""

    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.constraints: list[Constraint] = []
        self.objective: Objective | None = None
        # How many terms all constraints have together.
        self._terms = 0

    def add(self, constraint: Condition | Defined, name: str | None = None) -> None:
        """Require that a constraint holds.

        Args:
            constraint: A condition such as `x < y` or `cp.all_different(xs)`, or a `cp.Propagator`
                of your own.
            name: What captions call it. With none, they use its own text.

        Raises:
            ModelError: If it is no condition, has a variable of another model or is past a limit,
                or if the name is taken.

        Example:
            >>> m = cp.Model()
            >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
            >>> m.add(x + 1 < y, name="well before")
            >>> cp.solve(m).solution
            {'x': 0, 'y': 2}
        """
        self._add(constraint, name, caller())

    def add_soft(
        self,
        constraint: Condition | Defined,
        weight: int = 1,
        preference: float = 0,
        name: str | None = None,
    ) -> None:
        """Add a constraint that may be broken, at a price.

        The methods "max-csp", "weighted", "fuzzy" and "probabilistic" look for the least price, and
        one of them is then the default. Any other method takes the constraint as hard.

        Args:
            constraint: As for `add`.
            weight: What breaking it costs, under "weighted".
            preference: How good a solution can still be if it is broken, under "fuzzy" and
                "probabilistic": from 0 to 1, in steps of 0.01.
            name: What captions call it. With none, they use its own text.

        Raises:
            ModelError: As for `add`, or if the weight or the preference is out of range.

        Example:
            >>> m = cp.Model()
            >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
            >>> m.add_soft(x < y, weight=3)
            >>> m.add_soft(x > y, weight=2)
            >>> cp.solve(m).objective
            2
        """
        self._add(
            constraint, name, caller(), Softness(checked_weight(weight), as_percent(preference))
        )

    def add_preferences(
        self,
        xs: Iterable[Operand],
        preferences: Mapping[tuple[int | str, ...], float],
        weight: int = 1,
        name: str | None = None,
    ) -> None:
        """Add a soft table: each row has a preference, and any other tuple breaks it.

        Args:
            xs: Variables, expressions or integers.
            preferences: For each tuple of values or labels, a number from 0 to 1, in steps of 0.01.
            weight: What a tuple that is not listed costs, under "weighted".
            name: What captions call it. With none, they use its own text.

        Raises:
            ModelError: If a row does not fit `xs`, or a weight or a preference is out of range.

        Example:
            >>> m = cp.Model()
            >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
            >>> m.add_preferences([x, y], {(0, 1): 0.4, (2, 2): 0.9})
            >>> cp.solve(m).solution
            {'x': 2, 'y': 2}
        """
        if not isinstance(preferences, Mapping):
            raise ModelError('add_preferences() takes its rows as {("red", "grey"): 0.8, ...}.')
        softness = Softness(checked_weight(weight), 0, tuple(map(as_percent, preferences.values())))
        self._add(table(xs, preferences), name, caller(), softness)

    def minimize(self, objective: Operand, name: str | None = None) -> None:
        """Search for the solution in which `objective` is least.

        Args:
            objective: A variable or an expression.
            name: What captions call it. With none: its name if it is a variable, or "objective".

        Raises:
            ModelError: If the model has an objective already, or a variable is another model's.

        Example:
            >>> m = cp.Model()
            >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
            >>> m.add(x != y)
            >>> m.minimize(x + y)
            >>> result = cp.solve(m)
            >>> result.status, result.objective
            ('optimal', 1)
        """
        self._set_objective(expression(objective), False, name, caller())

    def maximize(self, objective: Operand, name: str | None = None) -> None:
        """Search for the solution in which `objective` is greatest.

        Args:
            objective: A variable or an expression.
            name: What captions call it. With none: its name if it is a variable, or "objective".

        Raises:
            ModelError: If the model has an objective already, or a variable is another model's.

        Example:
            >>> m = cp.Model()
            >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
            >>> m.add(x != y)
            >>> m.maximize(x + y)
            >>> result = cp.solve(m)
            >>> result.status, result.objective
            ('optimal', 3)
        """
        self._set_objective(expression(objective), True, name, caller())

    def _add(
        self,
        given: Condition | Defined,
        name: str | None,
        place: Place,
        softness: Softness | None = None,
    ) -> None:
        if isinstance(given, Iterable) and not isinstance(given, str):
            raise ModelError("add() takes one constraint. Write `for c in ...: m.add(c)`.")
        required = condition(given)
        self._terms += self._check_expression(required)
        if place.file:
            limits.check_size(len(self.constraints) + 1, limits.MAX_CONSTRAINTS, "constraints")
            limits.check_size(self._terms, limits.MAX_TERMS, "terms in its constraints")
        is_indexed_by_labels = self._add_label_uses(required, place)
        if name is not None:
            self._take_name(name, "constraint")
        index = len(self.constraints)
        self.constraints.append(Constraint(index, _in_range(required), name or "", place, softness))
        if is_indexed_by_labels:
            self.numbering.on_change(partial(self._keep_in_range, index, required))

    def _keep_in_range(self, index: int, required: Condition) -> None:
        self.constraints[index] = replace(self.constraints[index], condition=_in_range(required))

    def _add_label_uses(self, root: Expression, place: Place, is_objective: bool = False) -> bool:
        """Tell the numbering how `root` uses labels. True if one's number may be an index."""
        if not self.numbering.has_labels:
            return False
        where = f"{place.file}, line {place.line}: " if place.file else ""
        uses = list(uses_in(root, is_objective))
        for use, part in uses:
            self.numbering.add_use(use, partial(_quoted, part), where)
        return any(use.need not in (Need.ORDER, Need.CODE) for use, _ in uses)

    def _set_objective(
        self, goal: Expression, maximize: bool, name: str | None, place: Place
    ) -> None:
        if self.objective is not None:
            raise ModelError("The model already has an objective. Combine the two in one sum.")
        self._check_expression(goal)
        if name is None:
            name = goal.name if isinstance(goal, Variable) else "objective"
        checked_name(name, "objective")
        is_indexed_by_labels = self._add_label_uses(goal, place, is_objective=True)
        self._keep_objective_in_range(goal, stated := set[str]())
        if is_indexed_by_labels:
            self.numbering.on_change(partial(self._keep_objective_in_range, goal, stated))
        self.objective = Objective(goal, maximize, name)

    def _keep_objective_in_range(self, goal: Expression, stated: set[str]) -> None:
        in_range = index_limits(goal)
        if in_range is not None and str(in_range) not in stated:
            stated.add(str(in_range))
            self.constraints.append(Constraint(len(self.constraints), in_range, "", Place()))


def _in_range(required: Condition) -> Condition:
    """The condition, and that each index of an `element` in it lies within its array."""
    bounds = index_limits(required)
    return required if bounds is None else InRange(bounds, required)


def _quoted(part: Expression) -> str:
    return f"“{shorten(str(part), 60)}”"
