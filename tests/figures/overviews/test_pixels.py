"""The pixel tree, read by its axes."""

from statistics import fmean

import pytest

from cpviz.figures.core.shapes import DIAMOND, Marks, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.presenters import step_of
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Iteration
from tests.figures.read_back import (
    events_of,
    explained_by,
    legend,
    lines_in,
    scale,
    ticks,
    without_legend,
)
from tests.figures.steps.reading import lines_of, shapes
from tests.figures.tree.branches import tried_nodes


class PixelTree:
    def __init__(self, state, view_options):
        self.figure = figure = draw_view("pixels", state, view_options)
        (title,) = (t for t in shapes(figure, Text) if t.text == "values left in the domains")
        self.across = scale(ticks(figure, "x"), "x")
        self.depth = scale([t for t in ticks(figure, "y") if t.y < title.y], "y")
        self.size = scale([t for t in ticks(figure, "y") if t.y > title.y], "y")

    def node(self, x):
        return int(self.across(x))

    def pixels(self):
        """By node: its depth and its colour."""
        return {
            self.node(x): (self.depth(y), marks.style.fill)
            for marks in shapes(without_legend(self.figure), Marks)
            for x, y in zip(marks.x, marks.y, strict=True)
            if self.depth(y) >= 0
        }

    def flagged(self):
        found = (m for m in shapes(without_legend(self.figure), Marks) if m.outline == DIAMOND)
        return [self.node(x) for m in found if self.depth(m.y[0]) < 0 for x in m.x]

    def lines(self, key):
        return [self.node(x) for (x, _), _, _ in lines_of(explained_by(self.figure, key))]


def colour(replay, node):
    """As in the tree."""
    if not replay.trace.nodes.was_tried(node):
        return Role.RULE
    state = replay.at_node(node)
    if state.failure:
        return Role.BOUND if step_of(state).needs_the_bound else Role.FAILURE
    return Role.SOLUTION if state.is_solution else Role.CHOICE


@pytest.mark.parametrize(("name", "search"), [("knapsack", "dfs"), ("pigeons", "lds")])
@pytest.mark.parametrize("span", [(0, 1), (0.5, 1)])
def test_each_node_is_at_its_number_and_its_depth(name, search, span, replay_of):
    replay = replay_of(name, {"holes": 3} if name == "pigeons" else {}, search=search)
    nodes, here = replay.trace.nodes, tried_nodes(replay)[-2]
    tree = PixelTree(replay.at_node(here), ViewOptions(1500, 900, span=span))
    shown = range(int(span[0] * len(nodes)), len(nodes))
    assert tree.pixels() == {node: (nodes.depth[node], colour(replay, node)) for node in shown}
    assert tree.flagged() == [n for n in shown if nodes.status[n] == NodeStatus.SOLUTION]
    # Each line has a piece in both plots.
    assert tree.lines("here") == [here] * 2
    roots = [iteration.node for iteration in events_of(replay, Iteration)[1:]]
    assert tree.lines("new tree") == [root for root in roots if root in shown] * 2
    own = len(replay.model.variables)
    assert {tree.node(x): tree.size(y) for _, (x, y) in lines_in(tree.figure, Role.VIOLET)} == {
        node: sum(domain.size for domain in replay.at_node(node).domains[:own])
        for node in shown
        if nodes.status[node] == NodeStatus.BRANCH
    }
    for spot in tree.figure.spots:
        node = tree.node(spot.box.centre[0])
        assert spot.tip() == f"Node {node}: {replay.names.node(node)}, at depth {nodes.depth[node]}"
        assert spot.event() == nodes.last_event[node]


def test_a_quiz_is_not_told_how_the_present_node_ends(replay_of):
    replay = replay_of("queens", {"n": 4}, search="bt")
    nodes, options = replay.trace.nodes, ViewOptions(1500, 900, spoilers=False)
    (solution,) = nodes.with_status(NodeStatus.SOLUTION).tolist()
    for node in (solution - 1, solution):
        before = PixelTree(replay.at(int(nodes.last_event[node]) - 1), options)
        after = PixelTree(replay.at_node(node), options)
        assert max(before.pixels()) == max(after.pixels()) == node
        assert (before.pixels()[node][1], before.flagged()) == (Role.CHOICE, [])
        assert after.pixels()[node][1] == colour(replay, node)


def test_a_column_of_many_nodes_spans_their_depths_and_has_their_mean(replay_of):
    replay = replay_of("queens", {"n": 6}, search="bt", all_solutions=True, detail="nodes")
    tree, depths = PixelTree(replay.at(0), ViewOptions(400, 900)), replay.trace.nodes.depth
    sides = [[round(tree.across(x)) for x in (s.box.x, s.box.right)] for s in tree.figure.spots]
    columns = [depths[slice(*bounds)].tolist() for bounds in sides]
    assert sum(map(len, columns)) == len(depths) > 4 * len(columns)
    spans = [
        (round(tree.depth(top)), round(tree.depth(foot)))
        for (_, top), (_, foot) in lines_in(tree.figure, Role.BLUE)
    ]
    assert spans == [(min(column), max(column)) for column in columns]
    assert legend(tree.figure)["depths reached"][0].style.fill == Role.BLUE
    left = replay.trace.nodes.values_left
    choices = [[n for n in left[slice(*bounds)].tolist() if n] for bounds in sides]
    sizes = [tree.size(y) for _, (_, y) in lines_in(tree.figure, Role.VIOLET)]
    assert sizes == pytest.approx([fmean(column) for column in choices if column])
    (mean,) = explained_by(tree.figure, "mean").shapes
    assert [tree.depth(y) for _, y in mean.points] == pytest.approx(list(map(fmean, columns)))
