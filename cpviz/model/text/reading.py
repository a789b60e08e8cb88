"""Reads what a user types about a model: its own names, its labels, numbers and signs.

Any text can be a name, so the longest known name wins. One in double quotes is read as in JSON.
"""

import json
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeVar

from cpviz.errors import InputError
from cpviz.model.expressions import Variable
from cpviz.model.labels.numerals import has_numerals
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.words import listing, shorten, suggestion

T = TypeVar("T")

_SPACE = re.compile(r"\s*")
_NUMBER = re.compile(r"[-+]?[0-9]{1,19}(?![\w.])")
_WORD = re.compile(r"[\w\[\]]+")
_NEEDS_NO_QUOTES = re.compile(r"[^\W\d]\w*(\[[\w, ]+\])*")
_SIGNS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥", **{sign: sign for sign in "=≠≤≥<>"}}


def spelt(name: str) -> str:
    """A name as it can be read back."""
    return name if _NEEDS_NO_QUOTES.fullmatch(name) else json.dumps(name, ensure_ascii=False)


def spelt_value(x: Variable, value: int) -> str:
    return spelt(x.labels[value]) if value in x.labels else str(value)


class Reader:
    """A cursor in typed text. Each method reads one thing at `place`, and moves past it."""

    def __init__(
        self, text: str, variables: Sequence[Variable], titles: Sequence[str] = ()
    ) -> None:
        """`titles` has a second name for each of the variables, such as that of its task."""
        self.text, self.place = text, 0
        self.variables = dict(zip(titles, variables, strict=False))
        self.variables |= {x.name: x for x in reversed(variables)}

    @property
    def is_done(self) -> bool:
        return self._skip_space() == len(self.text)

    def take(self, *words: str) -> str | None:
        """The first of `words` that comes next, if any does."""
        start = self._skip_space()
        for word in words:
            if self.text.startswith(word, start) and self._ends_at(start + len(word)):
                self.place = start + len(word)
                return word
        return None

    def expect(self, *words: str) -> str:
        if word := self.take(*words):
            return word
        raise self.error(" or ".join(f"“{word}”" for word in words))

    def relation(self) -> str | None:
        sign = self.take(*_SIGNS)
        return _SIGNS[sign] if sign else None

    def number(self) -> int | None:
        match = _NUMBER.match(self.text, self._skip_space())
        if not match or abs(int(match[0])) > MAX_MAGNITUDE:
            return None
        self.place = match.end()
        return int(match[0])

    def name(self, known: Mapping[str, T]) -> T | None:
        """The entry of `known` for the name that comes next. None if it has no such name."""
        start = self._skip_space()
        if self.text.startswith('"', start):
            with suppress(ValueError):
                name, end = json.JSONDecoder().raw_decode(self.text, start)
                if name in known:
                    self.place = end
                    return known[name]
        for end in range(min(start + 200, len(self.text)), start, -1):
            if self.text[start:end] in known and self._ends_at(end):
                self.place = end
                return known[self.text[start:end]]
        return None

    def variable(self) -> Variable:
        if (x := self.name(self.variables)) is None:
            raise self.error("a variable")
        return x

    def value(self, x: Variable) -> int:
        value = self.name({label: value for value, label in x.labels.items()})
        if value is not None:
            return value
        if has_numerals(x.labels.items()):
            labels = listing(x.labels.values(), "or", most=8)
            raise self.error(f"a label of {x.name} ({labels}), which is no number,")
        if (value := self.number()) is None:
            raise self.error(f"a value of {x.name}")
        return value

    def error(self, wanted: str) -> InputError:
        rest = self.text[self._skip_space() :]
        if not rest:
            return InputError(f"Expected {wanted} after “{self.text.strip()[-30:]}”.")
        line_number = self.text.count("\n", 0, self.place) + 1
        line = f"Line {line_number}: " if "\n" in self.text.strip() else ""
        word = _WORD.match(rest)
        hint = suggestion(word[0], self.variables) if word and word[0] not in self.variables else ""
        return InputError(
            f"{line}Expected {wanted} at “{shorten(rest.splitlines()[0], 30)}”.{hint}"
        )

    def _skip_space(self) -> int:
        match = _SPACE.match(self.text, self.place)
        self.place = match.end() if match else self.place
        return self.place

    def _ends_at(self, end: int) -> bool:
        """`q` is not the beginning of `queen`, nor of `q[1]`."""
        last, following = self.text[end - 1], self.text[end : end + 1]
        return not (
            _WORD.match(following) and following != "]" and (last.isalnum() or last in "_]")
        )
