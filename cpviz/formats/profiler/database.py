"""An execution that the MiniZinc IDE has saved: an SQLite file."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, NamedTuple

from cpviz.errors import InputError
from cpviz.formats.profiler import wire

MAGIC = b"SQLite format 3\0"
_UNEXPLORED = 4


class _NodeRow(NamedTuple):
    """A row of the table of nodes. Until it is checked, it may hold anything."""

    number: int
    parent: int
    rank: int
    children: int
    status: int
    label: object

    @property
    def is_sound(self) -> bool:
        numbers = self.number, self.parent, self.rank, self.children, self.status
        are_integers = all(type(n) is int and abs(n) < 2**31 for n in numbers)
        return are_integers and 0 <= self.status <= _UNEXPLORED


class Database:
    """The nodes and bookmarks of a saved execution. All are read, and checked, when it is made."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            address = f"{path.absolute().as_uri()}?mode=ro&immutable=1"
            with closing(sqlite3.connect(address, uri=True)) as self._connection:
                self._connection.text_factory = wire.text_of
                columns = "NodeID, ParentID, Alternative, NKids, Status, Label"
                self._rows = list(map(_NodeRow._make, self._table("Nodes", columns)))
                self._nogoods = dict(self._table("Nogoods", "NodeID, Nogood"))
                self._infos = dict(self._table("Info", "NodeID, Info"))
                self.bookmarks = dict(self._table("Bookmarks", "NodeID, Bookmark"))
        except sqlite3.Error as error:
            raise InputError(f"{path} cannot be read as a saved execution: {error}.") from None
        for row in self._rows:
            if not row.is_sound:
                shown = str(tuple(row))[:80]
                raise InputError(f"{path} is damaged: a row of its nodes is {shown}.")
        # With restarts, the IDE puts a node of its own above the roots.
        self.has_restarts = any(
            row.number == 0 and row.parent == -1 and row.label == "root" for row in self._rows
        )

    def nodes(self) -> Iterator[wire.SentNode]:
        """Depth first, since the ids do not tell the order of visiting."""
        children: dict[int, list[_NodeRow]] = {}
        for row in sorted(self._rows, key=lambda row: row.rank, reverse=True):
            children.setdefault(row.parent, []).append(row)
        top = 0 if self.has_restarts else -1
        stack = children.pop(top, [])
        while stack:
            number, parent, rank, announced, status, label = stack.pop()
            if status != _UNEXPLORED:
                texts = label, self._nogoods.get(number), self._infos.get(number)
                fields = wire.Fields(*(str(text or "") for text in texts))
                above = self.id_of(-1 if parent == top else parent)
                yield wire.SentNode(
                    self.id_of(number), above, rank, max(announced, 0), status, fields
                )
                stack += children.pop(number, [])

    @staticmethod
    def id_of(number: int) -> bytes:
        return wire.ID.pack(number, 0, 0)

    def _table(self, name: str, columns: str) -> list[Any]:
        """Only a real table is read: a view could compute for ever."""
        query = "SELECT 1 FROM sqlite_master WHERE type = 'table' AND name = ?"
        if self._connection.execute(query, (name,)).fetchone():
            return self._connection.execute(f"SELECT {columns} FROM {name}").fetchall()
        if name == "Nodes":
            raise InputError(f"{self._path} is a database, but has no table of nodes.")
        return []
