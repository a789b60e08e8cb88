import inspect
from pathlib import Path

import pytest

from cpviz.replay.meaning.failures import FailureReason
from cpviz.replay.meaning.step import Step, UnknownStep
from cpviz.replay.presenters import caption, step_of
from cpviz.trace.records import rows
from cpviz.trace.records.work import Work
from tests.replay.meaning.claims import CLAIMS
from tests.replay.meaning.claims.details import DETAILS, detail_of
from tests.replay.meaning.claims.failures import REASONS
from tests.replay.meaning.phrases import phrases
from tests.replay.meaning.runs import replay_of_run, reviewed_scenes
from tests.replay.meaning.sentences import SENTENCES
from tests.replay.meaning.test_claims import check_scene

RUNS = {repr(reviewed.run): reviewed.run for reviewed in SENTENCES}


def kinds_of(base):
    """All the classes below `base` that can be made."""
    below = {each for kind in base.__subclasses__() for each in kinds_of(kind)}
    return below if inspect.isabstract(base) else below | {base}


# Only a trace from a newer cpviz has a step of an unknown kind.
KINDS = kinds_of(Step) - {UnknownStep}
# The units of work, and the rows of the consistency algorithms, local search and LP.
_FAMILY_ROWS = rows.QueueItem, rows.SupportRow, rows.Probe, rows.MoveRow, rows.OpenNode
DETAIL_KINDS = {
    *Work.registry.values(),
    *(kind for kind in rows.TableRow.registry.values() if issubclass(kind, _FAMILY_ROWS)),
}


@pytest.mark.parametrize("run", RUNS.values(), ids=lambda run: run.example)
def test_a_run_says_what_was_reviewed(run, tmp_path):
    replay = replay_of_run(run, tmp_path / "run")
    for reviewed in (each for each in SENTENCES if each.run == run):
        state = replay.at(reviewed.event)
        assert (type(step_of(state)), caption(state)) == (reviewed.kind, reviewed.sentence)


def test_every_kind_of_step_has_a_reviewed_sentence():
    assert {reviewed.kind for reviewed in SENTENCES} == KINDS


def test_every_turn_of_phrase_is_in_a_reviewed_sentence():
    """But for those in the list, which are no part of a caption, or take a rare kind of run."""
    said = "\n".join(reviewed.sentence for reviewed in SENTENCES).casefold()
    unreviewed = {phrase.strip() for phrase in phrases() if phrase.casefold() not in said}
    listed = Path(__file__).with_name("unreviewed_phrases.txt").read_text(encoding="utf-8")
    assert unreviewed == set(listed.splitlines())


def test_every_kind_of_step_has_its_claims_checked():
    assert set(CLAIMS) == KINDS
    assert set(REASONS) == kinds_of(FailureReason)


def test_every_unit_of_work_and_row_has_its_claims_checked():
    assert set(DETAILS) == DETAIL_KINDS


def test_every_unit_of_work_and_row_has_a_reviewed_sentence():
    assert {type(detail_of(scene.step)) for scene in reviewed_scenes()} >= DETAIL_KINDS


def test_the_reviewed_steps_of_the_other_families_are_true():
    """So each of their claims is checked at least once, however rare its kind of step."""
    for scene in reviewed_scenes():
        check_scene(scene)
