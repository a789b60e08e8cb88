"""Writes a trace file, a batch at a time, so that it can be read while it grows."""

import json
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cpviz.errors import RunError
from cpviz.files import naming_errors
from cpviz.model.serial import Json
from cpviz.trace import blocks, columns
from cpviz.trace import events as ev
from cpviz.trace.header import Header
from cpviz.trace.nodes import NODE_COLUMNS
from cpviz.trace.summary import Summary

_RISING = [list(NODE_COLUMNS).index(name) for name in ("last_event", "first_event", "parent")]

_IS_LANDMARK = np.isin(np.arange(256), ev.LANDMARKS)


class Batch(NamedTuple):
    """All that has happened since the batch before. The lists hold row after row."""

    first_event: int
    events: list[int]
    payloads: list[int]
    first_node: int
    nodes: list[int]
    strings: list[str]


class TraceWriter:
    def __init__(self, path: Path, header: Header) -> None:
        self._path = path
        self.size = 0
        with naming_errors("write", path):
            if path.is_file() and not path.is_symlink():
                # Whoever has the old trace open can then go on reading it.
                with suppress(OSError):
                    path.unlink()
            self._file = path.open("wb")
        preamble = blocks.PREAMBLE.pack(blocks.MAGIC, blocks.VERSION)
        self._append(preamble + _json_block(blocks.HEADER, header.to_json()))

    def write(self, batch: Batch, summary: Summary, finished: bool) -> None:
        if self._file.closed:
            return
        events, payloads = columns.from_rows(batch.events, 4), columns.from_rows(batch.payloads, 1)
        nodes = columns.from_rows(batch.nodes, len(NODE_COLUMNS))
        rare = np.flatnonzero(_IS_LANDMARK[events[0]])
        landmarks = [rare + batch.first_event, *events[:, rare]]
        progress = {
            "first_event": batch.first_event,
            "first_node": batch.first_node,
            "strings": batch.strings,
            "summary": summary.to_json(),
            "finished": finished,
        }
        tree = columns.pack(landmarks, [0]) + columns.pack(nodes, _RISING)
        self._append(
            blocks.frame(blocks.EVENTS, columns.pack([*events, *payloads]))
            + blocks.frame(blocks.NODES, tree)
            + _json_block(blocks.PROGRESS, progress)
        )
        if finished:
            self._file.close()

    def _append(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
            self.size += len(data)
        except OSError as error:
            with suppress(OSError):
                self._file.close()
            raise RunError(
                f"Cannot go on writing {self._path}: {error.strerror}. What it holds still opens."
            ) from None


def _json_block(tag: bytes, data: Json) -> bytes:
    return blocks.frame(tag, json.dumps(data, separators=(",", ":")).encode())
