import pytest

import cpviz as cp
from cpviz.replay.presenters import caption
from tests import random_models as rm
from tests.support import SEARCHES, brute_force, example, rows

STEERABLE = [m.name for m in SEARCHES.values() if m.can_be_steered and m.is_complete]


@pytest.mark.parametrize("search", STEERABLE)
def test_a_method_finds_all_solutions_below_the_moves(replay_of, search):
    tried = 0
    for seed in range(20):
        model = rm.binary_network(seed, variables=5)
        try:
            result = cp.solve(
                model,
                search=search,
                all_solutions=True,
                steer="x[0] = 0; undo; x[3] = 1; x[1] != 0; search",
            )
        except cp.InputError:
            continue
        tried += 1
        below = {row for row in brute_force(model) if row[3] == 1 and row[1] != 0}
        assert below <= set(rows(result)) <= below | {r for r in brute_force(model) if r[0] == 0}, (
            seed
        )
        assert not result.complete
    assert tried > 8


def test_moves_make_a_trace_like_any_other(replay_of):
    replay = replay_of(
        "queens", {"n": 4}, steer="q[0] = 0; q[1] = 2; undo; undo; q[0] > 0; q[0] = 1; undo"
    )
    labels = [replay.names.node(node) for node in range(len(replay.trace.nodes))]
    assert labels == ["root", "q[0] = 0", "q[1] = 2", "q[0] ≥ 1", "q[0] = 1"]
    assert (replay.trace.summary.status, replay.at(-1).node) == ("sat", 3)
    assert all(caption(replay.at(event)) for event in range(len(replay.trace.events)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"steer": "undo"}, "undoes the root"),
        ({"steer": "q[0] = 0; q[1] = 2; q[2] = 1"}, "Move 3 of --steer follows a failure"),
        ({"steer": "q[0] = 0; q[0] = 0", "search": "bt"}, "is assigned"),
        ({"steer": "search; undo"}, "nothing more"),
        ({"steer": "q[0] 1"}, "a sign"),
        ({"steer": "", "search": "bm"}, "every decision itself"),
    ],
)
def test_a_move_that_cannot_be_made_is_refused(options, message):
    with pytest.raises(cp.InputError, match=message):
        cp.solve(example("queens", n=4), **options)
