"""The debugger's questions about a trace file, in a form that can be sent to another process."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from cpviz.diagnose import explain
from cpviz.diagnose.assignment import untested
from cpviz.diagnose.chain import Chain
from cpviz.diagnose.checking.findings import Report, check_propagators
from cpviz.diagnose.core import conflicting
from cpviz.diagnose.core_lines import core_entry
from cpviz.diagnose.effort import Effort, effort
from cpviz.diagnose.properties import report
from cpviz.diagnose.why_not import Verdict, why_not
from cpviz.errors import CpvizError, InputError
from cpviz.model.model import Model
from cpviz.model.serial import Json, model_to_json
from cpviz.replay.replay import Replay
from cpviz.runs.sources import Request, load, model_of
from cpviz.trace.reader import TraceFile


class Inquiry(NamedTuple):
    trace: Path
    # Where the model's own code can be had. A trace never leads to any.
    source: Request | Model | None = None

    def why(self, event: int, variable: int | None = None, value: int = 0) -> Chain:
        with self._opened() as (replay, model):
            replay.trace.header.require_propagation()
            if variable is None:
                return explain.why_failed(replay.at(event), model)
            return explain.why_gone(replay.at(event), model, variable, value)

    def why_not(self, assignment: str) -> Verdict:
        with self._opened() as (replay, model):
            replay.trace.header.require_details()
            return why_not(replay, model, assignment)

    def core(self, time_limit: float | None = None) -> list[Json]:
        with self._opened() as (_, model):
            if missing := untested(model):
                raise InputError(
                    f"A trace does not hold the code of {missing[0].name}. Open the model file."
                )
            return list(map(core_entry, conflicting(model, time_limit)))

    def properties(self, event: int) -> list[Json]:
        """Which kinds of consistency hold for the domains at this event."""
        with self._opened() as (replay, model):
            domains = replay.at(event).known_domains()[: len(model.variables)]
            if not all(domains):
                raise InputError("A domain is empty here. Step back, and ask again.")
            return report(model, domains)

    def effort(self, node: int | None) -> Effort:
        with closing(TraceFile(self.trace)) as trace:
            return effort(Replay(trace), node)

    @contextmanager
    def _opened(self) -> Iterator[tuple[Replay, Model]]:
        with closing(TraceFile(self.trace)) as trace:
            recorded = trace.header.own_model
            yield Replay(trace), self._with_code(recorded) if untested(recorded) else recorded

    def _with_code(self, recorded: Model) -> Model:
        """The source may have been edited since the run, and is then of no use."""
        model = self.source
        if isinstance(model, Request):
            request, model = model, None
            with suppress(CpvizError):
                model = None if request.is_trace else load(request)[0]
        return model if model and _essence(model) == _essence(recorded) else recorded


def check_source(request: Request) -> Report:
    return check_propagators(model_of(request), request.options.get("seed", 0))


def _essence(model: Model) -> object:
    data = model_to_json(model)
    return data["variables"], [constraint["condition"] for constraint in data["constraints"]]
