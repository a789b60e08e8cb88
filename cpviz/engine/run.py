"""One run of one model: builds the solver, searches, and keeps the trace up to date."""

from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from time import perf_counter

from cpviz.engine.builder import Builder
from cpviz.engine.consistency.filters import FILTERS
from cpviz.engine.methods import METHODS, PROPAGATIONS
from cpviz.engine.methods.pseudo_code import pseudo_code
from cpviz.engine.options import Options
from cpviz.engine.run_context import RunContext
from cpviz.engine.signals import Stop
from cpviz.engine.solutions import Solutions, Values
from cpviz.engine.solver import Solver
from cpviz.engine.state.kinds import STATES
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.trace import codes
from cpviz.trace.header import Header
from cpviz.trace.method_info import MethodInfo
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.recorder import Recorder
from cpviz.trace.summary import Summary
from cpviz.trace.writer import TraceWriter

_SECONDS_BETWEEN_BLOCKS = 0.2


class Run:
    """One model, solved once under one set of options.

    Making it builds the solver and prepares the method, but searches nothing and writes no file.
    The caller may then set `on_pulse` and `on_solution`, and calls `solve` once.

    The method records its events in `recorder`. At a pulse of the solver, about a hundred times a
    second, the run writes them to the trace file if a block is due, calls `on_pulse`, and checks
    the limits on time and size. The search ends when the method returns or anything raises `Stop`.
    The trace then gets its last event, and `solve` gives the summary.
    """

    def __init__(self, model: Model, options: Options, parameters: Json | None = None) -> None:
        self.method = METHODS[options.search]
        self.model = model = self.method.rewrite(model)
        self.options = options
        # Called between steps. It may wait, which is not timed, or raise `Stop`.
        self.on_pulse: Callable[[Run], None] = lambda run: None
        self.on_solution: Callable[[Values], None] = lambda values: None

        self.recorder = Recorder(has_details=options.detail != "nodes")
        self.solver = Solver(self.recorder, STATES[options.state].manager)
        self.solver.on_pulse = self._pulse
        builder = Builder(self.solver, model, options)
        inference = (self.method.inference or PROPAGATIONS[options.propagation].inference)(builder)
        self.solutions = Solutions(self.solver, model, lambda values: self.on_solution(values))
        self.header = Header(
            model,
            asdict(options),
            self._method_info(),
            builder.helpers,
            inference.objective_helper,
            builder.propagators,
            parameters or {},
            pseudo_code(options, optimises=model.objective is not None),
        )
        self.context = RunContext(
            inference, self.solutions, options, self.header.variables, self.method.takes_every_mode
        )
        self._search = self.method.algorithm.prepare(self.context)
        self._complete = False
        # Why the search ended. Empty if the method came to its own end.
        self.ending = ""
        self._started = self._flushed = perf_counter()

    def solve(self, trace: Path | None = None) -> Summary:
        """However the search ends, even by an error in the user's code, the trace is closed."""
        if trace is not None:
            self.recorder.writer = TraceWriter(trace, self.header)
        self._started = self._flushed = perf_counter()
        reason = "error"
        try:
            self._complete = self._search()
            reason = ""
        except Stop as stop:
            reason = stop.reason
        except KeyboardInterrupt:
            reason = "stopped"
            raise
        finally:
            self.ending = reason
            if self.recorder.node_is_open:
                self.recorder.close_node(NodeStatus.UNFINISHED)
            self.recorder.emit((codes.END, self._complete, self.recorder.string(reason), 0))
            summary = self.flush(finished=True)
        return summary

    def summary(self) -> Summary:
        last = self.solutions.last
        if last is None:
            status = "unsat" if self._complete else "unknown"
        else:
            status = "optimal" if self._complete and self.model.objective else "sat"
        stats = self.solver.stats
        stats.seconds = perf_counter() - self._started
        stats.events = self.recorder.event_count
        solution = None if last is None else self.named(last)
        caveat = self.model.caveat(last is not None) if self._complete else self.notice
        return Summary(status, self._complete, self.solutions.best, solution, stats, caveat)

    @property
    def notice(self) -> str:
        """Why the run makes no progress at this moment. Empty if there is nothing to say."""
        return self.context.inference.notice

    def named(self, values: Values) -> dict[str, int]:
        return {x.name: values[x.index] for x in self.model.own_variables}

    def flush(self, finished: bool = False) -> Summary:
        summary = self.summary()
        self.recorder.flush(summary, finished)
        self._flushed = perf_counter()
        return summary

    def _method_info(self) -> MethodInfo:
        info = self.method.info
        if preprocessing := FILTERS.get(self.options.preprocess):
            info = info._replace(traits=info.traits.union(preprocessing.traits))
        if self.model.objective and self.options.optimize == "bnb":
            return info.optimising_in_one_tree()
        return info

    def _pulse(self) -> None:
        if self.recorder.has_a_block or perf_counter() - self._flushed > _SECONDS_BETWEEN_BLOCKS:
            self.flush()
        before = perf_counter()
        try:
            self.on_pulse(self)
        finally:
            self._started += perf_counter() - before
        limit = self.options.time_limit
        if limit is not None and perf_counter() - self._started >= limit:
            raise Stop("time limit")
        writer, most = self.recorder.writer, self.options.size_limit
        if writer and most is not None and writer.size >= most * 10**6:
            raise Stop("size limit")
