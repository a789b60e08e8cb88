"""Sorts the messages of any number of connections into executions."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from cpviz.formats.profiler import wire
from cpviz.formats.profiler.execution import Execution, Rows

_NO_GOODBYE = "the solver left without saying if it was done"


@dataclass(eq=False)
class Connection:
    """One stream of bytes, and the execution that it is now sending to."""

    decoder: wire.Decoder = field(default_factory=wire.Decoder)
    execution: Execution | None = None
    rows: Rows = field(default_factory=dict)


@dataclass
class _ExecutionState:
    connections: int = 0
    ending: str = ""
    fault: str = ""


class Reception:
    """Gives each solver's messages to its `Execution`. Connections with one execution id share one.

    Call `receive` with the bytes of a connection as they come, and `close` at its end. `next_path`
    names the trace of each new execution.
    """

    def __init__(self, next_path: Callable[[], Path]) -> None:
        self.on_begin: Callable[[Execution], None] = lambda execution: None
        self.on_end: Callable[[Execution], None] = lambda execution: None
        self._next_path = next_path
        self._running: dict[Execution, _ExecutionState] = {}

    @property
    def is_idle(self) -> bool:
        return not self._running

    def receive(self, connection: Connection, data: bytes) -> None:
        """Afterwards, a connection whose decoder has a fault must be closed."""
        for message in connection.decoder.feed(data):
            if isinstance(message, wire.Done):
                self._leave(connection, "")
            elif isinstance(message, wire.Start):
                self._leave(connection, _NO_GOODBYE)
                self._join(connection, message)
            else:
                execution = connection.execution or self._join(connection, wire.Start())
                execution.add(connection.rows, message)
                if execution.recorder.has_a_block:
                    execution.flush()

    def close(self, connection: Connection, ending: str = _NO_GOODBYE) -> str:
        """Returns what was wrong with it, if anything."""
        connection.decoder.finish()
        fault = connection.decoder.fault
        if fault and connection.execution:
            self._running[connection.execution].fault = f"The stream ends early: {fault}."
        self._leave(connection, "the stream broke off" if fault else ending)
        return fault

    def flush(self) -> None:
        for execution in self._running:
            if execution.recorder.pending_events:
                execution.flush()

    def _join(self, connection: Connection, start: wire.Start) -> Execution:
        same = (e for e in self._running if 0 < start.execution == e.start.execution)
        if (execution := next(same, None)) is None:
            execution = Execution(self._next_path(), start)
            self._running[execution] = _ExecutionState()
            self.on_begin(execution)
        self._running[execution].connections += 1
        connection.execution, connection.rows = execution, execution.connect()
        return execution

    def _leave(self, connection: Connection, ending: str) -> None:
        if (execution := connection.execution) is None:
            return
        connection.execution, connection.rows = None, {}
        state = self._running[execution]
        state.connections -= 1
        state.ending = state.ending or ending
        if not state.connections:
            del self._running[execution]
            execution.finish(state.ending, state.fault)
            self.on_end(execution)
