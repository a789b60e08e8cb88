"""What cpviz says about the lines of a MiniZinc model is true of its source."""

import json
import shutil
from pathlib import Path

import pytest

from cpviz.formats.minizinc.items import read_items
from cpviz.formats.minizinc.source import included_files
from cpviz.runs.minizinc import instance
from cpviz.runs.sources import Request, load
from tests.support import ROOT, needs_minizinc

pytestmark = needs_minizinc


@pytest.fixture
def answer(cpviz):
    """Runs a command with --json, beside copies of the sample models."""
    shutil.copytree(ROOT / "tests" / "cases" / "minizinc", ".", dirs_exist_ok=True)

    def run(line, model=None):
        if model:
            Path("m.mzn").write_text(model, encoding="utf-8")
        status, printed, errors = cpviz(f"{line} --json")
        assert status == 0, errors
        return json.loads(printed)

    return run


def lines_of(answer):
    return [member["line"] for member in answer["core"]]


def test_a_line_that_repeats_an_expression_gets_the_blame_for_it(answer, version):
    assert lines_of(answer("why wrong-line-blamed.mzn")) == [5, 6]
    assert answer("solve wrong-line-blamed.mzn --without 'line 4'")["status"] == "unsat"
    for name in ("line 5", "line 5: a = 2"):
        solved = answer(f"solve wrong-line-blamed.mzn --without '{name}'")
        assert solved["solution"] == {"a": 3, "b": 3}
    chain = answer("why wrong-line-blamed.mzn --node 0")
    assert "a ≤ 2: by “line 5: a = 2”, from the start." in [link["text"] for link in chain["links"]]
    broken = json.dumps(answer("why wrong-line-blamed.mzn --solution 'a=3, b=3'"))
    assert ("line 5" in broken, "line 4" in broken) == (True, False)


def test_a_named_conflict_lists_all_its_members(answer, cpviz):
    assert cpviz("why named-conflict.mzn")[1].splitlines()[2] == "      x ≠ y; y ≤ x; y = 3"


@pytest.mark.parametrize(
    ("name", "lines", "warning"),
    [
        ("index-past-end", [5], "line 5, i = 4: index 5 is outside 1..4"),
        ("empty-domain", [4], "line 4: the domain of slot is empty"),
        ("index-in-branch", [4, 4, 5], "line 4: index 0 is outside 1..3 in dimension 2"),
    ],
)
def test_a_warning_is_shown_at_its_line(name, lines, warning, answer, cpviz, version):
    why = answer(f"why {name}.mzn")
    assert lines_of(why) == lines
    assert [w.startswith(f"{name}.mzn, {warning}") for w in why["warnings"]] == [True]
    for command in (f"why {name}.mzn", f"solve {name}.mzn --trace t.cpviz", "info t.cpviz"):
        assert f"Warning: {name}.mzn, {warning}" in cpviz(command)[1]


def test_members_of_a_set_that_are_fixed_in_compiling_are_in_the_solution(answer, version):
    solution = answer("solve set-member-fixed.mzn")["solution"]
    assert (list(solution), solution["1 in s"]) == (["1 in s", "2 in s", "3 in s"], 1)
    assert sum(solution.values()) == 2
    solution = answer("solve set-member-lost.mzn")["solution"]
    assert solution == {"1 in lit": 0, "2 in lit": 1, "3 in lit": 1, "fan": 1}


def test_no_variable_vanishes_when_it_is_merged_or_fixed(answer, version):
    model = """enum C = {R, G}; var 1..3: x; var 3..5: y; var 2..2: two; var bool: p; var bool: q;
        var set of C: t; array[1..2] of var set of 1..3: u; array[1..2] of var 1..3: k; k = [3, 1];
        constraint x = y /\\ p = q /\\ q /\\ t = {G} /\\ u[1] = {1, 3} /\\ u[2] = u[1];"""
    solved = answer("solve m.mzn --all", model)
    solution = solved["solution"]
    assert solved["stats"]["solutions"] == 1
    members = {"G in t": 1, "1 in u[1]": 1, "3 in u[1]": 1, "1 in u[2]": 1, "3 in u[2]": 1}
    numbers = {"x": 3, "y": 3, "two": 2, "p": 1, "q": 1, "k[1]": 3, "k[2]": 1}
    assert {name: value for name, value in solution.items() if value} == members | numbers


def test_an_equality_that_merges_two_variables_has_its_line(answer, version):
    model = "var 1..3: x;\nvar 2..4: y;\nconstraint x = y;\nconstraint x + y = 5;\n"
    assert lines_of(answer("why m.mzn", model)) == [3, 4]
    assert answer("solve m.mzn --without 'line 3' --all")["stats"]["solutions"] == 3
    compiled = load(Request("m.mzn"))[0]
    assert {x.name: list(x.domain) for x in compiled.variables} == {"x": [1, 2, 3], "y": [2, 3, 4]}
    assert {c.name.partition(" #")[0] for c in compiled.constraints} <= {
        "line 3: x = y",
        "line 4 with other lines: x + y = 5",
        "a contradiction found in compiling",
    }


def test_a_domain_that_limits_a_definition_is_blamed_and_can_be_lifted(answer, version):
    model = (
        "var 1..4: x; var 1..4: y;\nvar 0..5: total = x + y;\nvar 0..99: product = x * y;\n"
        "constraint product >= 9;\nconstraint x > 1;\n"
    )
    assert [m["name"] for m in answer("why m.mzn", model)["core"]] == [
        "line 2: the domain of total",
        "line 4: product >= 9",
    ]
    assert answer("solve m.mzn --without 'line 2' --all")["stats"]["solutions"] == 4


def test_any_line_of_an_item_deletes_all_of_it_and_a_name_does_too(answer, cpviz):
    model = """var 1..4: x;
        constraint :: "odd; % \\"one\\"" x != 2 % a comment; with an end
            /\\ let { int: four = 4; } in x != four; /* constraint x = 1; */
        constraint assert(true, "\\(concat([";", "\\(1))"])); ") /\\ x > 1"""
    for name, solutions in (("line 2", 3), ("line 3", 3), ('odd; % "one"', 3), ("line 4", 2)):
        assert (
            answer(f"solve m.mzn --all --without '{name}'", model)["stats"]["solutions"]
            == solutions
        )
    status, _, errors = cpviz("solve m.mzn --without 'line 1'")
    assert (status, "no constraint 'line 1'" in errors) == (2, True)


def test_items_on_one_line_are_one_line_of_a_conflict(answer):
    model = "var 1..4: x;\nconstraint x < 2;\nconstraint x > 2; constraint x < 3;\n"
    assert set(lines_of(answer("why m.mzn", model))) == {3}


def test_one_turn_of_a_loop_is_switched_off_with_a_word_on_what_stays(answer):
    model = "array[1..2] of var 1..2: x;\nconstraint forall(i in 1..2)(x[i] > 1);\n"
    solved = answer("solve m.mzn --all --without 'line 2, i=1: x[i] > 1'", model)
    assert solved["stats"]["solutions"] == 2
    assert "switched off after compiling" in solved["warnings"][0]


def test_included_files_are_found_as_minizinc_finds_them(answer, tmp_path):
    for folder in ("model", "lib/deep"):
        Path(folder).mkdir(parents=True)
    far = tmp_path / "lib" / "far.mzn"
    far.write_text("constraint x != 4;")
    Path("lib/a.mzn").write_text('include "deep/b.mzn";\r\nconstraint x > 1;', encoding="utf-16")
    Path("lib/deep/b.mzn").write_text("var 1..5: x;\n\nconstraint x < 3 \\/ x = 4;")
    Path("model/m.mzn").write_text(
        f'include "globals.mzn"; include "../lib/a.mzn";\ninclude "{far.as_posix()}";\n'
        "constraint x != 2;"
    )
    assert {f.name for f in included_files(Path("model/m.mzn"))} == {"a.mzn", "b.mzn", "far.mzn"}
    core = answer("why model/m.mzn")["core"]
    places = [(Path(member["file"]).name, member["line"]) for member in core]
    assert places == [("m.mzn", 3), ("a.mzn", 2), ("b.mzn", 3), ("far.mzn", 1)]
    assert answer("solve model/m.mzn --without 'far.mzn line 1'")["solution"] == {"x": 4}


def test_a_model_too_large_to_check_says_so_and_its_conflict_is_still_exact(answer, monkeypatch):
    monkeypatch.setattr(instance, "MAX_CHECKED_STATEMENTS", 1)
    assert answer("solve wrong-line-blamed.mzn --trace t.cpviz")["warnings"] == [instance.UNCHECKED]
    why = answer("why wrong-line-blamed.mzn")
    assert (lines_of(why), "warnings" in why) == ([5, 6], False)
    assert "ask about the .mzn file" in answer("why t.cpviz")["warnings"][-1]


def test_only_constraints_and_declared_domains_are_items():
    text = """array[1..2] of var opt 1..n: a; var int: b; var set of {1, 3}: c :: f = d;
        var 1..2: f(var int: v) = v; 1..3: k = 2; var 0..1: e; e = b; solve satisfy"""
    items, _ = read_items(Path("m.mzn"), text)
    found = [(item.name, text[item.start : item.end], item.is_defined) for item in items]
    assert found == [("a", "1..n", False), ("c", "{1, 3}", True), ("e", "0..1", True)]
