from collections import Counter

import numpy as np
import pytest

from cpviz.replay.tree import placement
from cpviz.replay.tree.layout import TreeLayout
from cpviz.replay.tree.merging import MergedTree


@pytest.mark.parametrize("tidy", [0, 10**6], ids=["by leaves", "tidy"])
@pytest.mark.parametrize("method", ["dfs", "cbj", "lds", "dds"])
def test_nodes_keep_their_distance_and_edges_never_cross(method, tidy, replay_of, monkeypatch):
    monkeypatch.setattr(placement, "MAX_TIDY_NODES", tidy)
    nodes = replay_of("queens", {"n": 6}, search=method, all_solutions=True).trace.nodes
    layout = TreeLayout(nodes)
    for depth in range(1, layout.depth + 1):
        row = layout.in_rows[nodes.depth[layout.in_rows] == depth]
        assert np.diff(layout.x[row]).min(initial=1) >= 1 - 1e-9
        order = list(zip(layout.x[nodes.parent[row]], nodes.rank[row], strict=True))
        assert order == sorted(order)


@pytest.mark.parametrize("tidy", [0, 10**6], ids=["by leaves", "tidy"])
def test_in_a_deep_tree_a_node_stands_over_its_largest_child(tidy, replay_of, monkeypatch):
    monkeypatch.setattr(placement, "MAX_TIDY_NODES", tidy)
    nodes = replay_of("quasigroup", restarts="luby", seed=5).trace.nodes
    layout = TreeLayout(nodes)
    sizes = Counter(above for node in range(len(nodes)) for above in nodes.path_to(node))
    for node in set(nodes.parent.tolist()) - {-1}:
        assert layout.x[node] == layout.x[max(sorted(layout.children(node)), key=sizes.get)]
    for depth in range(1, layout.depth + 1):
        row = layout.in_rows[nodes.depth[layout.in_rows] == depth]
        assert np.diff(layout.x[row]).min(initial=1) >= 1 - 1e-9
        order = list(zip(layout.x[nodes.parent[row]], nodes.rank[row], strict=True))
        assert order == sorted(order)


def test_collapsing_hides_exactly_the_descendants(replay_of):
    nodes = replay_of("queens", {"n": 6}, all_solutions=True).trace.nodes
    collapsed = TreeLayout(nodes).failed_subtrees()
    layout = TreeLayout(nodes, collapsed)
    paths = [nodes.path_to(node) for node in range(len(nodes))]
    assert layout.is_hidden.tolist() == [bool(set(path[:-1]) & set(collapsed)) for path in paths]
    assert layout.sizes.tolist() == [sum(n in path for path in paths) for n in range(len(nodes))]
    assert layout.is_hidden.any()
    assert not layout.has_solution[layout.is_hidden].any()


def test_a_merged_tree_has_one_node_for_two_spellings_of_a_decision(replay_of):
    merged = MergedTree([replay_of("knapsack", search=name).trace for name in ("dfs", "fc")])
    labels = [merged.names.node(child) for child in merged.layout.children(0)]
    assert sorted(labels) == ["tent = false", "tent = true"]
