"""The tables and charts can be read in the room that they ask for, and keep the future hidden."""

import random
from functools import cache

import numpy as np
import pytest

import cpviz as cp
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Marks, Segments
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import views_of
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import Replay
from cpviz.runs.sources.examples import examples
from cpviz.trace.reader import TraceFile
from tests.figures.legibility import faults
from tests.support import OLD_TRACES, example, record

VIEWS = (
    *("domains", "gantt", "story", "inside", "trail", "theta", "sparse-set", "pheromones"),
    *("constraints", "events", "report", "icicle", "pixels", "repeats"),
)
# Beside each example's card: the methods that draw other marks.
OTHER_RUNS = {
    "queens bt": ("queens", {"n": 6}, {"search": "bt"}),
    "map cbj": ("map-colouring", {}, {"search": "cbj"}),
    "jobshop fc": ("jobshop", {}, {"search": "fc"}),
    "golomb lns": ("golomb", {}, {"search": "lns"}),
    "queens tabu": ("queens", {"n": 30}, {"search": "tabu", "node_limit": 4}),
    "configuration aco": ("configuration", {}, {"search": "aco", "node_limit": 4}),
    "knapsack gls": ("knapsack", {}, {"search": "gls"}),
}
RUNS = {name: (name, card.parameters, card.options) for name, card in examples().items()}
RUNS |= OTHER_RUNS


def one_step_of_each_kind(replay, chance):
    count = len(replay.trace.events)
    states = map(replay.at, sorted(chance.sample(range(count), min(count, 30))))
    kinds = list({type(step_of(state)): state for state in states}.values())
    return chance.sample(kinds, min(len(kinds), 5))


def check_legible(replay):
    chance, views = random.Random(0), views_of(replay)
    states = one_step_of_each_kind(replay, chance)
    for name in (name for name in VIEWS if name in views):
        least, wanted = views[name].room(replay)
        assert Size(460, 290).holds(least) and wanted.holds(least), name
        for number, state in enumerate(states):
            near = Size(least.width + chance.randrange(150), least.height + chance.randrange(100))
            far = Size(chance.uniform(least.width, 900), chance.uniform(least.height, 600))
            for size in (least, (wanted, near, far)[number % 3]):
                options = ViewOptions(*size, spoilers=chance.random() < 0.7)
                assert faults(views[name].draw(state, options)) == [], (name, state.position, size)


@pytest.mark.parametrize("run", RUNS)
def test_every_text_can_be_read_from_the_least_size_up(run, replay_of):
    name, parameters, options = RUNS[run]
    limit = {} if "rounds" in options else {"node_limit": 30}
    check_legible(replay_of(name, parameters, **limit | options))


def test_so_can_what_another_solver_has_sent():
    (path,) = (path for path in OLD_TRACES if path.stem == "other-solver")
    replay = Replay(TraceFile(path))
    assert "report" in views_of(replay)
    check_legible(replay)


def test_so_can_a_large_schedule(replay_of):
    m, chance = cp.Model(), random.Random(1)
    starts, durations = m.int_vars("start", 40, range(60)), chance.choices(range(1, 4), k=40)
    for machine in range(24):
        own = chance.sample(range(40), 12)
        tasks = [starts[n] for n in own], [durations[n] for n in own]
        m.add(cp.disjunctive(*tasks, rules=["overload"]), name=f"machine {machine}")
    replay = replay_of(m, detail="fine", node_limit=1)
    assert {"gantt", "theta", "sparse-set"} <= set(views_of(replay))
    check_legible(replay)


@pytest.fixture(scope="module")
def stopped_at(tmp_path_factory):
    @cache
    def run(name, node_limit):
        path = tmp_path_factory.mktemp(name) / "run.cpviz"
        return record(example(name), path, node_limit=node_limit)

    return run


def plain(figure):
    """Its shapes, in a form that can be compared."""
    return [
        [np.asarray(part).tolist() if isinstance(part, np.ndarray) else part for part in shape]
        if isinstance(shape, Marks | Segments)
        else shape
        for shape in figure.shapes
    ]


@pytest.mark.parametrize("name", ["jobshop", "queens"])
def test_without_spoilers_a_run_looks_like_one_that_is_about_to_be_stopped(name, stopped_at):
    whole, stopped = stopped_at(name, 10_000), stopped_at(name, 5)
    assert len(whole.trace.nodes) > 2 * len(stopped.trace.nodes)
    last, differing = int(stopped.trace.nodes.last_event[3]), set()
    for view in (view for view in VIEWS if view in views_of(whole)):
        for position in (0, last // 2, last - 1, last):
            for spoilers in (False, True):
                options = ViewOptions(600, 400, spoilers=spoilers)
                one, other = (
                    plain(views_of(run)[view].draw(run.at(position), options))
                    for run in (whole, stopped)
                )
                assert spoilers or one == other, (view, position)
                if one != other:
                    differing.add(view)
    assert differing >= {"events", "icicle", "pixels"}
