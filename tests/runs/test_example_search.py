"""The start page's search."""

import pytest

from cpviz.engine.methods import METHODS
from cpviz.model.constraints.general import AllDifferent
from cpviz.runs.example_search import search_examples
from cpviz.runs.recording import recording
from cpviz.runs.sources import Request, load
from cpviz.runs.sources.examples import examples


def names(text):
    return [match.example.name for match in search_examples(text)]


def header_of(example):
    """Of the run that its card opens."""
    model, _ = load(Request(str(example.path), example.parameters))
    with recording(model, example.options | {"node_limit": 1}) as trace:
        return trace.header


@pytest.fixture(scope="module")
def headers():
    return {name: header_of(example) for name, example in examples().items()}


@pytest.mark.parametrize(
    ("spellings", "first"),
    [
        (["trail", "Trails", "trailing"], "reversible-int"),
        (["matching", "MATCHINGS"], "hall-set"),
        (["branch and bound", "Branch & Bound", "branch-and-bound", "branch and bou"], "knapsack"),
        (["backjumping", "backjumps"], "culprits"),
        (["forward checking", "FC"], "map-colouring"),
        (["arc consistency", "AC-3", "ac3", "ac 3"], "ordered"),
        (["LDS", "discrepancies", "limited discrepancy searches"], "leaves"),
        (["restart", "restarts"], "quasigroup"),
        (["simulated annealing"], "qap"),
        (["edge finding", "edge-finding"], "edge-finding"),
        (["all different", "alldifferent", "all_different"], "hall-set"),
        (["symmetry", "symmetries"], "steel"),
        (["timetable", "Time-table"], "three-tasks"),
        (["coloring"], "map-colouring"),
        (["scheduling cumulative project"], "project"),
    ],
)
def test_the_words_of_a_course_find_their_example_first(spellings, first):
    assert {text: names(text)[0] for text in spellings} == dict.fromkeys(spellings, first)


def test_each_example_is_first_under_its_title():
    assert {names(e.title)[0]: e for e in examples().values()} == examples()


def test_what_is_found_holds_of_the_run_that_the_card_opens(headers):
    def where(holds):
        return {name for name, header in headers.items() if holds(header)}

    def strengths(header):
        conditions = [constraint.condition for constraint in header.model.constraints]
        return {c.strength for c in conditions if isinstance(c, AllDifferent)}

    assert set(names("all different")) == where(strengths)
    assert set(names("matching")) == where(lambda h: "domain" in strengths(h))
    assert set(names("restarts")) == where(lambda h: h.options["restarts"] != "none")
    assert set(names("branch and bound")) == where(
        lambda h: "branch and bound" in h.method.title.lower()
    )
    # Its file can break symmetry, but its card does not ask for that.
    assert "queens" not in names("symmetry")


def test_the_first_match_for_a_method_runs_it_or_a_kind_of_it(headers):
    for method in METHODS.values():
        first = search_examples(method.title)[0]
        header = header_of(first.example) if first.method else headers[first.example.name]
        assert method.title.lower() in header.method.title.lower(), first.example.name


def test_an_example_keeps_its_method_if_that_shows_what_is_asked_for():
    assert [search_examples(text)[0].method for text in ("arc consistency", "local search")] == [
        None,
        None,
    ]


@pytest.mark.parametrize("text", ["xyzzy", "?", "queens simulated annealing", "\\(["])
def test_what_no_example_shows_finds_nothing(text):
    assert names(text) == []
