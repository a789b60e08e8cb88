"""Checks on what a model's methods and the global constraints are given."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import pairwise
from numbers import Real
from typing import Any, TypeVar

from cpviz.errors import ModelError
from cpviz.model.expressions import Expression, Operand, expression
from cpviz.model.labels.uses import Need, Use
from cpviz.model.limits import MAX_VARIABLES
from cpviz.model.lists import as_list, integer, is_set, keys_if_mapping

E = TypeVar("E", bound=Expression)
F = TypeVar("F")
_MOST_WEIGHT = 10**12


def constant_for(items: Sequence[Expression], value: int | str, role: str) -> Expression:
    """A number, or a label that one of the items has, as a constant."""
    if not isinstance(value, str):
        number = integer(value, f"A value in {role}")
        for own in dict.fromkeys(own for item in items for own in item.label_lists()):
            own.numbering.add_use(Use(Need.IDENTITY, (own,), number), lambda: f"{number} in {role}")
        return expression(number)
    labelled = [item for item in items if item.known_labels()]
    if not labelled:
        return expression(integer(value, f"A value in {role}"))
    # If none has it, the first one says which it does have.
    owner = next((x for x in labelled if value in x.known_labels().values()), labelled[0])
    return owner.comparable(value)


def constants_for(
    items: Sequence[Expression], values: Iterable[int | str], role: str, in_order: bool = False
) -> tuple[Expression, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str):
        raise ModelError(f"{role} takes a list of values, not {values!r}. Write [{values!r}].")
    # A set of small integers is looped over in rising order, and programs rely on that.
    is_rising = is_set(values) and in_order and _rises(values)
    listed = as_list(keys_if_mapping(values), role, in_order and not is_rising)
    labelled = [item for item in items if item.known_labels()]
    return tuple(constant_for(labelled, value, role) for value in listed)


def _rises(values: Iterable[object]) -> bool:
    return all(isinstance(a, int) and isinstance(b, int) and a < b for a, b in pairwise(values))


def numbers_of(constants: Any) -> Any:
    """Nested tuples as they are, but with the number of each constant in its place."""
    if isinstance(constants, tuple):
        return tuple(map(numbers_of, constants))
    return constants.value(()) if isinstance(constants, Expression) else constants


def kept_renumbered(constraint: E, **constants: object) -> E:
    """Gives `constraint` back, set up to follow any change in the numbers behind labels.

    Each keyword names a field of it, and gives the constants whose numbers that field holds.
    """
    lists = (own for child in constraint.children() for own in child.label_lists())
    if first := next(lists, None):
        first.numbering.on_change(partial(_refresh, constraint, constants))
    return constraint


def _refresh(constraint: Expression, constants: dict[str, object]) -> None:
    constraint.update(**{name: numbers_of(content) for name, content in constants.items()})


def same_length(role: str, **lists: Sequence[object]) -> None:
    (one, first), (other, second) = lists.items()
    if len(first) != len(second):
        raise ModelError(
            f"{role} needs as many {other} as {one}, not {len(second)} for {len(first)}."
        )


def labels_of(items: Sequence[Expression], values: Iterable[int]) -> str:
    """These values as text, each by its label if one of the items has one for it."""
    labels = {v: label for x in items for v, label in x.known_labels().items()}
    return ", ".join(labels.get(value, str(value)) for value in values)


def checked_name(name: object, noun: str) -> str:
    if not isinstance(name, str) or not name.strip():
        raise ModelError(f'The name of a {noun} is text in quotes, such as "x", not {name!r}.')
    return name


def checked_weight(weight: int) -> int:
    if not 0 <= integer(weight, "A weight") <= _MOST_WEIGHT:
        raise ModelError(f"A weight must be from 0 to {_MOST_WEIGHT:,}, not {weight}.")
    return int(weight)


def as_percent(preference: float) -> int:
    is_a_share = isinstance(preference, Real) and 0 <= preference <= 1
    if not is_a_share or abs(preference * 100 - round(preference * 100)) > 1e-9:
        raise ModelError(
            f"A preference runs from 0 to 1 in steps of 0.01, and {preference!r} does not."
        )
    return round(preference * 100)


def checked_function(function: F, method: str) -> F:
    if not callable(function):
        raise ModelError(f"{method}() takes a function itself, with no brackets after its name.")
    return function


def indexed_names(name: str, count: int) -> list[str]:
    """`name[0]`, `name[1]` and so on."""
    if integer(count, "The number of variables") < 0:
        raise ModelError(f"The number of variables cannot be negative, and it is {count}.")
    if count > MAX_VARIABLES:
        raise ModelError(f"A model holds at most {MAX_VARIABLES:,} variables, not {count:,}.")
    return [f"{checked_name(name, 'variable')}[{i}]" for i in range(count)]


def expressions(
    operands: Iterable[Operand], role: str, in_order: bool = True
) -> tuple[Expression, ...]:
    """The list that `role` was given, with each plain number made an expression."""
    if isinstance(operands, Mapping) and all(isinstance(key, Expression) for key in operands):
        # As in {start: duration}, where the keys are what is meant.
        operands = operands.keys()
    return tuple(expression(operand) for operand in as_list(operands, role, in_order))
