"""Domains as the plain lists that programs get."""

from collections.abc import Iterable, Sequence

from cpviz.errors import InputError
from cpviz.model.model import Model

MAX_LISTED = 10**7


def as_lists(model: Model, domains: Sequence[tuple[int, Iterable[int]]]) -> dict[str, list[int]]:
    """`domains` gives the size and the values of each variable, in the model's order."""
    named = list(zip(model.own_variables, domains, strict=False))
    for variable, (size, _) in named:
        if size > MAX_LISTED:
            raise InputError(
                f"{variable} has {size:,} values here, and a list may hold {MAX_LISTED:,}."
            )
    return {variable.name: list(values) for variable, (_, values) in named}
