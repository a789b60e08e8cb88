"""Columns of integers: in memory as numpy arrays, on disk in as few bytes as they need."""

import struct
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Ints = NDArray[np.signedinteger[Any]]

# A column starts with its length, the bytes of each number, and whether it holds differences.
_PREFIX = struct.Struct("<IB?")
_WIDTHS = (1, 2, 4, 8)


def from_rows(numbers: list[int], width: int) -> Ints:
    """The columns of rows that are laid end to end. `struct` converts twice as fast as numpy."""
    flat = np.frombuffer(struct.pack(f"{len(numbers)}q", *numbers), np.int64)
    return np.ascontiguousarray(flat.reshape(-1, width).T)


def pack(columns: Iterable[Ints], differenced: Sequence[int] = ()) -> bytes:
    """Columns at the positions `differenced` rise steadily, and are stored as their steps."""
    pieces = []
    for position, column in enumerate(columns):
        as_steps = position in differenced
        numbers = np.diff(column, prepend=0) if as_steps else column
        reach = _reach(numbers)
        width = next(width for width in _WIDTHS if reach < 1 << (8 * width - 1))
        pieces += [
            _PREFIX.pack(len(column), width, as_steps),
            numbers.astype(f"<i{width}").tobytes(),
        ]
    return b"".join(pieces)


def unpack(data: bytes) -> list[Ints]:
    columns: list[Ints] = []
    offset = 0
    while offset < len(data):
        length, width, as_steps = _PREFIX.unpack_from(data, offset)
        if width not in _WIDTHS:
            raise ValueError("no such column width")
        numbers = np.frombuffer(data, f"<i{width}", length, offset + _PREFIX.size)
        columns.append(np.cumsum(numbers, dtype=np.int64) if as_steps else numbers)
        offset += _PREFIX.size + length * width
    return columns


class ColumnTable:
    """Columns of equal length that grow together. Each is an attribute."""

    def __init__(self, types: Mapping[str, type[np.signedinteger[Any]]]) -> None:
        self._room = {name: np.zeros(0, dtype) for name, dtype in types.items()}
        self._length = 0
        self.write(0, list(self._room.values()))

    def __len__(self) -> int:
        return self._length

    def shrink(self) -> None:
        """Give up the room for more rows."""
        for name in self._room:
            self._room[name] = getattr(self, name).copy()
            setattr(self, name, self._room[name])

    def remembered(self, key: Hashable, work_out: Callable[[], T]) -> T:
        """For what takes a pass over the whole table. It is forgotten when the table grows."""
        if key not in self._memory:
            self._memory[key] = work_out()
        found: T = self._memory[key]
        return found

    def write(self, first: int, columns: Sequence[Ints]) -> None:
        """Make `columns` the rows from `first` to the end."""
        self._length = first + len(columns[0])
        self._memory: dict[Hashable, Any] = {}
        # A later version may add columns, which this one has no name for.
        for name, column in zip(list(self._room), columns, strict=False):
            room = self._room[name]
            kind = room.dtype if column.itemsize < room.itemsize else _fitting(column, room.dtype)
            if self._length > len(room) or kind != room.dtype:
                larger = np.empty(self._length * 3 // 2, kind)
                larger[:first] = room[:first]
                room = self._room[name] = larger
            room[first : self._length] = column
            setattr(self, name, room[: self._length])


def _reach(column: Ints) -> int:
    return max(int(column.max(initial=0)), -int(column.min(initial=0)) - 1)


def _fitting(column: Ints, least: np.dtype[Any]) -> np.dtype[Any]:
    """With a bit to spare, so that adding two of its numbers cannot overflow."""
    reach = _reach(column)
    fits = (w for w in _WIDTHS if w >= least.itemsize and reach < 1 << (8 * w - 2))
    return np.dtype(f"i{next(fits, 8)}")
