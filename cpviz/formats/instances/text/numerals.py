"""Numbers as spreadsheets and programs write them: 12, 12.0, 12,0 or 1.2e+01."""

import re
from collections.abc import Sequence
from decimal import Decimal

_NUMBER = re.compile(
    r"[+-]?([0-9]{1,40}(\.[0-9]{0,60}|,[0-9]{1,60})?|\.[0-9]{1,60})([eE][+-]?[0-9]{1,3})?"
)
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_number(word: str) -> bool:
    return _NUMBER.fullmatch(word) is not None


def value_of(word: str) -> Decimal:
    """Exactly, with a comma taken for a decimal mark."""
    return Decimal(word.replace(",", "."))


def whole(word: str) -> int | None:
    """None if it is no number, or has a fraction."""
    if not is_number(word):
        return None
    if word.isdigit():
        return int(word)
    value = value_of(word)
    return int(value) if value == int(value) else None


def may_be_thousands(word: str) -> bool:
    """1.000 and 1,000 are each one in some countries, and a thousand in others."""
    return _THOUSANDS.fullmatch(word) is not None


def counts_up(words: Sequence[str]) -> bool:
    """Whether they are 0, 1, 2 ... or 1, 2, 3 ..., as rows and columns are numbered."""
    first = whole(words[0]) if len(words) > 1 else None
    return first in (0, 1) and all(whole(word) == n for n, word in enumerate(words, first or 0))
