"""Checks a model's own propagators, and tells of each kind of fault in its smallest case."""

import sys
from contextlib import closing, suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random
from typing import NamedTuple

from cpviz.diagnose.checking import trial
from cpviz.diagnose.checking.cases import random_cases, shrunk
from cpviz.diagnose.checking.trial import Domains, Fault, Judge, case_model
from cpviz.engine.options import Options
from cpviz.engine.run import Run
from cpviz.engine.search.core.steering import UNDO, move_text
from cpviz.errors import InputError
from cpviz.model.constraints.general import Propagated, code_in
from cpviz.model.domain import Domain
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.model.statements import Constraint
from cpviz.replay.state.replay import Replay
from cpviz.runs.user_code import place_of_error, place_of_frame
from cpviz.system.scratch import scratch_folder
from cpviz.trace import codes
from cpviz.trace.reader import TraceFile
from cpviz.words import count, listing

CASES = 1500
# If a model uses one propagator class many times, the cases are shared among this many uses.
_MOST_USES = 10
# So many cases of each kind of fault are shrunk, and the smallest result is kept.
_SHRUNK = 12


class Finding(NamedTuple):
    """One kind of fault in one propagator, with the smallest case that shows it."""

    kind: str
    constraint: str
    text: str
    domains: dict[str, list[int]]
    moves: str
    # The case as a trace, with a bookmark at `event`, where it goes wrong.
    trace: bytes
    event: int

    def to_json(self) -> Json:
        return {name: value for name, value in self._asdict().items() if name != "trace"}


class CheckReport(NamedTuple):
    """The result of checking all of a model's own propagators."""

    # The names of the propagator classes.
    checked: list[str]
    findings: list[Finding]

    @property
    def verdict(self) -> str:
        if self.findings:
            return f"{count(len(self.findings), 'kind')} of fault found."
        return f"No fault found in {listing(self.checked)}, on {CASES:,} small cases each."

    def to_json(self) -> Json:
        faults = [finding.to_json() for finding in self.findings]
        return {"checked": self.checked, "cases": CASES, "faults": faults}


class _Use(NamedTuple):
    """A user's propagator, and the constraint of the model that it is a part of."""

    constraint: Constraint
    code: Propagated


class _Shrunk(NamedTuple):
    fault: Fault
    use: _Use


def check_propagators(model: Model, seed: int = 0) -> CheckReport:
    uses: dict[str, list[_Use]] = {}
    for constraint in model.constraints:
        for code in code_in(constraint.condition):
            if isinstance(code, Propagated):
                if code.function is None:
                    raise InputError(
                        f"A trace does not hold the code of {code.name}. Open the model file."
                    )
                uses.setdefault(code.name, []).append(_Use(constraint, code))
    if not uses:
        raise InputError(f"{model.name} has no propagator of your own, made from cp.Propagator.")
    random = Random(seed)
    findings = [finding for own in uses.values() for finding in _check(own, random)]
    return CheckReport(list(uses), findings)


def _check(uses: list[_Use], random: Random) -> list[Finding]:
    sample = random.sample(uses, min(len(uses), _MOST_USES))
    by_kind: dict[str, list[_Shrunk]] = {kind: [] for kind in trial.KINDS}
    for use in sample:
        judge = Judge(use.code)
        for case in islice(random_cases(use.code, judge, random), CASES // len(sample)):
            for fault in judge.faults(case).values():
                if len(by_kind[fault.kind]) < _SHRUNK:
                    by_kind[fault.kind].append(_Shrunk(shrunk(fault, judge), use))
    findings = []
    for found in by_kind.values():
        if found:
            fault, use = min(found, key=lambda each: each.fault.case.size)
            findings.append(_finding(fault, use.constraint, use.code))
    return findings


def _finding(fault: Fault, constraint: Constraint, code: Propagated) -> Finding:
    model = case_model(code, fault.case.domains, constraint.given_name)
    model.constraints[0] = replace(model.constraints[0], place=constraint.place)
    xs = model.variables
    moves = "; ".join(
        move_text(xs[m.variable], m.relation, m.value) if m else UNDO for m in fault.case.moves
    )
    with scratch_folder() as folder:
        path, copy = folder / "case", folder / "copy"
        places = _record(model, moves, path)
        with closing(TraceFile(path)) as trace:
            event = _faulty_event(Replay(trace), fault)
            text = _sentence(fault, model, moves)
            if fault.kind in (trial.UNSOUND, trial.STALE) and places.get(event):
                text += f" See {places[event]}."
            trace.bookmarks[event] = text
            trace.copy_to(copy)
        domains = {x.name: list(x.domain) for x in xs}
        return Finding(fault.kind, constraint.name, text, domains, moves, copy.read_bytes(), event)


def _record(model: Model, moves: str, path: Path) -> dict[int, str]:
    """Records the case. Gives the user's line behind each change and failure, by its event."""
    run, places = Run(model, Options(steer=moves)), {}
    emit = run.solver.emit

    def emit_with_place(event: tuple[int, int, int, int]) -> None:
        # The solver emits plain integers. The last one of a change is its cause.
        code, _, _, cause = event
        if code in codes.CHANGES and cause >= 0:
            places[run.recorder.event_count] = place_of_frame(sys._getframe())
        elif code == codes.RETURN and (failure := sys.exception()):
            # The node's failure is the next event.
            places[run.recorder.event_count + 1] = place_of_error(failure)
        emit(event)

    run.solver.emit = emit_with_place
    # The fault may be an exception, and the trace then ends at it.
    with suppress(Exception):
        run.solve(path)
    return places


def _faulty_event(replay: Replay, fault: Fault) -> int:
    """The first change in the last node that takes a value that should stay, or else its end."""
    state = replay.at_node(len(replay.trace.nodes) - 1)
    should_stay: Domains | None = None
    if fault.kind == trial.UNSOUND:
        should_stay = tuple((value,) for value in fault.witness)
    elif fault.kind == trial.STALE:
        should_stay = fault.fresh
    if should_stay:
        for change in state.node_changes:
            if any(value not in change.after for value in should_stay[change.variable]):
                return change.position
    return state.position


def _sentence(fault: Fault, model: Model, moves: str) -> str:
    xs, name = model.variables, model.constraints[0].name

    def text_of(domains: Domains | None) -> str:
        if domains is None:
            return "a failure"
        texts = (
            f"{x.name} {'=' if len(d) == 1 else 'in'} {Domain.of(d).text(x.labels)}"
            for x, d in zip(xs, domains, strict=True)
        )
        return listing(texts, most=12)

    start = f"With {text_of(fault.case.domains)}" + (f", after “{moves}”" if moves else "")
    row = listing(
        (f"{x.name} = {x.label(v)}" for x, v in zip(xs, fault.witness, strict=False)), most=12
    )
    value = f"{xs[fault.variable].label(fault.value)}" if xs else ""
    variable = xs[fault.variable].name if xs else ""
    harm = "fails" if fault.left is None else f"removes {value} from {variable}"
    what = {
        trial.UNSOUND: f"{harm}, though {row} is a solution.",
        trial.ACCEPTS: f"accepts {row}, which is no solution.",
        trial.WEAK: f"keeps {value} in {variable}, which has no support: "
        "it is weaker than it claims.",
        trial.STALE: f"gives {text_of(fault.left)}, and without the undo {text_of(fault.fresh)}. "
        "It keeps state across a backtrack: use self.reversible().",
        trial.RAISES: f"raises an exception at {fault.error}",
    }[fault.kind]
    return f"{start}, “{name}” {what}"
