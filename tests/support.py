"""What many tests share: examples, shared instances and the brute-force oracle."""

import csv
import os
import shutil
import zlib
from itertools import product
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.engine.methods import METHODS
from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request, load
from cpviz.runs.sources.examples import examples
from cpviz.trace.method_info import Family
from cpviz.trace.reader import TraceFile

SEARCHES = {name: method for name, method in METHODS.items() if method.is_a_plain_search}
WALKS = [name for name, method in METHODS.items() if method.family is Family.LOCAL_SEARCH]
ROOT = Path(__file__).parents[1]
OLD_TRACES = sorted((ROOT / "tests" / "compatibility" / "format-1").glob("*.cpviz"))
INSTANCES = ROOT.parent / "shared" / "instances"


def needs(present, what):
    """Skips on a user's machine. In CI the test runs, and fails, if something is missing."""
    return pytest.mark.skipif(not present and not os.environ.get("CI"), reason=f"needs {what}")


CAPTURES = INSTANCES.parent / "captures"
needs_captures = needs(CAPTURES.is_dir(), "the recorded streams in ../shared")
needs_minizinc = needs(shutil.which("minizinc"), "MiniZinc")
NEWER_MINIZINC = INSTANCES.parent / "newer-minizinc" / "minizinc"
needs_newer_minizinc = needs(
    NEWER_MINIZINC.is_file() and os.environ.get("MINIZINC_JS") and shutil.which("node"),
    "MiniZinc 2.10 from npm, in the folder that MINIZINC_JS names",
)
needs_gecode = needs(shutil.which("fzn-gecode"), "Gecode's fzn-gecode")
FLEXIBLE_SHOPS = INSTANCES.parent / "cases" / "flexible-shop"
needs_flexible_shops = needs(FLEXIBLE_SHOPS.is_dir(), "the flexible job shops in ../shared")
needs_instances = needs(INSTANCES.is_dir(), "the benchmark instances in ../shared")


def seeds(count, owner):
    """Each owner has seeds of its own, so that together they meet more models.

    Set CPVIZ_THOROUGH=10 for ten times as many.
    """
    first = zlib.crc32(owner.encode()) % 10**6
    return range(first, first + count * int(os.environ.get("CPVIZ_THOROUGH", 1)))


def published_answer(file):
    with (INSTANCES / "expected.csv").open(encoding="utf-8") as table:
        answer = next(row["answer"] for row in csv.DictReader(table) if row["file"] == file)
    return int(answer) if answer.isdigit() else answer


def example(name, **parameters):
    return load(Request(str(name), parameters))[0]


# At their usual sizes, the consistency algorithms take seconds on these.
SMALLER = {
    "quasigroup": {"order": 5},
    "teams": {"people": 5, "teams": 5},
    "stuck": {"n": 5},
    "clauses": {"variables": 8, "clauses": 30},
    "at-most-one": {"n": 4, "true": 2},
}


def small_example(name):
    return example(name, **examples()[name].parameters | SMALLER.get(name, {}))


def record(model, path, **options):
    cp.solve(model, trace=path, **options)
    return Replay(TraceFile(path))


def brute_force(model):
    """Every solution, as a tuple of values, straight from the constraints' definitions."""
    return [
        values
        for values in product(*(x.domain for x in model.variables))
        if all(constraint.condition.value(values) for constraint in model.constraints)
    ]


def sections(state):
    return presenter_of(state.trace).working_data(state)


def rows(result):
    return [tuple(solution.values()) for solution in result.solutions]


def free_bits(count):
    m = cp.Model()
    m.int_vars("x", count, [0, 1])
    return m


# name: (line 6 of a model file, what the message about it says)
MISBEHAVING = {
    "raises": ("1 / 0", "ZeroDivisionError"),
    "syntax": ("m.add(x >)", "SyntaxError"),
    "mistake": ("m.add(0 < x < 3)", "Write (a) & (b)"),
    "exits": ("sys.exit(0)", "asked Python to exit"),
    "asks": ("input()", "EOFError"),
    "ends its process": ("os._exit(3)", "ended its process"),
    "crashes": ("os.abort()", "The solver's process"),
    "raises in a predicate": ("m.add(cp.predicate(lambda v: [][v], [x]))", "IndexError"),
    "loops": ("while True: pass", ""),
    "sleeps": ("time.sleep(999)", ""),
    "loops in a predicate": ("m.add(cp.predicate(lambda v: time.sleep(999), [x]))", ""),
}


def write_model(folder, line):
    lines = ["m = cp.Model()", "x = m.int_var('x', range(3))", line, "return m"]
    head = "import os, sys, time\nimport cpviz as cp\ndef build():\n"
    (folder / "model.py").write_text(head + "".join(f"    {text}\n" for text in lines))
    return folder / "model.py"
