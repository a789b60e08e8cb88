"""The debugger's questions about a trace file, in a form that can be sent to another process."""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from cpviz.diagnose.assignments.violations import constraints_without_code
from cpviz.diagnose.assignments.why_not import Verdict, why_not
from cpviz.diagnose.chains import explain
from cpviz.diagnose.chains.chain import Chain
from cpviz.diagnose.checking.findings import CheckReport, check_propagators
from cpviz.diagnose.conflicts.core import minimal_conflict
from cpviz.diagnose.conflicts.minizinc import SourceConflict
from cpviz.diagnose.conflicts.report import Conflict, core_entry
from cpviz.diagnose.consistency.properties import consistency_report
from cpviz.diagnose.effort import Effort, effort
from cpviz.errors import CpvizError, InputError
from cpviz.formats.flatzinc.predicates.terms import FALSE
from cpviz.model.constraints.general import RESTS_ON_OWN_PROPAGATORS, has_own_propagator
from cpviz.model.model import Model
from cpviz.model.serial import Json, model_to_json
from cpviz.model.statements import Constraint
from cpviz.replay.state.replay import Replay
from cpviz.runs.minizinc.instance import UNCHECKED
from cpviz.runs.sources import Request, load, minizinc_instance, model_of
from cpviz.trace.reader import TraceFile
from cpviz.words import shorten


class Inquiry(NamedTuple):
    """The questions that can be asked about one trace file, each as a method.

    The window, `cpviz why` and `Trace` make one. It holds only where the trace and its model are,
    and each method opens the file, works out an answer of plain data, and closes the file again.
    So the window can send a question to a child process, and stay responsive while it runs.

    A trace holds its model, but not the Python code of the user's own constraints. Where that is
    needed it comes from `source`, if that still has the recorded variables and constraints.
    Otherwise the answer says what it could not test, or the question is refused.
    """

    trace: Path
    # The model or its file. Only the caller gives it: no path inside a trace is ever run.
    source: Request | Model | None = None

    def why(self, event: int, variable: int | None = None, value: int = 0) -> Chain:
        """Why `value` is gone from `variable` at this event, or else why its node fails."""
        with self._opened() as (replay, model):
            replay.trace.header.require_propagation()
            if variable is None:
                return explain.why_failed(replay.at(event), model)
            return explain.why_gone(replay.at(event), model, variable, value)

    def why_not(self, assignment: str) -> Verdict:
        """Why the assignment, as the user typed it, is not among the solutions."""
        with self._opened() as (replay, model):
            replay.trace.header.require_details()
            return why_not(replay, model, assignment)

    def core(self, time_limit: float | None = None) -> Conflict:
        """Why there is no solution: a minimal set of constraints that conflict."""
        with self._opened() as (_, model):
            if missing := constraints_without_code(model):
                raise InputError(
                    f"A trace does not hold the code of {missing[0].name}. Open the model file."
                )
            conflict = self._conflict_in_source(model, time_limit)
            if conflict is None:
                conflict = _conflict_as_recorded(model, time_limit)
            if conflict.core and (caveat := model.caveat(has_solution=False)):
                return conflict._replace(caveat=f"{caveat} {conflict.caveat}".strip())
            return conflict

    def _conflict_in_source(self, recorded: Model, time_limit: float | None) -> Conflict | None:
        """None unless the run is of a MiniZinc model that is at hand, and has not been edited."""
        if not (isinstance(self.source, Request) and recorded.source_format == "MiniZinc"):
            return None
        if self._with_code(recorded) is recorded:
            return None
        found = minizinc_instance(self.source)
        if not found:
            return None
        search = SourceConflict(*found, time_limit)
        core = [
            core_entry(member, _index_in(recorded, member), _condition_text(member))
            for member in search.members()
        ]
        warnings = [warning for warning in recorded.warnings if warning != UNCHECKED]
        return Conflict(core, list(dict.fromkeys([*warnings, *search.warnings])))

    def properties(self, event: int) -> list[Json]:
        """Which kinds of consistency hold for the domains at this event."""
        with self._opened() as (replay, model):
            domains = replay.at(event).known_domains()[: len(model.variables)]
            if not all(domains):
                raise InputError("A domain is empty here. Step back, and ask again.")
            return consistency_report(model, domains)

    def effort(self, node: int | None) -> Effort:
        """Where the work went, in the whole run or under `node`."""
        with closing(TraceFile(self.trace)) as trace:
            return effort(Replay(trace), node)

    @contextmanager
    def _opened(self) -> Iterator[tuple[Replay, Model]]:
        with closing(TraceFile(self.trace)) as trace:
            recorded = trace.header.own_model
            needs_source = bool(constraints_without_code(recorded))
            yield Replay(trace), self._with_code(recorded) if needs_source else recorded

    def _with_code(self, recorded: Model) -> Model:
        """The model of `source`, or `recorded` if that does not load or has been edited since."""
        model = self.source
        if isinstance(model, Request):
            request, model = model, None
            with suppress(CpvizError):
                model = None if request.is_trace else load(request)[0]
        return (
            model
            if model and _variables_and_conditions(model) == _variables_and_conditions(recorded)
            else recorded
        )


def check_source(request: Request) -> CheckReport:
    """Loads a model, and checks the user's propagators in it."""
    return check_propagators(model_of(request), request.options.get("seed", 0))


def _conflict_as_recorded(model: Model, time_limit: float | None) -> Conflict:
    members = minimal_conflict(model, time_limit)
    core = [core_entry(member, member.index, _condition_text(member)) for member in members]
    warnings = list(model.warnings)
    if any(member.place.file.lower().endswith(".mzn") for member in members):
        warnings.append(
            "This is a conflict among the compiled constraints, and MiniZinc may have folded other "
            "lines into them. For the lines themselves, ask about the .mzn file."
        )
    is_on_trust = any(has_own_propagator(member.condition) for member in members)
    return Conflict(core, warnings, RESTS_ON_OWN_PROPAGATORS if is_on_trust else "")


def _condition_text(member: Constraint) -> str:
    """A member that stands for a whole MiniZinc item has only its source text to show."""
    if member.condition is FALSE and member.place.code:
        return member.place.code
    return shorten(str(member.condition), 200)


def _index_in(model: Model, member: Constraint) -> int | None:
    """The index of the constraint with the member's name, or else of the first one on its line."""
    same = [c for c in model.constraints if c.name == member.name]
    line = member.place.file, member.place.line
    same += [c for c in model.constraints if (c.place.file, c.place.line) == line]
    return same[0].index if same else None


def _variables_and_conditions(model: Model) -> object:
    data = model_to_json(model)
    return data["variables"], [constraint["condition"] for constraint in data["constraints"]]
