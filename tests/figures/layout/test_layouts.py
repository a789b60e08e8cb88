"""Layouts as data, and the choice of the first one."""

import json
from itertools import combinations
from random import Random

import pytest

from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.layout import editing
from cpviz.figures.layout.panes import (
    Pane,
    boxes_of,
    dividers_of,
    from_json,
    in_front,
    pane_with,
    panes_of,
    to_json,
)
from cpviz.figures.layout.planner import Planner
from tests.support import seeds

AREA = Box(0, 0, 1200, 600)
LAPTOP = Size(1366, 480)


def views_in(layout):
    return sorted(view for pane in panes_of(layout) for view in pane.views)


@pytest.mark.parametrize("seed", seeds(5, "layouts"))
def test_after_any_changes_the_panes_tile_the_area_and_each_view_is_where_it_was_put(seed):
    random, layout = Random(seed), Pane.of("a")
    for _ in range(60):
        view, before = random.choice("abcdef"), set(views_in(layout))
        if random.random() < 0.25:
            layout = editing.without(layout, view) or layout
            assert views_in(layout) == sorted(before - {view} or before)
        elif (dividers := list(dividers_of(layout, AREA))) and random.random() < 0.3:
            line = random.choice(dividers)
            layout = editing.with_divider_at(layout, line.path, line.after, 0.25)
            moved = next(d for d in dividers_of(layout, AREA) if d[:2] == line[:2])
            assert 3 * moved.first.width * moved.first.height == pytest.approx(
                moved.second.width * moved.second.height
            )
        else:
            target = random.choice(panes_of(layout))
            side = random.choice(["left", "right", "top", "bottom", "tab"])
            layout = editing.docked(layout, view, target, side)
            assert views_in(layout) == sorted(before | {view})
            assert view in in_front(layout)
            if neighbour := next((other for other in target.views if other != view), None):
                boxes = boxes_of(layout, AREA)
                own, other = (boxes[pane_with(layout, name)] for name in (view, neighbour))
                edges = {
                    "left": (own.right, other.x),
                    "right": (own.x, other.right),
                    "top": (own.bottom, other.y),
                    "bottom": (own.y, other.bottom),
                    "tab": (own, other),
                }
                assert edges[side][0] == pytest.approx(edges[side][1])
        boxes = boxes_of(layout, AREA).values()
        assert sum(box.width * box.height for box in boxes) == pytest.approx(1200 * 600)
        assert not any(a.inset(1e-6).overlaps(b) for a, b in combinations(boxes, 2))
        again = from_json(json.loads(json.dumps(to_json(layout))))
        assert panes_of(again) == panes_of(layout)


TREE = {"views": ["tree"], "front": "tree"}


@pytest.mark.parametrize(
    "damaged",
    [
        None,
        "tree",
        {"views": [], "front": "tree"},
        {"views": 3, "front": "tree"},
        {"across": [], "shares": []},
        {"across": [TREE, TREE], "shares": [0.5, 0.5]},
        {"down": [TREE], "shares": [0.5, 0.5]},
        {"down": [TREE], "shares": [0]},
        {"down": [TREE], "shares": [float("nan")]},
        {"down": [TREE], "shares": [10**400]},
    ],
)
def test_a_damaged_layout_is_none(damaged):
    assert from_json(damaged) is None


def largest(layout):
    boxes = boxes_of(layout, Box(0, 0, *LAPTOP))
    return max(boxes, key=lambda pane: boxes[pane].width * boxes[pane].height).front


@pytest.mark.parametrize(
    ("name", "parameters", "wanted"),
    [("queens", {"n": 8}, "tree"), ("project", {}, "gantt")],
)
def test_what_a_run_teaches_gets_the_most_room(name, parameters, wanted, replay_of):
    layout = Planner(replay_of(name, parameters)).first(LAPTOP)
    assert largest(layout) == wanted


def test_a_sudoku_that_is_solved_at_the_root_gets_a_large_grid_and_no_tree(replay_of):
    boxes = boxes_of(Planner(replay_of("sudoku")).first(LAPTOP), Box(0, 0, *LAPTOP))
    assert Pane.of("tree") not in boxes
    assert boxes[Pane.of("grid")].height == LAPTOP.height < boxes[Pane.of("grid")].width + 30


def test_a_lesson_on_the_trail_has_the_domains_beside_it(replay_of):
    assert {"trail", "domains"} <= set(
        in_front(Planner(replay_of("reversible-int"), "trail").first(Size(700, 300)))
    )


def test_a_view_with_no_room_is_left_out_and_none_is_squeezed(replay_of):
    planner = Planner(replay_of("queens", {"n": 6}))
    counts = []
    for size in (Size(300, 220), Size(640, 280), Size(1000, 300), LAPTOP):
        layout = planner.first(size)
        for pane, box in boxes_of(layout, Box(0, 0, *size)).items():
            least = planner.room(pane.front).least
            assert box.width + 1e-6 >= least.width and box.height + 1e-6 >= least.height
        counts.append(len(panes_of(layout)))
    assert counts == [1, 2, 3, 4]


def test_a_layout_that_is_too_large_loses_panes_and_keeps_the_order_of_the_rest(replay_of):
    planner = Planner(replay_of("queens", {"n": 6}))
    layout = Pane.of("algorithm")
    for view in ("trail", "domains", "board", "tree"):
        layout = editing.docked(layout, view, None, "right")
    assert in_front(planner.fitted(layout, Size(1500, 400))) == in_front(layout)
    fitted = planner.fitted(layout, Size(900, 400))
    assert (in_front(fitted), fitted.is_across) == (["trail", "board", "tree"], True)
    assert planner.fits(fitted, Size(900, 400))
