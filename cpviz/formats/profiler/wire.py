"""Cuts a stream of bytes into the protocol's messages, however the bytes are delivered."""

import re
import struct
from functools import lru_cache
from typing import NamedTuple

MAX_FRAME_BYTES = 16 * 2**20
SOLVED, FAILED, BRANCHED, SKIPPED = range(4)
# An id is 12 bytes: a number, a restart and a thread. This number stands for no node.
NO_NUMBER = b"\xff" * 4
ID = struct.Struct(">3i")

_NODE, _DONE, _START, _RESTART = range(4)
_PROTOBUF, _VERSION_TAG = 8, 3
_NODE_HEAD = struct.Struct(">x12s12siiB")
_FIELD_HEAD = struct.Struct(">Bi")
_LITTLE, _BIG = struct.Struct("<I"), struct.Struct(">I")


class Fields(NamedTuple):
    label: str = ""
    nogood: str = ""
    info: str = ""


# Its id, its parent's, its place among its siblings, its number of children, its status, the rest.
Node = tuple[bytes, bytes, int, int, int, Fields]


class Start(NamedTuple):
    name: str = ""
    has_restarts: bool = False
    execution: int = 0


class Done(NamedTuple):
    pass


# Nodes that follow one another come as one list.
Message = Start | Done | list[Node]


class Decoder:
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
        # Senders disagree with the documentation on the byte order. The first frame is short.
        self._length = self._length or min(_LITTLE, _BIG, key=lambda s: s.unpack_from(data)[0])
        length_at, head_at = self._length.unpack_from, _NODE_HEAD.unpack_from
        place, total, nodes, self._needed = 0, len(data), None, 0
        try:
            while place + 4 <= total:
                (length,) = length_at(data, place)
                if not 0 < length <= MAX_FRAME_BYTES:
                    raise ValueError(
                        f"claims {length:,} bytes, and the limit is {MAX_FRAME_BYTES:,}"
                    )
                if (end := place + 4 + length) > total:
                    self._needed = 4 + length
                    break
                if data[place + 4] == _NODE and length >= _NODE_HEAD.size:
                    own, parent, rank, children, status = head_at(data, place + 4)
                    if status > SKIPPED or children < 0:
                        raise ValueError(f"has the status {status} and {children} children")
                    rest = data[place + 38 : end]
                    fields = _usual_fields(rest) if length < 100 else _fields(rest)
                    if nodes is None:
                        messages.append(nodes := list[Node]())
                    nodes.append((own, parent, rank, children, status, fields))
                elif (message := _control(data[place + 4 : end])) is not None:
                    messages.append(message)
                    nodes = None
                place = end
        except ValueError as error:
            self.fault = f"the frame at byte {self._consumed + place:,} {error}"
        return place


def _control(body: bytes) -> Start | Done | None:
    """A restart needs no message: the root that follows it says the same."""
    kind = body[0]
    if kind == _PROTOBUF:
        raise ValueError("is in the old protobuf format, which cpviz does not read")
    if kind not in (_DONE, _START, _RESTART):
        raise ValueError(
            "is too short for a node" if kind == _NODE else f"has the unknown type {kind}"
        )
    info = _fields(body[1:]).info
    return _start(info) if kind == _START else Done() if kind == _DONE else None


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
