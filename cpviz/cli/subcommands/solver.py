"""cpviz as a MiniZinc solver: `cpviz register`, and the `fzn-cpviz` that MiniZinc then calls."""

import json
import os
import sys
import sysconfig
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from time import monotonic

import click

from cpviz.engine.run import Run
from cpviz.engine.settings import resolve_options
from cpviz.errors import RunError
from cpviz.files import naming_errors, read_text, replacing
from cpviz.formats.flatzinc import output
from cpviz.formats.flatzinc.reader import Context, read_flatzinc
from cpviz.runs.minizinc.compiler import MAX_COMPILED_BYTES, solver_configuration
from cpviz.runs.minizinc.instance import warn_of_unchecked_paths
from cpviz.runs.watchdog import Watchdog
from cpviz.system.processes import NOWHERE, Process, find_program
from cpviz.trace.saving import check_trace_target

_FILE = click.Path(path_type=Path)


@click.command()
@click.option("--folder", type=_FILE, help="Write it here, for a folder on MZN_SOLVER_PATH.")
def register(folder: Path | None) -> None:
    """Make cpviz a solver of MiniZinc and its IDE: `minizinc --solver cpviz model.mzn`."""
    places = (sysconfig.get_path("scripts"), str(Path(sys.argv[0]).absolute().parent), None)
    found = find_program("fzn-cpviz", places)
    if not found:
        raise RunError("The program fzn-cpviz is not beside cpviz. Install cpviz again.")
    configuration = solver_configuration(found) | {
        "version": version("cpviz"),
        "tags": ["cp", "int", "restart"],
        "stdFlags": ["-a", "-n", "-i", "-f", "-s", "-r", "-t"],
        "extraFlags": [
            ["--trace", "Record the run in this .cpviz file", "string", ""],
            ["--window", "Open the run in cpviz", "bool", "false"],
        ],
        # This also makes MiniZinc leave the paths in the FlatZinc, which is where we read them.
        "needsPathsFile": True,
    }
    path = (folder or _solvers_folder()) / "cpviz.msc"
    with naming_errors("write", path):
        path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as draft:
        draft.write_text(json.dumps(configuration, indent=2), encoding="utf-8")
    click.echo(f"Wrote {path}. Now try: minizinc --solver cpviz model.mzn")


def _solvers_folder() -> Path:
    if os.name == "nt" and (roaming := os.environ.get("APPDATA")):
        return Path(roaming) / "MiniZinc" / "solvers"
    return Path.home() / ".minizinc" / "solvers"


@click.command(context_settings={"help_option_names": ["-h", "--help"]})
@click.argument("file", type=_FILE)
@click.option("-a", "wants_all", is_flag=True, help="All solutions, or each improvement.")
@click.option("-n", "most", type=click.IntRange(0), help="End after so many solutions; 0 is all.")
@click.option("-i", "intermediate", is_flag=True, help="Print each improvement.")
@click.option("-f", "is_free", is_flag=True, help="Ignore the search annotation.")
@click.option("-s", "statistics", is_flag=True, help="Print statistics.")
@click.option("-r", "seed", type=int, default=0, help="The random seed.")
@click.option("-t", "milliseconds", type=click.IntRange(0), help="The time limit, in milliseconds.")
@click.option("--paths", hidden=True, expose_value=False)
@click.option("--trace", help="Record the run in this file.")
@click.option("--window", is_flag=True, help="Also open the run in the window.")
def solve_flatzinc(
    file: Path,
    wants_all: bool,
    most: int | None,
    intermediate: bool,
    is_free: bool,
    statistics: bool,
    seed: int,
    milliseconds: int | None,
    trace: str | None,
    window: bool,
) -> None:
    """Solve a FlatZinc FILE, and print what MiniZinc expects of a solver."""
    started = monotonic()
    if trace:
        check_trace_target(Path(trace))
    text, context = read_text(file, MAX_COMPILED_BYTES), Context(follows_annotation=not is_free)
    model, outputs, _ = read_flatzinc(file, text, context)
    warn_of_unchecked_paths(model, text)
    options: dict[str, object] = {"seed": abs(seed) % 10**18}
    options |= {"all_solutions": wants_all or most == 0, "solution_limit": most or None}
    viewer = _open_window(file, options, is_free) if window else None
    if milliseconds:
        options["time_limit"] = max(milliseconds / 1000 - (monotonic() - started), 0.001)
    run = Run(model, resolve_options(model, options))
    prints_each = not model.objective or wants_all or intermediate or most is not None
    if prints_each:
        run.on_solution = lambda values: _print(output.solution_lines(outputs, values))
    with Watchdog(lambda seconds, where: None) as watchdog:
        run.on_pulse = lambda _: watchdog.pulse()
        summary = run.solve(Path(trace) if trace else None)
    if not prints_each and run.solutions.last is not None:
        _print(output.solution_lines(outputs, run.solutions.last))
    _print(output.ending_lines(summary, statistics))
    if viewer:
        # MiniZinc deletes the files once we end, and the window runs them again.
        viewer.wait()
        viewer.close()


def _print(lines: Iterable[str]) -> None:
    if text := "\n".join(lines):
        click.echo(text)


def _open_window(file: Path, options: dict[str, object], is_free: bool) -> Process:
    flags = [f"--seed={options['seed']}"]
    if options["all_solutions"]:
        flags.append("--all")
    if options["solution_limit"]:
        flags.append(f"--solution-limit={options['solution_limit']}")
    if is_free:
        flags += ["--var-order=dom/wdeg", "--val-order=min"]
    command = [sys.executable, "-P", "-m", "cpviz", "open", str(file), *flags]
    return Process(command, stdout=NOWHERE)
