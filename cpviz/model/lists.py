"""Checks the lists and numbers that a user gives, and says what is wrong with them."""

import operator
from collections.abc import Iterable, Mapping, MappingView, Set, Sized
from itertools import islice
from numbers import Integral
from typing import TypeVar

from cpviz.errors import ModelError
from cpviz.words import shorten

T = TypeVar("T")

MAX_ITEMS = 10**6
# A table or a matrix is plain data, and so may be longer than a list of variables.
MAX_ENTRIES = 10**7


def as_list(items: Iterable[T], role: str, in_order: bool = True, most: int = MAX_ITEMS) -> list[T]:
    """`items` as a list. Errors begin with `role`, which names the function that was given them.
    Without `in_order`, their order means nothing, and so a set will do.
    """
    if isinstance(items, Mapping):
        raise ModelError(
            f"{role} takes a list, and of a dictionary it would see only the keys. "
            "Write .values() after it, or .keys() if you mean those."
        )
    if isinstance(items, str | bytes) or not is_iterable(items):
        raise ModelError(f"{role} takes a list, not {shown(items)}. Write [x, y, z].")
    if in_order and is_set(items) and len(list(islice(items, 2))) > 1:
        raise ModelError(
            f"{role} goes by the order of its list, and a set has none. Write [ ] for {{ }}."
        )
    is_too_long = _is_longer(items, most)
    listed = [] if is_too_long else list(islice(items, most + 1))
    if is_too_long or len(listed) > most:
        raise ModelError(f"{role} takes a list of at most {most:,} items, and this one is longer.")
    return listed


def keys_if_mapping(items: Iterable[T]) -> Iterable[T]:
    """For values, rows and names, where the keys of a dictionary are what a user means."""
    return items.keys() if isinstance(items, Mapping) else items


def is_set(items: object) -> bool:
    """The keys of a dictionary count as a set in Python, but they do have an order."""
    return isinstance(items, Set) and not isinstance(items, MappingView)


def is_iterable(items: object) -> bool:
    # A numpy array of no dimensions claims to be.
    return isinstance(items, Iterable) and getattr(items, "ndim", 1) != 0


def shown(thing: object) -> str:
    """A user's value, as an error quotes it."""
    return shorten(repr(thing), 60)


def _is_longer(items: object, most: int) -> bool:
    if isinstance(items, range):
        return bool(items[most:])
    return isinstance(items, Sized) and len(items) > most


def integer(value: object, role: str = "A number in a model") -> int:
    if isinstance(value, Integral):
        return operator.index(value)
    if isinstance(value, float):
        raise ModelError(
            f"{role} must be an integer, not the float {value!r}. "
            "Write it without a point, use // for /, or scale all numbers up."
        )
    raise ModelError(f"{role} must be an integer, not {shown(value)}.")
