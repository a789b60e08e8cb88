"""The icicle chart."""

import pytest

from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count
from tests.figures.read_back import explained_by, lines_in, states_across, words_at
from tests.figures.tree.branches import subtree, tried_nodes


def bars(figure):
    return {spot.node: spot.box for spot in figure.spots}


def keyed(figure, name):
    """The nodes whose bars look like this entry of the legend."""
    centres = [rect.box.centre for rect in explained_by(figure, name).shapes]
    return {node for node, box in bars(figure).items() if any(box.contains(*c) for c in centres)}


def above_solutions(replay):
    nodes = replay.trace.nodes
    return {n for found in nodes.with_status(NodeStatus.SOLUTION) for n in nodes.path_to(found)}


@pytest.mark.parametrize(
    ("name", "parameters", "search"), [("queens", {"n": 4}, "bj"), ("islands", {}, "dbt")]
)
def test_a_bar_lies_under_its_parent_and_is_as_wide_as_its_subtree(
    name, parameters, search, replay_of
):
    replay = replay_of(name, parameters, search=search)
    nodes, tried = replay.trace.nodes, tried_nodes(replay)
    figure = draw_view("icicle", replay.at(0), ViewOptions(12_000, 500))
    boxes = bars(figure)
    assert sorted(boxes) == tried
    for node, box in boxes.items():
        below, label = subtree(replay, node), replay.names.node(node)
        assert box.width == pytest.approx(boxes[0].width * len(below) / len(tried))
        assert words_at(figure, box) == [label]
        if node:
            x, _ = box.centre
            assert figure.spot_at(x, box.y - 1).node == nodes.parent[node]
        # An assignment that is only kept has a bar, but is no new node.
        size = sum(nodes.status[n] != NodeStatus.KEPT for n in below)
        spot = figure.spot_at(*box.centre)
        assert spot.tip() == f"{label}: {count(size, 'node')}, from depth {nodes.depth[node]}"
        assert spot.event() == nodes.last_event[node]
    assert keyed(figure, "holds a solution") == above_solutions(replay)
    assert keyed(figure, "holds none") == set(tried) - above_solutions(replay)


def test_the_path_is_outlined_and_a_quiz_sees_no_node_or_solution_ahead(replay_of):
    replay = replay_of("queens", {"n": 4}, search="bt")
    for state in states_across(replay, 5):
        figure = draw_view("icicle", state, ViewOptions(spoilers=False))
        path = [level.node for level in state.levels]
        assert keyed(figure, "path to here") == set(path)
        assert keyed(figure, "here") == set(path[-1:])
        first_events = replay.trace.nodes.first_event
        assert sorted(bars(figure)) == [
            n for n in tried_nodes(replay) if first_events[n] <= state.position
        ]
        assert keyed(figure, "searched so far") == set(bars(figure))
        for node, box in bars(figure).items():
            begun = set(subtree(replay, node)) & set(bars(figure))
            share = len(begun) / len(bars(figure))
            assert box.width == pytest.approx(bars(figure)[0].width * share)


def test_nodes_too_narrow_for_bars_hang_as_deep_as_they_are(replay_of):
    replay = replay_of("queens", {"n": 5}, search="bt", all_solutions=True, detail="nodes")
    nodes, solved = replay.trace.nodes, above_solutions(replay)
    figure = draw_view("icicle", replay.at(0), ViewOptions(3 * len(nodes), 500))
    root = bars(figure)[0]
    for role, wanted in ((Role.RED, range(len(nodes))), (Role.GREEN, solved)):
        depths = {
            int((x - root.x) / root.width * len(nodes)): int((y - root.y) / root.height)
            for _, (x, y) in lines_in(figure, role)
        }
        assert depths == {node: nodes.depth[node] for node in wanted}
