"""A MiniZinc model with its data, which can be compiled again and again with items left out."""

import os
import threading
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any, Literal

from cpviz.errors import InputError
from cpviz.files import read_text
from cpviz.formats.flatzinc.origins.attribution import attribute
from cpviz.formats.flatzinc.origins.declared_domains import may_hide_constraints, restore_domains
from cpviz.formats.flatzinc.origins.glossary import has_enums, read_glossary
from cpviz.formats.flatzinc.parsing.items import Program
from cpviz.formats.flatzinc.parsing.paths import Paths
from cpviz.formats.flatzinc.reader import Context, FlatZincModel, build_model, read_program
from cpviz.formats.minizinc.items import Item
from cpviz.formats.minizinc.messages import read_warnings
from cpviz.formats.minizinc.source import COPIES, Line, Source
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.minizinc.compiler import (
    CannotCompile,
    Compiled,
    CompilerInput,
    find_minizinc,
    flatten,
    variable_types,
)

# Checking costs one compilation for each line, so a model is checked by itself only up to this.
MAX_CHECKED_LINES = 40
MAX_CHECKED_STATEMENTS = 3000
UNCHECKED = (
    "Constraints are named here by the line where MiniZinc first met their expression, and another "
    "line that repeats it may be the one that requires it."
)
_LARGEST_CACHED = 2**20
_MOST_CACHED = 200
_SECONDS_BETWEEN_REPORTS = 0.1

# Whether to find out which line each constraint is really owed to.
Check = Literal["never", "if small", "always"]

# A question about a model compiles the same parts of it as loading it did.
_cache: dict[CompilerInput, Compiled] = {}


def warn_of_unchecked_paths(model: Model, flatzinc: str) -> None:
    """For FlatZinc that was compiled elsewhere, with --keep-paths."""
    if "mzn_path" in flatzinc:
        model.warnings.append(f"{UNCHECKED} To have that checked, open the MiniZinc model.")


class Instance:
    """A model with its data and parameters, read from disk once.

    `read` compiles it with any items left out. With `check`, it also compiles each line alone, to
    name every constraint after the line that really requires it.
    """

    def __init__(
        self,
        path: Path,
        data: Sequence[Path],
        parameters: Json,
        on_progress: Callable[[str], None] = lambda words: None,
    ) -> None:
        if not (program := find_minizinc()):
            raise InputError(
                f"{path} is a MiniZinc model, and there is no `minizinc` on the PATH to compile "
                "it. Install MiniZinc from https://www.minizinc.org/, or open a FlatZinc file."
            )
        self.source = Source(path)
        self._program, self._path, self._on_progress = program, path, on_progress
        self._originals = {copy: str(file) for file, copy in self.source.copy_names.items()}
        self._data: dict[str, str] = {}
        for number, file in enumerate(data):
            # MiniZinc goes by a file's ending, and reads only plain UTF-8.
            text = read_text(file)
            ending = "json" if text.lstrip().startswith("{") else "dzn"
            copy = f"{COPIES}/cpviz-data-{number}.{ending}"
            self._data[copy], self._originals[copy] = text, str(file.absolute())
        self._assignments = tuple(f"{k}={str(v).rstrip('; ')};" for k, v in parameters.items())
        self._types: dict[str, Any] | None = None

    def read(self, left_out: Collection[Item] = (), check: Check = "if small") -> FlatZincModel:
        """The model that the source is with these items deleted."""
        compiled = self._compile(left_out, self._report_compiling)
        context = self._context(compiled)
        program = read_program(self._path, compiled.flatzinc, context)
        lines = self.source.constraint_lines(left_out)
        is_checked = not lines or not program.unknowns
        can_compare = check == "always" or len(program.statements) <= MAX_CHECKED_STATEMENTS
        if can_compare and not is_checked:
            wants_lines = check == "always" or (
                check != "never" and len(lines) <= MAX_CHECKED_LINES
            )
            if wants_lines or not compiled.keeps_domains or may_hide_constraints(program):
                is_checked = self._compare(program, left_out, lines if wants_lines else [])
        reading = build_model(program, compiled.flatzinc, context)
        reading.model.source_format = "MiniZinc"
        reading.model.warnings[:0] = read_warnings(compiled.messages, self.source)
        if check != "never" and not is_checked:
            reading.model.warnings.append(UNCHECKED)
        return reading

    def items_called(self, names: Iterable[str]) -> tuple[set[Item], list[str]]:
        """The items that these names stand for, and the names that stand for no whole item."""
        items, others = set(), []
        for name in names:
            found = self.source.items_called(name) or [
                item
                for line in self.source.constraint_lines()
                if name == self.name_of(line)
                for item in line
            ]
            items.update(found)
            if not found:
                others.append(name)
        return items, others

    def name_of(self, line: Line) -> str:
        """What the line's constraint is called, if it compiles to just one."""
        origin = Paths(self.source).origin(self.source.compiler_path(line))
        assert origin
        return line[0].name if len(line) == 1 and line[0].name else f"{origin.where}: {origin.text}"

    def all_but(self, lines: Iterable[Line]) -> set[Item]:
        """The constraint items that are not on these lines."""
        kept = {item for line in lines for item in line}
        return {item for item in self.source.items if not item.is_declaration} - kept

    def _compare(self, whole: Program, left_out: Collection[Item], lines: list[Line]) -> bool:
        """Compare `whole` with its declarations and each of `lines`. True if it all worked."""
        subsets = [[], *([line] for line in lines)]
        declarations, *parts = self._programs([{*left_out, *self.all_but(s)} for s in subsets])
        if declarations is None:
            return False
        restore_domains(whole, declarations)
        by_path = {}
        for line, part in zip(lines, parts, strict=True):
            if part is None:
                # It compiles only with the bounds that other lines give.
                return False
            restore_domains(part, declarations)
            by_path[self.source.compiler_path(line)] = part
        if lines:
            attribute(whole, declarations, by_path)
        return bool(lines)

    def _programs(self, omissions: list[set[Item]]) -> list[Program | None]:
        """The model without each of these, compiled side by side. None where it cannot be."""
        has_stopped = threading.Event()

        def stop_if_asked() -> None:
            if has_stopped.is_set():
                raise KeyboardInterrupt

        def compile_one(left_out: set[Item]) -> Compiled | None:
            try:
                return self._compile(left_out, stop_if_asked)
            except CannotCompile:
                return None

        with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
            futures = [pool.submit(compile_one, left_out) for left_out in omissions]
            try:
                while wait(futures, _SECONDS_BETWEEN_REPORTS).not_done:
                    self._on_progress("Finding what each line requires")
            finally:
                has_stopped.set()
                pool.shutdown(cancel_futures=True)
        return [
            read_program(self._path, compiled.flatzinc, self._context(compiled))
            if compiled
            else None
            for compiled in (future.result() for future in futures)
        ]

    def _compile(self, left_out: Collection[Item], on_progress: Callable[[], None]) -> Compiled:
        if (job := self._job(left_out)) in _cache:
            return _cache[job]
        compiled = flatten(job, self._originals, on_progress)
        size = len(compiled.flatzinc) + sum(len(text) for _, text in job.files)
        if size <= _LARGEST_CACHED and len(_cache) < _MOST_CACHED:
            _cache[job] = compiled
        return compiled

    def _job(self, left_out: Collection[Item]) -> CompilerInput:
        files = self.source.copies(left_out) | self._data
        return CompilerInput(
            self._program, tuple(files.items()), tuple(self._data), self._assignments
        )

    def _context(self, compiled: Compiled) -> Context:
        if self._types is None and has_enums(compiled.output_model):
            self._types = variable_types(self._job(()), self._report_compiling)
        glossary = read_glossary(compiled.output_model, self._types or {})
        paths = Paths(self.source, glossary.enums)
        return Context(paths, glossary, self._on_progress, is_kept=False)

    def _report_compiling(self) -> None:
        self._on_progress("Compiling with MiniZinc")
