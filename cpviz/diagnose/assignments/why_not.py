"""Why not this solution? It breaks constraints, or else the search lost it somewhere."""

from typing import NamedTuple

from cpviz.diagnose.assignments.loss import find_loss
from cpviz.diagnose.assignments.reading import read_assignment
from cpviz.diagnose.assignments.violations import (
    Violation,
    constraints_without_code,
    violations,
    with_introduced,
)
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.state.replay import Replay
from cpviz.words import count, listing


class Verdict(NamedTuple):
    """What became of an assignment. The names of its fields are the keys of the public JSON."""

    answer: str
    # "violates", or the outcome of a `Loss`.
    fate: str
    # Where the search finds or loses it.
    event: int | None
    # For each: its constraint's name and line, and the sentence.
    violations: list[Json]

    def sentences(self) -> list[str]:
        return [
            f"{v['text']} (line {v['line']})" if v["line"] else v["text"] for v in self.violations
        ]


def why_not(replay: Replay, model: Model, text: str) -> Verdict:
    values = with_introduced(read_assignment(text, model), model)
    if broken := violations(model, values):
        answer = f"It breaks {count(len(broken), 'requirement')} of the model."
        return Verdict(answer, "violates", None, list(map(_entry, broken)))
    loss = find_loss(replay, model, values)
    is_full = len(values) == len(model.variables)
    lead = "It breaks no constraint." if is_full else "So far it breaks no constraint."
    if names := [f"“{constraint.name}”" for constraint in constraints_without_code(model)]:
        lead += f" The code of {listing(names)} is not at hand, so that is untested."
    where = " The search loses it here:" if loss.outcome == "lost" else ""
    return Verdict(f"{lead}{where} {loss.text}", loss.outcome, loss.event, [])


def _entry(violation: Violation) -> Json:
    constraint = violation.constraint
    if constraint is None:
        return {"constraint": None, "line": None, "text": violation.text}
    line = constraint.place.line or None
    return {"constraint": constraint.name, "line": line, "text": violation.text}
