"""What each picture draws for each kind of step of a tree search."""

from collections import defaultdict
from functools import cache

import pytest

from cpviz.figures.views import VIEWS, views_of
from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters import step_of
from tests.figures.steps.expected import EXPECTED
from tests.figures.steps.pictures import PICTURES
from tests.replay.meaning.test_sentences import kinds_of
from tests.support import example, record

# The kinds in these modules of `meaning` are not those of a tree search by our engine. The folders
# beside this one test the pictures of their families. A new module counts as a tree search's.
_OTHER_FAMILIES = {"consistency", "local_search", "relaxation", "other_solver", "tree_only", "step"}
KINDS = {kind for kind in kinds_of(Step) if kind.__module__.split(".")[3] not in _OTHER_FAMILIES}
_MOST_EVENTS = 330

# An example, its parameters, the options, and the pictures to look at.
RUNS = {
    "bt": ("queens", {"n": 4}, {"search": "bt"}, "tree domains board graph constraints trail"),
    "fc": ("queens", {"n": 4}, {"search": "fc"}, "tree domains board graph constraints trail"),
    "bj": ("queens", {"n": 6}, {"search": "bj"}, "tree domains board"),
    "gbj": ("culprits", {}, {"search": "gbj"}, "tree domains graph"),
    "cbj": ("map-colouring", {}, {"search": "cbj"}, "domains map"),
    "map": ("map-colouring", {}, {"search": "fc"}, "map"),
    "dbt": ("islands", {}, {"search": "dbt"}, "tree domains"),
    "ac3": ("queens", {"n": 3}, {"search": "ac3"}, "domains board"),
    "copying": ("queens", {"n": 3}, {"state": "copy"}, "domains trail"),
    "knapsack": (
        "knapsack",
        {},
        {"optimize": "dichotomic"},
        "tree domains constraints trail knapsack",
    ),
    "items": ("knapsack", {}, {"search": "bt"}, "knapsack"),
    "rule": ("overload", {}, {}, "domains constraints theta"),
    "push": ("detectable", {}, {}, "domains constraints theta"),
    "sparse": ("sparse-set", {}, {}, "sparse-set trail"),
    "grid": ("quasigroup", {"order": 4}, {"search": "fc"}, "grid"),
    "truths": ("pigeons", {"holes": 2}, {}, "grid"),
    "places": ("golomb", {}, {}, "ruler"),
    "bins": ("steel", {}, {"search": "bt", "node_limit": 30}, "bins"),
    "ruler": ("golomb", {}, {"search": "bt", "node_limit": 30}, "ruler"),
    "sites": ("qap", {}, {"search": "bt", "node_limit": 30}, "sites"),
    "tour": ("tsp", {}, {"search": "fc", "node_limit": 30}, "tour"),
}


@pytest.fixture(scope="module")
def samples_of(tmp_path_factory):
    """For each kind of step in a run: an early, a middle and a late one."""

    @cache
    def samples(run):
        name, parameters, options, _ = RUNS[run]
        replay = record(example(name, **parameters), tmp_path_factory.mktemp(run) / run, **options)
        by_kind = defaultdict(list)
        for state in map(replay.at, range(min(len(replay.trace.events), _MOST_EVENTS))):
            by_kind[type(step_of(state))].append(state)
        return {
            kind: [states[at] for at in sorted({0, len(states) // 2, len(states) - 1})]
            for kind, states in by_kind.items()
            if kind in KINDS
        }

    return samples


@pytest.mark.parametrize(
    ("run", "picture"),
    [(run, picture) for run, (*_, names) in RUNS.items() for picture in names.split()],
)
def test_a_picture_marks_what_the_step_did(run, picture, samples_of):
    for kind, states in samples_of(run).items():
        for state in states:
            assert picture in views_of(state.replay)
            PICTURES[picture](state, EXPECTED[kind](state))


def test_every_kind_of_step_has_its_marks_checked(samples_of):
    assert set(EXPECTED) == KINDS
    assert {kind for run in RUNS for kind in samples_of(run)} == KINDS


def test_every_picture_is_looked_at():
    assert {picture for *_, names in RUNS.values() for picture in names.split()} == set(PICTURES)
    # These have folders of their own.
    own_pictures = {name for name, view in VIEWS.items() if view.place == "picture"}
    assert own_pictures - set(PICTURES) == {"gantt", "packing", "polygon", "relations"}
