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
# Their durations, demands, set-up times and sizes get added up.
_ADDING = ("cumulative", "disjunctive", "bin_packing")


def listed(name: str, values: Iterable[object]) -> list[object]:
    items = list(islice(values, MAX_LISTED_VALUES + 1))
    if len(items) > MAX_LISTED_VALUES:
        raise ModelError(
            f"{name} lists more than {MAX_LISTED_VALUES:,} values. "
            "Write range(low, high), which may be of any width."
        )
    return items


def check_magnitude(number: int, owner: object) -> None:
    if abs(number) > MAX_MAGNITUDE:
        raise ModelError(
            f"{shorten(str(owner), 60)} can go beyond ±10**18, the limit for numbers in a model. "
            "Use smaller domains or weights."
        )


def check_limits(root: Expression) -> None:
    # Listed first, so that too deep a nest is refused before anything recurses into it.
    for part in list(parts_of(root)):
        if not isinstance(part, Variable):
            check_magnitude(_reach(part), part)


def parts_of(root: Expression) -> Iterator[Expression]:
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


def _reach(part: Expression) -> int:
    """The largest number, sign apart, that working with `part` can bring up."""
    if isinstance(part, Sum):
        pairs = zip(part.weights, part.terms, strict=True)
        return abs(part.constant) + sum(abs(w) * max(1, _largest(term)) for w, term in pairs)
    numbers = [abs(n) for field in fields(part) for n in _numbers_in(getattr(part, field.name))]
    if part.kind in _ADDING:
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
