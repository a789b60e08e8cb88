"""Each variable and value choice of FlatZinc, against MiniZinc's definitions and against Gecode."""

import random
import re
import subprocess
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.formats.flatzinc.reader import Context, read_flatzinc
from tests.support import ROOT, example, needs_gecode, rows

# From the documentation of MiniZinc's standard library. The least key wins.
VARIABLE_CHOICES = {
    "input_order": lambda d: 0,
    "first_fail": len,
    "anti_first_fail": lambda d: -len(d),
    "smallest": min,
    "largest": lambda d: -max(d),
    "max_regret": lambda d: d[0] - d[1],
}


def median(d):
    return d[(len(d) - 1) // 2]


def assign(d, value):
    return [[value], [v for v in d if v != value]]


def halves(d):
    return [[v for v in d if 2 * v <= d[0] + d[-1]], [v for v in d if 2 * v > d[0] + d[-1]]]


def interval(d):
    first = [v for place, v in enumerate(d) if v == d[0] + place]
    return halves(d) if first == d else [first, d[len(first) :]]


# What each branch leaves of the domain.
VALUE_CHOICES = {
    "indomain": lambda d: [[v] for v in d],
    "indomain_min": lambda d: assign(d, d[0]),
    "indomain_max": lambda d: assign(d, d[-1]),
    "indomain_median": lambda d: assign(d, median(d)),
    "indomain_middle": lambda d: assign(d, min(d, key=lambda v: abs(2 * v - d[0] - d[-1]))),
    "indomain_split": halves,
    "indomain_reverse_split": lambda d: halves(d)[::-1],
    "indomain_interval": interval,
    "outdomain_min": lambda d: assign(d, d[0])[::-1],
    "outdomain_max": lambda d: assign(d, d[-1])[::-1],
    "outdomain_median": lambda d: assign(d, median(d))[::-1],
}
# Gecode 6 ignores or replaces the others, with a warning.
IN_GECODE = [n for n in VALUE_CHOICES if not re.search("out|middle|interval", n)]


def read(text):
    return read_flatzinc(Path("m.fzn"), text, Context()).model


def program(domains, choice, values, constraints=""):
    names = [f"x{i}" for i in range(len(domains))]
    lines = [f"var {set(d)}: {name} :: output_var;" for name, d in zip(names, domains, strict=True)]
    search = f"int_search([{', '.join(names)}], {choice}, {values}, complete)"
    return "\n".join([*lines, constraints, f"solve :: {search} satisfy;"])


def some_domains(seed):
    rng = random.Random(seed)
    return [sorted(rng.sample(range(-5, 6), rng.randint(2, 5))) for _ in range(3)]


def leaves(domains, key, divide):
    if not (unfixed := [i for i, d in enumerate(domains) if len(d) > 1]):
        yield tuple(d[0] for d in domains)
        return
    i = min(unfixed, key=lambda i: key(domains[i]))
    for part in divide(domains[i]):
        yield from leaves([*domains[:i], part, *domains[i + 1 :]], key, divide)


def test_outdomain_min_excludes_the_least_value_first(replay_of):
    replay = replay_of(example(ROOT / "tests" / "cases" / "minizinc" / "outdomain.fzn"))
    assert [replay.names.node(n) for n in range(1, 5)] == ["x ≠ 1", "x ≠ 2", "y ≠ 1", "y ≠ 2"]


@pytest.mark.parametrize("values", VALUE_CHOICES)
def test_solutions_come_in_the_order_of_the_definitions(values):
    for choice, key in VARIABLE_CHOICES.items():
        for domains in map(some_domains, range(6)):
            model = read(program(domains, choice, values))
            expected = list(leaves(domains, key, VALUE_CHOICES[values]))
            assert (rows(cp.solve(model, all_solutions=True)), model.warnings) == (expected, [])


@needs_gecode
@pytest.mark.parametrize("values", IN_GECODE)
def test_solutions_come_in_the_order_of_gecode(values, tmp_path):
    for seed, choice in enumerate([*VARIABLE_CHOICES] * 3):
        # Where to bisect is left open: below 0, Gecode rounds the middle up, and we round it down.
        domains = [[v + 5 for v in d] for d in some_domains(seed)]
        text = program(domains, choice, values, "constraint int_ne(x0, x2);")
        (path := tmp_path / "m.fzn").write_text(text)
        printed = subprocess.run(["fzn-gecode", "-a", path], capture_output=True, text=True).stdout
        found = rows(cp.solve(read(text), all_solutions=True))
        assert [v for row in found for v in row] == list(map(int, re.findall(r"= (.+);", printed)))


@pytest.mark.parametrize(
    ("values", "firsts"),
    [
        ("indomain_random", {"x0 = 1", "x0 = 2", "x0 = 4"}),
        ("outdomain_random", {"x0 ≠ 1", "x0 ≠ 2", "x0 ≠ 4"}),
        ("indomain_split_random", {"x0 ≤ 2", "x0 ≥ 3"}),
    ],
)
def test_a_random_choice_takes_each_of_its_branches_first(values, firsts, replay_of):
    model = read(program([[1, 2, 4]], "input_order", values))
    assert {replay_of(model, seed=seed).names.node(1) for seed in range(15)} == firsts


def test_the_middle_of_a_wide_domain_is_not_its_median():
    text = program([[*range(2000), 5000, 10_000]], "input_order", "indomain_middle")
    assert rows(cp.solve(read(text), solution_limit=1)) == [(5000,)]


def test_values_are_enumerated_from_the_centre_outwards():
    for domain in (d for seed in range(20) for d in some_domains(seed)):
        (m := cp.Model()).int_var("x", domain)
        found = rows(cp.solve(m, search="bt", val_order="centre", all_solutions=True))
        assert [v for (v,) in found] == sorted(
            domain, key=lambda v: abs(2 * v - domain[0] - domain[-1])
        )


def test_large_bounds_do_not_tie():
    big = 10**17
    model = read(program([[big + 1, big + 2], [big, big + 3]], "smallest", "indomain_min"))
    assert rows(cp.solve(model, solution_limit=2))[1] == (big + 2, big)


@pytest.mark.parametrize(
    ("annotation", "named"),
    [
        ("int_search([x], impact, indomain_min, complete)", ["impact"]),
        ("int_search([x], first_fail, odd_first, lds(3))", ["odd_first", "lds"]),
        ("seq_search([warm_start([x], [2]), warm_start([x], [1])])", ["warm_start"]),
        ("restart_geometric(0.5, 10) :: priority_search", ["restart_geometric", "priority_search"]),
        ("restart_none", []),
        ("restart_geometric(1.0, 10)", []),
    ],
)
def test_what_is_not_followed_is_named(annotation, named):
    model = read(f"var 1..3: x :: output_var; solve :: {annotation} satisfy;")
    assert [
        re.match(r"The annotation (\w+) is not followed", w)[1] for w in model.warnings
    ] == named
    assert cp.solve(model).status == "sat"
