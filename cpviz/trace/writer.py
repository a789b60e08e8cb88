"""Writes a trace file, a batch at a time, so that it can be read while it grows."""

import json
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cpviz.errors import InputError, RunError
from cpviz.files import naming_errors
from cpviz.files.paths import reason_for
from cpviz.files.writing import is_stream
from cpviz.model.serial import Json
from cpviz.trace import blocks, codes, columns
from cpviz.trace.header import Header
from cpviz.trace.nodes import NODE_COLUMNS
from cpviz.trace.saving import TraceReplacement
from cpviz.trace.summary import Summary

_RISING = [list(NODE_COLUMNS).index(name) for name in ("last_event", "first_event", "parent")]

_IS_LANDMARK = np.isin(np.arange(256), codes.LANDMARKS)


class Batch(NamedTuple):
    """All that has happened since the batch before. The lists hold row after row."""

    first_event: int
    events: list[int]
    payloads: list[int]
    first_node: int
    nodes: list[int]
    strings: list[str]


class TraceWriter:
    """Writes to a draft until that opens as a trace, and from then on to the file itself.

    So a run that fails at its start leaves an older trace as it was, one that is killed later
    leaves what it had written, and whoever has the older trace open goes on reading that.
    """

    def __init__(self, path: Path, header: Header) -> None:
        self._path = path
        self.size = 0
        self._replacement = None if is_stream(path) else TraceReplacement(path)
        with naming_errors("write", path):
            self._file = (self._replacement.draft if self._replacement else path).open("wb")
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
        if self._replacement and summary.stats.events:
            self._take_place(self._replacement)
        if finished:
            self._close()

    def _take_place(self, replacement: TraceReplacement) -> None:
        try:
            if sys.platform == "win32":
                # There, a file cannot be renamed while it is open.
                self._file.close()
                replacement.commit()
                with naming_errors("write", self._path):
                    self._file = replacement.target.open("ab")
            else:
                replacement.commit()
        except InputError:
            self._close()
            raise
        replacement.close()
        self._replacement = None

    def _append(self, data: bytes) -> None:
        try:
            self._file.write(data)
            self._file.flush()
            self.size += len(data)
        except OSError as error:
            self._close()
            problem = f"Cannot go on writing {self._path}: {reason_for(error)}."
            if self._replacement:
                raise RunError(f"{problem} Nothing was recorded, and nothing replaced.") from None
            outcome = "" if is_stream(self._path) else " What it holds still opens."
            raise RunError(problem + outcome) from None

    def _close(self) -> None:
        with suppress(OSError):
            self._file.close()
        if self._replacement:
            self._replacement.close()


def _json_block(tag: bytes, data: Json) -> bytes:
    return blocks.frame(tag, json.dumps(data, separators=(",", ":")).encode())
