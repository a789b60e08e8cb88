"""Measures cpviz beside its peers, in one run, and prints the tables of docs/performance.md.

python -m benchmarks.performance [--instances FOLDER] [--keep FOLDER] [SECTION...]

It needs `fzn-gecode` and the `benchmark` extra, and takes about ten minutes.
"""

import argparse
import compileall
import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from itertools import combinations
from pathlib import Path
from time import perf_counter
from typing import Any

import cpviz as cp
from benchmarks import workloads
from cpviz.formats.profiler.files import convert
from cpviz.runs.sources import Request, load

REPEATS = 5
Rows = Iterator[tuple[object, ...]]


def best(*works: Callable[[], float]) -> list[float]:
    """The least of several times for each. They take turns, so that noise hits all alike."""
    rounds = [[work() for work in works] for _ in range(REPEATS)]
    return [min(times) for times in zip(*rounds, strict=True)]


def timed(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def gecode(folder: Path, text: str, *flags: str) -> dict[str, str]:
    (path := folder / "peer.fzn").write_text(text)
    done = subprocess.run(
        ["fzn-gecode", "-s", *flags, path], capture_output=True, text=True, check=True
    )
    return dict(re.findall(r"(\w+) ?= ?([\d.e-]+)", done.stdout)) | {
        "proved": "yes" if "=" * 10 in done.stdout else ""
    }


def python_constraint(n: int) -> float:
    import constraint

    problem = constraint.Problem()
    problem.addVariables(range(n), range(n))
    problem.addConstraint(constraint.AllDifferentConstraint())
    for i, j in combinations(range(n), 2):
        problem.addConstraint(lambda a, b, gap=j - i: abs(a - b) != gap, (i, j))
    return timed(problem.getSolutions)


def queens(n: int, trace: Path | None = None) -> cp.Result:
    model = load(Request("queens", {"n": n, "form": "global"}))[0]
    return cp.solve(model, all_solutions=True, trace=trace)


def queens_trace(folder: Path, n: int) -> Path:
    if not (path := folder / f"queens{n}.cpviz").exists():
        queens(n, path)
    return path


def probe(folder: Path, *arguments: object, only_first: bool = False) -> dict[str, Any]:
    """What `window_probe` measures, and as "first" the seconds to its first picture."""
    environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "XDG_CONFIG_HOME": str(folder)}
    environment["QT_LOGGING_RULES"] = "*.warning=false"
    command = [sys.executable, "-m", "benchmarks.window_probe", *map(str, arguments)]
    started = perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        assert process.stdout and process.stdout.readline()
        first = perf_counter() - started
        if only_first:
            process.kill()
            return {"first": first}
        return dict(json.loads(process.stdout.readline()), first=first)


def solving(folder: Path, _: Path | None) -> Rows:
    trace = folder / "eleven.cpviz"
    pairs, whole = (workloads.queens_flatzinc(11, is_global) for is_global in (False, True))
    stats = queens(11, trace).stats
    assert {int(gecode(folder, text, "-a")["nodes"]) for text in (pairs, whole)} == {stats.nodes}
    ours, *peers = best(
        lambda: queens(11, trace).stats.seconds,
        lambda: float(gecode(folder, pairs, "-a")["solveTime"]),
        lambda: float(gecode(folder, whole, "-a")["solveTime"]),
        lambda: python_constraint(11),
        lambda: queens(11).stats.seconds,
    )
    yield "11-queens, recorded, against", "cpviz", "Peer", "Ratio", "Target"
    titles = (
        "Gecode, on disequalities",
        "Gecode, on its all_different",
        "python-constraint2",
        "cpviz unrecorded",
    )
    for title, peer, target in zip(titles, peers, ("8", "8", "below 1", "1.7"), strict=True):
        yield title, f"{ours:.2f} s", f"{peer:.2f} s", f"{ours / peer:.2f}", target
    yield "Bytes an event on disk", f"{trace.stat().st_size / stats.events:.2f}", "", "", 3


def viewing(folder: Path, _: Path | None) -> Rows:
    tiny, small, large = (queens_trace(folder, n) for n in (8, 10, 13))
    starts = [("look_through", large), ("look_through", tiny), ("empty",), ("bare",)]
    times = best(*(lambda a=a: probe(folder, *a, only_first=True)["first"] for a in starts))
    yield "The window", "cpviz", "Beside", "Ratio", "Target"
    for title, ours, other, target in (
        ("13-queens to its first picture, beside 8-queens", *times[:2], 2),
        ("The start page, beside a bare pyqtgraph window", *times[2:], 1.5),
    ):
        yield title, f"{ours:.2f} s", f"{other:.2f} s", f"{ours / other:.2f}", target
    big, little = (probe(folder, "look_through", trace) for trace in (large, small))
    for name, limit in (("pan", 16), ("zoom", 16), ("step", 16), ("jump", 50)):
        costs = (f"{1000 * figures[name]:.0f} ms" for figures in (big, little))
        ratio = f"{big[name] / little[name]:.2f}"
        yield f"A {name} on 13-queens, beside 10-queens", *costs, ratio, f"2; {limit} ms"
    above = (big["memory"] - probe(folder, "empty")["memory"]) / len(cp.open_trace(large).nodes)
    yield "Bytes a node on 13-queens, above an empty window", f"{above:.0f}", "", "", 64


def receiving(folder: Path, _: Path | None) -> Rows:
    workloads.write_stream(stream := folder / "million.bin", 10**6)
    figures = max((probe(folder, "receive", stream) for _ in range(3)), key=lambda f: f["rate"])
    yield "Receiving a million nodes, window open", "cpviz", "Target"
    yield "Nodes a second", f"{figures['rate']:,.0f}", "300,000"
    yield "The window's longest pause", f"{1000 * figures['pause']:.0f} ms", ""


def scaling(folder: Path, _: Path | None) -> Rows:
    yield "Shape", "Size", "Recording", "First picture", "Step", "Jump", "Window's memory"
    trace, stream = folder / "shape.cpviz", folder / "shape.bin"
    for title, make, sizes in (
        ("Nodes received", None, (10**6, 10**7)),
        ("Depth", workloads.deep, (10**4, 10**5)),
        ("Children of one node", workloads.bushy, (10**3, 10**4)),
        ("Variables", workloads.many_variables, (10**3, 10**4)),
        ("Values of a domain", workloads.wide_domain, (10**3, 10**9)),
    ):
        for size in sizes:
            trace.unlink(missing_ok=True)
            if make:
                model, options = make(size)
                seconds = cp.solve(model, trace=trace, **options).stats.seconds
            else:
                workloads.write_stream(stream, size)
                seconds = timed(lambda: convert(stream, trace))
            seen = probe(folder, "look_through", trace)
            costs = (f"{1000 * seen[name]:.0f} ms" for name in ("step", "jump"))
            memory = f"{seen['memory'] / 10**6:.0f} MB"
            yield title, f"{size:,}", f"{seconds:.2f} s", f"{seen['first']:.2f} s", *costs, memory


def reading(folder: Path, _: Path | None) -> Rows:
    yield "FlatZinc", "To a model", "For each MB"
    for count in (10_000, 100_000):
        (path := folder / "wide.fzn").write_text(workloads.wide_flatzinc(count))
        megabytes, seconds = (
            path.stat().st_size / 10**6,
            timed(lambda p=path: load(Request(str(p)))),
        )
        yield f"{megabytes:.1f} MB", f"{seconds:.1f} s", f"{seconds / megabytes:.2f} s"


def scheduling(folder: Path, instances: Path | None) -> Rows:
    yield "To the optimum, proved", "cpviz, recorded", "Nodes", "Gecode", "Nodes"
    for name in ("ft06", "la01", "j30_1_1.rcp") if instances else ():
        model = load(Request(str(next(Path(str(instances)).rglob(name)))))[0]
        ours = cp.solve(model, trace=folder / "schedule.cpviz")
        theirs = gecode(folder, workloads.schedule_flatzinc(model), "-time", "60000")
        assert ours.status == "optimal" and (
            not theirs["proved"] or int(theirs["end"]) == ours.objective
        )
        their_time = f"{float(theirs['solveTime']):.3f} s" + (
            "" if theirs["proved"] else ", not proved"
        )
        yield (
            name,
            f"{ours.stats.seconds:.3f} s",
            f"{ours.stats.nodes:,}",
            their_time,
            f"{int(theirs['nodes']):,}",
        )


SECTIONS = {f.__name__: f for f in (solving, viewing, receiving, scaling, reading, scheduling)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=", ".join(SECTIONS))
    parser.add_argument("--instances", type=Path, help="holds ft06, la01 and j30_1_1.rcp")
    parser.add_argument("--keep", type=Path, help="keeps the large traces for the next time")
    given = parser.parse_args()
    if given.keep:
        given.keep.mkdir(parents=True, exist_ok=True)
    # As an installation would.
    compileall.compile_dir(Path(cp.__file__).parent, quiet=1)
    with tempfile.TemporaryDirectory() as temporary:
        for name in given.sections or SECTIONS:
            rows = SECTIONS[name](given.keep or Path(temporary), given.instances)
            for number, row in enumerate(rows):
                rule = "\n" + "|---" * len(row) + "|" if number == 0 else ""
                print(f"| {' | '.join(map(str, row))} |{rule}", flush=True)
            print()


if __name__ == "__main__":
    main()
