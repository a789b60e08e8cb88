import numpy as np
import pytest

from cpviz.replay.descriptions import event_as_json
from cpviz.replay.navigation.event_filter import GROUPS, Criteria, FilteredEvents
from cpviz.replay.tree import placement
from cpviz.replay.tree.layout import TreeLayout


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


def test_collapsing_hides_exactly_the_descendants(replay_of):
    nodes = replay_of("queens", {"n": 6}, all_solutions=True).trace.nodes
    collapsed = TreeLayout(nodes).failed_subtrees()
    layout = TreeLayout(nodes, collapsed)
    paths = [nodes.path_to(node) for node in range(len(nodes))]
    assert layout.is_hidden.tolist() == [bool(set(path[:-1]) & set(collapsed)) for path in paths]
    assert layout.sizes.tolist() == [sum(n in path for path in paths) for n in range(len(nodes))]
    assert layout.is_hidden.any()
    assert not layout.has_solution[layout.is_hidden].any()


@pytest.mark.parametrize("method", ["dfs", "fc"])
def test_filtered_events_equal_a_plain_scan(method, replay_of):
    replay = replay_of("queens", {"n": 8}, search=method, all_solutions=True)
    events = list(replay.trace.events.between(0, len(replay.trace.events)))
    records = [event_as_json(replay.names, event) for event in events]

    def mentions_q2(r):
        return "q[2]" in (r.get("variable"), r.get("owner"), *r.get("tuple", ()))

    def mentions_first(r):
        return str(r.get("cause", r.get("propagator"))).startswith("no attack(0, 1)")

    for criteria, passes in [
        (Criteria(kinds=GROUPS["Failures"]), lambda r: r["kind"] == "fail"),
        (Criteria(variable=2), mentions_q2),
        (Criteria(constraint=0), mentions_first),
    ]:
        expected = [r["event"] for r in records if passes(r)]
        filtered = FilteredEvents(replay.trace, criteria)
        assert [event.position for event in filtered.rows(0, 10**6)] == expected
        assert filtered.row_of(expected[-3]) == len(expected) - 3
