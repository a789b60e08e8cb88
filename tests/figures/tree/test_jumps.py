"""Where the arrow of a backjump goes."""

import math
from itertools import pairwise

import numpy as np
import pytest

from cpviz.figures.core import text
from cpviz.figures.core.camera import Camera
from cpviz.figures.core.shapes import Box, Path, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.presenters import step_of
from cpviz.trace.records.events import Backjump
from tests.figures.steps.reading import Tree, shapes
from tests.figures.tree.branches import decision_read_at


def arrows(tree):
    """The shaft and the head of each, the latest last."""
    paths = shapes(tree.figure, Path)
    parts = [path for path in paths if Role.BOUND in (path.style.stroke, path.style.fill)]
    return list(zip(parts[::2], parts[1::2], strict=True))


def crosses(path, words):
    width = text.width(words.text, words.size, words.bold)
    left = words.x - width / 2 if words.anchor == "middle" else words.x
    box = Box(left, words.y - words.size / 2, width, words.size).inset(-path.style.line / 2)
    for start, end in pairwise([*path.points, *path.points[: path.closed]]):
        x, y = np.linspace(start, end, int(math.dist(start, end)) + 2).T
        if ((box.x < x) & (x < box.right) & (box.y < y) & (y < box.bottom)).any():
            return True
    return False


@pytest.mark.parametrize(
    ("name", "parameters", "search"),
    [
        ("queens", {"n": 6}, "bj"),
        ("queens", {"n": 6}, "cbj"),
        ("map-colouring", {}, "cbj"),
        ("culprits", {}, "gbj"),
        ("thrashing", {"size": 3}, "gbj"),
        ("islands", {}, "dbt"),
        ("map-colouring", {}, "dbt"),
    ],
)
def test_the_arrow_ends_on_the_culprits_assignment_and_crosses_no_label(
    name, parameters, search, replay_of
):
    replay = replay_of(name, parameters, search=search)
    nodes, landmarks = replay.trace.nodes, replay.trace.landmarks
    states = map(replay.at, landmarks.event[landmarks.rows(Backjump)].tolist())
    states = [state for state in states if state.event.culprits]
    assert states
    for state in (states[0], states[-1]):
        culprit = state.event.culprits[-1]
        (landing,) = (level.node for level in state.levels if nodes.variable[level.node] == culprit)
        assert landing == step_of(state).landing
        close = Camera(float(TreeDrawing(state, ViewOptions()).layout.x[landing]), 0, 45)
        for view in (ViewOptions(886, 470, future=True), ViewOptions(900, 900, camera=close)):
            tree = Tree(TreeDrawing(state, view))
            shaft, head = arrows(tree)[-1]
            assert shaft.style.line == 3
            assert nodes.variable[tree.nearest(*shaft.points[0])] == state.event.dead_end
            assert math.dist(head.points[0], tree.place(landing)) < tree.drawing.viewport.radius + 6
            assert tree.nearest(*head.points[0]) == landing
            labels = shapes(tree.figure, Text)
            read = decision_read_at(tree, landing, {x.name for x in replay.model.variables})
            assert read == replay.names.node(landing).replace(" ", "")
            for part in (part for arrow in arrows(tree)[-3:] for part in arrow):
                assert [words.text for words in labels if crosses(part, words)] == []


def test_six_queens_jump_from_the_last_row_to_the_fourth_queen(replay_of):
    state = replay_of("queens", {"n": 6}, search="bj").at(210)
    tree = Tree(TreeDrawing(state, ViewOptions(886, 470)))
    ((_, head),) = arrows(tree)
    assert state.names.node(tree.nearest(*head.points[0])) == "q[3] = 1"


@pytest.mark.parametrize("search", ["bj", "cbj"])
def test_in_a_tree_too_small_for_labels_the_arrow_still_ends_on_the_culprit(search, replay_of):
    replay = replay_of("queens", {"n": 6}, search=search)
    nodes, landmarks = replay.trace.nodes, replay.trace.landmarks
    states = list(map(replay.at, landmarks.event[landmarks.rows(Backjump)].tolist()))
    assert states
    for state in states:
        tree = Tree(TreeDrawing(state, ViewOptions(300, 160, future=True)))
        assert not shapes(tree.figure, Text)
        shaft, head = arrows(tree)[-1]
        landing, reach = tree.place(step_of(state).landing), tree.drawing.viewport.radius + 6
        values = [n for n in range(len(nodes)) if nodes.parent[n] == state.node]
        assert math.dist(head.points[0], landing) < reach
        assert min(math.dist(shaft.points[0], tree.place(n)) for n in values) < reach
