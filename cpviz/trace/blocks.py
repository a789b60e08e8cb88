"""The container: a magic number and a version, then compressed blocks with checksums."""

import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import zstandard

from cpviz.files import naming_errors

MAGIC = b"\x89CPVIZ\r\n"
VERSION = 1
PREAMBLE = struct.Struct("<8sI")

HEADER, EVENTS, NODES, PROGRESS, LESSON = b"HEAD", b"EVTS", b"NODE", b"PROG", b"LSSN"

MAX_BLOCK_BYTES = 512 * 2**20

# The tag, the length of the compressed content, and a checksum of the tag and that content.
_FRAME = struct.Struct("<4sII")


class TooLarge(ValueError):
    """A block that is not unpacked."""


class Block(NamedTuple):
    tag: bytes
    compressed: bytes
    end: int

    def content(self) -> bytes:
        try:
            if not 0 <= zstandard.frame_content_size(self.compressed) <= MAX_BLOCK_BYTES:
                raise TooLarge(f"a block is larger than the limit of {MAX_BLOCK_BYTES >> 20} MiB")
            return zstandard.decompress(self.compressed)
        except zstandard.ZstdError as error:
            raise ValueError(str(error)) from None


def frame(tag: bytes, content: bytes) -> bytes:
    compressed = zstandard.compress(content, 3)
    return _FRAME.pack(tag, len(compressed), _checksum(tag, compressed)) + compressed


def read_block(file: BinaryIO, offset: int) -> Block | None:
    """The block at `offset`, or None if the file ends first. A damaged one is a ValueError."""
    size = file.seek(0, 2)
    file.seek(offset)
    prefix = file.read(_FRAME.size)
    if len(prefix) < _FRAME.size:
        return None
    tag, length, checksum = _FRAME.unpack(prefix)
    end = offset + _FRAME.size + length
    if end > size:
        return None
    compressed = file.read(length)
    if _checksum(tag, compressed) != checksum:
        raise ValueError("a checksum does not match")
    return Block(tag, compressed, end)


def tags(file: BinaryIO) -> Iterator[tuple[bytes, int]]:
    """The tag of each whole block and the offset of its end. No content is read."""
    size, offset = file.seek(0, 2), PREAMBLE.size
    while offset + _FRAME.size <= size:
        file.seek(offset)
        tag, length, _ = _FRAME.unpack(file.read(_FRAME.size))
        offset += _FRAME.size + length
        if offset <= size:
            yield tag, offset


def beginning(path: Path, size: int = len(MAGIC)) -> bytes:
    """The first bytes of a file, which tell a trace. Empty if there is no such file."""
    with naming_errors("read", path):
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            return file.read(size)


def _checksum(tag: bytes, compressed: bytes) -> int:
    return zlib.crc32(compressed, zlib.crc32(tag))
