"""A conflict as its reader wants it: by source line, with nothing said twice."""

import re
from typing import NamedTuple

from cpviz.model.serial import Json
from cpviz.model.statements import Constraint, Place
from cpviz.words import shorten

# As a constraint of a MiniZinc model is named: `line 9, a=1, b=2: x[a] != x[b]`, or with the
# author's name for it, `apart, line 9, a=1, b=2`.
_MINIZINC_NAME = re.compile(
    r"(?:(?P<title>.+), )??(?:[^,]+\.mzn )?line \d+(?: from line \d+)?"
    r"(?:, (?P<loops>[^:#]*?))?(?:: (?P<text>.*)| #\d+)?"
)


class Conflict(NamedTuple):
    """The answer to why a model has no solution."""

    # As `core_entry` makes them. Empty if the model has a solution.
    core: list[Json]
    # The compiler's warnings, which are often the very bug, and what could not be checked.
    warnings: list[str]
    # What the search has taken for granted. Empty if nothing.
    caveat: str = ""

    def notes(self) -> list[str]:
        notes = [f"Warning: {warning}" for warning in self.warnings]
        if self.caveat:
            notes.append(self.caveat)
        return notes


class Member(NamedTuple):
    """One constraint of a conflict."""

    entry: Json
    # What tells it from the others of its line. Empty if the line says it all.
    words: str


class Line(NamedTuple):
    """A line of source, with those of its constraints that are in the conflict."""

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
    parts = [_split_name(entry) for entry in entries]
    texts = {part.text for part in parts}
    if len(texts) == 1 and texts.pop().rstrip("…") in " ".join(code.split()):
        # The source line shows their text already.
        words = [part.loops for part in parts]
    else:
        words = [_joined(part.loops, part.text) for part in parts]
    if len(set(words)) < len(words):
        # Their names do not tell them apart, so their conditions have to.
        words = [
            _joined(part.loops, entry["condition"])
            for part, entry in zip(parts, entries, strict=True)
        ]
    source = f"{name}: {shorten(code, 200)}" if name else shorten(code, 200)
    return Line(name, source, list(map(Member, entries, words)))


class _NameParts(NamedTuple):
    # The values of the loop variables, such as `a=1, b=2`.
    loops: str
    text: str


def _split_name(entry: Json) -> _NameParts:
    match = _MINIZINC_NAME.fullmatch(entry["name"])
    if not match or str(entry["file"]).endswith(".py"):
        return _NameParts("", entry["name"])
    return _NameParts(match["loops"] or "", match["text"] or match["title"] or "")


def _joined(loops: str, text: str) -> str:
    return ": ".join(part for part in (loops, text) if part)
