"""Every step of a run is held to the domains around it, and to brute force."""

import random
import re

import pytest

from cpviz.engine.methods import METHODS
from cpviz.engine.settings import missing_requirement
from cpviz.runs.sources.examples import examples
from tests import random_models
from tests.replay.meaning.claims import CLAIMS, Oracle, Scene
from tests.replay.meaning.claims.details import DETAILS, detail_of
from tests.support import SEARCHES, record, seeds, small_example

MOST_EVENTS = 400
# Its propagator removes a value that it should not.
FAULTY = "own-propagator"
# A helper's number, or Python's own way to write something.
RAW = re.compile(r"\bNone\b|\bTrue\b|\bFalse\b|\bnp\.|<cpviz|  |\.\.\.|\.\.$| [.,;]|\(\)")


def walk(model, path, **options):
    replay = record(model, path, **options)
    oracle = Oracle(METHODS[replay.trace.header.method.name].rewrite(model))
    return check_steps(replay, oracle, f"{model.name}, {options}")


def check_scene(scene):
    sentence, detail = scene.step.sentence(scene.state.names), detail_of(scene.step)
    assert sentence.endswith(".")
    assert not RAW.search(sentence)
    CLAIMS[type(scene.step)](scene, scene.step)
    if type(detail) in DETAILS:
        DETAILS[type(detail)](scene, detail)


def check_steps(replay, oracle, run):
    """Gives the kinds of record, and of what they carry, that it has checked."""
    count, checked = len(replay.trace.events), set()
    # Of a long run: how it begins, and how it ends.
    half = MOST_EVENTS // 2
    for position in sorted({*range(min(half, count)), *range(max(count - half, 0), count)}):
        scene = Scene(replay, oracle, position)
        try:
            check_scene(scene)
        except AssertionError as error:
            error.add_note(f"{run}, event {position}: {scene.step.sentence(replay.names)}")
            raise
        checked |= {type(scene.step), type(detail_of(scene.step))}
    replay.trace.close()
    return checked


def test_a_faulty_propagator_is_found_out(tmp_path):
    with pytest.raises(AssertionError) as caught:
        walk(small_example(FAULTY), tmp_path / "run")
    assert "“mix before bake” needs mix to be at most 2" in caught.value.__notes__[0]


@pytest.mark.parametrize("name", [name for name in examples() if name != FAULTY])
def test_every_step_of_an_example_is_true_under_each_family(name, tmp_path):
    model, by_family = small_example(name), {}
    for method in METHODS.values():
        if not missing_requirement(model, "search", method.name):
            by_family.setdefault(method.family, []).append(method.name)
    walk(model, tmp_path / "own", node_limit=60)
    for family, methods in by_family.items():
        method = random.Random(name).choice(methods)
        walk(model, tmp_path / family.name, search=method, node_limit=20)


@pytest.mark.parametrize("method", SEARCHES)
def test_every_step_of_a_random_model_is_true(method, tmp_path):
    for seed in seeds(4, f"claims {method}"):
        models = random_models.model(seed, seed % 2), random_models.binary_network(seed, 5)
        for model in models:
            if not missing_requirement(model, "search", method):
                walk(model, tmp_path / model.name, search=method, node_limit=150)
