"""Two runs merged, side by side, and in lockstep."""

import pytest

from cpviz.figures.compare.merged import MergedDrawing
from cpviz.figures.compare.views import COMPARE_VIEWS
from cpviz.figures.core.shapes import CIRCLE, Box, Inset, Rect
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.compare.comparison import RunComparison
from cpviz.replay.presenters import caption
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Enter
from cpviz.words import count
from tests.figures.read_back import events_of, legend, look
from tests.figures.slides import shows, written_in
from tests.figures.steps.reading import shapes
from tests.figures.tree.branches import ROOMY, by_path, having, path_of, tried_nodes


@pytest.fixture
def compared(replay_of):
    """Of three runs the last and the first, so that a run's side is not its number."""
    runs = [replay_of("queens", {"n": 4}, search=search) for search in ("fc", "bt", "dfs")]
    comparison = RunComparison([run.trace for run in runs])
    comparison.pair = 2, 0
    return comparison, [runs[2], runs[0]]


def title(run):
    return run.trace.header.method.title


def test_a_merged_node_is_drawn_by_who_visited_it(compared):
    comparison, runs = compared
    first, second = (
        {path_of(run, node): run.trace.nodes.status[node] for node in tried_nodes(run)}
        for run in runs
    )
    figure = MergedDrawing(comparison, ROOMY).draw()
    tree, keys, both = by_path(figure), legend(figure), first.keys() & second.keys()
    assert set(tree) == set(first | second)
    for name, paths in (
        ("both", both),
        (f"only {title(runs[0])}", first.keys() - both),
        (f"only {title(runs[1])}", second.keys() - both),
    ):
        (sample,) = keys[f"{name}: {len(paths)}"]
        assert (
            {p for p, n in tree.items() if look(n.marks[0])[1:] == look(sample)[1:]}
            == paths
            != set()
        )
    assert having(tree, "they part here") == {path[:-1] for path in set(tree) - both} & both
    for path, node in tree.items():
        statuses = {run[path] for run in (first, second) if path in run}
        leaf = look(*keys["solution" if NodeStatus.SOLUTION in statuses else "failure"])[0]
        assert node.marks[0].outline == (CIRCLE if NodeStatus.BRANCH in statuses else leaf)


def halves(figure):
    """From left to right: each inset, with the words above it and those just below it."""
    foot = max((rect.box.y for rect in shapes(figure, Rect)), default=figure.height)
    for inset in sorted(shapes(figure, Inset), key=lambda inset: inset.box.x):
        box = inset.box._replace(width=inset.box.width - 1)
        above, below = (
            box._replace(y=0, height=box.y),
            box._replace(y=box.bottom, height=foot - box.bottom),
        )
        yield inset, written_in(figure, above), written_in(figure, below)


@pytest.mark.parametrize(
    ("name", "view"), [("trees", "tree"), ("by-variable", "by-variable"), ("repeats", "repeats")]
)
def test_side_by_side_each_run_is_at_its_end_under_its_own_name(name, view, compared):
    comparison, runs = compared
    figure = COMPARE_VIEWS[name].draw(comparison, ViewOptions())
    for run, (inset, heading, _) in zip(runs, halves(figure), strict=True):
        assert heading == f"{title(run)}: {len(events_of(run, Enter))} nodes"
        assert shows(inset, view, run.at(-1), is_fitted=view == "tree")


def test_in_lockstep_each_side_has_the_tree_the_count_and_the_caption_of_its_run(compared):
    comparison, runs = compared
    lockstep = comparison.lockstep
    for step in (1, lockstep.last // 2, lockstep.last - 1, None):
        comparison.joint_step = step
        figure = COMPARE_VIEWS["lockstep"].draw(comparison, ViewOptions())
        positions = lockstep.positions(step or lockstep.last)
        for run, position, (inset, heading, said) in zip(
            runs, positions, halves(figure), strict=True
        ):
            state = run.at(position)
            ended = [n for n in tried_nodes(run) if run.trace.nodes.last_event[n] <= position]
            assert heading.startswith(f"{title(run)}: {count(len(ended), 'node')} ")
            assert shows(inset, "tree", state)
            assert said == caption(state)
    first, second = (f"{title(run)} after {len(tried_nodes(run))} nodes" for run in runs)
    everything = written_in(figure, Box(0, 0, figure.width, figure.height))
    assert everything.endswith(f"Both runs have ended: {first}, {second}.")
