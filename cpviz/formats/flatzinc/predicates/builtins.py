"""What each of FlatZinc's integer and Boolean builtins means.

A signature has a letter for each argument: `i` an integer term, `b` a Boolean term, `n` a number,
`s` a set of numbers. A capital is an array of them.
"""

import operator
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cpviz.formats.flatzinc.predicates.terms import (
    FALSE,
    TRUE,
    all_of,
    any_of,
    compared,
    member,
    negated,
    plain,
    same,
    total,
)
from cpviz.model.constraints.functions import maximum, minimum
from cpviz.model.constraints.indexing import element
from cpviz.model.constraints.truncation import Div, Mod, Power
from cpviz.model.domain import Domain
from cpviz.model.expressions import Comparison, Condition, Expression, Quotient, Remainder, declared


class Partial(NamedTuple):
    """An expression that has a value only where `guard` holds."""

    meaning: Expression
    guard: Condition = TRUE


class FlatPredicate(NamedTuple):
    """How to build the meaning of a FlatZinc predicate from its arguments."""

    signature: str
    build: Callable[..., Expression | Partial]
    # For a function: which argument is its result. `build` then gets the others.
    result: int | None = None


def _linear(
    relation: str, weights: list[int], terms: list[Expression], limit: Expression
) -> Condition:
    return compared(total([*weights, -1], [*terms, limit]), relation)


def _relation(relation: str, x: Expression, y: Expression) -> Condition:
    if y.variables and not x.variables:
        return Comparison(y, {"≤": "≥", "<": ">"}.get(relation, relation), x)
    return Comparison(x, relation, y)


def _clause(positive: list[Condition], negative: list[Condition]) -> Condition:
    return any_of([*map(negated, negative), *positive])


def _odd(parts: list[Condition]) -> Condition:
    return total([1] * len(parts), parts) % 2 == 1


def _division(
    truncating: type[Div | Mod], flooring: type[Quotient | Remainder], x: Expression, y: Expression
) -> Partial:
    """Where no sign is in play, Python's rounding is the same, and its propagators do more."""
    low, high = y.bounds(declared)
    kind = flooring if x.bounds(declared)[0] >= 0 and low > 0 else truncating
    return Partial(kind(x, y), y != 0 if low <= 0 <= high else TRUE)


def _power(x: Expression, y: Expression) -> Partial:
    if y.bounds(declared) == (2, 2):
        return Partial(x * x)
    return Partial(Power(x, y), TRUE if y.bounds(declared)[0] >= 0 else (x != 0) | (y >= 0))


def _element(index: Expression, array: list[Expression]) -> Partial:
    if not array:
        return Partial(index, FALSE)
    entries = array if any(x.variables for x in array) else [int(x.value(())) for x in array]
    return Partial(element(entries, plain(index - 1)), member(index, Domain.between(1, len(array))))


def _boolean_element(index: Expression, array: list[Expression]) -> Partial:
    entry, guard = _element(index, array)
    return Partial(entry == 1, guard)


_RELATIONS: dict[str, tuple[str, Callable[..., Condition]]] = {
    "int_eq": ("ii", partial(_relation, "=")),
    "int_ne": ("ii", partial(_relation, "≠")),
    "int_le": ("ii", partial(_relation, "≤")),
    "int_lt": ("ii", partial(_relation, "<")),
    "int_lin_eq": ("NIi", partial(_linear, "=")),
    "int_lin_ne": ("NIi", partial(_linear, "≠")),
    "int_lin_le": ("NIi", partial(_linear, "≤")),
    "bool_lin_eq": ("NIi", partial(_linear, "=")),
    "bool_lin_le": ("NIi", partial(_linear, "≤")),
    "bool_eq": ("bb", same),
    "bool_le": ("bb", lambda a, b: any_of([negated(a), b])),
    "bool_lt": ("bb", lambda a, b: all_of([negated(a), b])),
    "bool_clause": ("BB", _clause),
    "set_in": ("is", member),
}

# By name and number of arguments.
BUILTINS: dict[tuple[str, int], FlatPredicate] = {}
for _name, _predicate in [
    *((name, FlatPredicate(*entry)) for name, entry in _RELATIONS.items()),
    *(
        (f"{name}_reif", FlatPredicate(s + "b", build, -1))
        for name, (s, build) in _RELATIONS.items()
    ),
    ("int_plus", FlatPredicate("iii", operator.add, -1)),
    ("int_times", FlatPredicate("iii", operator.mul, -1)),
    ("int_min", FlatPredicate("iii", lambda x, y: minimum([x, y]), -1)),
    ("int_max", FlatPredicate("iii", lambda x, y: maximum([x, y]), -1)),
    ("int_abs", FlatPredicate("ii", abs, -1)),
    ("int_div", FlatPredicate("iii", partial(_division, Div, Quotient), -1)),
    ("int_mod", FlatPredicate("iii", partial(_division, Mod, Remainder), -1)),
    ("int_pow", FlatPredicate("iii", _power, -1)),
    ("int_pow_fixed", FlatPredicate("iii", _power, -1)),
    ("array_int_element", FlatPredicate("iIi", _element, -1)),
    ("array_var_int_element", FlatPredicate("iIi", _element, -1)),
    ("array_bool_element", FlatPredicate("iIb", _boolean_element, -1)),
    ("array_var_bool_element", FlatPredicate("iIb", _boolean_element, -1)),
    ("array_int_maximum", FlatPredicate("iI", maximum, 0)),
    ("array_int_minimum", FlatPredicate("iI", minimum, 0)),
    ("bool2int", FlatPredicate("ii", lambda b: b, -1)),
    ("bool_not", FlatPredicate("bb", negated, -1)),
    ("bool_and", FlatPredicate("bbb", lambda a, b: all_of([a, b]), -1)),
    ("bool_or", FlatPredicate("bbb", lambda a, b: any_of([a, b]), -1)),
    ("bool_xor", FlatPredicate("bb", lambda a, b: negated(same(a, b)))),
    ("bool_xor", FlatPredicate("bbb", lambda a, b: negated(same(a, b)), -1)),
    ("array_bool_and", FlatPredicate("Bb", all_of, -1)),
    ("array_bool_or", FlatPredicate("Bb", any_of, -1)),
    ("array_bool_xor", FlatPredicate("B", _odd)),
]:
    BUILTINS[_name, len(_predicate.signature)] = _predicate
