"""Cuts a stream of bytes into the protocol's messages, however the bytes are delivered."""

import re
import struct
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

MAX_FRAME_BYTES = 16 * 2**20
SOLVED, FAILED, BRANCHED, SKIPPED = range(4)
# An id is 12 bytes: a number, a restart and a thread. This number stands for no node.
NO_NUMBER = b"\xff" * 4
ID = struct.Struct(">3i")
NUMBER, RESTART, THREAD = slice(0, 4), slice(4, 8), slice(8, 12)

_NODE, _DONE, _START, _RESTART = range(4)
_PROTOBUF, _VERSION_TAG = 8, 3
# What a node's frame holds after its length and type.
_HEAD_TYPES = {"own": "V12", "parent": "V12", "rank": ">i4", "children": ">i4", "status": "u1"}
HEAD = np.dtype(list(_HEAD_TYPES.items()))
_FIELDS_AT = 5 + HEAD.itemsize
_SHORT = 100
_FIELD_HEAD = struct.Struct(">Bi")
_LITTLE, _BIG = struct.Struct("<I"), struct.Struct(">I")


class Fields(NamedTuple):
    """The optional texts of a message."""

    label: str = ""
    nogood: str = ""
    info: str = ""


class SentNode(NamedTuple):
    """One node, as the solver has sent it."""

    own_id: bytes
    parent_id: bytes
    # Its place among its siblings.
    rank: int
    children: int
    status: int
    fields: Fields


class NodeBatch(NamedTuple):
    """Nodes that follow one another. They come by the million, so they are kept as columns."""

    heads: NDArray[np.void]
    fields: list[Fields]

    @staticmethod
    def of(nodes: Sequence[SentNode]) -> "NodeBatch":
        heads = [(n.own_id, n.parent_id, n.rank, n.children, n.status) for n in nodes]
        return NodeBatch(np.array(heads, HEAD), [node.fields for node in nodes])

    def between(self, start: int, stop: int) -> "NodeBatch":
        return NodeBatch(self.heads[start:stop], self.fields[start:stop])

    def one_by_one(self) -> list[SentNode]:
        columns = (self.heads[name].tolist() for name in _HEAD_TYPES)
        return list(map(SentNode._make, zip(*columns, self.fields, strict=True)))


class Start(NamedTuple):
    """The message that begins a search."""

    name: str = ""
    has_restarts: bool = False
    execution: int = 0


class Done(NamedTuple):
    """The solver has finished its search."""


Message = Start | Done | NodeBatch


class Decoder:
    """Decodes one connection. `feed` takes any bytes, and gives the messages that are now whole."""

    def __init__(self) -> None:
        # Once this is set, nothing more is read.
        self.fault = ""
        self._pending = bytearray()
        self._length: struct.Struct | None = None
        self._consumed = self._needed = 0

    def feed(self, data: bytes) -> list[Message]:
        self._pending += data
        messages: list[Message] = []
        if len(self._pending) >= max(4, self._needed) and not self.fault:
            used = self._split(bytes(self._pending), messages)
            del self._pending[:used]
            self._consumed += used
        return messages

    def finish(self) -> None:
        if self._pending and not self.fault:
            self.fault = f"the frame at byte {self._consumed:,} is cut short"

    def _split(self, data: bytes, messages: list[Message]) -> int:
        """Returns how many bytes it has used."""
        # Senders disagree with the documentation on the byte order. The first frame is short.
        if self._length is None:
            self._length = min(_LITTLE, _BIG, key=lambda order: order.unpack_from(data)[0])
        frames, done = _Frames(data, self._length), 0
        self._needed = int(frames.edges[-1] - frames.edges[frames.whole])
        try:
            for stop in [*np.flatnonzero(~frames.is_node).tolist(), frames.whole]:
                fields: list[Fields] = []
                try:
                    fields += frames.fields(done, stop)
                finally:
                    # The nodes before a faulty one are kept.
                    if fields:
                        messages.append(NodeBatch(frames.heads[done : done + len(fields)], fields))
                    done += len(fields)
                if stop < len(frames.lengths):
                    _check_length(int(frames.lengths[stop]))
                if stop < frames.whole:
                    message = _control(data[frames.edges[stop] + 4 : frames.edges[stop + 1]])
                    if message is not None:
                        messages.append(message)
                    done += 1
        except ValueError as error:
            self.fault = f"the frame at byte {self._consumed + frames.edges[done]:,} {error}"
        return int(frames.edges[done])


class _Frames:
    """Where the frames lie in some bytes. The last may not be whole yet."""

    def __init__(self, data: bytes, length: struct.Struct) -> None:
        # This loop runs for every frame, so it does no more than find the next.
        length_at, place, last, starts = length.unpack_from, 0, len(data) - 4, []
        while place <= last:
            starts.append(place)
            place += length_at(data, place)[0] + 4
        self._data, self.edges = data, np.array([*starts, place])
        # How many of them are whole.
        self.whole = len(starts) - 1 if place > len(data) else len(starts)
        self.lengths = np.diff(self.edges) - 4
        padded, bodies = (
            np.frombuffer(data + bytes(_FIELDS_AT), np.uint8),
            self.edges[: self.whole] + 4,
        )
        self.heads = sliding_window_view(padded, HEAD.itemsize)[bodies + 1].view(HEAD)[:, 0]
        fits = (self.lengths > HEAD.itemsize) & (self.lengths <= MAX_FRAME_BYTES)
        self.is_node = (padded[bodies] == _NODE) & fits[: self.whole]
        self.is_node &= (self.heads["status"] <= SKIPPED) & (self.heads["children"] >= 0)

    def fields(self, start: int, stop: int) -> Iterator[Fields]:
        begins, ends = self.edges[start:stop] + _FIELDS_AT, self.edges[start + 1 : stop + 1]
        read = _usual_fields if self.lengths[start:stop].max(initial=0) < _SHORT else _fields
        data = self._data
        return map(read, [data[a:b] for a, b in zip(begins.tolist(), ends.tolist(), strict=True)])


def _check_length(length: int) -> None:
    if not 0 < length <= MAX_FRAME_BYTES:
        raise ValueError(f"claims {length:,} bytes, and the limit is {MAX_FRAME_BYTES:,}")


def _control(body: bytes) -> Start | Done | None:
    """A restart needs no message: the root that follows it says the same."""
    kind = body[0]
    if kind == _PROTOBUF:
        raise ValueError("is in the old protobuf format, which cpviz does not read")
    if kind == _NODE and len(body) > HEAD.itemsize:
        children, status = struct.unpack_from(">iB", body, HEAD.itemsize - 4)
        raise ValueError(f"has the status {status} and {children} children")
    if kind not in (_DONE, _START, _RESTART):
        raise ValueError(
            "is too short for a node" if kind == _NODE else f"has the unknown type {kind}"
        )
    info = _fields(body[1:]).info
    if kind == _START:
        return _start(info)
    return Done() if kind == _DONE else None


def _start(info: str) -> Start:
    """This is meant to be JSON, but the name in it is not escaped."""
    name = re.search(r'"name"\s*:\s*"(.{0,2000}?)"\s*(?:,\s*"\w+"\s*:|\}|$)', info, re.DOTALL)
    execution = re.search(r'"execution_id"\s*:\s*(-?\d{1,18})', info)
    has_restarts = re.search(r'"has_restarts"\s*:\s*true', info) is not None
    return Start(name[1] if name else "", has_restarts, int(execution[1]) if execution else 0)


def _fields(data: bytes) -> Fields:
    texts, place = ["", "", ""], 0
    while place < len(data):
        if place + _FIELD_HEAD.size > len(data):
            raise ValueError("ends in the middle of a field")
        tag, length = _FIELD_HEAD.unpack_from(data, place)
        place += _FIELD_HEAD.size
        if tag == _VERSION_TAG:
            continue
        if tag > _VERSION_TAG or not 0 <= length <= len(data) - place:
            raise ValueError(f"has a field with the tag {tag} and {length:,} bytes")
        texts[tag] = text_of(data[place : place + length])
        place += length
    return Fields(*texts)


# Mostly there is just a label, and the same few come again and again.
_usual_fields = lru_cache(2**14)(_fields)


def text_of(data: bytes) -> str:
    """The protocol promises no encoding."""
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")
