"""Discrepancies, the bound and the incumbent on the tree, in the totals and in the plot."""

import pytest

from cpviz.figures.core.shapes import Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.summary import totals
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.presenters import presenter_of, step_of
from cpviz.replay.presenters.tree_search import node_facts
from cpviz.trace.nodes import NodeStatus
from tests.figures.drawn import words, words_in
from tests.figures.steps.reading import Tree, lines_of, shapes
from tests.figures.tree.branches import tried_nodes
from tests.support import brute_force


def tree_at(state):
    return Tree(TreeDrawing(state, ViewOptions(2400, 900)))


def decisions(replay, node):
    return tuple(map(replay.names.node, replay.trace.nodes.path_to(node)[1:]))


@pytest.mark.parametrize("search", ["lds", "ilds", "dds"])
def test_discrepancies_and_repeats_are_marked(search, replay_of):
    replay = replay_of("leaves", search=search)
    tree, tried = tree_at(replay.at(-1)), tried_nodes(replay)
    # The heuristic says 0.
    assert tree.edges_in(Role.PINK) == {n for n in tried if replay.names.node(n).endswith("≠ 0")}
    paths = [decisions(replay, node) for node in tried]
    repeats = {node for at, node in enumerate(tried) if paths[at] in paths[:at]}
    assert tree.nodes_marked("seen before") | tree.nodes_marked("solution seen before") == repeats
    assert {"discrepancy", "seen before"} <= set(words_in("tree", replay.at(-1)))


@pytest.mark.parametrize(("search", "rule"), [("lds", "at most"), ("ilds", "exactly")])
def test_the_budget_counts_the_discrepancies_on_the_path(search, rule, replay_of):
    replay = replay_of("leaves", search=search)
    nodes = replay.trace.nodes
    for node in tried_nodes(replay)[::3]:
        limit = int((nodes.parent[: node + 1] < 0).sum()) - 1
        used = sum("≠" in decision for decision in decisions(replay, node))
        line = f"Discrepancies on this path: {used} of {rule} {limit}, {limit - used} left"
        assert line in words_in("tree", replay.at_node(node))


def test_the_depth_bound_runs_under_the_last_discrepancy(replay_of):
    replay = replay_of("leaves", search="dds")
    nodes = replay.trace.nodes
    for limit, root in enumerate((nodes.parent < 0).nonzero()[0].tolist()):
        tree = tree_at(replay.at_node(root))
        (((left, y), (right, _), _),) = (
            line for line in lines_of(tree.figure) if line[2].dashed and line[2].stroke == Role.INK
        )
        assert left < tree.place(root)[0] < right
        assert int(tree.drawing.viewport.in_tree(left, y)[1]) == limit
        assert f"Depth bound {limit}: no discrepancy below it" in words(tree.figure)


def numbers(tree, role):
    """By node. The first line is not among them."""
    found = (t for t in shapes(tree.figure, Text) if t.colour == role and t.y > 30)
    return {tree.nearest(t.x, t.y): t.text for t in found}


def test_a_solution_shows_its_value_and_a_node_what_it_could_reach(replay_of):
    replay = replay_of("knapsack")
    nodes, goal = replay.trace.nodes, replay.model.objective.expression
    tree, own = tree_at(replay.at(-1)), range(len(replay.model.variables))

    def with_everything_open_taken(node):
        return goal.value([replay.at_node(node).domains[x].max for x in own])

    solutions = nodes.with_status(NodeStatus.SOLUTION).tolist()
    assert numbers(tree, Role.SOLUTION) == {
        n: str(with_everything_open_taken(n)) for n in solutions
    }
    bounds, feasible = numbers(tree, Role.BOUND), brute_force(replay.model)
    for node in nodes.with_status(NodeStatus.BRANCH).tolist():
        assert bounds[node] == f"≤{with_everything_open_taken(node)}"
    for node, label in bounds.items():
        state = replay.at_node(node)
        below = [s for s in feasible if all(s[x] in state.domains[x] for x in own)]
        assert all(goal.value(solution) <= int(label[1:]) for solution in below)
    assert set(numbers(tree_at(replay.at_node(2)), Role.BOUND)) == {0, 1, 2}


def test_when_minimising_a_node_shows_the_least_that_it_could_reach(replay_of):
    state = replay_of("project").at_node(0)
    least = state.domains[state.names.objective_variable].min
    assert numbers(tree_at(state), Role.BOUND) == {0: f"≥{least}"}


def test_the_incumbent_is_the_one_so_far(replay_of):
    replay = replay_of("knapsack")
    landmarks, line = replay.trace.landmarks, "No solution so far"
    for position in landmarks.event[landmarks.solutions()].tolist():
        before, after = replay.at(position - 1), replay.at(position)
        value = replay.model.objective.expression.value([domain.min for domain in after.domains])
        for state, wanted in ((before, line), (after, f"Best so far: value = {value}")):
            assert wanted in words_in("tree", state)
            assert words(totals.draw(state, ViewOptions()))[:2] == [wanted, "Whole run:"]
            assert any(text.startswith(wanted) for text in words_in("objective", state))
        line = f"Best so far: value = {value}"
        # The optimum is not given away before it is proved.
        for state, is_proved in ((before, False), (after, False), (replay.at(-1), True)):
            assert ("optimal value 36" in words(totals.draw(state, ViewOptions(2000)))) == is_proved
        assert f"Bound: at least {value + 1}" in words_in("tree", replay.at(position + 1))


@pytest.mark.parametrize("name", ["knapsack", "tsp"])
@pytest.mark.parametrize("is_long", [False, True])
def test_a_failure_that_needed_the_bound_is_drawn_and_counted_so(
    name, is_long, replay_of, monkeypatch
):
    if is_long:
        monkeypatch.setattr(node_facts, "MAX_TRACED_EVENTS", 0)
    replay = replay_of(name)
    nodes, end = replay.trace.nodes, replay.at(-1)
    failed = set(nodes.with_status(NodeStatus.FAILURE, NodeStatus.BOUNDED).tolist())
    by_the_bound = {node for node in failed if step_of(replay.at_node(node)).needs_the_bound}
    assert by_the_bound > set(nodes.with_status(NodeStatus.BOUNDED).tolist())
    assert tree_at(end).nodes_marked("failed by the bound") == by_the_bound
    assert tree_at(end).nodes_marked("failure") == failed - by_the_bound
    for node in failed:
        said = words_in("domains", replay.at_node(node))[0]
        assert said.startswith("Failed by the bound") == (node in by_the_bound)
    counts = [text for text in words(totals.draw(end, ViewOptions(2000))) if "bound" in text]
    assert [int(text.split()[0]) for text in counts] == ([] if is_long else [len(by_the_bound)])
    assert ("failure" in words_in("tree", end)) == (is_long or failed != by_the_bound)


def test_truth_values_read_true_and_false(replay_of):
    state = replay_of("knapsack").at_node(3)
    assert {"tent = true", "axe = true"} <= set(words_in("tree", state))
    said = words_in("domains", state)
    assert said.count("true") == said.count("false") == len(state.replay.model.variables)
    assert not {"0", "1"} & set(said)


def test_a_node_with_a_relaxation_shows_its_optimum(replay_of):
    replay = replay_of("production")
    end, presenter = replay.at(-1), presenter_of(replay.trace)
    branching = replay.trace.nodes.with_status(NodeStatus.BRANCH).tolist()
    shown = numbers(tree_at(end), Role.BOUND)
    assert branching
    for node in branching:
        optimum = presenter.node_bound(node, end.position)
        assert float(shown[node].removeprefix("≤")) == pytest.approx(optimum, abs=0.01)
