"""A conflict as its reader wants it: by source line, with nothing said twice."""

import re
from typing import NamedTuple

from cpviz.model.serial import Json
from cpviz.model.statements import Constraint, Place
from cpviz.words import shorten

# As a constraint of a MiniZinc model is named: `line 9, a=1, b=2: x[a] != x[b]`, or with the
# author's name for it, `apart, line 9, a=1, b=2`.
_TURN = re.compile(
    r"(?:(?P<title>.+), )??(?:[^,]+\.mzn )?line \d+(?: from line \d+)?"
    r"(?:, (?P<loops>[^:#]*?))?(?:: (?P<text>.*)| #\d+)?"
)


class Conflict(NamedTuple):
    # As `core_entry` makes them. Empty if the model has a solution.
    core: list[Json]
    # The compiler's warnings, which are often the very bug, and what could not be checked.
    warnings: list[str]
    # What the search has taken for granted. Empty if nothing.
    caveat: str = ""

    def notes(self) -> list[str]:
        return [*(f"Warning: {warning}" for warning in self.warnings), *filter(None, [self.caveat])]


class Member(NamedTuple):
    entry: Json
    # What tells it from the others of its line. Empty if the line says it all.
    words: str


class Line(NamedTuple):
    # As `--without` takes it.
    name: str
    source: str
    members: list[Member]


def core_entry(constraint: Constraint, index: int | None, condition: str) -> Json:
    """`index` is that of the constraint in the run's model, if the compiler has left one."""
    file, line, code = constraint.place
    place = {"file": file or None, "line": line or None, "code": code or condition}
    return {"index": index, "name": constraint.name, **place, "condition": condition}


def core_verdict(core: list[Json]) -> str:
    if len(core) < 2:
        return "This constraint cannot hold, even alone." if core else "The model has a solution."
    return "These constraints conflict. Without any one of them, the others can hold."


def by_line(core: list[Json], own_file: str) -> list[Line]:
    """The lines of any other file than `own_file` are named with theirs."""
    groups: dict[object, list[Json]] = {}
    for number, entry in enumerate(core):
        key = (entry["file"], entry["line"]) if entry["line"] else number
        groups.setdefault(key, []).append(entry)
    return [_line(entries, own_file) for entries in groups.values()]


def _line(entries: list[Json], own_file: str) -> Line:
    file, line, code = (entries[0][key] for key in ("file", "line", "code"))
    name = Place(file, line).names(own_file)[0] if line else ""
    parts = [_loops_and_text(entry) for entry in entries]
    texts = {text for _, text in parts}
    is_text_known = len(texts) == 1 and texts.pop().rstrip("…") in " ".join(code.split())
    words = [
        loops if is_text_known else ": ".join(filter(None, (loops, text))) for loops, text in parts
    ]
    if len(set(words)) < len(words):
        # Their names do not tell them apart, so what they require must.
        words = [
            ": ".join(filter(None, (loops, entry["condition"])))
            for (loops, _), entry in zip(parts, entries, strict=True)
        ]
    source = f"{name}: {shorten(code, 200)}" if name else shorten(code, 200)
    return Line(name, source, list(map(Member, entries, words)))


def _loops_and_text(entry: Json) -> tuple[str, str]:
    turn = _TURN.fullmatch(entry["name"])
    if not turn or str(entry["file"]).endswith(".py"):
        return "", entry["name"]
    return turn["loops"] or "", turn["text"] or turn["title"] or ""
