"""The overviews' measures against naive recursion, and what --detail nodes keeps."""

import json
import subprocess
import sys
from collections import Counter
from functools import cache

import pytest

import cpviz as cp
from benchmarks import workloads
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.presenters import caption
from cpviz.replay.tree.labels import NodeLabels
from cpviz.replay.tree.layout import TreeLayout
from cpviz.replay.tree.statistics import TreeStatistics
from cpviz.trace.nodes import NODE_COLUMNS, NodeStatus
from tests.figures.read_back import number, text_rows

RUNS = [
    ("queens", {"search": "bj", "all_solutions": True}),
    ("thrashing", {"search": "bt"}),
    ("queens", {"search": "lds", "state": "copy"}),
]


@pytest.fixture(params=RUNS, ids=lambda run: run[1]["search"])
def run(request, replay_of):
    name, options = request.param
    return replay_of(name, {"n": 6} if name == "queens" else {}, **options)


def test_sizes_places_and_repeats_are_those_of_plain_recursion(run):
    nodes, anatomy = run.trace.nodes, TreeStatistics.of(run.trace.nodes)
    children = TreeLayout(nodes).children

    @cache
    def shape(node):
        return nodes.status[node], tuple((nodes.rank[c], shape(c)) for c in children(node))

    def below(node):
        return [node] * nodes.was_tried(node) + [n for c in children(node) for n in below(c)]

    assert anatomy.in_a_row.tolist() == [n for root in children(-1) for n in below(root)]
    assert anatomy.sizes.tolist() == [len(below(n)) for n in range(len(nodes))]
    barren = [n for n in range(len(nodes)) if len(below(n)) > 2 and not anatomy.has_solution[n]]
    counts = Counter(map(shape, barren))
    free = {shape(n) for n in barren if nodes.parent[n] < 0 or counts[shape(nodes.parent[n])] < 2}
    expected = [[n for n in barren if shape(n) == s] for s in free if counts[s] > 1]
    assert sorted(repeat.tops.tolist() for repeat in anatomy.repeats) == sorted(expected) != []
    wasted = [repeat.wasted for repeat in anatomy.repeats]
    assert wasted == sorted(wasted, reverse=True)


def test_the_values_left_are_the_sum_of_the_domains(run):
    for node in run.trace.nodes.with_status(NodeStatus.BRANCH)[:200].tolist():
        own = run.at_node(node).domains[: len(run.model.variables)]
        assert run.trace.nodes.values_left[node] == sum(domain.size for domain in own)


@pytest.mark.parametrize("view", ["by-depth", "by-variable"])
def test_the_counts_add_up_to_the_runs(run, view):
    rows = text_rows(draw_view(view, run.at(0), ViewOptions()))
    # Each depth has a column, and each variable a row.
    lines = rows[-2:] if view == "by-depth" else list(zip(*rows, strict=True))[1:]
    nodes, failures = (sum(number(count.text) for count in counts) for _, *counts in lines)
    stats, roots = run.trace.summary.stats, int((run.trace.nodes.parent < 0).sum())
    assert (nodes + roots * (view == "by-variable"), failures) == (stats.nodes, stats.failures)


def test_a_node_is_found_by_its_label_however_that_is_spelt(replay_of):
    run = replay_of("queens", {"n": 12}, node_limit=400)
    tried = [n for n in range(len(run.trace.nodes)) if run.trace.nodes.was_tried(n)]
    for text, wanted in [("q[3]!=1", lambda s: s == "q[3] ≠ 1"), (" Q[5]", lambda s: "q[5]" in s)]:
        expected = [n for n in tried if wanted(run.names.node(n))]
        assert NodeLabels.of(run.names).find(text).tolist() == expected != []


@pytest.mark.parametrize(
    ("name", "search"), [("knapsack", "dfs"), ("culprits", "cbj"), ("leaves", "lds")]
)
def test_the_tree_alone_is_the_same_tree_and_claims_no_more(name, search, replay_of):
    full, bare = (replay_of(name, search=search, detail=d) for d in ("events", "nodes"))
    for column in NODE_COLUMNS.keys() - {"first_event", "last_event"}:
        assert (getattr(full.trace.nodes, column) == getattr(bare.trace.nodes, column)).all()
    assert len(bare.trace.events) < len(full.trace.events)
    assert "domains" not in views_of(bare)
    for event in range(len(bare.trace.events)):
        assert "removes" not in caption(state := bare.at(event))
    assert all(draw_view(view, state, ViewOptions(500, 300)).shapes for view in views_of(bare))
    trace = cp.open_trace(bare.trace.path)
    assert trace.domains(-1) == cp.open_trace(full.trace.path).domains(-1)
    with pytest.raises(cp.InputError, match="without --detail nodes"):
        trace.domains(0)


def test_a_size_limit_ends_the_run_with_a_whole_trace(cpviz):
    summary = json.loads(
        cpviz("solve queens -D n=12 --all --size-limit 0.1 --trace t.cpviz --json")[1]
    )
    trace = cp.open_trace("t.cpviz")
    assert (summary["complete"], trace.warning, trace.stats.nodes) == (
        False,
        "",
        summary["stats"]["nodes"],
    )
    assert "size limit" in trace.caption(-1)


def test_a_full_disk_ends_the_run_and_the_trace_opens(tmp_path):
    resource = pytest.importorskip("resource")
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "cpviz",
            "solve",
            "queens",
            "-D",
            "n=12",
            "--all",
            "--trace",
            tmp_path / "t",
        ],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (300_000, 300_000)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "still opens" in done.stderr, "Traceback" in done.stderr) == (
        1,
        True,
        False,
    )
    assert cp.open_trace(tmp_path / "t").caption(-1)


@pytest.mark.parametrize(
    ("make", "size"),
    [
        (workloads.deep, 1500),
        (workloads.bushy, 4000),
        (workloads.many_variables, 300),
        (workloads.wide_domain, 10**9),
    ],
)
def test_extreme_shapes_are_drawn(make, size, replay_of):
    model, options = make(size)
    run = replay_of(model, **options)
    for position in (0, len(run.trace.events) // 2, -1):
        for span in ((0, 1), (0.5, 0.5001)):
            view_options = ViewOptions(700, 400, span=span)
            assert all(
                draw_view(name, run.at(position), view_options).shapes for name in views_of(run)
            )
