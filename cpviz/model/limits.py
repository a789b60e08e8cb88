"""What a model may hold. A trace stores 64-bit numbers, and expressions are walked recursively."""

from collections.abc import Iterable, Iterator
from dataclasses import fields
from itertools import islice

from cpviz.errors import ModelError
from cpviz.model.expressions import Expression, Sum, Variable, declared
from cpviz.words import shorten

MAX_MAGNITUDE = 10**18
MAX_NESTING = 60
MAX_LISTED_VALUES = 10**6
MAX_VARIABLES = 10**6
# These two stop a loop that would fill the memory. A file that is read has a limit of its own.
MAX_CONSTRAINTS = 10**6
MAX_TERMS = 5 * 10**6
# Their durations, demands, set-up times and sizes get added up.
_KINDS_THAT_ADD = ("cumulative", "disjunctive", "bin_packing")


def listed_values(name: str, values: Iterable[object]) -> list[object]:
    """The values that the variable `name` is given, unless they are too many."""
    is_too_wide = isinstance(values, range) and bool(values[MAX_LISTED_VALUES:])
    items = [] if is_too_wide else list(islice(values, MAX_LISTED_VALUES + 1))
    if is_too_wide or len(items) > MAX_LISTED_VALUES:
        advice = "Write range(low, high), which may be of any width if it has no step."
        if isinstance(values, range) and abs(values.step) > 1:
            advice += f" For multiples, use {abs(values.step)} * k with a variable k."
        raise ModelError(f"{name} lists more than {MAX_LISTED_VALUES:,} values. {advice}")
    return items


def check_magnitude(number: int, owner: object) -> None:
    if abs(number) > MAX_MAGNITUDE:
        raise ModelError(
            f"{shorten(str(owner), 60)} can go beyond ±10**18, the limit for numbers in a model. "
            "Use smaller domains or weights."
        )


def check_limits(root: Expression) -> int:
    """Raise if it is nested too deep or its numbers can be too large. Gives its number of terms:
    variables, constants and operations.
    """
    # Listed first, so that too deep a nest is refused before anything recurses into it.
    parts = list(parts_of(root))
    for part in parts:
        if not isinstance(part, Variable):
            check_magnitude(_largest_number(part), part)
    return len(parts)


def check_size(size: int, most: int, noun: str) -> None:
    if size > most:
        raise ModelError(f"A model holds at most {most:,} {noun}, and this one would have more.")


def parts_of(root: Expression) -> Iterator[Expression]:
    """The expression and all that is inside it, level by level."""
    level = {root: None}
    for _ in range(MAX_NESTING):
        yield from level
        level = dict.fromkeys(child for part in level for child in part.children())
        if not level:
            return
    raise ModelError(
        f"An expression may be nested {MAX_NESTING} deep at most. Use one sum() or "
        "cp.maximum() over a list, or give inner parts variables of their own."
    )


def _largest_number(part: Expression) -> int:
    """The largest number, sign apart, that working with `part` can bring up."""
    if isinstance(part, Sum):
        pairs = zip(part.weights, part.terms, strict=True)
        return abs(part.constant) + sum(abs(w) * max(1, _largest(term)) for w, term in pairs)
    numbers = [abs(n) for field in fields(part) for n in _numbers_in(getattr(part, field.name))]
    if part.kind in _KINDS_THAT_ADD:
        return sum(numbers) + sum(_largest(child) for child in part.children())
    return max([_largest(part), *numbers])


def _numbers_in(content: object) -> Iterator[int]:
    if isinstance(content, tuple):
        for item in content:
            yield from _numbers_in(item)
    elif isinstance(content, int):
        yield content


def _largest(part: Expression) -> int:
    return max(map(abs, part.bounds(declared)))
