"""Random models that repeat and pin subexpressions, held to Gecode on the source itself."""

import json
import re
import shutil
import subprocess
from functools import cache
from pathlib import Path
from random import Random

import pytest

import cpviz as cp
from cpviz.runs.sources import Loading, Request, load
from tests.support import needs_gecode, needs_minizinc, needs_newer_minizinc, seeds

pytestmark = [needs_minizinc, needs_gecode]

# Found before a test puts another on the PATH.
ORACLE = shutil.which("minizinc")
DECLARATIONS = [
    "var 1..3: a; var 1..3: b; var 2..4: c; var bool: p; array[1..2] of var 1..3: x;",
    "array[1..3] of int: t = [3, 1, 2];",
    "var {domain}: d = a + c;",
]
DEFINITION = 3
FIRST = len(DECLARATIONS) + 1
NUMBERS = ["a", "b", "c", "d", "x[1]", "x[2]", "a + b", "a * b", "abs(a - c)", "t[b]", "t[c]"]
SHAPES = [
    *["{0}"] * 5,
    "not ({0})",
    "{0} \\/ {1}",
    "{0} \\/ {1} \\/ {2}",
    "{0} /\\ {1}",
    "{0} -> {1}",
    "({0}) <-> ({1})",
    "({0}) + ({1}) + a <= 3",
    "forall(i in 1..2)(x[i] = a \\/ {0})",
    "forall(i in 1..2)(x[i] != b + i - 1)",
    "forall(i in 1..2)(x[i] = c)",
]


def random_lines(random):
    """All lines draw on a few conditions, and those on a few numbers."""
    numbers = [*random.sample(NUMBERS, 4), *random.sample(NUMBERS[:3], 2)]
    conditions = ["p"]
    for _ in range(5):
        left, right = random.sample(numbers, 2)
        relation = random.choice(["=", "=", "!=", "<", ">="])
        conditions.append(f"{left} {relation} {random.choice([right, random.randint(1, 4)])}")
    constraints = [
        f"constraint {random.choice(SHAPES).format(*random.sample(conditions, 3))};"
        for _ in range(random.randint(3, 6))
    ]
    domain = random.choice(["0..9", "0..9", "4..5"])
    return (*DECLARATIONS[:-1], DECLARATIONS[-1].format(domain=domain), *constraints)


@cache
def gecode(lines, kept, has_domain=True):
    """The solutions of the source with only the constraints on the `kept` lines."""
    text = "\n".join(line for n, line in enumerate(lines, 1) if n < FIRST or n in kept)
    if not has_domain:
        text = re.sub(r"var \S+: d", "var int: d", text)
    command = [ORACLE, "--solver", "gecode", "-G", "std", "-a", "--output-mode", "json", "-"]
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=True)
    found = map(json.loads, done.stdout.split("-" * 10)[:-1])
    return {(s["a"], s["b"], s["c"], int(s["p"]), *s["x"]) for s in found}


def as_row(solution):
    return tuple(solution[name] for name in ("a", "b", "c", "p", "x[1]", "x[2]"))


def check_conflict(lines, core):
    blamed = {member["line"] for member in core}
    kept = frozenset(blamed - {DEFINITION})
    assert min(blamed) >= DEFINITION
    assert not gecode(lines, kept)
    assert bool(gecode(lines, kept, has_domain=False)) == (DEFINITION in blamed)
    for line in kept:
        assert gecode(lines, kept - {line}), f"line {line} is not needed"


def check_names(lines, model):
    """A constraint that is named after one line holds in every solution of that line alone."""
    for constraint in model.constraints:
        variables = constraint.condition.variables
        is_the_users = all(x.index < len(model.own_variables) for x in variables)
        if constraint.place.line and is_the_users and "other lines" not in constraint.name:
            for a, b, c, p, first, second in gecode(lines, frozenset([constraint.place.line])):
                values = {"a": a, "b": b, "c": c, "d": a + c, "p": p, "x[1]": first, "x[2]": second}
                holds = constraint.condition.value({x.index: values[x.name] for x in variables})
                assert holds, constraint.name


def draw(seed):
    """Every other model is drawn again until it has no solution."""
    random = Random(seed)
    while True:
        lines = random_lines(random)
        every = frozenset(range(FIRST, len(lines) + 1))
        if seed % 2 or not gecode(lines, every):
            return lines, every


# MiniZinc 2.10 runs in JavaScript here, and takes half a minute for one model.
CASES = [
    *(("installed", seed) for seed in seeds(16, "blame")),
    *(pytest.param("2.10", seed, marks=needs_newer_minizinc) for seed in seeds(2, "blame 2.10")),
]


@pytest.mark.parametrize(("version", "seed"), CASES, indirect=["version"])
def test_conflicts_names_and_without_are_true_of_the_source(version, seed, cpviz):
    lines, every = draw(seed)
    Path("m.mzn").write_text("\n".join(lines))
    core = json.loads(cpviz("why m.mzn --core --json")[1])["core"]
    assert bool(core) != bool(gecode(lines, every))
    if core:
        check_conflict(lines, core)
    check_names(lines, load(Request("m.mzn"))[0])
    for line in Random(seed).sample(sorted(every), 2):
        model = load(Request("m.mzn", without=[f"line {line}"]), Loading(needs_names=False))[0]
        ours = cp.solve(model, all_solutions=True).solutions
        assert sorted(map(as_row, ours)) == sorted(gecode(lines, every - {line}))
