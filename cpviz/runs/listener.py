"""A server for solvers that speak the CP-Profiler protocol. It only ever reads."""

import errno
import selectors
import socket
from collections.abc import Callable
from time import monotonic

from cpviz.errors import InputError
from cpviz.formats.profiler.reception import Connection, Reception

DEFAULT_PORT = 6565
LOOPBACK = "127.0.0.1"
MAX_CONNECTIONS = 64
_BYTES_AT_A_TIME = 2**19
_SECONDS_BETWEEN_BLOCKS = 0.2


def how_to_connect(port: int) -> str:
    return f"minizinc --solver chuffed --cp-profiler 1,{port} model.mzn"


class Listener:
    """Opens the port when it is made. `serve` then passes all that arrives to the reception."""

    def __init__(self, reception: Reception, port: int, host: str = LOOPBACK) -> None:
        self.on_fault: Callable[[str], None] = lambda message: None
        self._reception = reception
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            self._server = socket.create_server((host, port), family=family)
        except (OSError, UnicodeError) as error:
            if getattr(error, "errno", None) == errno.EADDRINUSE:
                raise InputError(
                    f"Port {port} is in use, by another cpviz or the MiniZinc IDE perhaps. "
                    "Close that, or choose another port."
                ) from None
            raise InputError(f"Cannot listen on {host}, port {port}: {error}.") from None
        self._server.setblocking(False)
        self.host, self.port = self._server.getsockname()[:2]
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._server, selectors.EVENT_READ)
        self._connections: dict[socket.socket, Connection] = {}

    def serve(self, until: Callable[[], bool]) -> None:
        flushed = monotonic()
        try:
            while not until():
                for key, _ in self._selector.select(_SECONDS_BETWEEN_BLOCKS / 2):
                    if key.data is None:
                        self._accept()
                    else:
                        self._read(key.data)
                if monotonic() - flushed > _SECONDS_BETWEEN_BLOCKS:
                    self._reception.flush()
                    flushed = monotonic()
        finally:
            for channel, connection in self._connections.items():
                channel.close()
                self._reception.close(connection, "listening was stopped")
            self._selector.close()
            self._server.close()

    def _accept(self) -> None:
        try:
            channel = self._server.accept()[0]
        except OSError:
            return
        if len(self._connections) == MAX_CONNECTIONS:
            channel.close()
            self.on_fault(f"A connection was turned away: {MAX_CONNECTIONS} are open.")
            return
        self._connections[channel] = Connection()
        self._selector.register(channel, selectors.EVENT_READ, channel)

    def _read(self, channel: socket.socket) -> None:
        try:
            data = channel.recv(_BYTES_AT_A_TIME)
        except BlockingIOError:
            return
        except OSError:
            data = b""
        connection = self._connections[channel]
        self._reception.receive(connection, data)
        if not data or connection.decoder.fault:
            self._selector.unregister(channel)
            channel.close()
            if fault := self._reception.close(self._connections.pop(channel)):
                self.on_fault(f"A connection was ended: {fault}. What came before is kept.")
