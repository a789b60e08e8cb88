import json
import random
import re
import subprocess
from itertools import pairwise, product
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.cli import flatzinc_main
from cpviz.formats.flatzinc.predicates.builtins import BUILTINS
from cpviz.formats.flatzinc.reader import Context, read_flatzinc
from tests.formats.flatzinc.random_flatzinc import SIGNATURES, program
from tests.support import SEARCHES, needs_gecode


def read(text, **context):
    return read_flatzinc(Path("m.fzn"), text, Context(**context)).model


def solutions(text, **options):
    found = cp.solve(read(text), all_solutions=True, **options).solutions
    return sorted(tuple(sorted(solution.items())) for solution in found)


def by_gecode(path):
    printed = subprocess.run(["fzn-gecode", "-a", path], capture_output=True, text=True, check=True)
    truths = printed.stdout.replace("true", "1").replace("false", "0")
    blocks = [re.findall(r"(\w+) = (-?\d+);", block) for block in truths.split("-" * 10)[:-1]]
    return sorted({tuple(sorted((name, int(v)) for name, v in block)) for block in blocks})


def test_the_generator_covers_every_builtin():
    beyond_the_specification = {"bool_lin_eq_reif", "bool_lin_le_reif", "int_pow_fixed"}
    assert {name for name, _ in BUILTINS} - beyond_the_specification == set(SIGNATURES)


@needs_gecode
@pytest.mark.parametrize("predicate", SIGNATURES)
def test_the_solutions_are_gecodes(predicate, tmp_path):
    sizes = []
    for seed in range(12):
        text = program(predicate, seed)
        # Gecode 6.2 has this builtin under its own name.
        (tmp_path / "m.fzn").write_text(text.replace("int_pow", "gecode_int_pow"))
        expected = by_gecode(tmp_path / "m.fzn")
        assert solutions(text) == expected, text
        sizes.append(len(expected))
    assert any(sizes)


def test_a_power_with_a_variable_exponent_follows_the_specification():
    text = """var -3..3: x :: output_var; var -3..70: y :: output_var; var -99..99: z :: output_var;
        constraint int_pow(x, y, z); solve satisfy;"""
    pairs = [(x, y) for x, y in product(range(-3, 4), range(-3, 71)) if x or y >= 0]
    powers = {(x, y, x**y if y >= 0 else int(1 / x**-y)) for x, y in pairs}
    assert {tuple(v for _, v in s) for s in solutions(text)} == {
        p for p in powers if abs(p[2]) < 100
    }


def test_what_real_files_hold():
    model = read(
        """% a comment; with "a quote
        predicate mine(array [int] of var int: xs, var 1..3: y);
        int: _k = 0x1F; array [1..0] of int: none = []; float: unused = 1.5e3;
        set of int: odd = {1, 3}; array [1..2] of set of int: sets = [1..2, {}];
        var {-0o7, 2, 31}: _a :: output_var :: whatever("100% ;", [1.5, f(g)]);
        var int: b :: output_var = _a; var bool: t :: output_var = true;
        array [1..3] of var int: all :: output_array([0..2]) = [_a, 5, _a];
        constraint int_le(_k, all[1]) :: domain; constraint int_lin_le(none, [], 0);
        constraint bool_xor(t, false);
        solve :: nothing_known(3) satisfy;"""
    )
    expected = {"all[0]": 31, "all[1]": 5, "all[2]": 31, "_a": 31, "b": 31, "t": 1}
    assert cp.solve(model, all_solutions=True).solutions == [expected]


@pytest.mark.parametrize(
    "method", [m for m in SEARCHES.values() if m.is_complete], ids=lambda m: m.name
)
def test_solutions_that_agree_on_the_output_are_one(method):
    text = """var 1..3: h; var 1..3: x :: output_var; var 1..3: free; var 1..3: g;
        constraint int_lt(h, x); constraint int_ne(g, x); solve %s satisfy;"""
    for annotation in ("", ":: int_search([h, free, x], input_order, indomain_min, complete)"):
        result = cp.solve(read(text % annotation), search=method.name, all_solutions=True)
        assert (sorted(s["x"] for s in result.solutions), result.complete) == ([2, 3], True)


def test_free_variables_that_are_not_output_are_not_enumerated():
    hidden = "".join(f"var 0..1: X_INTRODUCED_{i}_;" for i in range(40))
    result = cp.solve(
        read(f"var 1..3: x :: output_var; {hidden} solve satisfy;"), all_solutions=True
    )
    assert (result.solutions, result.stats.nodes < 300) == ([{"x": 1}, {"x": 2}, {"x": 3}], True)


SEARCHED = """var {1, 2, 3, 9}: a :: output_var; var {4, 7}: b :: output_var;
    var {0, 5, 6}: c :: output_var; var {2, 3}: d :: output_var;
    constraint int_ne(c, d); constraint int_lin_le([1, 1], [c, d], 99); constraint int_le(a, 99);
    constraint int_lin_le([1, 1], [a, c], 99); solve :: %s satisfy;"""


@pytest.mark.parametrize(
    ("choices", "first"),
    [
        ("input_order, indomain_max", "a = 9"),
        ("first_fail, indomain_min", "b = 4"),
        ("anti_first_fail, indomain_median", "a = 2"),
        ("largest, indomain_middle", "a = 3"),
        ("smallest, indomain_split", "c ≤ 3"),
        ("occurrence, indomain_reverse_split", "c ≥ 4"),
        ("most_constrained, indomain", "d = 2"),
        ("max_regret, indomain_interval", "c ≤ 0"),
        ("dom_w_deg, indomain_min", "c = 0"),
    ],
)
def test_the_first_decision_follows_the_annotation(choices, first, replay_of):
    model = read(SEARCHED % f"int_search([a, b, c, d], {choices}, complete)")
    assert replay_of(model).names.node(1) == first


def test_phases_keep_their_own_orders_until_an_option_overrides_them(replay_of):
    phases = (
        "int_search([d], input_order, indomain_max), int_search([a, b], first_fail, indomain_min)"
    )
    model = read(SEARCHED % f"seq_search([{phases}]) :: restart_geometric(2.0, 7)")
    for options, path in [({}, "d=3 b=4 a=1 c=0"), ({"val_order": "max"}, "d=3 b=7 a=9 c=6")]:
        replay = replay_of(model, **options)
        assert " ".join(replay.names.node(n).replace(" ", "") for n in range(1, 5)) == path
    used = replay.trace.header.options
    assert (used["restarts"], used["restart_growth"], used["restart_scale"]) == ("geometric", 2, 7)
    assert replay_of(read(SEARCHED % "none")).trace.header.options["var_order"] == "dom/wdeg"


@pytest.mark.parametrize(
    ("items", "status", "has_caveat"),
    [
        ("constraint int_le(0, x); constraint int_le(x, 9); solve maximize x;", "optimal", False),
        ("constraint int_le(3, x); solve minimize x;", "optimal", False),
        ("constraint int_le(3, x); solve maximize x;", "optimal", True),
        ("constraint int_le(5000000000, x); solve satisfy;", "sat", False),
        ("constraint int_times(x, x, 900000000000000007); solve satisfy;", "unsat", True),
        ("constraint int_le(3, x); constraint int_le(x, 2); solve satisfy;", "unsat", False),
    ],
)
def test_a_proof_says_when_it_rests_on_the_assumed_range(items, status, has_caveat, cpviz):
    Path("m.fzn").write_text(f"var int: x :: output_var; {items}")
    summary = json.loads(cpviz("solve m.fzn --json")[1])
    assert (summary["status"], "1,000,000,000" in summary.get("caveat", "")) == (status, has_caveat)


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("var 0.0..1.0: f;", "f is a float variable"),
        ("var set of 1..3: s;", "s is a set variable"),
        ("constraint float_le(1.0, 2.0);", "float_le works on floats"),
        ("constraint gecode_magic(x);", "does not know the predicate gecode_magic"),
        ("constraint int_le(x);", "int_le takes 2 arguments, not 1"),
        ("constraint int_le(x, y);", "y has not been declared"),
        ("constraint bool_clause([x], []);", "needs a Boolean"),
        ("constraint int_lin_le([1], [x, x], 1);", "as many coefficients"),
        ("constraint int_le(x, 9223372036854775807);", "beyond the limit"),
        ("constraint int_lin_le([999999999999999999], [x], 1);", "beyond ±10**18"),
        ("var 1..2: x;", "declared twice"),
        ("constraint int_le(" + "[" * 9999, "nested 60 deep"),
        ("array [1..99999999999] of var int: a;", "more than 1,000,000 variables"),
    ],
)
def test_a_refusal_names_the_cause_and_the_line(line, complaint):
    with pytest.raises(cp.InputError, match=f"m.fzn, line 2: .*{re.escape(complaint)}"):
        read(f"var 1..3: x;\n{line}\nsolve satisfy;")


def test_a_mangled_file_is_read_or_refused():
    rng, outcomes = random.Random(1), set()
    for seed in range(1500):
        tokens = re.findall(
            r"[\w-]+|\S\S?(?<=::|\.\.)|\S", program(rng.choice(list(SIGNATURES)), seed)
        )
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(len(tokens))
            tokens[place : place + rng.randint(0, 1)] = rng.sample(
                [*tokens, "[]", "1.5", "int", '"'], rng.randint(0, 1)
            )
        try:
            outcomes.add(cp.solve(read(" ".join(tokens)), node_limit=50).status)
        except cp.InputError:
            outcomes.add("refused")
    assert outcomes >= {"sat", "unsat", "refused"}


def test_a_long_chain_of_definitions_is_no_deep_nest_and_reports_progress():
    names = ["x", *(f"X_INTRODUCED_{i}_" for i in range(8000))]
    lines = ["var -5..5: x :: output_var;", *(f"var -5..5: {name};" for name in names[:0:-1])]
    lines += [f"constraint int_abs({a}, {b}) :: defines_var({b});" for a, b in pairwise(names)]
    told = []
    model = read("\n".join([*lines, f"solve maximize {names[-1]};"]), on_progress=told.append)
    assert (cp.propagate(model)["x"][0], any(re.match(r"Reading, \d+%", t) for t in told)) == (
        -5,
        True,
    )


@pytest.mark.parametrize(
    ("flags", "goal", "printed"),
    [
        ("", "satisfy", "1 -"),
        ("-a", "satisfy", "1 - 2 - ="),
        ("-n 1 -r 7 -t 9000", "satisfy", "1 -"),
        ("", "maximize x", "2 - ="),
        ("-i", "maximize x", "1 - 2 - ="),
        ("-f -i", "maximize x", "2 - ="),
    ],
)
def test_what_the_solver_prints(flags, goal, printed, tmp_path, capsys):
    (path := tmp_path / "m.fzn").write_text(
        f"""var 1..2: x :: output_var; array [1..2] of var bool: b :: output_array([1..1, 0..1])
        = [true, false]; solve :: int_search([x], input_order, indomain_min, complete) {goal};"""
    )
    with pytest.raises(SystemExit):
        flatzinc_main([*flags.split(), str(path)])
    matrix = "b = array2d(1..1, 0..1, [true, false]);"
    lines = [f"x = {w};\n{matrix}" if w.isdigit() else w * 10 for w in printed.split()]
    assert capsys.readouterr().out == "\n".join([*lines, ""])
