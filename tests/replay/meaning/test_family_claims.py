"""The steps of the families other than tree search, under each of their methods."""

import pytest

from cpviz.engine.methods import METHODS
from cpviz.engine.search.lp.branch_and_bound import NODE_ORDERS
from cpviz.engine.settings import missing_requirement
from cpviz.replay.meaning import other_solver, relaxation, tree_only
from cpviz.replay.meaning.consistency import RevisionRemoves
from cpviz.replay.meaning.local_search.moves import MoveEnds
from cpviz.trace.method_info import Family
from cpviz.trace.records.work import FilteringEnded
from tests import random_models
from tests.engine.methods.test_relaxations import linear_program
from tests.replay.meaning.claims import CLAIMS, Oracle, Scene
from tests.replay.meaning.claims.other_solver import read_stream
from tests.replay.meaning.runs import STREAM, open_stream
from tests.replay.meaning.test_claims import check_steps, walk
from tests.support import CAPTURES, WALKS, example, needs_captures, record, seeds

FILTERS = [name for name, method in METHODS.items() if method.family is Family.CONSISTENCY]


@pytest.mark.parametrize("method", FILTERS)
def test_every_step_of_a_consistency_algorithm_is_true(method, tmp_path):
    models = [random_models.binary_network(seed, 4, 3, 0.8) for seed in seeds(3, method)]
    checked = set()
    for model in (example("ordered"), example("triangle"), *models):
        checked |= walk(model, tmp_path / "run", search=method)
    assert FilteringEnded in checked


@pytest.mark.parametrize("same_pair", ["apart", "together"])
def test_preprocessing_gives_the_same_reasons(same_pair, tmp_path):
    options = {"search": "bt", "preprocess": "ac3", "same_pair": same_pair}
    assert RevisionRemoves in walk(example("ordered"), tmp_path / "run", **options)


@pytest.mark.parametrize("method", WALKS)
def test_every_step_of_a_local_search_is_true(method, tmp_path):
    models = [random_models.model(seed, seed % 2) for seed in seeds(4, method)]
    models += example("stuck", n=5), example("tsp", cities=6), example("clauses", variables=6)
    checked = set()
    for model in models:
        if not missing_requirement(model, "search", method):
            checked |= walk(model, tmp_path / "run", search=method, node_limit=20)
    assert any(issubclass(kind, MoveEnds) for kind in checked)


@pytest.mark.parametrize("order", NODE_ORDERS)
def test_every_step_of_lp_branch_and_bound_is_true(order, tmp_path):
    checked = set()
    for model in (example("production"), *map(linear_program, seeds(25, order))):
        checked |= walk(model, tmp_path / "run", search="lp-bnb", node_order=order)
    assert {relaxation.NodeBounded, relaxation.RelaxationInfeasible} <= checked


@pytest.mark.parametrize(
    ("name", "search"), [("knapsack", "dfs"), ("culprits", "cbj"), ("leaves", "lds")]
)
def test_every_step_of_a_bare_tree_is_true(name, search, tmp_path):
    model = example(name)
    replay = record(model, tmp_path / "run", search=search, detail="nodes")
    oracle = Oracle(model)
    scenes = [Scene(replay, oracle, position) for position in range(len(replay.trace.events))]
    # The claims of the other kinds are about domains and checks, which this trace does not hold.
    bare = [scene for scene in scenes if type(scene.step).__module__ == tree_only.__name__]
    assert len(bare) > replay.trace.summary.stats.nodes / 2
    for scene in bare:
        CLAIMS[type(scene.step)](scene, scene.step)


def test_the_steps_of_a_stream_say_what_it_holds(tmp_path):
    checked = check_steps(open_stream(STREAM, tmp_path / "run"), read_stream(STREAM), "stream")
    assert {kind for kind in CLAIMS if kind.__module__ == other_solver.__name__} <= checked


@needs_captures
@pytest.mark.parametrize(
    "name", ["gecode_opt_domains", "gecode_skipped", "gecode_restarts", "chuffed_backjumps"]
)
def test_the_steps_of_a_capture_say_what_it_holds(name, tmp_path):
    data = (CAPTURES / f"{name}.bin").read_bytes()
    replay, sent = open_stream(data, tmp_path / "run"), read_stream(data)
    # The solver's own labels are quoted as they are, and so are not held to our spelling.
    for position in [*range(min(300, len(replay.trace.events))), len(replay.trace.events) - 1]:
        scene = Scene(replay, sent, position)
        CLAIMS[type(scene.step)](scene, scene.step)
