"""Reads `mzn_path` annotations, which tell where in the model each flat item comes from."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.files import read_text
from cpviz.formats.minizinc.source import Source
from cpviz.model.statements import Place
from cpviz.words import shorten

_STEP = re.compile(r"([^|]*)\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|(\d{1,9})\|([^;]*);")
_BINDING = re.compile(r"[^|=]+=[^|]*")
_NUMBER = re.compile(r"\d{1,9}")
_COMPARISON = re.compile(r"bin\|'?(=|!=|<|<=|>|>=|in)'?")
# `a, b in Talk`. The set is left out unless it is a bare name.
_GENERATOR = re.compile(r"\b(\w+(?: ?, ?\w+){0,9}) in\b ?(?:(\w+)(?= ?(?:[,)\]}]|where\b)))?")
_IN_A_LIBRARY = re.compile(r"[\\/](std|resources[\\/]minizinc)[\\/]")


class _Position(NamedTuple):
    line: int
    column: int


class _PathStep(NamedTuple):
    file: str
    start: _Position
    end: _Position
    detail: str

    def encloses(self, other: "_PathStep") -> bool:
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
    """Turns a path into an `Origin`. A path is the compiler's call stack: each step is a span of
    source text, or the value of a loop variable.
    """

    def __init__(
        self,
        source: Source | None = None,
        enums: Mapping[str, Mapping[int, str]] | None = None,
    ) -> None:
        """With a `source`, the paths name its copies. Otherwise they name files to read."""
        self._source, self._enums = source, enums or {}
        self._lines = cache(self._lines_of)
        self._generators = cache(self._generators_in)
        self.model_file = source.copy_names[source.model] if source else ""

    def origin(self, path: str, is_inner: bool = False) -> Origin | None:
        """With `is_inner`, the item is a term, and what counts is the comparison around it."""
        steps = list(_steps(path))
        own = [
            step
            for step in steps
            if step.file and (step.file == steps[0].file or not _IN_A_LIBRARY.search(step.file))
        ]
        if not own:
            return None
        loops = [
            self._labelled(step.detail, own[:place]) if self._enums else step.detail
            for place, step in enumerate(own)
            if _BINDING.fullmatch(step.detail)
        ]
        spans = [step for step in own if not _BINDING.fullmatch(step.detail)] or own
        comparisons = [step for step in spans if is_inner and _COMPARISON.fullmatch(step.detail)]
        last = (comparisons or spans)[-1]
        self.model_file = self.model_file or own[0].file
        callers = [
            s
            for s in spans
            if s.detail.startswith("ca|") and not (s.encloses(last) or last.encloses(s))
        ]
        is_in_the_model = Path(last.file).name == Path(self.model_file).name
        file = "" if is_in_the_model else f"{Path(self._file(last)).name} "
        called = f" from line {callers[-1].start.line}" if callers else ""
        where = ", ".join([f"{file}line {last.start.line}{called}", *loops])
        # What a predicate says belongs to the constraint that calls it.
        place = self._place([last, *filter(spans[0].encloses, callers)][-1])
        key = (*dict.fromkeys((s.file, s.start, s.end) for s in (*callers, last)), *loops)
        text = self._text(last)
        return Origin(key, place, where, text, _name(steps, own[-1] is steps[-1], text, loops))

    def _place(self, step: _PathStep) -> Place:
        line = self._lines(step.file)[step.start.line - 1 : step.start.line]
        return Place(self._file(step), step.start.line, "".join(line).strip())

    def _file(self, step: _PathStep) -> str:
        original = self._source.original(step.file) if self._source else None
        return str(original or step.file)

    def _lines_of(self, file: str) -> list[str]:
        if self._source and (original := self._source.original(file)):
            return self._source.texts[original].split("\n")
        with suppress(InputError, ValueError, OSError):
            if file.lower().endswith(".mzn") and Path(file).is_file():
                return read_text(Path(file)).split("\n")
        return []

    def _labelled(self, loop: str, around: list[_PathStep]) -> str:
        """`t=2` as `t=Logic`, if the nearest code with a loop over `t` has it run over one enum."""
        name, _, value = loop.partition("=")
        spans = (step for step in reversed(around) if not _BINDING.fullmatch(step.detail))
        each = ({over for n, over in self._generators(step) if n == name} for step in spans)
        sets = next((found for found in each if found), set())
        labels = self._enums.get(sets.pop(), {}) if len(sets) == 1 else {}
        return f"{name}={labels.get(int(value), value)}" if _NUMBER.fullmatch(value) else loop

    def _generators_in(self, step: _PathStep) -> list[tuple[str, str]]:
        found = _GENERATOR.findall(self._code(step, step.end.line))
        return [(name.strip(), over) for names, over in found for name in names.split(",")]

    def _text(self, step: _PathStep) -> str:
        return shorten(self._code(step, min(step.end.line, step.start.line + 5)), 48)

    def _code(self, step: _PathStep, last_line: int) -> str:
        lines = self._lines(step.file)[step.start.line - 1 : last_line]
        if len(lines) == step.end.line - step.start.line + 1 > 0:
            lines[-1] = lines[-1][: step.end.column]
        code = " ".join(line.partition("%")[0] for line in lines)[step.start.column - 1 :]
        return " ".join(code.split())


def _steps(path: str) -> Iterator[_PathStep]:
    place = 0
    while match := _STEP.match(path, place):
        file, first_line, first_column, last_line, last_column, detail = match.groups()
        start = _Position(int(first_line), int(first_column))
        yield _PathStep(file, start, _Position(int(last_line), int(last_column)), detail)
        place = match.end()


def _name(steps: list[_PathStep], ends_in_the_model: bool, text: str, loops: list[str]) -> str:
    match [step.detail.split("|") for step in steps]:
        case [["id", name], ["il", place]] if place.isdecimal() and len(place) < 10:
            return f"{name} item {int(place) + 1}"
        case [["id", name], ["vd"]]:
            return str(name).lstrip("_")
        case [*_, ["vd"]] if ends_in_the_model and (local := re.search(r":\s*(\w+)", text)):
            return f"{local[1]} ({', '.join(loops)})" if loops else local[1]
    return ""
