"""Small helpers for writing English sentences."""

import difflib
from collections.abc import Iterable


def count(number: int, noun: str, plural: str = "") -> str:
    """`1 node`, `1,200 nodes`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Iterable[object], last: str = "and", most: int = 6) -> str:
    """`A, B and C`. Past `most` items, the rest are counted."""
    names = [str(item) for item in items]
    if len(names) > most:
        names[most - 1 :] = [f"{len(names) - most + 1:,} more"]
    if len(names) < 2:
        return "".join(names)
    return f"{', '.join(names[:-1])} {last} {names[-1]}"


def decimal(number: float, places: int = 3) -> str:
    """With no needless zeros."""
    return f"{round(number, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def shorten(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1].rstrip() + "…"


def suggestion(word: str, known: Iterable[str]) -> str:
    """A question to append to an error when `word` looks like a slip for a known one."""
    close = difflib.get_close_matches(word, list(known), n=1)
    return f" Did you mean {close[0]}?" if close else ""
