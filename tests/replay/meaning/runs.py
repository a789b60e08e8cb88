"""The runs of the reviewed sentences: examples, another solver's stream, and a few odd models."""

import inspect
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import cpviz as cp
from cpviz.replay.meaning.step import Step
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources import Request
from tests.formats.streams import BRANCHED, FAILED, SKIPPED, SOLVED, done, field, frame, node, start
from tests.replay.meaning.claims import Oracle, Scene
from tests.replay.meaning.claims.other_solver import read_stream
from tests.replay.meaning.sentences import (
    consistency,
    local_search,
    optional_tasks,
    other_solver,
    relaxation,
    tree_only,
)
from tests.support import ROOT, example, record


def _with_a_nogood(message, nogood):
    return frame(message[4:] + field(1, nogood))


# A failure, a jump over a skipped node, a solution, and a second tree.
STREAM = b"".join(
    [
        start(),
        node(0, -1, 0, 2, BRANCHED, info="var 1..3: x; var 1..3: y;"),
        node(1, 0, 0, 2, BRANCHED, "x = 1", "var int: x = 1; var 2..3: y;"),
        _with_a_nogood(node(2, 1, 0, 0, FAILED, "y = 2"), "x!=1 y>=4"),
        node(3, 1, 1, 0, SKIPPED, "y != 2"),
        node(4, 0, 1, 0, SOLVED, "x != 1", "var int: x = 2; var int: y = 3;"),
        node(0, -1, 0, 0, FAILED, restart=1),
        done(),
    ]
)


def open_stream(data, path):
    path = path.with_suffix(".bin")
    path.write_bytes(data)
    return Replay(Request(str(path)).open_trace())


def chain():
    """A value of x loses its last support only after its own arc has been looked at."""
    m = cp.Model("chain")
    x, y, z = (m.int_var(name, [1, 2, 3]) for name in "xyz")
    m.add(x < y)
    m.add(y < z)
    return m


def false_constant():
    m = cp.Model("false constant")
    m.int_var("x", [1, 2])
    m.add(cp.all_different([1, 1]), name="never")
    return m


def unary_clash():
    m = cp.Model("unary clash")
    lit = m.bool_var("lit")
    m.add(lit, name="on")
    m.add(~lit, name="off")
    return m


def no_fractions_fit():
    """Its relaxation is feasible at the root, and at neither child."""
    m = cp.Model("no fractions fit")
    x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
    m.add(2 * x == 1)
    m.minimize(x + y, name="cost")
    return m


def ill_conditioned():
    """Floating point gives no answer for some of its relaxations."""
    return example(ROOT / "tests" / "cases" / "python" / "lp_unknown.py")


def overbooked():
    """Both tasks surely run at time 1, and together need more than there is."""
    m = cp.Model("overbooked")
    starts = [m.int_var(name, [0, 1]) for name in "AB"]
    m.add(cp.cumulative(starts, [2, 2], [2, 2], 3), name="crew")
    return m


def two_boxes(a=(0, 0, 4, 4), b=(0, 0, 2, 2)):
    """Each is an x, a y, a width and a height. A range among them is a variable."""
    m = cp.Model("two boxes")
    boxes = [
        [
            m.int_var(f"{part}[{number}]", given) if isinstance(given, range) else given
            for part, given in zip("xywh", box, strict=True)
        ]
        for number, box in enumerate((a, b), 1)
    ]
    m.add(cp.no_overlap_2d(*zip(*boxes, strict=True)), name="apart")
    return m


def too_high():
    m = cp.Model("too high")
    m.add(cp.cumulative([m.int_var("A", range(9))], [2], [4], 3), name="crew")
    return m


def apart():
    """Its variables share no constraint, and one of them has no value that is allowed."""
    m = cp.Model("apart")
    _, y = m.int_var("x", [1, 2]), m.int_var("y", [1, 2])
    m.add(y > 2)
    return m


def crowded():
    m = cp.Model("crowded")
    m.add(cp.all_different([m.int_var(name, [1, 2]) for name in "xyz"], "domain"), name="seats")
    return m


def settled():
    """Its one variable has one value, which breaks the constraint."""
    m = cp.Model("settled")
    m.add(m.int_var("x", [1]) > 1)
    return m


def long_cycle():
    m = cp.Model("long cycle")
    a, b = (m.int_var(name, range(10**6)) for name in "ab")
    m.add(a + 3 <= b)
    m.add(b + 2 <= a)
    return m


def unbeatable():
    m = cp.Model("unbeatable")
    m.minimize(m.int_var("x", range(3)) + m.int_var("y", range(3)), name="cost")
    return m


def empty():
    return cp.Model("empty")


MODELS = {
    make.__name__: make
    for make in (
        *(chain, false_constant, unary_clash, no_fractions_fit, ill_conditioned, overbooked),
        *optional_tasks.MODELS,
        *(too_high, apart, crowded, settled, long_cycle, unbeatable, empty, two_boxes),
    )
}


def model_of(run):
    if run.example.startswith("cases/"):
        return example(ROOT / "tests" / "cases" / "python" / run.example.removeprefix("cases/"))
    return MODELS.get(run.example, partial(example, run.example))(**run.parameters)


def replay_of_run(run, path):
    if run.example == "stream":
        return open_stream(STREAM, path)
    return record(model_of(run), path, **run.options)


@cache
def _folder():
    """It is removed when Python exits."""
    return TemporaryDirectory(ignore_cleanup_errors=True)


@cache
def scenes_of(family):
    """The steps whose sentences this module lists. Each run is solved once for all tests."""
    scenes, runs = [], {}
    for reviewed in family.SENTENCES:
        run = reviewed.run
        if repr(run) not in runs:
            path = Path(_folder().name) / f"{family.__name__}-{len(runs)}"
            oracle = read_stream(STREAM) if run.example == "stream" else Oracle(model_of(run))
            runs[repr(run)] = replay_of_run(run, path), oracle
        scenes.append(Scene(*runs[repr(run)], reviewed.event))
    return scenes


def reviewed_scenes():
    """Those of all families but tree search."""
    families = consistency, local_search, other_solver, relaxation, tree_only
    return [scene for family in families for scene in scenes_of(family)]


def kinds_in(*modules):
    """The kinds of record that these modules define."""
    defined = (
        each for module in modules for each in vars(module).values() if isinstance(each, type)
    )
    names = {module.__name__ for module in modules}
    own = (kind for kind in defined if issubclass(kind, Step) and kind.__module__ in names)
    return {kind for kind in own if not inspect.isabstract(kind)}
