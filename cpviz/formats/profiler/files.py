"""Makes a trace of a recorded stream, or of an execution that the MiniZinc IDE has saved."""

import weakref
from collections.abc import Callable
from contextlib import closing
from itertools import islice
from pathlib import Path

from cpviz.errors import InputError
from cpviz.files import naming_errors
from cpviz.formats.profiler import database, wire
from cpviz.formats.profiler.execution import Execution
from cpviz.formats.profiler.reception import Connection, Reception
from cpviz.system.scratch import Scratch
from cpviz.trace import lesson
from cpviz.trace.reader import TraceFile

_BYTES_AT_A_TIME, _NODES_AT_A_TIME = 2**19, 10_000
Progress = Callable[[str], None]


def is_profile(beginning: bytes) -> bool:
    if beginning.startswith(database.MAGIC):
        return True
    # A short length, in either byte order, then a start, a node or the old format.
    length = min(int.from_bytes(beginning[:4], "little"), int.from_bytes(beginning[:4], "big"))
    return 0 < length < 2**16 and beginning[4:5] in (b"\0", b"\2", b"\10")


def convert(source: Path, trace: Path, on_progress: Progress = lambda words: None) -> None:
    with naming_errors("read", source), source.open("rb") as file:
        is_saved = file.read(len(database.MAGIC)) == database.MAGIC
    if is_saved:
        _convert_database(source, trace, on_progress)
    else:
        _convert_stream(source, trace, on_progress)


def open_profile(source: Path) -> TraceFile:
    scratch = Scratch()
    try:
        path = scratch.path / f"{source.stem}.cpviz"
        convert(source, path)
        trace = TraceFile(path)
    except BaseException:
        scratch.remove()
        raise
    weakref.finalize(trace, scratch.remove)
    return trace


def _convert_stream(source: Path, trace: Path, on_progress: Progress) -> None:
    unused = [trace]

    def only_path() -> Path:
        if not unused:
            raise InputError(
                f"{source} holds several runs. Send it to `cpviz listen` to part them."
            )
        return unused.pop()

    reception, connection, size = Reception(only_path), Connection(), source.stat().st_size
    with naming_errors("read", source), source.open("rb") as file:
        while not connection.decoder.fault and (data := file.read(_BYTES_AT_A_TIME)):
            reception.receive(connection, data)
            on_progress(f"Reading, {file.tell() / size:.0%}")
    fault = reception.close(connection)
    if not trace.exists():
        raise InputError(f"{source} is no CP-Profiler stream: {fault or 'it holds no run'}.")


def _convert_database(source: Path, trace: Path, on_progress: Progress) -> None:
    saved = database.Database(source)
    execution = Execution(trace, wire.Start(source.stem, saved.has_restarts))
    rows, nodes = execution.connect(), saved.nodes()
    while some := list(islice(nodes, _NODES_AT_A_TIME)):
        execution.add(rows, wire.NodeBatch.of(some))
        execution.flush()
        on_progress(f"Reading, {len(rows):,} nodes")
    execution.finish("the file does not say if the solver was done")
    notes = {
        rows.get(saved.id_of(n)): note
        for n, note in saved.bookmarks.items()
        if type(n) is int and abs(n) < 2**31
    }
    if notes:
        with closing(TraceFile(trace)) as made:
            ends = made.nodes.last_event
            bookmarks = {
                int(ends[row]): lesson.Bookmark(str(note or ""))
                for row, note in notes.items()
                if row is not None
            }
        with naming_errors("write", trace), trace.open("ab") as file:
            file.write(lesson.to_block(bookmarks))
