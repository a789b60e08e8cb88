"""Several formats are bare numbers. None may be taken for another."""

import random
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.formats.instances.registry import FORMATS, read_instance
from tests.formats.instances.random_instances import WRITERS, as_text
from tests.formats.samples import SAMPLES

CASES = Path(__file__).parents[2] / "cases" / "files"


@pytest.mark.parametrize("kind", WRITERS)
def test_a_random_instance_is_read_as_itself_or_is_ambiguous(kind):
    rng, ambiguous = random.Random(kind), 0
    for _ in range(250):
        text = as_text(WRITERS[kind](rng), rng.choice(" \t,;"))
        path = Path(rng.choice(["x", "x.txt", "x.dat", "x.csv"]))
        try:
            assert read_instance(path, text).source_format == FORMATS[kind].title, text
        except cp.InputError as error:
            message = str(error)
            assert "more than one format" in message, text
            assert f"--format {kind}" in message
            read_instance(path, text, kind)
            ambiguous += 1
    assert ambiguous <= 5


@pytest.mark.parametrize("kind", ["jobshop-orlib", "jobshop-taillard", "tsp-matrix", "qap-qaplib"])
def test_nor_is_one_without_its_counts_taken_for_another(kind):
    rng, read = random.Random(kind), 0
    for _ in range(200):
        rows = [row for row in WRITERS[kind](rng)[1:] if len(row) > 1]
        # An assignment may do without its size only if its diagonals are 0.
        if len(rows) < 3 or (kind == "qap-qaplib" and rows[0][0]):
            continue
        try:
            model = read_instance(Path("x.txt"), as_text(rows))
        except cp.InputError:
            continue
        assert model.source_format == FORMATS[kind].title, rows
        read += 1
    assert read > 60


@pytest.mark.parametrize("kind", SAMPLES)
def test_the_model_names_its_format_and_a_clean_file_gets_no_warning(kind):
    ending, text, _ = SAMPLES[kind]
    for name in (kind, None):
        model = read_instance(Path(f"x{ending}"), text, name)
        assert (model.source_format, model.warnings) == (FORMATS[kind].title, [])


@pytest.mark.parametrize("ending", [".txt", ".dat"])
def test_a_square_job_shop_without_headings_is_no_assignment(ending):
    path, text = Path(f"x{ending}"), (CASES / "js-taillard-plain.txt").read_text()
    model = read_instance(path, text)
    assert (model.source_format, cp.solve(model).objective) == ("Taillard job shop", 11)
    assert cp.solve(read_instance(path, text, "qap-qaplib")).objective == 42


def test_a_slip_in_such_a_job_shop_does_not_make_it_an_assignment():
    text = (CASES / "js-taillard-plain.txt").read_text().replace("1 3 2", "1 4 2")
    with pytest.raises(cp.InputError, match="line 6: a machine of job 2 must be from 1 to 3"):
        read_instance(Path("x.txt"), text)


def test_where_two_formats_fit_both_are_offered():
    # One job of length 1 on machine 1; or one facility, whose optimum is 1.
    with pytest.raises(cp.InputError, match=r"--format jobshop-taillard.*--format qap-qaplib"):
        read_instance(Path("x"), "1 1\n1\n1\n")


@pytest.mark.parametrize(
    "text",
    [
        pytest.param("1 10 20\n2 35 40\n3 50 15\n", id="coordinates"),
        pytest.param("3 3\n4 5 6\n7 8 9\n1 5 3\n", id="an open shop"),
        pytest.param("2 4\n5 6\n7 8\n9 5\n3 6\n", id="a flow shop"),
    ],
)
def test_a_table_of_another_problem_is_refused(text):
    with pytest.raises(cp.InputError):
        read_instance(Path("x.txt"), text)
