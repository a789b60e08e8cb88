"""Checks on what a model's methods and the global constraints are given."""

from collections.abc import Iterable, Sequence
from numbers import Real
from typing import TypeVar

from cpviz.errors import ModelError
from cpviz.model.expressions import Expression, Variable, integer
from cpviz.model.limits import listed

F = TypeVar("F")
_MOST_WEIGHT = 10**12


def value_among(items: Sequence[Expression], value: int | str) -> int:
    """A number, or a label that one of the variables has."""
    if not isinstance(value, str):
        return integer(value, "A value")
    labelled = [item for item in items if isinstance(item, Variable) and item.labels]
    # If none has it, the first one says which it does have.
    owners = [x for x in labelled if value in x.labels.values()] or labelled
    return owners[0].comparable(value).value(()) if owners else integer(value, "A value")


def values_among(
    items: Sequence[Expression], values: Iterable[int | str], role: str
) -> tuple[int, ...]:
    if not isinstance(values, Iterable) or isinstance(values, str):
        raise ModelError(f"{role} takes a list of values, not {values!r}. Write [{values!r}].")
    return tuple(value_among(items, value) for value in listed(role, values))  # type: ignore[arg-type]


def same_length(role: str, **lists: Sequence[object]) -> None:
    (one, first), (other, second) = lists.items()
    if len(first) != len(second):
        raise ModelError(
            f"{role} needs as many {other} as {one}, not {len(second)} for {len(first)}."
        )


def labels_of(items: Sequence[Expression], values: Iterable[int]) -> str:
    labels = {v: label for x in items if isinstance(x, Variable) for v, label in x.labels.items()}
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


def numbered(name: str, count: int) -> list[str]:
    if integer(count, "The number of variables") < 0:
        raise ModelError(f"The number of variables cannot be negative, and it is {count}.")
    return [f"{checked_name(name, 'variable')}[{i}]" for i in range(count)]
