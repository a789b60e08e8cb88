"""The domain table, and the sparse sets behind it."""

import cpviz as cp
from cpviz.figures.common import values
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import Restore
from cpviz.trace.records.rows import SparseArray
from tests.figures.drawn import words, words_in


def test_hovering_a_removed_value_names_what_removed_it(replay_of):
    state = replay_of("three-tasks").at(-1)
    assert values.tip(state, 2, 3).startswith("3 was removed from C by “resource”, at the root. ")
    assert values.tip(state, 2, 5).startswith("5 was removed from C by the decision, at C = 4. ")


def test_helper_variables_are_shown_on_request(replay_of):
    m = cp.Model()
    x, y = m.int_vars("x", 2, range(4))
    m.add(abs(x - y) > 1)
    state = replay_of(m).at(0)
    assert "|x[0] - x[1]|" not in words(draw_view("domains", state, ViewOptions()))
    assert "|x[0] - x[1]|" in words(draw_view("domains", state, ViewOptions(helpers=True)))


def test_a_sparse_set_holds_its_domain_in_front_and_a_restore_moves_nothing(replay_of):
    replay = replay_of("sparse-set")
    arrays = {}
    for state in map(replay.at, range(len(replay.trace.events) - 1)):
        now = {x: stored.row.values for x, stored in state.rows(SparseArray).items()}
        assert all(sorted(now[x][: state.domains[x].size]) == list(state.domains[x]) for x in now)
        if isinstance(state.event, Restore):
            assert now == arrays
            assert any(text.endswith("No value moves.") for text in words_in("sparse-set", state))
        arrays = now
