"""What the user's own functions are given for a label: a number that also equals its text."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, Self

from cpviz.errors import ModelError
from cpviz.model.labels.numbering import LabelList
from cpviz.model.labels.numerals import has_numerals


class LabelValue(int):
    """`v == "red"` and `v == 0` both hold, and `v.label` and `str(v)` are "red"."""

    label: str
    lists: tuple[LabelList, ...]

    @classmethod
    def of(cls, number: int, lists: tuple[LabelList, ...], label: str) -> Self:
        value = cls(number)
        value.label, value.lists = label, lists
        return value

    def __hash__(self) -> int:
        return int.__hash__(self)

    def __eq__(self, other: object) -> bool:
        return self.label == other if isinstance(other, str) else int.__eq__(self, other)

    def __ne__(self, other: object) -> bool:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else not equal

    def __lt__(self, other: int | str) -> bool:
        return self._compare(operator.lt, other)

    def __le__(self, other: int | str) -> bool:
        return self._compare(operator.le, other)

    def __gt__(self, other: int | str) -> bool:
        return self._compare(operator.gt, other)

    def __ge__(self, other: int | str) -> bool:
        return self._compare(operator.ge, other)

    def __str__(self) -> str:
        return self.label

    def __len__(self) -> int:
        return len(self.label)

    def __getitem__(self, place: int | slice) -> str:
        return self.label[place]

    def __getattr__(self, name: str) -> Any:
        """The methods of text, such as `startswith`."""
        if name.startswith("_") or not hasattr(str, name):
            raise AttributeError(f"A label has no attribute {name!r}.")
        return getattr(self.label, name)

    def _compare(self, relation: Callable[[Any, Any], bool], other: int | str) -> bool:
        if isinstance(other, str):
            return relation(self._against(other, ()), 0)
        return relation(operator.index(self), other)

    def _against(self, label: str, lists: tuple[LabelList, ...]) -> int:
        """-1 if this comes before `label`, 1 if after, and 0 if it is the same."""
        numbering = self.lists[0].numbering
        if label not in numbering.numbers:
            raise ModelError(f"{label!r} is no label of this model, so it has no place in order.")
        if label == self.label:
            return 0
        together = tuple(dict.fromkeys(self.lists + lists))
        return -1 if numbering.precedes(self.label, label, together) else 1


def label_value(lists: tuple[LabelList, ...], number: int) -> int:
    """For code that guides or filters, and so may count with any label's number."""
    if not lists:
        return number
    return LabelValue.of(number, lists, lists[0].numbering.label(number))


def label_number(lists: tuple[LabelList, ...], value: int | str) -> int:
    """The number behind a label that such code gives. A float or the like is a TypeError."""
    if not (lists and isinstance(value, str)):
        return operator.index(value)  # type: ignore[arg-type]
    numbers = lists[0].numbering.numbers
    if value not in numbers:
        raise ModelError(f"{value!r} is no label of this model. Its variable has {lists[0]}.")
    return numbers[value]


@dataclass
class _Lookups:
    """How a function has looked its arguments up in sets and dictionaries so far."""

    by_text: bool = False
    was_hashed: bool = False
    met_text: bool = False
    met_number: bool = False


class _Argument(LabelValue):
    """Given to a definition, which may compare labels only in the order of their lists."""

    lookups: _Lookups

    def __hash__(self) -> int:
        self.lookups.was_hashed = True
        return hash(self.label) if self.lookups.by_text else int.__hash__(self)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            self.lookups.met_text = True
        elif isinstance(other, int | float) and not isinstance(other, LabelValue):
            self._as_number()
            self.lookups.met_number = True
        return super().__eq__(other)

    def _compare(self, relation: Callable[[Any, Any], bool], other: int | str) -> bool:
        if isinstance(other, LabelValue):
            return relation(self._against(other.label, other.lists), 0)
        if not isinstance(other, str):
            self._as_number()
        return super()._compare(relation, other)

    def _as_number(self) -> None:
        """A word may stand for its number."""


class _Numeral(_Argument):
    """A label such as "10". Whoever counts with it means 10, and not the number behind it."""

    def _as_number(self, *operands: object) -> NoReturn:
        raise ModelError(
            f"{self.lists[0]} are labels, not numbers. Compare with text in quotes, "
            "write int(v.label), or give the variable integers in place of text."
        )

    __int__ = __float__ = __neg__ = __abs__ = __pow__ = _as_number
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _as_number
    __floordiv__ = __rfloordiv__ = __truediv__ = __rtruediv__ = __mod__ = __rmod__ = _as_number


class LabelledCall:
    """Calls a predicate with a `LabelValue` for each argument that has labels.

    Python lets a value hash as its number or as its text, but not as both. So a function that
    looks one up, as `v in {"red", "blue"}` does, is called both ways, and what it has compared
    the value with tells which of the two answers it meant.
    """

    def __init__(
        self, function: Callable[..., object], lists: Sequence[tuple[LabelList, ...]]
    ) -> None:
        self._function, self._lists = function, lists
        self._lookups = _Lookups()
        self._made: dict[tuple[int, int, str], _Argument] = {}

    def __call__(self, *numbers: int) -> object:
        arguments = [self._argument(place, number) for place, number in enumerate(numbers)]
        lookups = self._lookups
        lookups.was_hashed = False
        answer, error = self._try(arguments, by_text=False)
        if lookups.was_hashed:
            text_answer, text_error = self._try(arguments, by_text=True)
            if lookups.met_text and lookups.met_number and answer != text_answer:
                raise ModelError(
                    "A function uses labels both as text and as numbers, in a set or a "
                    "dictionary. Write v.label for the text."
                )
            if lookups.met_text:
                answer, error = text_answer, text_error
        if error:
            raise error
        return answer

    def _try(self, arguments: list[int], by_text: bool) -> tuple[object, Exception | None]:
        self._lookups.by_text = by_text
        try:
            return self._function(*arguments), None
        except Exception as error:
            # It may come of a look-up that missed. If this call is the one meant, it is raised.
            return None, error

    def _argument(self, place: int, number: int) -> int:
        if not (lists := self._lists[place]):
            return number
        numbering = lists[0].numbering
        key = place, number, numbering.label(number)
        if key not in self._made:
            pairs = ((numbering.numbers[label], label) for own in lists for label in own.labels)
            kind = _Numeral if has_numerals(pairs) else _Argument
            self._made[key] = kind.of(number, lists, key[2])
            self._made[key].lookups = self._lookups
        return self._made[key]
