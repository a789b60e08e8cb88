"""The search tree: its labels, legend and bookmarks."""

import math
from itertools import combinations

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core import text
from cpviz.figures.core.camera import Camera
from cpviz.figures.core.shapes import Box, Marks, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import UNITS
from cpviz.runs.sources.examples import examples
from cpviz.trace.records.events import Backjump
from tests.figures.drawn import words


def boxes(figure):
    """Of each label and node, above the legend."""
    for shape in figure.shapes:
        if isinstance(shape, Text) and shape.y < figure.height - figure.legend_height:
            width = text.width(shape.text, shape.size, shape.bold)
            yield Box(shape.x - width / 2, shape.y - shape.size / 2, width, shape.size)
        is_node = isinstance(shape, Marks) and shape.style.fill not in (
            Role.CHANGED_SOFT,
            Role.CHANGED,
        )
        if is_node and shape.y[0] < figure.height - figure.legend_height:
            for x, y in zip(shape.x, shape.y, strict=True):
                yield Box(x, y, 0, 0).inset(-shape.radius)


@pytest.mark.parametrize("column", [0, 5, 12, 30, 60, 220])
def test_nothing_overlaps_among_200_skipped_children_with_long_labels(column, replay_of):
    m = cp.Model()
    a = m.int_var("a variable with a very long name", [1, 2])
    m.int_var("another variable, with a longer name still", range(1000, 1201))
    m.add(m.int_var("last", [1, 2]) < a)
    replay = replay_of(m, search="bj")
    skipped = replay.trace.nodes.status.tolist().count(6)
    state = replay.at(UNITS["solution"].step(replay.trace, 0, True) - 5)
    found = list(
        boxes(draw_view("tree", state, ViewOptions(900, 500, camera=Camera(0, 0, column))))
    )
    assert skipped == 200
    assert len(found) > 5
    for p, q in combinations(found, 2):
        assert not (p.x < q.right and q.x < p.right and p.y < q.bottom and q.y < p.bottom)


def test_nodes_do_not_move_while_stepping(replay_of):
    replay = replay_of("queens", {"n": 5}, all_solutions=True)
    early, late = (TreeDrawing(replay.at(at), ViewOptions(800, 500)).visible for at in (10, -1))
    assert np.array_equal(early.x(early.nodes), late.x(late.nodes))


@pytest.mark.parametrize(
    ("name", "options", "expected"),
    [
        ("thrashing", {"search": "bj"}, {"choice", "failure", "solution", "skipped", "backjump"}),
        ("knapsack", {}, {"failed by the bound", "best so far", "nothing below is better"}),
        ("queens", {"search": "lds"}, {"cut off", "at most 1 discrepancy"}),
    ],
)
def test_the_legend_and_titles_name_what_is_drawn(name, options, expected, replay_of):
    replay = replay_of(name, examples()[name].parameters, **options)
    assert expected <= set(words(draw_view("tree", replay.at(-1), ViewOptions())))


def test_a_bookmark_is_flagged_where_the_cursor_stands_and_not_before_its_time(replay_of):
    replay = replay_of("thrashing", {"size": 3}, search="bj")
    jump = int(replay.trace.landmarks.event[replay.trace.landmarks.rows(Backjump)[0]])
    replay.trace.bookmarks[jump] = ""

    def places(event, name):
        drawing = TreeDrawing(replay.at(event), ViewOptions(800, 600))
        shapes = drawing.draw(with_legend=False).shapes
        marks = [s for s in shapes if isinstance(s, Marks) and s.name == name]
        return [(float(mark.x[0]), float(mark.y[0])) for mark in marks]

    assert math.dist(*places(jump, "bookmark"), *places(jump, "here")) < 20
    assert places(jump - 1, "bookmark") == []
