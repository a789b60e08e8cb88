"""A model: its variables, constraints, objective and hints."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import pairwise
from random import Random
from typing import Any

from cpviz.errors import ModelError
from cpviz.model import limits
from cpviz.model.arguments import (
    as_percent,
    checked_function,
    checked_name,
    checked_weight,
    numbered,
)
from cpviz.model.building.at_most_one import ENCODINGS
from cpviz.model.building.label_uses import uses_in
from cpviz.model.building.visualization import VisualizationHints
from cpviz.model.constraints.general import table
from cpviz.model.constraints.indexing import InRange, index_limits
from cpviz.model.constraints.sets import SetExpression, member_of
from cpviz.model.domain import Domain
from cpviz.model.expressions import (
    BoolVariable,
    Condition,
    Defined,
    Expression,
    Operand,
    Variable,
    condition,
    expression,
)
from cpviz.model.hints.flattening import Flattening
from cpviz.model.hints.pictures import AtMostOne, Picture
from cpviz.model.labels.numbering import LabelList, Need, Numbering, Use
from cpviz.model.labels.values import label_value
from cpviz.model.lists import as_list, integer, is_iterable, is_set, keys_if_mapping, shown
from cpviz.model.statements import Constraint, Objective, Place, Softness, caller
from cpviz.words import listing, shorten

# Given the domain of each variable, the alternatives of a node; or None, to leave it to the orders.
Brancher = Callable[[Callable[[Variable], Domain]], Iterable[Condition] | None]
# Given the value of each variable in the best solution, the variables to set free.
Relaxer = Callable[[Callable[[Variable], int], Random], Iterable[Variable]]


class Model(VisualizationHints):
    """Variables, and constraints over them. A model holds no state: solving leaves it as it is."""

    def __init__(self, name: str = "model") -> None:
        self.name = checked_name(name, "model")
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.objective: Objective | None = None
        self.search_first: list[Variable] = []
        self.search_hint: dict[str, object] = {}
        self.costs: dict[int, dict[int, int]] = {}
        self.brancher: Brancher | None = None
        self.relaxer: Relaxer | None = None
        self.pictures: list[Picture] = []
        self.flattening = Flattening()
        # The kind of file that it was read from. Empty for a model written in Python.
        self.source_format = ""
        # What its author should know about the source, each with its place where it has one.
        self.warnings: list[str] = []
        self._names: set[tuple[str, str]] = set()
        self.numbering = Numbering()
        self._terms = 0

    @property
    def search_order(self) -> list[Variable]:
        """The variables that the hint names, then the rest."""
        phased = (self.variables[i] for phase in self.flattening.phases for i in phase.variables)
        return list(dict.fromkeys([*self.search_first, *phased, *self.variables]))

    @property
    def own_variables(self) -> list[Variable]:
        """All but those that a compiler has introduced."""
        return self.variables[: len(self.variables) - self.flattening.introduced]

    def caveat(self, has_solution: bool) -> str:
        """What a finished search of this model has taken for granted. Empty if nothing."""
        goal = self.objective if has_solution else None
        ranges = [
            f"{x} in {x.domain.min:,}..{x.domain.max:,}"
            for index, below, above in self.flattening.assumptions
            for x in [self.variables[index]]
            # Once there is a solution, nothing is lost beyond the objective's worse end.
            if not goal or goal.expression is not x or (above if goal.maximize else below)
        ]
        words = "This holds only within the range that cpviz assumes for unbounded integers"
        return f"{words}: {listing(ranges, most=3)}." if ranges else ""

    def int_var(self, name: str, values: Iterable[int] | Iterable[str]) -> Variable:
        """A variable over `values`: integers, or labels such as `["red", "green"]`."""
        return self._new_variables([name], self._domain(name, values))[0]

    def int_vars(
        self, name: str, count: int, values: Iterable[int] | Iterable[str]
    ) -> list[Variable]:
        """`count` variables over the same values, called `name[0]`, `name[1]` and so on."""
        return self._new_variables(numbered(name, count), self._domain(name, values))

    def bool_var(self, name: str) -> Variable:
        """A variable that is 0 or 1, and can be used with `& | ~`."""
        return self._new_variables([name], Domain.between(0, 1), BoolVariable)[0]

    def bool_vars(self, name: str, count: int) -> list[Variable]:
        return [self.bool_var(item) for item in numbered(name, count)]

    def set_var(self, name: str, elements: Iterable[int] | Iterable[str]) -> SetExpression:
        """A subset of `elements`. For each, the Boolean `name[element]` says whether it is in."""
        checked_name(name, "variable")
        if not is_iterable(elements) or isinstance(elements, str):
            raise ModelError(f"Give {name} its elements as range(5) or [1, 3], not {elements!r}.")
        given = as_list(keys_if_mapping(elements), "set_var", in_order=False)
        members = list(map(member_of, given))
        if is_set(elements):
            members.sort(key=lambda member: (isinstance(member, str), member))
        return SetExpression(
            {e: condition(self.bool_var(f"{name}[{e}]")) for e in dict.fromkeys(members)}
        )

    def preemptive_task(self, name: str, duration: int, times: Iterable[int]) -> list[Variable]:
        """A task that may be interrupted: the starts of its pieces of length 1, in order."""
        pieces = self.int_vars(name, duration, times)
        for piece, following in pairwise(pieces):
            self.constraints.append(
                Constraint(len(self.constraints), piece < following, "", caller())
            )
        return pieces

    def add(self, constraint: Condition | Defined, name: str | None = None) -> None:
        """Require `constraint`. Captions call it by `name`, or else by its own text."""
        self._add(constraint, name, caller())

    def add_soft(
        self,
        constraint: Condition | Defined,
        weight: int = 1,
        preference: float = 0,
        name: str | None = None,
    ) -> None:
        """Wish for `constraint`. Breaking it costs `weight`, or leaves only `preference` of 1."""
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
        """A soft table: each row has a preference from 0 to 1, and any other tuple has 0."""
        if not isinstance(preferences, Mapping):
            raise ModelError('add_preferences() takes its rows as {("red", "grey"): 0.8, ...}.')
        softness = Softness(checked_weight(weight), 0, tuple(map(as_percent, preferences.values())))
        self._add(table(xs, preferences), name, caller(), softness)

    def at_most_one(
        self, xs: Iterable[Variable], encoding: str = "pairwise", name: str = "amo"
    ) -> None:
        """Adds clauses that let at most one of these Booleans hold. `name` names their helpers."""
        inputs, first = self._own_variables(xs, "at_most_one", False), len(self.constraints)
        if not isinstance(encoding, str) or encoding not in ENCODINGS:
            raise ModelError(
                f"There is no encoding {encoding!r}. Write {listing(ENCODINGS, 'or')}."
            )
        if len(set(inputs)) < len(inputs) or not all(isinstance(x, BoolVariable) for x in inputs):
            raise ModelError("at_most_one() takes different variables made by bool_var().")
        if encoding == "pairwise":
            clauses = len(inputs) * (len(inputs) - 1) // 2
            limits.check_size(first + clauses, limits.MAX_CONSTRAINTS, "constraints")
        grid, place = ENCODINGS[encoding](self, inputs, name), caller()
        self.constraints[first:] = [replace(c, place=place) for c in self.constraints[first:]]
        if inputs:
            self.pictures += [grid, AtMostOne(self.indices_of(inputs, "at_most_one"))]

    def minimize(self, objective: Operand, name: str | None = None) -> None:
        self._set_objective(expression(objective), False, name, caller())

    def maximize(self, objective: Operand, name: str | None = None) -> None:
        self._set_objective(expression(objective), True, name, caller())

    def hint(self, variables: Iterable[Variable] = (), **options: object) -> None:
        """Suggest how to search: `variables` to branch on first, and defaults for run options."""
        self.search_first = list(dict.fromkeys(self._own_variables(variables, "hint", False)))
        self.search_hint = options

    def hint_costs(
        self, x: Variable, costs: Sequence[int] | Mapping[int, int] | Mapping[str, int]
    ) -> None:
        """`costs[value]` guides the orders `cheapest` and `max-regret`. A key may be a label."""
        self.indices_of([x], "hint_costs")
        if x.domain.size > limits.MAX_LISTED_VALUES:
            raise ModelError(f"hint_costs() takes up to {limits.MAX_LISTED_VALUES:,} values.")
        is_mapping = isinstance(costs, Mapping)
        by_label = is_mapping and bool(x.labels) and set(x.labels.values()) <= set(costs)
        if x.label_list and not by_label and isinstance(costs, Sized):
            use = Use(Need.INDEX, (x.label_list,), None if is_mapping else len(costs))
            self.numbering.add_use(use, lambda: f"hint_costs({x})")
        self._look_up_costs(x, costs, by_label)
        if x.label_list:
            self.numbering.on_change(partial(self._look_up_costs, x, copy(costs), by_label))

    def _look_up_costs(self, x: Variable, costs: Any, by_label: bool) -> None:
        keys = ((value, x.labels[value] if by_label else value) for value in x.domain)
        try:
            self.costs[x.index] = {value: integer(costs[key], "A cost") for value, key in keys}
        except (LookupError, TypeError):
            raise ModelError(f"hint_costs() needs costs[value] for every value of {x}.") from None

    def branch_with(self, function: Brancher) -> None:
        """`function(domain)` returns a node's alternatives, such as `[x == 2, x != 2]`.

        `domain(x)` has `min`, `max` and `size`, and can be looped over. With None, the variable
        and value orders decide. Whatever the alternatives leave out is not searched.
        """
        self.brancher = checked_function(function, "branch_with")

    def relax_with(self, function: Relaxer) -> None:
        """`function(value, random)` returns the variables that a round of `lns` sets free."""
        self.relaxer = partial(_relax_by_label, checked_function(function, "relax_with"))

    def __repr__(self) -> str:
        sizes = f"{len(self.variables)} variables, {len(self.constraints)} constraints"
        return f"<Model {self.name!r}: {sizes}>"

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
        self._terms += self._check_own(required)
        if place.file:
            limits.check_size(len(self.constraints) + 1, limits.MAX_CONSTRAINTS, "constraints")
            limits.check_size(self._terms, limits.MAX_TERMS, "terms in its constraints")
        is_indexed_by_labels = self._add_label_uses(required, place)
        if name is not None:
            self._claim(name, "constraint")
        index = len(self.constraints)
        self.constraints.append(Constraint(index, _in_range(required), name or "", place, softness))
        if is_indexed_by_labels:
            self.numbering.on_change(partial(self._keep_in_range, index, required))

    def _keep_in_range(self, index: int, required: Condition) -> None:
        self.constraints[index] = replace(self.constraints[index], condition=_in_range(required))

    def _add_label_uses(self, root: Expression, place: Place, is_objective: bool = False) -> bool:
        """Says whether the number of a label may be an index in it."""
        if not self.numbering.numbers:
            return False
        where = f"{place.file}, line {place.line}: " if place.file else ""
        uses = list(uses_in(root, is_objective))
        for use, part in uses:
            self.numbering.add_use(use, partial(_quoted, part), where)
        return any(use.need not in (Need.ORDER, Need.CODE) for use, _ in uses)

    def _new_variables(
        self, names: list[str], values: Domain | LabelList, kind: type[Variable] = Variable
    ) -> list[Variable]:
        first = len(self.variables)
        limits.check_size(first + len(names), limits.MAX_VARIABLES, "variables")
        contents = {"domain": values} if isinstance(values, Domain) else _numbered(values)
        for name in names:
            self._claim(name, "variable")
            self.variables.append(kind(len(self.variables), name, **contents))
        made = self.variables[first:]
        if isinstance(values, LabelList):
            self.numbering.on_change(partial(_renumber, made, values))
        return made

    def _claim(self, name: str, noun: str) -> None:
        if (noun, checked_name(name, noun)) in self._names:
            raise ModelError(
                f"The model already has a {noun} called {name!r}. Give each its own name, "
                f'such as f"{name}[{{i}}]".'
            )
        self._names.add((noun, name))

    def _domain(self, name: str, values: Iterable[object]) -> Domain | LabelList:
        checked_name(name, "variable")
        if not is_iterable(values) or isinstance(values, str):
            raise ModelError(
                f"Give {name} its values as range(10) or [1, 3, 5], not {shown(values)}."
            )
        if isinstance(values, range) and abs(values.step) == 1:
            domain = Domain.between(*sorted((values[0], values[-1]))) if values else Domain()
        else:
            listed = limits.listed(name, values)
            labels = [str(value) for value in listed if isinstance(value, str)]
            if labels and len(labels) == len(listed):
                # Sorted, since the order of a set of strings differs from one run to the next.
                is_ordered = not is_set(values)
                return self.numbering.add_list(labels if is_ordered else sorted(labels), is_ordered)
            domain = Domain.of(integer(value, f"A value of {name}") for value in listed)
        if not domain:
            raise ModelError(
                f"{name} has an empty domain. Give it at least one value; "
                "range(a, b) runs from a to b - 1."
            )
        limits.check_magnitude(max(-domain.min, domain.max), name)
        return domain

    def _set_objective(
        self, goal: Expression, maximize: bool, name: str | None, place: Place
    ) -> None:
        if self.objective is not None:
            raise ModelError("The model already has an objective. Combine the two in one sum.")
        self._check_own(goal)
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

    def _check_own(self, part: Expression) -> int:
        """Gives the number of its terms."""
        terms = limits.check_limits(part)
        for variable in part.variables:
            index = variable.index
            if index >= len(self.variables) or self.variables[index] is not variable:
                raise ModelError(
                    f"{variable} belongs to another model. "
                    f"Make it again with int_var() of the model {self.name!r}."
                )
        return terms

    def _own_variables(
        self, variables: Iterable[Variable], method: str, in_order: bool = True
    ) -> list[Variable]:
        if isinstance(variables, Mapping) and all(isinstance(key, Variable) for key in variables):
            variables = variables.keys()
        listed = as_list(variables, f"{method}()", in_order) if is_iterable(variables) else None
        if listed is None or not all(isinstance(item, Variable) for item in listed):
            raise ModelError(f"{method}() takes a list of variables, not {shown(variables)}.")
        for variable in listed:
            self._check_own(variable)
        return listed

    def indices_of(
        self, variables: Iterable[Variable], method: str, in_order: bool = True
    ) -> tuple[int, ...]:
        return tuple(x.index for x in self._own_variables(variables, method, in_order))


def _relax_by_label(
    function: Relaxer, value: Callable[[Variable], int], random: Random
) -> Iterable[Variable]:
    return function(lambda x: label_value(x.label_lists(), value(x)), random)


def _in_range(required: Condition) -> Condition:
    bounds = index_limits(required)
    return required if bounds is None else InRange(bounds, required)


def _quoted(part: Expression) -> str:
    return f"“{shorten(str(part), 60)}”"


def _numbered(own: LabelList) -> dict[str, Any]:
    """The fields of a variable that has these labels."""
    labels = {own.numbering.numbers[label]: label for label in own.labels}
    return {"domain": Domain.of(labels), "labels": labels, "label_list": own}


def _renumber(variables: list[Variable], own: LabelList) -> None:
    contents = _numbered(own)
    for x in variables:
        x.update(**contents)
