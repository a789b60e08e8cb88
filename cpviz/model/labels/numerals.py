"""Labels that look like numbers, such as "10", and must not be taken for them."""

import re
from collections.abc import Iterable

_NUMERAL = re.compile(r"\s*[-+]?\d+([.,]\d+)?\s*")


def has_numerals(labels: Iterable[tuple[int, str]]) -> bool:
    """Whether a label reads as a number other than the one behind it, as "10" does for 0."""
    return any(_NUMERAL.fullmatch(text) and text != str(number) for number, text in labels)


def not_numbers(labels: object) -> str:
    return (
        f"{labels} are labels, not numbers. Put the value in quotes too, "
        "or give the variable integers in place of text."
    )
