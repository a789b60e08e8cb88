"""The problem in words: from a docstring, a comment or an instance, through the trace."""

import pytest

import cpviz as cp
from cpviz.model.analysis.description import problem_statement
from cpviz.model.serial import model_from_json, model_to_json
from cpviz.runs.sources import Request, load
from cpviz.runs.sources.descriptions import from_docstring, from_opening_comment
from cpviz.runs.sources.examples import examples
from cpviz.trace.reader import TraceFile
from tests.support import OLD_TRACES, example, needs_minizinc, small_example

LONG = "Seat the guests at a round table, so that no two rivals are neighbours."
LICENCE = """Permission is hereby granted, free of charge, to any person.

THE SOFTWARE IS PROVIDED "AS IS", WITHOUT WARRANTY OF ANY KIND."""


def commented(text):
    return "".join(f"% {line}\n" for line in text.split("\n"))


@pytest.mark.parametrize(
    ("comment", "expected"),
    [
        ("% Seat the\n% guests.\n", "Seat the guests."),
        ("%%%%%%%%\n%% Dinner %%\n%-------%\n% Seat them.\n%%%%%%%%\n", "Dinner. Seat them."),
        ("/* Seat the\n * guests. */", "Seat the guests."),
        ("/*********\n Seat them.\n *********/", "Seat them."),
        (f"% {LONG}\n\n% The data\n", LONG),
        (commented(f"Copyright 2020 Ann\n\n{LICENCE}\n\n{LONG}"), LONG),
        (commented("Seat them.\nCopyright (c) 2020 Ann\nSome University"), "Seat them."),
        (commented("This file is part of X, and is\ndistributed under the MIT License."), ""),
        (commented("dinner.mzn\nAuthor: Ann\nSeat them.\nvim: ft=zinc"), "Seat them."),
        (
            commented("Drivers need a licence for each lorry."),
            "Drivers need a licence for each lorry.",
        ),
        ('% include "globals.mzn";\n% n = 4;\n', ""),
        ("%%%%%%%%%%%%\n", ""),
        ("int: n;\n% Not the opening comment.\n", ""),
        ("% Seat them.\r\n% <b>All</b>.\r\n", "Seat them. <b>All</b>."),
    ],
)
def test_the_opening_comment(comment, expected):
    assert from_opening_comment(f"{comment}var 1..3: x; % The seat.\n") == expected


def test_a_docstring_ends_before_its_sections_and_at_a_sentence():
    assert from_docstring("Dinner\n\n    Seat them.\n\n    Args:\n  n: ") == "Dinner. Seat them."
    assert from_docstring(f"{LONG} " * 50) == " ".join([LONG] * 6)


@pytest.mark.parametrize(
    ("of_file", "of_build", "line", "expected"),
    [
        ('"""File."""', "", "", "File."),
        ('"""File."""', '"""Build."""', "", "Build."),
        ('"""File."""', '"""Build."""', "m.describe(f'Pick one\\nof {n}.')", "Pick one of 5."),
        ("", "", "", "Find values for x in 0..4."),
    ],
)
def test_a_trace_carries_the_nearest_description(
    of_file, of_build, line, expected, cpviz, tmp_path
):
    body = [of_build, "m = cp.Model()", "m.int_var('x', range(n))", line, "return m"]
    head = f"{of_file}\nimport cpviz as cp\ndef build(n: int = 3):\n"
    (tmp_path / "m.py").write_text(head + "".join(f"    {text}\n" for text in body))
    assert cpviz("solve m.py -D n=5 --trace t.cpviz")[0] == 0
    assert problem_statement(TraceFile(tmp_path / "t.cpviz").header.model) == expected


@needs_minizinc
def test_a_minizinc_model_is_described_by_its_comment(tmp_path):
    (tmp_path / "m.mzn").write_text("%%%%%\n% Pick a seat.\nvar 1..3: x;\nsolve satisfy;\n")
    assert example(tmp_path / "m.mzn").description == "Pick a seat."


@pytest.mark.parametrize(
    ("text", "kind", "parts"),
    [
        ("3 2\n0 1 1 2\n1 2 0 1\n0 1 1 1\n", "jobshop-orlib", ["3 jobs on 2 machines"]),
        ("p cnf 3 1\n1 -2 0\n", "cnf", ["3 variables and 1 clause."]),
        ("p edge 4 2\ne 1 2\ne 2 3\n", "col", ["4 vertices and 2 edges"]),
        ("2\n0 1\n1 0\n0 3\n3 0\n", "qap-qaplib", ["2 facilities"]),
        ("2 5 9\n2\n3\n4 1\n3 2\n2 1\n", "steel", ["3 orders", "5 or 9"]),
        (
            "3 2\n4 7\n0 0 0 1 2\n2 1 1 1 3\n0 0 0 0\n",
            "rcpsp-patterson",
            ["3 tasks with 2 precedences", "4 of R1 and 7 of R2"],
        ),
        (
            ",Ulm,Hof,Aue\nUlm,0,1,2\nHof,1,0,3\nAue,2,3,0\n",
            "tsp-matrix",
            ["3 cities", "0 is Ulm; 1 is Hof; 2 is Aue."],
        ),
    ],
)
def test_an_instance_states_its_sizes(text, kind, parts, tmp_path):
    (tmp_path / "file").write_text(text)
    model, _ = load(Request(str(tmp_path / "file"), format=kind))
    assert [part for part in parts if part not in model.description] == []
    assert model.warnings == []


def test_every_example_describes_itself_and_follows_its_parameters():
    for name, entry in examples().items():
        assert "m.describe(" in entry.path.read_text(encoding="utf-8"), name
    assert small_example("queens").description.startswith("Place 6 queens on a board of 6 by 6")
    assert "B + 2 < D and C = 4·E" in example("repeated-checks", size=4).description
    assert "Shirt with shoes" not in example("robot-dressing", relax="drop").description
    assert "boots–denim" in example("robot-dressing", relax="widen").description
    assert "red–blue (30%)" in example("robot-dressing", relax="preferences").description
    assert "weight of 9" in example("knapsack", capacity=9).description


def test_what_a_run_changes_of_the_problem_is_said(replay_of):
    model, _ = load(Request("cycle", without=["z < x"]))
    assert model.description.endswith("z < x. Switched off in this run: “z < x”.")
    relaxed = problem_statement(replay_of("cycle", search="max-csp").model)
    assert relaxed.endswith("z < x. This run may break constraints, and minimises the violations.")


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        (
            "ordered",
            "A in 3..7; B in 1..5; C and D in 1..6, such that A < B; D ≠ 3; B < C; C = D + 2.",
        ),
        ("queens", "8 variables (q[0] … q[7]) in 0..7, subject to 28 constraints."),
        ("sudoku", "81 variables, subject to 27 constraints."),
        ("production", "≤ 50. Maximise profit = 8·tables + 7·chairs."),
        ("golomb", "7 constraints. Minimise length = mark[4]."),
    ],
)
def test_a_model_saved_without_a_description_gets_one_made_from_it(name, expected):
    data = model_to_json(example(name))
    del data["description"]
    assert problem_statement(model_from_json(data)).endswith(expected)


def test_old_traces_state_their_problem():
    for path in OLD_TRACES:
        if (header := TraceFile(path).header).has_constraints:
            assert problem_statement(header.model).startswith("Find values for "), path


def test_a_description_is_text():
    with pytest.raises(cp.ModelError, match="describe"):
        cp.Model().describe(3)
