"""Every step of a run with optional tasks or variable sizes is true."""

import pytest

from cpviz.trace.records import events
from tests.engine.propagators import random_tasks
from tests.replay.meaning.claims import Oracle, Scene
from tests.replay.meaning.claims.optional_tasks import KINDS
from tests.replay.meaning.sentences.optional_tasks import MODELS
from tests.replay.meaning.test_claims import check_scene, walk
from tests.support import record, seeds


def check_notes(model, path, **options):
    """Gives the kinds of note that it has checked."""
    replay, oracle, kinds = record(model, path, node_limit=12, **options), Oracle(model), set()
    for note in replay.trace.events.within(0, len(replay.trace.events), events.Note):
        check_scene(Scene(replay, oracle, note.position))
        kinds.add(type(note.rule))
    replay.trace.close()
    return kinds


def test_the_reviewed_runs_are_true_and_have_each_kind_of_note(tmp_path):
    assert {kind for make in MODELS for kind in check_notes(make(), tmp_path / "run")} >= KINDS


@pytest.mark.parametrize("rule", ["pairwise", "time-table", None])
def test_the_notes_of_a_random_resource_are_true(rule, tmp_path):
    for seed in seeds(25, f"notes {rule}"):
        model = random_tasks.resource(seed, rule and [rule], has_setups=seed % 3 == 0)
        orders = {"var_order": "random", "val_order": "random", "seed": seed}
        check_notes(model, tmp_path / "run", all_solutions=True, **orders)


@pytest.mark.parametrize("branching", ["pairs", "binary"])
def test_every_step_of_a_shop_with_alternatives_is_true(branching, tmp_path):
    walk(random_tasks.shop(1, True), tmp_path / "run", branching=branching, node_limit=20)
    walk(random_tasks.shop(2, True), tmp_path / "run", branching=branching, detail="fine")
