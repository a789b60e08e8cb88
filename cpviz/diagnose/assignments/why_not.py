"""Why not this solution? It breaks constraints, or else the search lost it somewhere."""

from typing import NamedTuple

from cpviz.diagnose.assignments.loss import trace_assignment
from cpviz.diagnose.assignments.reading import (
    Violation,
    constraints_without_code,
    read_assignment,
    violations,
    with_introduced,
)
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.state.replay import Replay
from cpviz.words import count, listing


class Verdict(NamedTuple):
    answer: str
    # "violates", or the fate of a `Loss`.
    fate: str
    event: int | None
    # For each: its constraint's name and line, and the sentence.
    violations: list[Json]

    def sentences(self) -> list[str]:
        return [v["text"] + f" (line {v['line']})" * bool(v["line"]) for v in self.violations]


def why_not(replay: Replay, model: Model, text: str) -> Verdict:
    values = with_introduced(read_assignment(text, model), model)
    if broken := violations(model, values):
        answer = f"It breaks {count(len(broken), 'requirement')} of the model."
        return Verdict(answer, "violates", None, list(map(_entry, broken)))
    loss = trace_assignment(replay, model, values)
    is_full = len(values) == len(model.variables)
    lead = "It breaks no constraint." if is_full else "So far it breaks no constraint."
    if names := [f"“{constraint.name}”" for constraint in constraints_without_code(model)]:
        lead += f" The code of {listing(names)} is not at hand, so that is untested."
    where = "" if loss.event is None or loss.fate != "lost" else " The search loses it here:"
    return Verdict(f"{lead}{where} {loss.text}", loss.fate, loss.event, [])


def _entry(violation: Violation) -> Json:
    constraint = violation.constraint
    name, line = (constraint.name, constraint.place.line or None) if constraint else (None, None)
    return {"constraint": name, "line": line, "text": violation.text}
