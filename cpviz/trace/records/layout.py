"""Turns a record with named fields into the flat list of integers that a trace holds, and back.

A record's fields are its layout, so each layout is declared once:

| A field of type | is stored as |
|---|---|
| `int`, `bool` or an `IntEnum` | one number |
| a `NamedTuple` | its own fields, in order |
| `Counted[T]` | how many there are, and then each `T` |
| `tuple[T, ...]`, as the last field | each `T`, up to the end |
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from itertools import chain
from typing import (
    Annotated,
    Any,
    ClassVar,
    NamedTuple,
    Self,
    TypeVar,
    dataclass_transform,
    get_args,
    get_origin,
    get_type_hints,
)

T = TypeVar("T")
Counted = Annotated[tuple[T, ...], "counted"]


class _Numbers:
    """The numbers that are still to be read."""

    def __init__(self, numbers: Sequence[int]) -> None:
        self._numbers, self._next = numbers, 0

    def __bool__(self) -> bool:
        return self._next < len(self._numbers)

    def take(self) -> int:
        self._next += 1
        return self._numbers[self._next - 1]

    def take_all(self) -> tuple[int, ...]:
        rest, self._next = tuple(self._numbers[self._next :]), len(self._numbers)
        return rest


class _Codec(NamedTuple):
    # Appends a value's numbers to a list.
    write: Callable[[list[int], Any], None]
    read: Callable[[_Numbers], Any]
    # Whether the value is a tuple of plain numbers, which can be written as it is.
    is_flat: bool = False


@dataclass_transform()
class Record:
    """The base of notes, units of work and table rows. A subclass is a dataclass.

    One that is given a `name` can be written to a trace, where that name stands for its layout.
    Records that share a name are told apart by a `tag`, which is their first number.
    """

    name: ClassVar[str]
    tag: ClassVar[int | None] = None
    # By name and tag. Each kind of record has a registry of its own.
    registry: ClassVar[dict[tuple[str, int | None], type[Any]]]
    _codecs: ClassVar[list[tuple[str, _Codec]]]

    def __init_subclass__(cls, name: str = "", tag: int | None = None) -> None:
        hints = get_type_hints(dataclass(cls), include_extras=True)
        own = fields(cls)  # type: ignore[arg-type]
        cls._codecs = [(field.name, _codec(hints[field.name])) for field in own]
        if name:
            cls.name, cls.tag = name, tag
            cls.registry[name, tag] = cls

    def encode(self) -> list[int]:
        numbers = [] if self.tag is None else [self.tag]
        for field, codec in self._codecs:
            codec.write(numbers, getattr(self, field))
        return numbers

    @classmethod
    def decode(cls, name: str, numbers: Sequence[int]) -> Self | None:
        """None for a name that a newer cpviz has added, or for numbers that do not fit."""
        remaining = _Numbers(numbers)
        try:
            kind = cls.registry.get((name, None)) or cls.registry[name, remaining.take()]
            record: Self = kind(*[codec.read(remaining) for _, codec in kind._codecs])
        except (LookupError, ValueError):
            return None
        return record


def _codec(kind: Any) -> _Codec:
    if get_origin(kind) is Annotated:
        return _counted(_codec(get_args(get_args(kind)[0])[0]))
    if get_origin(kind) is tuple:
        return _repeated(get_args(kind)[0])
    if issubclass(kind, tuple):
        return _nested(kind)
    return _Codec(list.append, lambda numbers: kind(numbers.take()))


def _nested(kind: Any) -> _Codec:
    parts = [_codec(part) for part in get_type_hints(kind, include_extras=True).values()]

    def write(numbers: list[int], value: Iterable[Any]) -> None:
        for part, item in zip(parts, value, strict=True):
            part.write(numbers, item)

    def read(numbers: _Numbers) -> Any:
        return kind(*[part.read(numbers) for part in parts])

    is_flat = all(part.write is list.append for part in parts)
    return _Codec(list.extend if is_flat else write, read, is_flat)


def _write_each(item: _Codec) -> Callable[[list[int], Any], None]:
    if item.write is list.append:
        return list.extend
    if item.is_flat:
        return lambda numbers, values: numbers.extend(chain.from_iterable(values))

    def write(numbers: list[int], values: Iterable[Any]) -> None:
        for value in values:
            item.write(numbers, value)

    return write


def _repeated(kind: Any) -> _Codec:
    item = _codec(kind)

    def read(numbers: _Numbers) -> tuple[Any, ...]:
        values = []
        while numbers:
            values.append(item.read(numbers))
        return tuple(values)

    return _Codec(_write_each(item), _Numbers.take_all if kind is int else read)


def _counted(item: _Codec) -> _Codec:
    write_each = _write_each(item)

    def write(numbers: list[int], values: Sequence[Any]) -> None:
        numbers.append(len(values))
        write_each(numbers, values)

    return _Codec(write, lambda numbers: tuple(item.read(numbers) for _ in range(numbers.take())))
