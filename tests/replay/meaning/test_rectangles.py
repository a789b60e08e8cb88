"""Every step of a packing is true, and "why" leads through its rules."""

from cpviz.replay.meaning.propagation import Pruning
from cpviz.replay.presenters import step_of
from cpviz.trace.records.events import Note
from cpviz.trace.records.rectangles import RectangleRule
from tests.random_packings import packing
from tests.replay.meaning.claims.rules import RULES
from tests.replay.meaning.test_claims import walk
from tests.support import record, seeds

KINDS = set(RectangleRule.__subclasses__())


def test_every_step_of_a_random_packing_is_true(tmp_path):
    fired = set()
    for seed in seeds(40, "packing claims"):
        walk(packing(seed), tmp_path / "run", node_limit=4)
        replay = record(packing(seed), tmp_path / "again", node_limit=4)
        notes = replay.trace.events.within(0, len(replay.trace.events), Note)
        fired |= {type(note.rule) for note in notes}
        replay.trace.close()
    assert fired == KINDS <= set(RULES)


def test_every_removal_by_the_constraint_has_its_argument(replay_of):
    replay = replay_of("strip-packing")
    steps = (step_of(replay.at(position)) for position in range(len(replay.trace.events)))
    removals = [step for step in steps if isinstance(step, Pruning) and step.constraint == 0]
    assert len(removals) > 8
    assert all(isinstance(step.rules[-1], RectangleRule) for step in removals)


def test_why_a_node_fails_leads_through_the_pushes_to_the_decisions(cpviz):
    question, failure, push, *_, summary = cpviz("why strip-packing")[1].splitlines()
    assert question == "Why does C.x = 0 fail?"
    assert "because B.x = 0, B.y = 4, C.x = 0 and C.y ≥ 4: the cores of B and C overlap" in failure
    assert "C.y ≥ 4: by “no overlap”, because A.x = 0, A.y = 0 and C.x = 0: the core of A" in push
    assert summary == "It comes down to A.x = 0, A.y = 0, B.x = 0, B.y = 4 and C.x = 0."
