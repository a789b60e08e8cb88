"""The kernel: variables, propagators, and the loop that runs them to a fixpoint."""

from collections import deque
from collections.abc import Callable, Iterable, Sequence
from time import perf_counter
from typing import Protocol

from cpviz.engine.propagator import BasePropagator
from cpviz.engine.signals import Failure
from cpviz.engine.state.manager import StateManager
from cpviz.engine.state.trail import Trail
from cpviz.engine.variable import SolverVariable
from cpviz.model.expressions import Assignment, Condition
from cpviz.trace import codes
from cpviz.trace.codes import CALL, ENTAILED, FAILED, IDLE, PRUNED, RETURN, SCHEDULE
from cpviz.trace.recorder import Recorder
from cpviz.trace.records.notes import Rule
from cpviz.trace.records.rows import ONLY, TableRow
from cpviz.trace.records.work import Work
from cpviz.trace.summary import Stats

_PULSE_SECONDS = 0.01
# `on_batch` is called once so many calls of one fixpoint have pruned. Then the batches double.
FIRST_BATCH = 64
# A shorter queue is never turned round.
LONG_QUEUE = 200


class CallObserver(Protocol):
    """Is told of each call of a propagator, to find out which constraints are to blame."""

    def before_call(self, propagator: BasePropagator) -> None: ...
    def after_pruning(self, propagator: BasePropagator) -> None: ...


class Solver:
    """Holds the variables and the propagators, and runs the propagators to a fixpoint.

    A `Run` makes one solver, and a `Builder` fills it from the model. The solver does not search.
    The search saves `state`, changes a variable and calls `fixpoint`. Each change of a variable
    calls `schedule` with the propagators that it wakes, and `fixpoint` calls them one by one until
    the queue is empty or one raises `Failure`. After a failure the caller must `clear_queue`, and
    restore the state before it goes on.

    Whoever changes a variable sets `cause` first, since the event of the change names it; `call`
    does so for a propagator. An event is four plain integers, given to `emit`. Notes, units of work
    and table rows are records from `trace/records`, given to the `record_` methods.
    """

    def __init__(self, recorder: Recorder, state: type[StateManager] = Trail) -> None:
        self.recorder = recorder
        self.emit = recorder.emit_detail
        self.state = state(recorder)
        self.stats = Stats()
        self.variables: list[SolverVariable] = []
        self.propagators: list[BasePropagator] = []
        # The constraint that is making changes now, or one of the `codes.BY_...` causes.
        self.cause = codes.BY_DECISION
        # Whether the latest call of a propagator has changed a domain.
        self.has_pruned = False
        # Called many times a second, between steps: the place to look at limits and to flush.
        self.on_pulse: Callable[[], None] = lambda: None
        # Given each batch of the calls that prune in a long fixpoint. It may raise `Failure`.
        self.on_batch: Callable[[Sequence[BasePropagator]], None] = lambda batch: None
        self.observer: CallObserver | None = None
        self._next_pulse = 0.0
        self._queues: tuple[deque[BasePropagator], ...] = (deque(), deque())

    def add(self, propagator: BasePropagator, cause: int) -> None:
        propagator.attach(self, len(self.propagators), cause)
        self.propagators.append(propagator)

    def schedule(self, propagators: Iterable[BasePropagator]) -> None:
        """Put these in the queue, except those that are in it already or are entailed."""
        for propagator in propagators:
            if not propagator.is_queued and propagator.active.value:
                propagator.is_queued = True
                self._queues[propagator.priority].append(propagator)
                self.emit((SCHEDULE, propagator.number, 0, 0))

    def fixpoint(self) -> None:
        """Call the scheduled propagators, first come first served, until none is left."""
        cheap, costly = self._queues
        batch, batch_size = [], FIRST_BATCH
        while cheap or costly:
            if perf_counter() >= self._next_pulse:
                self.pulse()
            propagator = cheap.popleft() if cheap else costly.popleft()
            self.call(propagator)
            if self.has_pruned:
                batch.append(propagator)
                if len(batch) == batch_size:
                    self.on_batch(batch)
                    if len(cheap) >= LONG_QUEUE and batch_size >= len(self.propagators):
                        self._turn_round(cheap)
                    batch, batch_size = [], min(2 * batch_size, self.longest_batch)

    def _turn_round(self, queue: deque[BasePropagator]) -> None:
        """Along a chain of precedences, a bound that travels against the order of the queue gains
        only one link in each lap. In the opposite order it gets through in a single lap.
        """
        queue.reverse()
        # In the trace, a propagator that joins the queue again moves to its end.
        for propagator in queue:
            self.emit((SCHEDULE, propagator.number, 0, 0))

    @property
    def longest_batch(self) -> int:
        """Long enough for many laps through all the propagators."""
        return 2**15 + 64 * len(self.propagators)

    @property
    def has_queued(self) -> bool:
        return any(self._queues)

    def call(self, propagator: BasePropagator) -> None:
        """Run one propagator, and record how that ends."""
        self.stats.propagations += 1
        self.cause = propagator.cause
        self.has_pruned = False
        self.emit((CALL, propagator.number, 0, 0))
        if self.observer:
            self.observer.before_call(propagator)
        # While it looks queued, its own changes do not schedule it again.
        propagator.is_queued = idempotent = propagator.idempotent
        try:
            propagator.propagate()
        except Failure:
            self.emit((RETURN, propagator.number, FAILED, 0))
            raise
        finally:
            if idempotent:
                propagator.is_queued = False
        if self.observer and self.has_pruned:
            self.observer.after_pruning(propagator)
        if not propagator.active.value:
            outcome = ENTAILED
        elif self.has_pruned:
            outcome = PRUNED
        else:
            outcome = IDLE
        self.emit((RETURN, propagator.number, outcome, 0))

    def clear_queue(self) -> None:
        for queue in self._queues:
            for propagator in queue:
                propagator.is_queued = False
            queue.clear()

    def check(self, cause: int, condition: Condition, values: Assignment) -> bool:
        """Test a user's constraint on one tuple."""
        self.pulse()
        holds = bool(condition.value(values))
        self.stats.checks += 1
        pairs: list[int] = []
        for x in condition.variables:
            pairs += x.index, values[x.index]
        self.recorder.emit_with(codes.CHECK, cause, holds, pairs)
        return holds

    def record_note(self, rule: Rule, cause: int) -> None:
        """Say which rule is about to remove values or fail, and why."""
        self.recorder.emit_with(codes.NOTE, self.recorder.string(rule.name), cause, rule.encode())

    def record_work(self, work: Work) -> None:
        """Mark the end of a unit of work, in a method that has no nodes to count it by."""
        self.recorder.emit_with(
            codes.STEP, self.recorder.string(work.name), codes.NONE, work.encode()
        )

    def record_row(self, row: TableRow, key: int = ONLY) -> None:
        """Set a row of the working data that the window shows for a method."""
        self.recorder.emit_with(codes.DATA, self.recorder.string(row.name), key, row.encode())

    def delete_row(self, table: type[TableRow], key: int) -> None:
        self.recorder.emit_with(codes.DATA, self.recorder.string(table.name), key, ())

    def pulse(self) -> None:
        """Call `on_pulse` if it is due. Every long loop calls this, so that it can be stopped."""
        if perf_counter() >= self._next_pulse:
            self.on_pulse()
            self._next_pulse = perf_counter() + _PULSE_SECONDS
