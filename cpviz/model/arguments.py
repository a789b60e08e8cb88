"""Checks on what the global constraints are given."""

from collections.abc import Iterable, Sequence

from cpviz.errors import ModelError
from cpviz.model.expressions import Expression, Variable, integer
from cpviz.model.limits import listed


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
