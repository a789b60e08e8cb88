"""The nodes of the search tree: which there are, under which labels, and with which glyphs."""

import math
from dataclasses import replace

import pytest

from cpviz.figures.core.camera import Camera
from cpviz.figures.core.shapes import CIRCLE, DIAMOND, SQUARE, Marks, Path, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.figures.views import draw_view
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Backjump, Fail, Iteration, SolutionFound
from tests.figures.read_back import (
    events_of,
    events_until,
    explained_by,
    legend,
    lines_in,
    look,
    places,
    states_across,
)
from tests.figures.steps.reading import Tree, shapes
from tests.figures.tree.branches import (
    ROOMY,
    by_path,
    drawn_nodes,
    having,
    path_of,
    subtree,
    tried_nodes,
)

KEYS = {
    NodeStatus.BRANCH: "choice",
    NodeStatus.FAILURE: "failure",
    NodeStatus.SOLUTION: "solution",
    NodeStatus.SKIPPED: "skipped",
    NodeStatus.CUTOFF: "cut off",
}


def nodes_so_far(state):
    return [n for n, first in enumerate(state.trace.nodes.first_event) if first <= state.position]


@pytest.mark.parametrize(
    ("name", "parameters", "options"),
    [
        ("queens", {"n": 4}, {"all_solutions": True}),
        ("thrashing", {"size": 3}, {"search": "bj"}),
        ("queens", {"n": 4}, {"search": "bt", "node_limit": 12}),
    ],
)
def test_each_node_so_far_hangs_under_its_decisions_with_the_glyph_of_its_outcome(
    name, parameters, options, replay_of
):
    replay = replay_of(name, parameters, **options)
    nodes = replay.trace.nodes
    for state in states_across(replay, 6):
        tree = by_path(draw_view("tree", state, ROOMY))
        assert set(tree) == {path_of(replay, node) for node in nodes_so_far(state)}
        path = [level.node for level in state.levels]
        for node in nodes_so_far(state):
            drawn, has_ended = tree[path_of(replay, node)], nodes.last_event[node] <= state.position
            key = KEYS[nodes.status[node]] if has_ended else "undecided"
            assert drawn.keys - {"latest culprit"} == (
                {key, "here"} if node == state.node else {key}
            )
            if drawn.above:
                (label,) = drawn.label
                assert drawn.edge.dashed == (label.colour == Role.EDGE) != nodes.was_tried(node)
                assert label.bold == (node in path)
                elder = [n for n in range(node) if nodes.parent[n] == nodes.parent[node]]
                assert all(tree[path_of(replay, n)].place < drawn.place for n in elder)


def test_the_glyphs_are_those_of_the_courses(replay_of):
    keys = legend(draw_view("tree", replay_of("queens", {"n": 4}).at(-1), ROOMY))
    assert [look(*keys[name])[:2] for name in ("choice", "failure", "solution")] == [
        (CIRCLE, Role.CHOICE),
        (SQUARE, Role.FAILURE),
        (DIAMOND, Role.SOLUTION),
    ]


@pytest.mark.parametrize(("name", "search"), [("islands", "dbt"), ("leaves", "lds")])
def test_a_node_that_is_made_again_is_told_from_a_new_one(name, search, replay_of):
    replay = replay_of(name, search=search)
    drawn = drawn_nodes(draw_view("tree", replay.at(-1), ROOMY))
    counts = [sum(key in n.keys for n in drawn) for key in ("kept", "solution seen before")]
    assert counts == list(map(replay.trace.nodes.count, (NodeStatus.KEPT, NodeStatus.REPEAT)))
    assert any(counts)


def test_the_nodes_to_come_are_faint(replay_of):
    replay = replay_of("queens", {"n": 4}, all_solutions=True)
    every = {path_of(replay, node) for node in range(len(replay.trace.nodes))}
    for state in states_across(replay, 4):
        tree = by_path(draw_view("tree", state, replace(ROOMY, future=True)))
        faint = {path for path, n in tree.items() if any(m.style.opacity < 1 for m in n.marks)}
        assert set(tree) == every
        assert faint == every - {path_of(replay, node) for node in nodes_so_far(state)}
        assert faint == {path for path, n in tree.items() if n.edge and n.edge.stroke == Role.RULE}


def test_the_star_is_on_the_latest_solution(replay_of):
    replay = replay_of("knapsack")
    starred = set()
    for found in events_of(replay, SolutionFound):
        before, after = replay.at(found.position - 1), replay.at(found.position)
        assert having(by_path(draw_view("tree", before, ROOMY)), "best so far") == starred
        starred = {path_of(replay, after.node)}
        assert having(by_path(draw_view("tree", after, ROOMY)), "best so far") == starred


def test_the_nodes_to_blame_are_ringed(replay_of):
    replay = replay_of("queens", {"n": 4})
    tree = by_path(draw_view("tree", replay.at(-1), replace(ROOMY, blamed=(1, 3))))
    assert having(tree, "to blame") == {path_of(replay, 1), path_of(replay, 3)}


@pytest.mark.parametrize("view", ["tree", "folded"])
def test_a_triangle_tells_the_size_of_its_subtree_and_whether_it_has_a_solution(view, replay_of):
    replay = replay_of("queens", {"n": 5}, search="bj", all_solutions=True)
    nodes, tried = replay.trace.nodes, tried_nodes(replay)
    collapsed = [n for n in tried if nodes.depth[n] == 2 and nodes.status[n] == NodeStatus.BRANCH]
    deep = max(tried, key=lambda node: (nodes.depth[node] > 2, node))
    figure = draw_view(
        view, replay.at_node(deep), replace(ROOMY, layout=TreeLayout(nodes, collapsed))
    )
    tree, paths = by_path(figure), {path_of(replay, node): node for node in tried}
    inner = {path[:-1] for path in tree}
    tops = {p for p in set(tree) - inner if p in paths and len(subtree(replay, paths[p])) > 1}
    solved = {
        path_of(replay, n)[: len(p)] for n in nodes.with_status(NodeStatus.SOLUTION) for p in tops
    }
    assert having(tree, "collapsed, with a solution") == tops & solved != set()
    assert having(tree, "collapsed, no solution") == tops - solved != set()
    sizes = [t for t in shapes(figure, Text) if t.text.isdigit()]
    assert {
        min(tree, key=lambda p: math.dist(tree[p].place, t[:2])): int(t.text) for t in sizes
    } == {path: len(subtree(replay, paths[path])) for path in tops}
    cursor = path_of(replay, deep)
    assert cursor not in tree or view == "folded"
    assert having(tree, "here") == {max(path for path in tree if path == cursor[: len(path)])}


def test_pointing_at_a_node_finds_it_once_it_is_there(replay_of):
    replay = replay_of("queens", {"n": 4})
    whole = by_path(draw_view("tree", replay.at(-1), ROOMY))
    drawing = TreeDrawing(replay.at_node(3), ROOMY)
    for node in range(len(replay.trace.nodes)):
        assert drawing.node_at(*whole[path_of(replay, node)].place) == (node if node <= 3 else None)
        assert drawing.event_of(node) == replay.trace.nodes.last_event[node]


def test_a_tree_too_dense_for_its_nodes_still_shows_the_solutions_so_far(replay_of):
    replay = replay_of("queens", {"n": 6}, search="bt", all_solutions=True, detail="nodes")
    solutions = replay.trace.nodes.with_status(NodeStatus.SOLUTION).tolist()
    for count, node in enumerate(solutions, 1):
        drawing = TreeDrawing(replay.at_node(node), ViewOptions(400, 300))
        diamonds = places(explained_by(drawing.draw(), "solution"))
        columns = drawing.viewport.x(drawing.layout.x[solutions[:count]])
        assert sorted({x for x, _ in diamonds}) == pytest.approx(columns, abs=3)


def test_the_minimap_frames_the_nodes_in_view_and_has_a_dot_for_the_cursor(replay_of):
    replay = replay_of("queens", {"n": 5}, all_solutions=True)
    state, layout = replay.at(-1), TreeLayout(replay.trace.nodes)
    below_the_root = range(1, layout.count)
    for centre in (3, layout.count // 2, layout.count - 1):
        camera = Camera(float(layout.x[centre]), int(layout.nodes.depth[centre]), 120)
        drawing = TreeDrawing(state, ViewOptions(500, 330, camera=camera))
        tree = Tree(drawing)
        # The small tree has the shape of the large one, so its nodes are in the same order.
        edges = [
            e
            for e in lines_in(tree.figure, Role.EDGE)
            if all(drawing.minimap.contains(*p) for p in e)
        ]
        ends = sorted((end for _, end in edges[-len(below_the_root) :]), key=lambda p: p[::-1])
        small = dict(
            zip(sorted(below_the_root, key=lambda n: tree.place(n)[::-1]), ends, strict=True)
        )
        (frame,) = (r.box for r in shapes(tree.figure, Rect) if r.style.stroke == Role.CHOICE)
        in_view = {n for n in below_the_root if drawing.view.contains(*tree.place(n))}
        # The frame leaves some room around what it holds.
        nearly = {n for n in below_the_root if drawing.view.inset(-50).contains(*tree.place(n))}
        assert set() < in_view <= {n for n in below_the_root if frame.contains(*small[n])} <= nearly
        assert {tree.place(node) for node in in_view} <= set(places(tree.figure))
        (dot,) = (m for m in shapes(tree.figure, Marks) if m.style.fill == Role.CHANGED)
        assert (*dot.x, *dot.y) == pytest.approx(small[state.node])


@pytest.mark.parametrize(("width", "future"), [(3000, False), (3000, True), (330, False)])
def test_each_iteration_has_its_title_over_its_own_tree(width, future, replay_of):
    replay = replay_of("leaves", search="lds")
    iterations = events_of(replay, Iteration)
    for begun, iteration in enumerate(iterations, 1):
        options = ViewOptions(width, 500, future=future, labels=False)
        tree = Tree(TreeDrawing(replay.at_node(iteration.node), options))
        titles = [[] for _ in iterations]
        for words in shapes(tree.figure, Text):
            if not words.text.startswith("Discrepancies"):
                above = (abs(tree.place(each.node)[0] - words.x) for each in iterations)
                titles[min(zip(above, range(len(titles)), strict=True))[1]].append(words)
        for at, (each, lines) in enumerate(zip(iterations, titles, strict=True)):
            said = " ".join(words.text for words in lines)
            assert said in ((each.title, f"#{at + 1}") if future or at < begun else ("",))
            assert all((words.colour == Role.INK) == (at < begun) for words in lines)


def test_iterations_overlaid_number_each_node_by_the_first_that_reached_it(replay_of):
    replay = replay_of("queens", {"n": 4}, search="lds", all_solutions=True)
    titles = [iteration.title for iteration in events_of(replay, Iteration)]
    outlines = {NodeStatus.BRANCH: CIRCLE, NodeStatus.FAILURE: SQUARE, NodeStatus.SOLUTION: DIAMOND}
    for node in tried_nodes(replay)[::4]:
        figure = draw_view("iterations", replay.at_node(node), ROOMY)
        tree, keys, first = by_path(figure), legend(figure), {}
        for earlier in (n for n in tried_nodes(replay) if n <= node):
            iteration, *decisions = path_of(replay, earlier)
            first.setdefault((0, *decisions), (iteration, replay.trace.nodes.status[earlier]))
        assert set(tree) == set(first)
        assert having(tree, "here") == {(0, *path_of(replay, node)[1:])}
        for path, (iteration, status) in first.items():
            (swatch,) = keys[f"{iteration + 1}: {titles[iteration]}"]
            assert tree[path].inscription == str(iteration + 1)
            assert look(tree[path].marks[-1])[:2] == (outlines[status], swatch.style.fill)


def test_the_jumps_so_far_are_drawn_and_only_the_present_one_stands_out(replay_of):
    replay = replay_of("queens", {"n": 6}, search="cbj")
    for jump in events_of(replay, Backjump)[:4]:
        for state in (replay.at(jump.position - 1), replay.at(jump.position)):
            arrows = shapes(explained_by(draw_view("tree", state, ROOMY), "backjump"), Path)
            assert [arrow.style.opacity == 1 for arrow in arrows] == [
                each.position == state.position for each in events_until(state, Backjump)
            ]


@pytest.mark.parametrize(
    ("name", "role"), [("undone", Role.TEAL), ("discrepancy", Role.PINK), ("depth bound", Role.INK)]
)
def test_a_line_in_the_legend_has_the_colour_that_it_has_in_the_tree(name, role, replay_of):
    (sample,) = legend(draw_view("tree", replay_of("leaves", search="dds").at(-1), ROOMY))[name]
    assert (sample.style.stroke, sample.style.dashed) == (role, name == "depth bound")


def test_iterations_overlaid_do_not_tell_how_a_node_ends_before_it_does(replay_of):
    replay = replay_of("queens", {"n": 4}, search="lds")
    for kind, outline in ((Fail, SQUARE), (SolutionFound, DIAMOND)):
        end = events_of(replay, kind)[0].position
        for position, wanted in ((end - 1, CIRCLE), (end, outline)):
            drawn = drawn_nodes(draw_view("iterations", replay.at(position), ROOMY))
            assert [node.marks[-1].outline for node in drawn if "here" in node.keys] == [wanted]


def test_the_folded_tree_shows_a_quiz_no_node_that_is_to_come(replay_of):
    replay = replay_of("queens", {"n": 4})
    tree = by_path(draw_view("folded", replay.at_node(2), replace(ROOMY, spoilers=False)))
    assert set(tree) == {path_of(replay, node) for node in range(3)}
