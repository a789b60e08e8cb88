"""The shape of a schedule's tree, read from the figure."""

from itertools import pairwise

import pytest

from cpviz.figures.core.shapes import Path, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.navigation.steps import stops
from tests.figures.drawn import words
from tests.figures.legibility import faults
from tests.figures.steps.reading import Tree, shapes
from tests.support import INSTANCES, needs_instances

pytestmark = needs_instances
LENS = ViewOptions(400, 450, may_use_a_lens=True)


@pytest.fixture
def ft06(replay_of):
    return replay_of(str(INSTANCES / "jobshop" / "ft06"), restarts="none", optimize="bnb")


def states(replay, every):
    positions = list(stops(replay.trace, "node", 1, len(replay.trace.events) - 1))
    return map(replay.at, positions[::every])


@pytest.mark.parametrize("view", [LENS, ViewOptions(300, 380, is_paged=True, spoilers=False)])
def test_the_whole_path_is_in_view_and_the_last_two_decisions_can_be_read(ft06, view):
    for state in states(ft06, 13):
        tree = Tree(TreeDrawing(state, view))
        path = [level.node for level in state.levels]
        assert all(tree.drawing.view.contains(*tree.place(node)) for node in path)
        written = {label.replace(" ", "") for label in words(tree.figure)}
        assert {ft06.names.node(node).replace(" ", "") for node in path[1:][-2:]} <= written
        assert (faults(tree.figure), tree.drawing.minimap) == ([], None)


def test_a_chain_says_how_many_decisions_lie_between_its_ends(ft06):
    nodes, counted = ft06.trace.nodes, 0
    for state in states(ft06, 23):
        tree = Tree(TreeDrawing(state, LENS))
        places = {tree.place(node): node for node in range(nodes.begun_by(state.position))}
        tags = [r.box for r in shapes(tree.figure, Rect) if r.style.stroke == Role.CHOICE]
        chains = [p.points for p in shapes(tree.figure, Path) if p.style.stroke == Role.CHOICE]
        for label in shapes(tree.figure, Text):
            if any(tag.contains(label.x, label.y) for tag in tags):
                through = [c for c in chains if c[0][1] < label.y < c[1][1]]
                top, bottom = (
                    places[end] for end in min(through, key=lambda c: abs(c[0][0] - label.x))
                )
                below_the_top = nodes.path_to(bottom)[nodes.path_to(bottom).index(top) + 1 :]
                assert int(label.text.split()[0]) == len(below_the_top)
                counted += 1
    assert counted > 20


def test_nodes_move_only_when_the_cursor_leaves_the_open_levels(ft06):
    places = [Tree(TreeDrawing(ft06.at_node(node), LENS)).place(50) for node in range(80)]
    assert len({x for x, _ in places}) == 1
    assert sum(before != after for before, after in pairwise(places)) <= 80 / 4
