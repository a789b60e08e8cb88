"""The labels of a tree that has little room, and the pages of one that is presented."""

from itertools import pairwise

import pytest

from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import stops
from cpviz.trace.nodes import NodeStatus
from tests.figures.drawn import words
from tests.figures.legibility import faults
from tests.figures.read_back import states_across
from tests.figures.steps.reading import Tree
from tests.figures.tree.branches import decision_read_at, tried_nodes


@pytest.mark.parametrize(
    "options", [{"search": "bt"}, {"search": "dfs"}, {"search": "fc", "var_order": "dom"}]
)
def test_a_label_with_little_room_still_tells_its_whole_decision(options, replay_of):
    replay = replay_of("queens", {"n": 5}, all_solutions=True, **options)
    variables, shortened = {x.name for x in replay.model.variables}, 0
    for width in (560, 800, 1300):
        tree = Tree(TreeDrawing(replay.at(-1), ViewOptions(width, 600)))
        for node in tree.drawing.visible.nodes.tolist():
            read = decision_read_at(tree, node, variables)
            assert read in ("", replay.names.node(node).replace(" ", ""))
        shortened += len(variables & set(words(tree.figure)))
        assert faults(tree.figure) == []
    assert shortened


@pytest.mark.parametrize("search", ["bt", "dfs"])
def test_at_its_first_size_no_label_drops_out_beside_the_cursor(search, replay_of):
    replay = replay_of("queens", {"n": 6}, search=search)
    variables, nodes = {x.name for x in replay.model.variables}, replay.trace.nodes
    for node in tried_nodes(replay)[1::5]:
        state = replay.at_node(node)
        whole = TreeDrawing(state, ViewOptions(560, 440))
        camera = whole.opening and whole.viewport.with_camera(whole.opening).centred_on(node)
        tree = Tree(TreeDrawing(state, ViewOptions(560, 440, camera=camera, spoilers=False)))
        for sibling in range(node + 1):
            is_inside = 60 < tree.place(sibling)[0] < 520
            if nodes.parent[sibling] == nodes.parent[node] and is_inside:
                wanted = replay.names.node(sibling).replace(" ", "")
                assert decision_read_at(tree, sibling, variables) == wanted


@pytest.mark.parametrize("search", ["bj", "fc"])
def test_a_page_has_the_whole_path_and_nothing_moves_until_it_turns(search, replay_of):
    replay = replay_of("queens", {"n": 6}, search=search, all_solutions=True)
    variables, places = {x.name for x in replay.model.variables}, []
    for position in list(stops(replay.trace, "node", 1, len(replay.trace.events) - 1))[:130]:
        state = replay.at(position)
        tree = Tree(TreeDrawing(state, ViewOptions(440, 380, is_paged=True, spoilers=False)))
        for level in state.levels[1:]:
            assert tree.drawing.view.contains(*tree.place(level.node))
            wanted = replay.names.node(level.node).replace(" ", "")
            assert decision_read_at(tree, level.node, variables) == wanted
        places.append({node: tree.place(node) for node in tree.drawing.visible.nodes.tolist()})
    turns = sum(before != after for before, after in pairwise(places))
    assert 0 < turns <= len(places) / 12


def test_what_a_page_folds_is_finished_and_says_truly_whether_it_has_a_solution(replay_of):
    replay = replay_of("queens", {"n": 6}, all_solutions=True)
    nodes, seen = replay.trace.nodes, set()
    solutions = nodes.with_status(NodeStatus.SOLUTION).tolist()
    for state in states_across(replay, 12):
        tree = Tree(TreeDrawing(state, ViewOptions(300, 700, is_paged=True, spoilers=False)))
        for name, has_one in (("with a solution", True), ("no solution", False)):
            for top in tree.nodes_marked(f"collapsed, {name}"):
                below = [node for node in range(len(nodes)) if top in nodes.path_to(node)]
                assert nodes.last_event[max(below)] <= state.position
                assert bool(set(below) & set(solutions)) == has_one
                seen.add(has_one)
    assert seen == {True, False}


def test_with_the_future_hidden_the_legend_does_not_promise_a_solution(replay_of):
    replay, hidden = replay_of("queens", {"n": 4}), ViewOptions(900, 600, spoilers=False)
    assert "solution" not in words(draw_view("tree", replay.at_node(2), hidden))
    assert "solution" in words(draw_view("tree", replay.at(-1), hidden))
