"""The methods that make the variables of a model."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from cpviz.errors import ModelError
from cpviz.model import limits
from cpviz.model.arguments import checked_name, indexed_names
from cpviz.model.constraints.sets import SetExpression, member_of
from cpviz.model.domain import Domain
from cpviz.model.expressions import BoolVariable, Expression, Variable, condition
from cpviz.model.labels.numbering import LabelList, Numbering
from cpviz.model.lists import as_list, integer, is_iterable, is_set, keys_if_mapping, shown


class LabelledVariable(Variable):
    """A variable over labels. Their numbers may change, so it looks them up when it is asked."""

    label_list: LabelList

    @cached_property
    def domain(self) -> Domain:
        return self.label_list.domain

    @cached_property
    def labels(self) -> Mapping[int, str]:
        return self.label_list.by_number

    def forget_numbers(self) -> None:
        vars(self).pop("domain", None)
        vars(self).pop("labels", None)


class ModelVariables:
    """The part of `Model` that makes variables, and checks that others are its own."""

    def __init__(self, name: str) -> None:
        self.name = checked_name(name, "model")
        self.variables: list[Variable] = []
        self.numbering = Numbering()
        # Each name that is taken, after its kind: "variable" or "constraint".
        self._names: set[tuple[str, str]] = set()

    def int_var(self, name: str, values: Iterable[int] | Iterable[str]) -> Variable:
        """Make a variable that takes one of `values`.

        Args:
            name: What captions and solutions call it. No two variables may share a name.
            values: A `range`, integers, or labels such as `["red", "green"]`. Labels are ordered as
                they are listed, and are shown in place of numbers.

        Returns:
            The variable, which is an `Expression`.

        Raises:
            ModelError: If the name is taken, or `values` is empty, mixes labels with numbers, or
                holds anything else.

        Example:
            >>> m = cp.Model()
            >>> x = m.int_var("x", range(1, 4))
            >>> colour = m.int_var("colour", ["red", "green"])
            >>> m.add((x > 2) & (colour != "red"))
            >>> cp.solve(m).labelled
            {'x': 3, 'colour': 'green'}
        """
        return self._new_variables([name], self._domain(name, values))[0]

    def int_vars(
        self, name: str, count: int, values: Iterable[int] | Iterable[str]
    ) -> list[Variable]:
        """Make several variables over the same values.

        Args:
            name: They are called `name[0]`, `name[1]` and so on.
            count: How many.
            values: As for `int_var`.

        Returns:
            A list of the variables.

        Raises:
            ModelError: As for `int_var`, or if `count` is negative.

        Example:
            >>> cp.Model().int_vars("q", 3, range(8))
            [q[0], q[1], q[2]]
        """
        return self._new_variables(indexed_names(name, count), self._domain(name, values))

    def bool_var(self, name: str) -> Variable:
        """Make a variable that is 0 or 1, and can stand as a condition with `& | ~`.

        Args:
            name: What captions and solutions call it. No two variables may share a name.

        Returns:
            The variable.

        Raises:
            ModelError: If the name is taken.

        Example:
            >>> m = cp.Model()
            >>> a, b = m.bool_var("a"), m.bool_var("b")
            >>> m.add(~a & (a | b))
            >>> cp.solve(m).solution
            {'a': 0, 'b': 1}
        """
        return self._new_variables([name], Domain.between(0, 1), BoolVariable)[0]

    def bool_vars(self, name: str, count: int) -> list[Variable]:
        """Make several variables that are each 0 or 1.

        Args:
            name: They are called `name[0]`, `name[1]` and so on.
            count: How many.

        Returns:
            A list of the variables.

        Raises:
            ModelError: If a name is taken, or `count` is negative.

        Example:
            >>> cp.Model().bool_vars("take", 2)
            [take[0], take[1]]
        """
        return [self.bool_var(item) for item in indexed_names(name, count)]

    def set_var(self, name: str, elements: Iterable[int] | Iterable[str]) -> SetExpression:
        """Make a set that the search decides, as one Boolean variable for each element.

        Args:
            name: The Boolean `name[element]` says whether that element is in the set.
            elements: The integers or labels that it may hold.

        Returns:
            A set that takes `& | -` and `== != <= >=`, with other such sets or with Python's. It
            has `size`, `contains(x)`, and `members`, which maps each element to its Boolean.

        Raises:
            ModelError: If a name is taken, or `elements` is no list of integers or labels.

        Example:
            >>> m = cp.Model()
            >>> s = m.set_var("s", range(3))
            >>> m.add((s.size == 2) & ~s.contains(1))
            >>> cp.solve(m).solution
            {'s[0]': 1, 's[1]': 0, 's[2]': 1}
        """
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

    def indices_of(
        self, variables: Iterable[Variable], method: str, in_order: bool = True
    ) -> tuple[int, ...]:
        """The indices of a list of this model's variables. An error names `method`."""
        return tuple(x.index for x in self._checked_variables(variables, method, in_order))

    def _new_variables(
        self, names: list[str], values: Domain | LabelList, kind: type[Variable] = Variable
    ) -> list[Variable]:
        first = len(self.variables)
        limits.check_size(first + len(names), limits.MAX_VARIABLES, "variables")
        for index, name in enumerate(names, first):
            self._take_name(name, "variable")
            if isinstance(values, Domain):
                self.variables.append(kind(index, name, values))
            else:
                labelled = LabelledVariable(index, name, Domain(), label_list=values)
                labelled.forget_numbers()
                self.numbering.on_outdated(labelled.forget_numbers)
                self.variables.append(labelled)
        return self.variables[first:]

    def _take_name(self, name: str, noun: str) -> None:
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
            listed = limits.listed_values(name, values)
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

    def _check_expression(self, part: Expression) -> int:
        """Raise if it is past a limit or has a foreign variable. Gives its number of terms."""
        terms = limits.check_limits(part)
        for variable in part.variables:
            index = variable.index
            if index >= len(self.variables) or self.variables[index] is not variable:
                raise ModelError(
                    f"{variable} belongs to another model. "
                    f"Make it again with int_var() of the model {self.name!r}."
                )
        return terms

    def _checked_variables(
        self, variables: Iterable[Variable], method: str, in_order: bool = True
    ) -> list[Variable]:
        if isinstance(variables, Mapping) and all(isinstance(key, Variable) for key in variables):
            variables = variables.keys()
        listed = as_list(variables, f"{method}()", in_order) if is_iterable(variables) else None
        if listed is None or not all(isinstance(item, Variable) for item in listed):
            raise ModelError(f"{method}() takes a list of variables, not {shown(variables)}.")
        for variable in listed:
            self._check_expression(variable)
        return listed
