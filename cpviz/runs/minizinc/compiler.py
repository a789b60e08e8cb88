"""Calls the user's own `minizinc` on copies of a model's files, with our solver library."""

import json
import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from cpviz.errors import InputError
from cpviz.files import bundled, read_text
from cpviz.formats.minizinc.source import COPIES
from cpviz.model.serial import Json
from cpviz.system.processes import find_program, run_program
from cpviz.system.scratch import scratch_folder

# Where the installers put it, if it is not on the PATH.
_USUAL_PLACES = (
    "/Applications/MiniZincIDE.app/Contents/Resources",
    "C:/Program Files/MiniZinc",
    "/snap/bin",
)
_UNDEFINED = re.compile(r"[`'](\w+)' (?:must be defined|did not receive a value)")
_SET_VARIABLE = re.compile(r"\bvar\s+set\b")
# Most of it is the paths.
MAX_COMPILED_BYTES = 512 * 2**20
_MOST_ERROR_LINES = 12


class CannotCompile(InputError):
    """MiniZinc has refused the model."""

    def __init__(self, message: str, missing: Sequence[str]) -> None:
        super().__init__(message)
        # The parameters that have no value.
        self.missing = missing


class CompilerInput(NamedTuple):
    """All that the compiler is given."""

    program: str
    # The name and text of each copy, the model's first.
    files: tuple[tuple[str, str], ...]
    # Which of them hold data.
    data: tuple[str, ...]
    # Each as `n=8;`.
    assignments: tuple[str, ...]


class Compiled(NamedTuple):
    """What the compiler has written. Copies are named as in its input, whatever folder they were
    in.
    """

    flatzinc: str
    output_model: str
    messages: str
    # Whether it was compiled with -g, so that bounds on plain variables are still constraints.
    keeps_domains: bool


def find_minizinc() -> str | None:
    return find_program("minizinc", (None, *_USUAL_PLACES))


def solver_configuration(executable: str) -> Json:
    library = str(bundled("resources") / "minizinc")
    return {"id": "org.cpviz.cpviz", "name": "cpviz", "executable": executable, "mznlib": library}


def flatten(
    job: CompilerInput, originals: Mapping[str, str], on_progress: Callable[[], None]
) -> Compiled:
    """`originals` gives the user's file for each copy, for the message if it does not compile."""
    with scratch_folder() as scratch:
        fzn, ozn = scratch / "flat.fzn", scratch / "flat.ozn"
        command = [*_prepare(job, scratch), "-c", "--keep-paths", "--output-mode", "dzn"]
        command += ["--fzn", str(fzn), "--ozn", str(ozn)]
        command += ["--output-paths-to-file", str(scratch / "flat.paths")]
        # -g keeps `x > 3` a constraint, which "why" can name, where it would become a domain.
        # A model that needs those domains to compile is compiled without it. So is one with set
        # variables: with -g, MiniZinc 2.10 turns `s = {1, 3}` into `s subset {1, 3}`.
        has_sets = any(_SET_VARIABLE.search(text) for _, text in job.files)
        finished = None if has_sets else run_program([*command, "-g"], scratch, on_progress)
        keeps_domains = finished is not None and not finished.status
        if finished is None or not keeps_domains:
            finished = run_program(command, scratch, on_progress)
        if finished.status:
            raise _refusal(_without_folder(finished.stderr, scratch), originals)
        return Compiled(
            _without_folder(read_text(fzn, MAX_COMPILED_BYTES), scratch),
            read_text(ozn) if ozn.exists() else "",
            _without_folder(finished.stderr, scratch),
            keeps_domains,
        )


def variable_types(job: CompilerInput, on_progress: Callable[[], None]) -> dict[str, Any]:
    """What `minizinc --model-types-only` says of each name. Empty if it says nothing of use."""
    with scratch_folder() as scratch, suppress(ValueError, LookupError, TypeError):
        printed = run_program([*_prepare(job, scratch), "--model-types-only"], scratch, on_progress)
        return dict(json.loads(printed.stdout)["var_types"]["vars"])
    return {}


def _prepare(job: CompilerInput, scratch: Path) -> list[str]:
    """Write the job's files, and give the start of the command.

    It runs in `scratch`, since MiniZinc takes files in its working folder for parts of its library.
    """
    solver = scratch / "cpviz.msc"
    solver.write_text(json.dumps(solver_configuration(job.program) | {"version": "1"}), "utf-8")
    for name, text in job.files:
        (scratch / name).parent.mkdir(parents=True, exist_ok=True)
        (scratch / name).write_bytes(text.encode())
    model, _ = job.files[0]
    command = [
        job.program,
        "--solver",
        str(solver),
        *(str(scratch / n) for n in (model, *job.data)),
    ]
    for assignment in job.assignments:
        command += ["-D", assignment]
    return command


def _without_folder(text: str, scratch: Path) -> str:
    """`/tmp/x/cpviz-copy/m.mzn` as `cpviz-copy/m.mzn`, however MiniZinc spells that folder."""
    for folder in dict.fromkeys((scratch.resolve(), scratch)):
        native = f"{folder}{os.sep}"
        for spelling in dict.fromkeys((f"{folder.as_posix()}/", native, json.dumps(native)[1:-1])):
            text = text.replace(spelling + COPIES, COPIES)
    return text


def _refusal(errors: str, originals: Mapping[str, str]) -> CannotCompile:
    for copy, original in originals.items():
        errors = errors.replace(copy, original)
    paragraphs = re.split(r"\n(?=Warning: |Error: )", errors)
    kept = "\n".join(p for p in paragraphs if not p.startswith("Warning: ")) or errors
    lines = [line.rstrip() for line in kept.splitlines() if line.strip()]
    message = "MiniZinc cannot compile this.\n" + "\n".join(lines[:_MOST_ERROR_LINES])
    if missing := _UNDEFINED.findall(errors):
        message += f"\nGive it a data file, or -D {missing[0]}=VALUE."
    return CannotCompile(message, missing)
