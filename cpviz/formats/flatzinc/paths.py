"""Reads MiniZinc's paths file, which tells where in the model each flat item comes from."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.files import read_text
from cpviz.model.model import Place
from cpviz.words import shorten

_STEP = re.compile(r"([^|]*)\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|([^;]*);")
_BINDING = re.compile(r"[^|=]+=[^|]*")
_IN_A_LIBRARY = re.compile(r"[\\/](std|resources[\\/]minizinc)[\\/]")


class _Step(NamedTuple):
    file: str
    start: tuple[int, int]
    end: tuple[int, int]
    detail: str

    def encloses(self, other: "_Step") -> bool:
        return self.file == other.file and self.start <= other.start and other.end <= self.end


class Origin(NamedTuple):
    """Items of one origin come from one expression of the user's, in one turn of its loops."""

    key: tuple[object, ...]
    place: Place
    # `line 12, i=1, j=3`
    where: str
    # The expression as it is written.
    text: str
    # For a variable: what the model calls it, as far as the path tells.
    name: str


class Paths:
    def __init__(self, text: str = "") -> None:
        rows = (line.split("\t", 2) for line in text.split("\n"))
        self._paths = {row[0]: row[2] for row in rows if len(row) == 3}
        self._lines = cache(_lines_of)
        self.model_file = ""

    def origin(self, item: str | int | None) -> Origin | None:
        """Of a variable, by its name in FlatZinc, or of a constraint, by its number."""
        steps = list(_steps(self._paths.get(str(item), "")))
        own = [
            step
            for step in steps
            if step.file and (step.file == steps[0].file or not _IN_A_LIBRARY.search(step.file))
        ]
        if not own:
            return None
        loops = [step.detail for step in own if _BINDING.fullmatch(step.detail)]
        spans = [step for step in own if not _BINDING.fullmatch(step.detail)] or own
        last, self.model_file = spans[-1], self.model_file or own[0].file
        callers = [s for s in spans if s.detail.startswith("ca|") and not s.encloses(last)]
        file = "" if last.file == self.model_file else f"{Path(last.file).name} "
        called = f" from line {callers[-1].start[0]}" if callers else ""
        where = ", ".join([f"{file}line {last.start[0]}{called}", *loops])
        line = self._lines(last.file)[last.start[0] - 1 : last.start[0]]
        place = Place(last.file, last.start[0], "".join(line).strip())
        key = (*dict.fromkeys(step[:3] for step in (*callers, last)), *loops)
        text = self._text(last)
        return Origin(key, place, where, text, _name(steps, own[-1] is steps[-1], text, loops))

    def _text(self, step: _Step) -> str:
        lines = self._lines(step.file)[step.start[0] - 1 : min(step.end[0], step.start[0] + 5)]
        if len(lines) == step.end[0] - step.start[0] + 1 > 0:
            lines[-1] = lines[-1][: step.end[1]]
        code = " ".join(line.partition("%")[0] for line in lines)[step.start[1] - 1 :]
        return shorten(" ".join(code.split()), 48)


def _steps(path: str) -> Iterator[_Step]:
    place = 0
    while match := _STEP.match(path, place):
        numbers, place = list(map(int, match.group(2, 3, 4, 5))), match.end()
        yield _Step(match[1], (numbers[0], numbers[1]), (numbers[2], numbers[3]), match[6])


def _name(steps: list[_Step], ends_in_the_model: bool, text: str, loops: list[str]) -> str:
    match [step.detail.split("|") for step in steps]:
        case [["id", name], ["il", place]] if place.isdecimal() and len(place) < 10:
            return f"{name} item {int(place) + 1}"
        case [["id", name], ["vd"]]:
            return str(name).lstrip("_")
        case [*_, ["vd"]] if ends_in_the_model and (local := re.search(r":\s*(\w+)", text)):
            return local[1] + f" ({', '.join(loops)})" * bool(loops)
    return ""


def _lines_of(file: str) -> list[str]:
    with suppress(InputError, ValueError, OSError):
        if Path(file).is_file():
            return read_text(Path(file)).split("\n")
    return []
