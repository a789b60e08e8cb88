"""The pictures of the insides of propagators say what the propagators did."""

import random

import pytest

import cpviz as cp
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.presenters import caption
from cpviz.replay.propagation.inside import Inside
from cpviz.trace.records.rows import WatchedLiterals
from tests.engine.propagators.constraint_cases import CASES, instance
from tests.figures.drawn import calls, lines, words_in


def model_of(make, *domains):
    m = cp.Model()
    m.add(
        make([m.int_var(name, values) for name, values in zip("ABCD", domains, strict=False)]),
        name="c",
    )
    return m


def test_the_matching_its_hall_set_and_the_edges_removed(replay_of):
    model = model_of(
        lambda xs: cp.all_different(xs, "domain"), [1, 3], [1, 3], [1, 2, 3], [2, 3, 4, 5]
    )
    first = calls(replay_of(model))[0]
    assert caption(first).startswith("A, B and C need all of 1..3 between them (a Hall set)")
    assert (lines("inside", first, Role.CHOICE), lines("inside", first, Role.CHANGED)) == (4, 4)


def test_too_few_values_are_named(replay_of):
    model = model_of(lambda xs: cp.all_different(xs, "domain"), [1, 3], [1, 3], [1, 3])
    assert (
        caption(calls(replay_of(model))[0])
        == "On “c”, A, B and C have only {1, 3} between them: 2 values for 3."
    )


def test_a_sum_gives_its_rule_with_its_numbers(replay_of):
    first = calls(replay_of(model_of(lambda xs: xs[0] + 2 * xs[1] >= 17, range(6), range(9))))[0]
    assert "The others add up to at most 5, so 2·B ≥ 17 - 5 = 12." in words_in("inside", first)
    assert {"must be ≥ 17", "12..16", "13..21"} <= set(words_in("inside", first))


def test_a_table_counts_its_rows(replay_of):
    model = model_of(lambda xs: cp.table(xs, [(0, 1), (1, 1), (1, 2), (5, 0)]), range(2), range(3))
    state = replay_of(model).at_node(1)
    assert words_in("inside", state)[-3:] == ["live: 1", "died at this node: 2", "died earlier: 1"]


def test_an_automaton_is_unrolled(replay_of):
    no_two_ones = {("a", 0): "a", ("a", 1): "b", ("b", 0): "a"}
    model = model_of(lambda xs: cp.regular(xs, no_two_ones, "a", ["a", "b"]), [0, 1], [1], [0, 1])
    first = calls(replay_of(model))[0]
    assert (lines("inside", first, Role.CHOICE), words_in("inside", first).count("not 1")) == (3, 2)


def test_a_clause_watches_a_false_literal_only_if_it_has_to(replay_of):
    replay, moves = replay_of("pigeons"), 0
    for node in range(len(replay.trace.nodes)):
        state = replay.at_node(node)
        for number in range(len(replay.trace.header.propagators)) if not state.failure else ():
            inside = Inside(state, number)
            row = state.row(WatchedLiterals, number)
            watched = [
                inside.terms[p].values(state.domains) for p in (row.places if row else (0, 1))
            ]
            assert [0] not in watched or [1] in watched
            moves += row is not None
    assert moves


@pytest.mark.parametrize("name", CASES)
def test_the_insides_draw_at_any_event(replay_of, name):
    for seed in range(5):
        replay = replay_of(instance(name, seed, repeat=seed == 4), node_limit=4, detail="fine")
        events = range(len(replay.trace.events))
        for state in map(replay.at, random.Random(seed).sample(events, min(12, len(events)))):
            assert caption(state)
            for view in {"inside", "sparse-set"} & views_of(replay).keys():
                assert draw_view(view, state, ViewOptions(300, 150)).shapes
