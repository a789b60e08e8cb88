"""The queues of the consistency algorithms. The trace shows what each one holds."""

from collections import deque
from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from cpviz.engine.consistency.network import Arc, Network
from cpviz.engine.variable import SolverVariable
from cpviz.trace.records.rows import QueuedArc, QueuedValue, QueueItem

T = TypeVar("T", bound=Hashable)


class WorkQueue(Generic[T]):
    """First in, first out, and with nothing in it twice."""

    def __init__(self, network: Network, row_of: Callable[[T], QueueItem]) -> None:
        self._network, self._row_of = network, row_of
        self._items: deque[T] = deque()
        # For each item in the queue, the key of its row.
        self._keys: dict[T, int] = {}

    def __bool__(self) -> bool:
        return bool(self._items)

    def add(self, item: T) -> None:
        if item not in self._keys:
            self._items.append(item)
            self._keys[item] = key = self._network.row_key((id(self), item))
            self._network.solver.record_row(self._row_of(item), key)

    def extend(self, items: Iterable[T]) -> None:
        for item in items:
            self.add(item)

    def pop(self) -> T:
        item = self._items.popleft()
        self._network.solver.delete_row(QueueItem, self._keys.pop(item))
        return item


class ArcQueue(WorkQueue[Arc]):
    """Arcs that are to be revised."""

    def __init__(self, network: Network, arcs: Iterable[Arc]) -> None:
        super().__init__(network, lambda arc: QueuedArc(arc.x.index, arc.y.index, arc.number))
        self.extend(arcs)


class RemovedValues(WorkQueue[tuple[SolverVariable, int]]):
    """Variables, each with a value that it has lost, whose neighbours have yet to be told."""

    def __init__(self, network: Network) -> None:
        super().__init__(network, _value_row)

    def remove_and_add(self, arc: Arc, a: int) -> None:
        """Remove a value of x that has no support on this arc, and put it in the queue."""
        self._network.remove_unsupported(arc, a)
        self.add((arc.x, a))


def _value_row(item: tuple[SolverVariable, int]) -> QueuedValue:
    x, a = item
    return QueuedValue(x.index, a)
