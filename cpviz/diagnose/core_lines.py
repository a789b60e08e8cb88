"""A conflict as its reader wants it: by source line, with nothing said twice."""

import re
from typing import NamedTuple

from cpviz.model.serial import Json
from cpviz.model.statements import Constraint
from cpviz.words import shorten

# As a constraint of a MiniZinc model is named: `line 9, a=1, b=2: x[a] != x[b]`.
_TURN = re.compile(r"line \d+(?:, ([^:]*))?(?:: (.*))?")


class Member(NamedTuple):
    entry: Json
    # What tells it from the others of its line. Empty if the line says it all.
    words: str


class Line(NamedTuple):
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


def by_line(core: list[Json]) -> list[Line]:
    lines: dict[object, Line] = {}
    for entry in core:
        source = f"line {entry['line']}: " * bool(entry["line"]) + shorten(entry["code"], 200)
        key = (entry["file"], entry["line"]) if entry["line"] else entry["index"]
        lines.setdefault(key, Line(source, [])).members.append(Member(entry, _own_words(entry)))
    return list(lines.values())


def _own_words(entry: Json) -> str:
    name, code = entry["name"], " ".join(entry["code"].split())
    if not (turn := _TURN.fullmatch(name)):
        return "" if name == code else str(name)
    loops, text = turn.groups("")
    return ": ".join(filter(None, (loops, "" if text.rstrip("…") in code else text)))
