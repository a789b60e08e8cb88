"""The knapsack's words are held to the domains, to the step's record and to the solutions."""

import re

import pytest

import cpviz as cp
from cpviz.figures.core.shapes import Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.search import NodeBranches
from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption, step_of
from cpviz.trace.records.events import SolutionFound
from tests.figures.drawn import words

ITEMS = {"gold": (5, 9), "silver": (4, 6), "tin": (3, 4), "lead": (2, 1)}
CAPACITY = 8


def small_knapsack():
    m = cp.Model()
    take = [m.bool_var(name) for name in ITEMS]
    weights, values = zip(*ITEMS.values(), strict=True)
    m.add(sum(w * x for w, x in zip(weights, take, strict=True)) <= CAPACITY, name="weight")
    m.maximize(sum(v * x for v, x in zip(values, take, strict=True)), name="value")
    m.hint(val_order="max")
    m.show_knapsack(take, weights, values, CAPACITY)
    return m


def table(figure):
    """By item: the cells after its name."""
    lines = {}
    for shape in figure.shapes:
        if isinstance(shape, Text):
            lines.setdefault(shape.y, []).append(shape.text)
    return {name: cells for name, *cells in lines.values() if cells and cells[0].isdigit()}


def totals(names):
    return sum(ITEMS[name][0] for name in names), sum(ITEMS[name][1] for name in names)


@pytest.mark.parametrize("method", ["dfs", "bt", "fc", "lds"])
def test_every_step_shows_the_domains_the_bag_and_the_incumbent_so_far(method, replay_of):
    replay, best, seen = replay_of(small_knapsack(), search=method), None, set()
    for position in range(len(replay.trace.events)):
        state = replay.at(position)
        figure, step = draw_view("knapsack", state, ViewOptions()), step_of(state)
        domains = dict(zip(ITEMS, map(list, state.domains[:4]), strict=True))
        taken = [name for name in ITEMS if domains[name] == [1]]
        if isinstance(state.event, SolutionFound) and not state.event.repeated:
            best = taken
        load, value = totals(taken)
        excess = f". Too heavy by {load - CAPACITY}" if load > CAPACITY else ""
        assert f"Bag: weight {load} of 8, value {value}{excess}" in words(figure)
        incumbent = "none yet" if best is None else "weight {}, value {}".format(*totals(best))
        assert f"Incumbent: {incumbent}" in words(figure)
        changes = step.pruned if isinstance(step, NodeBranches) else step.changes
        changed = {delta.variable for delta in changes}
        for x, (name, (weight, worth, here, *kept)) in enumerate(table(figure).items()):
            status = {(): "no value left", (0,): "left out", (1,): "taken", (0, 1): "open"}
            assert here.startswith(status[tuple(domains[name])])
            assert (int(weight), int(worth)) == ITEMS[name]
            assert kept == (["taken"] if name in (best or ()) else [])
            assert ("tested" in here) == (x in step.tested)
            if "bound" in here:
                assert f"{name} = {str(domains[name] == [1]).lower()}" in caption(state)
            elif x not in step.tested:
                assert here.endswith((" now", " again")) == (x in changed)
            seen.add(here)
        assert list(table(figure)) == list(ITEMS)
    assert best == ["gold", "tin"]
    assert {"taken now", "left out now", "open again"} <= seen


def test_a_tested_value_is_told_and_is_red_if_it_breaks_the_constraint(replay_of):
    replay, seen = replay_of(small_knapsack(), search="fc"), set()
    for state in map(replay.at, range(len(replay.trace.events))):
        if (step := step_of(state)).tested and state.domains[3].size == 2:
            figure = draw_view("knapsack", state, ViewOptions())
            assert (
                table(figure)["lead"][2]
                == f"open, tested as {['left out', 'taken'][step.tested[3]]}"
            )
            fills = {shape.style.fill for shape in figure.shapes if isinstance(shape, Rect)}
            assert (Role.FAILURE_SOFT in fills) == ("does not hold" in caption(state))
            seen.add(step.is_violated)
    assert seen == {True, False}


def test_the_bag_is_filled_to_scale_and_weighs_what_the_caption_says(replay_of):
    replay = replay_of("knapsack")
    first = next(stops(replay.trace, "failure", 0, len(replay.trace.events) - 1))
    figure = draw_view("knapsack", state := replay.at(first), ViewOptions())
    assert re.search(r"its sum is at least 25\b", caption(state))
    assert "Bag: weight 25 of 22, value 36. Too heavy by 3" in words(figure)
    needed = [name for name, cells in table(figure).items() if "as the bound needs" in cells[2]]
    assert needed == ["lamp", "book"]
    boxes = [shape for shape in figure.shapes if isinstance(shape, Rect)]
    (bag,) = [shape.box for shape in boxes if shape.style.stroke is Role.INK]
    packed = [shape.box for shape in boxes if shape.style.fill is Role.BLUE]
    assert [22 * box.width / bag.width for box in packed] == pytest.approx([8, 8, 5, 4])
    assert 22 * (packed[-1].right - bag.x) / bag.width == pytest.approx(25)


@pytest.mark.parametrize(
    ("values", "arguments", "complaint"),
    [
        (range(3), ([1], [1], 1), "over 0 and 1, and x is not one"),
        (range(2), ([1, 2], [1], 1), "as many weights as items"),
        (range(2), ([1], [], 1), "as many values as items"),
        (range(2), ([-1], [1], 1), "negative weight"),
        (range(2), ([1], [1], 2.5), "A capacity"),
    ],
)
def test_a_wrong_hint_is_refused(values, arguments, complaint):
    m = cp.Model()
    with pytest.raises(cp.ModelError, match=complaint):
        m.show_knapsack([m.int_var("x", values)], *arguments)
