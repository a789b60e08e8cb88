"""A conflict as its reader wants it: by source line, with nothing said twice."""

import re
from typing import NamedTuple

from cpviz.model.serial import Json
from cpviz.model.statements import Constraint, Place
from cpviz.words import shorten

# As a constraint of a MiniZinc model is named: `line 9, a=1, b=2: x[a] != x[b]`.
_TURN = re.compile(r"(?:\S+ )?line \d+(?: from line \d+)?(?:, ([^:]*))?(?:: (.*))?")


class Member(NamedTuple):
    entry: Json
    # What tells it from the others of its line. Empty if the line says it all.
    words: str


class Line(NamedTuple):
    # As `--without` takes it.
    name: str
    source: str
    members: list[Member]


def core_entry(constraint: Constraint) -> Json:
    file, line, code = constraint.place
    place = {"file": file or None, "line": line or None, "code": code or str(constraint.condition)}
    return {"index": constraint.index, "name": constraint.name, **place}


def core_verdict(core: list[Json]) -> str:
    if len(core) < 2:
        return "This constraint cannot hold, even alone." if core else "The model has a solution."
    return "These constraints conflict. Without any one of them, the others can hold."


def by_line(core: list[Json], own_file: str) -> list[Line]:
    """The lines of any other file than `own_file` are named with theirs."""
    groups: dict[object, list[Json]] = {}
    for entry in core:
        key = (entry["file"], entry["line"]) if entry["line"] else entry["index"]
        groups.setdefault(key, []).append(entry)
    return [_line(entries, own_file) for entries in groups.values()]


def _line(entries: list[Json], own_file: str) -> Line:
    file, line, code = (entries[0][key] for key in ("file", "line", "code"))
    name = Place(file, line).names(own_file)[0] if line else ""
    parts = [_loops_and_text(entry["name"]) for entry in entries]
    texts, plain_code = {text for _, text in parts}, " ".join(code.split())
    is_text_known = len(texts) == 1 and texts.pop().rstrip("…") in plain_code
    words = (": ".join(filter(None, (loops, text * (not is_text_known)))) for loops, text in parts)
    source = f"{name}: " * bool(name) + shorten(code, 200)
    return Line(name, source, list(map(Member, entries, words)))


def _loops_and_text(name: str) -> tuple[str, str]:
    turn = _TURN.fullmatch(name)
    return (turn[1] or "", turn[2] or "") if turn else ("", name)
