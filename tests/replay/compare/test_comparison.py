import pytest

import cpviz as cp
from cpviz.replay.compare.comparison import RunComparison, improvements, survival
from cpviz.replay.tree.merging import MergedTree
from cpviz.trace.summary import Sample
from tests.support import free_bits


def paths(replay):
    nodes = replay.trace.nodes
    tried = filter(nodes.was_tried, range(len(nodes)))
    return {tuple(map(replay.names.node, nodes.path_to(node))) for node in tried}


@pytest.mark.parametrize("methods", [("bt", "cbj"), ("bj", "fc"), ("dfs", "mac"), ("lds", "dbt")])
def test_the_merged_tree_is_the_union_of_two_sets_of_paths(methods, replay_of):
    runs = [replay_of("queens", {"n": 6}, search=method) for method in methods]
    difference = RunComparison([run.trace for run in runs]).difference
    first, second = map(paths, runs)
    assert len(difference.tree.nodes) == len(first | second)
    assert (
        sum(divergence.only_first for divergence in difference.divergences)
        == len(first - second)
        > 0
    )
    assert sum(divergence.only_second for divergence in difference.divergences) == len(
        second - first
    )


def test_overlaid_iterations_are_the_whole_tree_once(replay_of):
    trace = replay_of(free_bits(3), search="lds", all_solutions=True).trace
    assert len(MergedTree([trace]).nodes) == 15


def test_runs_of_different_models_are_not_merged(replay_of):
    comparison = RunComparison([replay_of(name).trace for name in ("queens", "knapsack")])
    with pytest.raises(cp.InputError, match="different variables"):
        _ = comparison.difference


def test_runs_are_named_by_what_sets_them_apart(replay_of):
    runs = [
        replay_of("queens", **options) for options in ({}, {"var_order": "dom"}, {"search": "fc"})
    ]
    names = RunComparison([run.trace for run in runs]).names
    assert names == ["dfs, var-order input", "dfs, var-order dom", "fc"]
    limited = replay_of("queens", var_order="dom", node_limit=5).trace
    assert RunComparison([runs[0].trace, limited]).titles == ["var-order input", "var-order dom"]
    assert RunComparison([runs[1].trace, limited]).titles == ["Depth-first search", "node-limit 5"]


def test_improvements_are_placed_by_the_nodes_counted_so_far(replay_of):
    model = free_bits(2)
    model.maximize(2 * model.variables[0] + model.variables[1])
    assert improvements(replay_of(model, search="bt").trace) == [(3, 0), (4, 1), (6, 2), (7, 3)]


def test_an_unfinished_run_survives_to_the_end():
    samples = [Sample("", n, done) for n, done in ((0, True), (5, True), (5, True), (9, False))]
    assert survival(samples) == [(1, 0.75), (5, 0.25)]
