import inspect

import pytest

from cpviz.replay.meaning.failures import FailureReason
from cpviz.replay.meaning.step import Step, UnknownStep, Worded
from cpviz.replay.presenters import caption, step_of
from tests.replay.meaning.claims import CLAIMS
from tests.replay.meaning.claims.failures import REASONS
from tests.replay.meaning.sentences import SENTENCES
from tests.support import example, record

RUNS = {repr(reviewed.run): reviewed.run for reviewed in SENTENCES}


def kinds_of(base):
    """All the classes below `base` that can be made."""
    below = {each for kind in base.__subclasses__() for each in kinds_of(kind)}
    return below if inspect.isabstract(base) else below | {base}


# Only a trace from a newer cpviz has a step of an unknown kind.
KINDS = kinds_of(Step) - {UnknownStep, Worded}


@pytest.mark.parametrize("run", RUNS.values(), ids=lambda run: run.example)
def test_a_run_says_what_was_reviewed(run, tmp_path):
    replay = record(example(run.example, **run.parameters), tmp_path / "run", **run.options)
    for reviewed in (each for each in SENTENCES if each.run == run):
        state = replay.at(reviewed.event)
        assert (type(step_of(state)), caption(state)) == (reviewed.kind, reviewed.sentence)


def test_every_kind_of_step_has_a_reviewed_sentence():
    assert {reviewed.kind for reviewed in SENTENCES} == KINDS


def test_every_kind_of_step_has_its_claims_checked():
    assert set(CLAIMS) == KINDS
    assert set(REASONS) == kinds_of(FailureReason)
