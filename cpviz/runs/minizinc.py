"""Compiles a MiniZinc model with the user's own `minizinc`, and with our solver library."""

import json
import re
import shutil
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from cpviz.errors import InputError
from cpviz.files import bundled, read_text
from cpviz.formats.flatzinc.glossary import has_enums, read_glossary
from cpviz.formats.flatzinc.paths import Paths
from cpviz.formats.flatzinc.reader import Context, read_flatzinc
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.system.processes import Finished, run_program
from cpviz.system.scratch import scratch_folder

# Where the installers put it, if it is not on the PATH.
_USUAL_PLACES = (
    "/Applications/MiniZincIDE.app/Contents/Resources",
    "C:/Program Files/MiniZinc",
    "/snap/bin",
)
_UNDEFINED = re.compile(r"[`'](\w+)' (?:must be defined|did not receive a value)")
# Most of it is the paths.
MAX_COMPILED_BYTES = 512 * 2**20
_MOST_ERROR_LINES = 12


class MissingData(InputError):
    def __init__(self, message: str, names: list[str]) -> None:
        super().__init__(message)
        self.names = names


def find_minizinc() -> str | None:
    found = (shutil.which("minizinc", path=place) for place in (None, *_USUAL_PLACES))
    return next(filter(None, found), None)


def solver_configuration(executable: str) -> Json:
    library = str(bundled("resources") / "minizinc")
    return {"id": "org.cpviz.cpviz", "name": "cpviz", "executable": executable, "mznlib": library}


def compile_model(
    path: Path, data: Sequence[Path], parameters: Json, on_progress: Callable[[str], None]
) -> Model:
    if not (program := find_minizinc()):
        raise InputError(
            f"{path} is a MiniZinc model, and there is no `minizinc` on the PATH to compile it. "
            "Install MiniZinc from https://www.minizinc.org/, or open a FlatZinc file."
        )
    with scratch_folder() as folder:
        compiler = _Compiler(program, folder, on_progress)
        compiler.give(path, data, parameters)
        text, context = compiler.flatten()
        return read_flatzinc(path, text, context).model


class _Compiler:
    def __init__(self, program: str, home: Path, on_progress: Callable[[str], None]) -> None:
        self._home, self._on_progress = home, on_progress
        # By the name of a copy that MiniZinc is given: the name of the user's file.
        self._originals: dict[str, str] = {}
        solver = home / "cpviz.msc"
        solver.write_text(json.dumps(solver_configuration(program) | {"version": "1"}), "utf-8")
        self._command = [program, "--solver", str(solver)]

    def give(self, model: Path, data: Sequence[Path], parameters: Json) -> None:
        self._model_file = self._plain(model, ".mzn")
        self._command.append(self._model_file)
        if self._originals:
            # So that the copy finds what it includes. Files there then come before the library's.
            self._command += ["-I", str(model.absolute().parent)]
        for path in data:
            is_json = read_text(path).lstrip().startswith("{")
            self._command.append(self._plain(path, ".json" if is_json else ".dzn"))
        for name, value in parameters.items():
            self._command += ["-D", f"{name}={str(value).rstrip('; ')};"]

    def flatten(self) -> tuple[str, Context]:
        fzn, ozn = self._home / "flat.fzn", self._home / "flat.ozn"
        flags = ["-c", "--keep-paths", "--output-mode", "dzn", "--fzn", str(fzn), "--ozn", str(ozn)]
        # Or it writes this file, of no use to us, beside the user's model.
        flags += ["--output-paths-to-file", str(self._home / "flat.paths")]
        # -g keeps `x > 3` a constraint, which "why" can name, where it would become a domain.
        # A model that needs those domains to compile is compiled without it.
        if self._call("-g", *flags)[0]:
            status, _, errors = self._call(*flags)
            if status:
                raise self._refusal(errors)
        output_model = read_text(ozn) if ozn.exists() else ""
        glossary = read_glossary(output_model, self._types() if has_enums(output_model) else {})
        paths = Paths(self._originals, glossary.enums)
        paths.model_file = self._model_file
        context = Context(paths, glossary, self._on_progress, is_kept=False)
        return read_text(fzn, MAX_COMPILED_BYTES), context

    def _plain(self, path: Path, ending: str) -> str:
        """MiniZinc goes by a file's ending, and reads only plain UTF-8."""
        text = read_text(path).encode()
        if path.suffix == ending and path.read_bytes() == text:
            return str(path.absolute())
        (copy := self._home / f"cpviz-copy{len(self._originals)}{ending}").write_bytes(text)
        self._originals[copy.name] = str(path.absolute())
        return str(copy)

    def _renamed(self, text: str) -> str:
        for copy, original in self._originals.items():
            for folder in (self._home.resolve(), self._home):
                for spelling in (str(folder / copy), (folder / copy).as_posix()):
                    text = text.replace(spelling, original)
        return text

    def _types(self) -> dict[str, Any]:
        with suppress(ValueError, LookupError, TypeError):
            return dict(json.loads(self._call("--model-types-only")[1])["var_types"]["vars"])
        return {}

    def _call(self, *flags: str) -> Finished:
        # Not in the model's folder: MiniZinc would take files there for parts of its library.
        return run_program(
            [*self._command, *flags],
            self._home,
            lambda: self._on_progress("Compiling with MiniZinc"),
        )

    def _refusal(self, errors: str) -> InputError:
        paragraphs = re.split(r"\n(?=Warning: |Error: )", self._renamed(errors))
        kept = "\n".join(p for p in paragraphs if not p.startswith("Warning: ")) or errors
        lines = [line.rstrip() for line in kept.splitlines() if line.strip()]
        message = "MiniZinc cannot compile this.\n" + "\n".join(lines[:_MOST_ERROR_LINES])
        if names := _UNDEFINED.findall(errors):
            return MissingData(f"{message}\nGive it a data file, or -D {names[0]}=VALUE.", names)
        return InputError(message)
