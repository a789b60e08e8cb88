"""The domain table, and the sparse sets behind it."""

import pytest

import cpviz as cp
from cpviz.figures.common import values
from cpviz.figures.core.shapes import Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace.records.events import Narrowing, Restore
from cpviz.trace.records.rows import SparseArray
from tests.figures.drawn import words, words_in
from tests.figures.steps import reading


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


def fills_by_value(figure, x):
    """Of cells or of a bar, which is read against the width of the whole domain."""
    boxes = {
        spot.box
        for spot in figure.spots
        if spot.value is not None and spot.subject.number == x.index
    }
    rects = [rect for rect in reading.shapes(figure, Rect) if rect.box in boxes]
    left, right = min(box.x for box in boxes), max(box.right for box in boxes)
    pitch, y = (right - left) / x.domain.size, rects[0].box.centre[1]
    return {
        value: rect.style.fill
        for place, value in enumerate(x.domain)
        for rect in rects
        if rect.box.contains(left + (place + 0.5) * pitch, y)
    }


@pytest.mark.parametrize("size", [8, 60], ids=["cells", "bars"])
def test_a_removed_value_shows_whether_it_went_at_this_node_or_earlier(size, replay_of):
    m = cp.Model()
    xs = m.int_vars("x", 3, range(size))
    m.add(xs[0] + 1 < xs[1])
    m.add(xs[1] + 1 < xs[2])
    replay, met = replay_of(m, branching="split", val_order="max"), set()
    for state in map(replay.at, range(len(replay.trace.events))):
        if not isinstance(state.event, Narrowing) or state.is_root:
            continue
        figure = draw_view("domains", state, ViewOptions(width=900))
        inherited, before = (replay.at(at).domains for at in (state.node_start, state.position - 1))
        for x in xs:
            wanted = dict.fromkeys(x.domain, Role.SHADE)
            wanted |= dict.fromkeys(inherited[x.index], Role.CHANGED_SOFT)
            wanted |= dict.fromkeys(before[x.index], Role.ORANGE)
            left = state.domains[x.index]
            wanted |= dict.fromkeys(left, Role.CHOICE if left.size == 1 else Role.CHOICE_SOFT)
            assert fills_by_value(figure, x) == wanted
            met |= set(wanted.values())
    assert met >= {Role.SHADE, Role.CHANGED_SOFT, Role.ORANGE}
