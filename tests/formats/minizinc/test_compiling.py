import json
import os
import re
import subprocess
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.figures.views import views_of
from cpviz.formats.flatzinc.predicates.library import GLOBALS
from cpviz.model.limits import parts_of
from cpviz.replay.presenters import caption
from cpviz.runs.minizinc import compiler, instance
from cpviz.runs.sources import Request, load
from tests.support import needs_gecode, needs_minizinc

pytestmark = [needs_minizinc, needs_gecode]

QUEENS = """include "globals.mzn";
int: n;
array[1..n] of var 1..n: q;
constraint :: "columns" alldifferent(q);
constraint forall(i, j in 1..n where i < j)(
    abs(q[i] - q[j]) != j - i);
solve :: int_search(q, input_order, indomain_min) satisfy;
"""


@pytest.fixture
def compiled(tmp_path):
    def make(text, **parameters):
        (tmp_path / "m.mzn").write_text(text, encoding="utf-8")
        return load(Request(str(tmp_path / "m.mzn"), parameters))[0]

    return make


def call(*arguments, **environment):
    done = subprocess.run(
        ["minizinc", *map(str, arguments)],
        capture_output=True,
        text=True,
        env=os.environ | environment,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


# Over x[2..5] in 1..5, a[0..2] in 0..2 and n in -1..3: (a constraint, the kind that it stays).
GLOBAL_CASES = [
    ("alldifferent(x) :: domain", "all_different"),
    ("circuit(x)", "circuit"),
    ("inverse(array1d(0..2, [x[2], x[3], x[4]]), array1d(2..4, a))", "inverse"),
    ("table(array1d(a), [|0, 1, 2|1, 1, 0|2, 0, 7|])", "table"),
    ("table([n > 0, a[0] = 1], [|true, false|false, true|])", "table"),
    ("regular(x, 2, 3, [|1, 2, 0|2, 0, 1|], 1, {2})", "regular"),
    ("global_cardinality(x, [1, 2], [n, a[0]])", "gcc"),
    ("global_cardinality_closed(x, [1, 2], [n, a[0]])", "gcc"),
    ("global_cardinality_low_up(x, [1, 3], [1, 0], [2, 1])", "gcc"),
    ("among(n, x, {1, 4})", "among"),
    ("nvalue(n, x)", "nvalue"),
    ("lex_lesseq([x[2], x[3], x[4]], [a[0], a[1]])", "lex_less_equal"),
    ("value_precede(2, 3, x)", "value_precede"),
    ("bin_packing_load(array1d(2..4, a), [x[2], x[3], x[4]], [1, 2, 1])", "bin_packing"),
    ("bin_packing(3, x, array1d(2..5, [1, 2, 2, 3]))", "bin_packing"),
    ("cumulative([x[2], x[3], a[2]], [a[0], 2, 3], [1, a[1], 2], n)", "cumulative"),
    ("disjunctive(array1d(a), [a[0], n, 2])", "disjunctive"),
    ("disjunctive_strict(array1d(a), [a[0], n, 2])", "disjunctive"),
    ("diffn([a[0], a[1]], [a[2], 1], [n, 2], [2, 1])", "no_overlap_2d"),
    ("diffn_nonstrict([a[0], a[1]], [a[2], 1], [n, 2], [2, 1])", "no_overlap_2d"),
    ("n > 1 <-> alldifferent(a)", "comparison"),
    ("a[n] div n = a[0] mod n \\/ max(a) = 2", "or"),
]


@pytest.mark.parametrize(("constraint", "kind"), GLOBAL_CASES)
def test_a_global_stays_whole_and_means_what_it_does_in_minizinc(
    constraint, kind, compiled, tmp_path
):
    declarations = {
        "x": "array[2..5] of var 1..5",
        "a": "array[0..2] of var 0..2",
        "n": "var -1..3",
    }
    used = [
        f"{k}: {name};" for name, k in declarations.items() if re.search(rf"\b{name}\b", constraint)
    ]
    model = compiled(f'include "globals.mzn"; {" ".join(used)} constraint {constraint};')
    printed = call(
        "--solver", "gecode", "-G", "std", "-a", "--output-mode", "json", tmp_path / "m.mzn"
    )
    theirs = [json.loads(block) for block in printed.split("-" * 10)[:-1]]
    flat = {tuple(v for k in sorted(s) for v in ([s[k]] if k == "n" else s[k])) for s in theirs}
    ours = [
        tuple(v for _, v in sorted(s.items()))
        for s in cp.solve(model, all_solutions=True).solutions
    ]
    assert sorted(ours) == sorted(flat) != []
    assert kind in {
        getattr(p, "kind", "") for c in model.constraints for p in parts_of(c.condition)
    }


def test_the_library_declares_just_what_the_reader_knows():
    text = "".join(
        f.read_text() for f in Path(compiler.solver_configuration("")["mznlib"]).iterdir()
    )
    declared = set(re.findall(r"predicate ((?:fzn|cpviz)_\w+)\([^=;]*\);", text))
    assert declared == {name for name, _ in GLOBALS}


def test_everything_speaks_the_models_language(compiled, replay_of):
    replay = replay_of(model := compiled(QUEENS, n=4))
    assert [x.name for x in model.variables] == ["q[1]", "q[2]", "q[3]", "q[4]"]
    first, second, *_ = model.constraints
    assert (first.name, second.name) == ("columns", "line 6, i=1, j=2: abs(q[i] - q[j]) != j - i")
    assert (Path(second.place.file).name, second.place.line) == ("m.mzn", 6)
    captions = " ".join(caption(replay.at(e)) for e in range(len(replay.trace.events)))
    assert "INTRODUCED" not in captions


def test_enums_sets_and_matrices_keep_their_names(compiled, replay_of):
    model = compiled(
        """enum C = {Red, Green}; array[C, 0..1] of var C: c; var set of 2..3: s;
        constraint card(s) = 1 /\\ c[Red, 0] != Red; solve satisfy;"""
    )
    names = {x.name for x in model.own_variables}
    assert names == {"c[Red,0]", "c[Red,1]", "c[Green,0]", "c[Green,1]", "2 in s", "3 in s"}
    assert model.variables[0].label(2) == "Green"
    assert (model.pictures[0].row_names, "grid" in views_of(replay_of(model))) == (
        ("Red", "Green"),
        True,
    )
    assert cp.solve(model, all_solutions=True).stats.solutions == 16


def test_a_job_shop_gets_its_gantt_chart(compiled, replay_of):
    model = compiled(
        """include "globals.mzn"; array[1..2, 1..2] of var 0..20: s; var 0..20: end;
        constraint forall(j in 1..2)(s[j, 1] + 3 <= s[j, 2] /\\ s[j, 2] + 2 <= end);
        constraint disjunctive([s[1, 1], s[2, 1]], [3, 3]);
        constraint disjunctive([s[1, 2], s[2, 2]], [2, 2]);
        solve minimize end;"""
    )
    replay = replay_of(model)
    assert ("gantt" in views_of(replay), "grid" in views_of(replay)) == (True, False)
    assert (replay.trace.summary.objective, len(replay.schedule.precedences)) == (8, 2)


def test_a_core_names_the_users_lines_even_those_that_only_narrow_a_domain(cpviz):
    lines = [
        "var 1..9: x; var 1..9: y; var 1..9: z;",
        "z * x > 3 \\/ x * y = 2",
        "x > 5",
        "y >= 2",
        "x * y < 12",
    ]
    Path("m.mzn").write_text(";\nconstraint ".join(lines).replace(";;", ";") + ";")
    core = json.loads(cpviz("why m.mzn --json")[1])["core"]
    assert [(c["line"], c["name"]) for c in core] == [
        (n, f"line {n}: {lines[n - 1]}") for n in (3, 4, 5)
    ]
    assert "x * y < 12” needs" in cpviz("why m.mzn --solution 'x=6, y=2, z=1'")[1]


@pytest.mark.parametrize(
    ("model", "data"),
    [
        ("q.mzn", "n.dzn"),
        ("q.mzn", "n.json"),
        ("q.mzn", "-D n=6"),
        ("my é.MZN", "wide"),
        ("q", "n.dzn"),
    ],
)
def test_data_comes_in_any_form(model, data, cpviz):
    Path(model).write_text(QUEENS, encoding="utf-8" if model == "q.mzn" else "utf-16")
    for name, text in {"n.dzn": "n = 6;", "n.json": '{"n": 6}', "wide": "\ufeffn = 6;\r\n"}.items():
        Path(name).write_text(text, encoding="utf-8")
    assert json.loads(cpviz(f"solve '{model}' {data} --all --json")[1])["stats"]["solutions"] == 4


def test_a_neighbour_with_the_name_of_a_global_is_left_alone(compiled, tmp_path):
    (tmp_path / "all_different.mzn").write_text("solve satisfy; nonsense")
    assert len(compiled(QUEENS, n=4).variables) == 4


def test_errors_are_passed_on_with_their_line(cpviz, monkeypatch):
    Path("q.mzn").write_text(QUEENS)
    Path("bad.mzn").write_text("var 1..3: x;\nconstraint x > y;\n")
    Path("real.mzn").write_text("\n\nvar 0.0..1.0: share;\nconstraint share * share > 0.5;\n")
    assert re.search(r"(?s)`y'.*bad.mzn:2", cpviz("solve bad.mzn")[2])
    assert "-D n=VALUE" in cpviz("solve q.mzn")[2]
    assert "real.mzn, line 3: share is a float variable" in cpviz("solve real.mzn")[2]
    monkeypatch.setattr(instance, "find_minizinc", lambda: None)
    status, _, errors = cpviz("solve q.mzn")
    assert (status, "Install MiniZinc from" in errors) == (2, True)


def test_once_registered_it_is_a_solver_of_minizinc(cpviz, tmp_path):
    Path("q.mzn").write_text(QUEENS)
    assert cpviz("register --folder solvers")[0] == 0
    flags = ["--solver", "cpviz", "-a", "-s", "--trace", "q.cpviz", "-D", "n=4", "q.mzn"]
    printed = call(*flags, MZN_SOLVER_PATH=str(tmp_path / "solvers"))
    assert re.findall(r"^q = .*|^=+$", printed, re.M) == [
        "q = [2, 4, 1, 3];",
        "q = [3, 1, 4, 2];",
        "=" * 10,
    ]
    assert "%%%mzn-stat: nodes=" in printed
    trace = cp.open_trace("q.cpviz")
    assert any("line 6, i=1" in trace.caption(event) for event in range(trace.event_count))


TALKS = """enum Talk = {Intro, Logic, Wrap};
array[Talk] of var 1..2: slot;
constraint forall(a, b in Talk where a < b)(slot[a] != slot[b]);
constraint forall(a in 1..2)(slot[Intro] + slot[Wrap] > a);
"""


def test_loops_over_an_enum_are_named_by_its_labels(compiled, tmp_path):
    names = [c.name.partition(":")[0] for c in compiled(TALKS).constraints]
    assert {"line 3, a=Intro, b=Logic", "line 3, a=Logic, b=Wrap", "line 4, a=2"} <= set(names)
    assert [path.name for path in tmp_path.iterdir()] == ["m.mzn"]


def test_a_conflict_is_told_by_line_and_a_line_is_switched_off_whole(cpviz):
    Path("m.mzn").write_text(TALKS)
    assert cpviz("why m.mzn")[1].splitlines()[1:] == [
        "  line 3: constraint forall(a, b in Talk where a < b)(slot[a] != slot[b]);",
        "      a=Intro, b=Logic; a=Intro, b=Wrap; a=Logic, b=Wrap",
    ]
    answer = json.loads(cpviz("solve m.mzn --without 'line 3' --all --json")[1])
    assert answer["stats"]["solutions"] == 6


def test_a_line_is_that_of_one_file_and_owns_what_it_calls(cpviz):
    Path("part.mzn").write_text("var 0..9: x;\nconstraint x >= 2 /\\ x <= 3;\n")
    Path("m.mzn").write_text(
        'include "part.mzn";\nconstraint big(x);\npredicate big(var int: v) = v > 5;\n'
    )
    assert cpviz("why m.mzn")[1].splitlines()[1:] == [
        "  line 2: constraint big(x);",
        "      v > 5",
        "  part.mzn line 2: constraint x >= 2 /\\ x <= 3;",
    ]
    for line, solutions in (("line 2", 2), ("part.mzn line 2", 4)):
        answer = json.loads(cpviz(f"solve m.mzn --without '{line}' --all --json")[1])
        assert answer["stats"]["solutions"] == solutions


def test_two_loops_of_one_name_each_get_their_own_enum(compiled):
    model = compiled(
        "enum C = {Red, Blue}; enum S = {M, XL}; array[C] of var 0..9: a; array[S] of var 0..9: b;"
        "\nconstraint forall(i in C)(a[i] >= 2) /\\ forall(i in S)(b[i] <= 7);"
    )
    loops = {c.name.partition(", ")[2] for c in model.constraints}
    assert {"i=Blue: a[i] >= 2", "i=XL: b[i] <= 7"} <= loops
