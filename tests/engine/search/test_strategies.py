"""Restarts, ways to optimise, the limited searches, and the point of each example."""

from itertools import islice

import pytest

import cpviz as cp
from cpviz.engine.search.limited.restarts import RESTARTS, luby
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.records.events import Iteration
from tests.support import example, free_bits, rows, sections


def titles(replay):
    events = replay.trace.events
    return [iteration.title for iteration in events.within(0, len(events), Iteration)]


def test_the_restart_sequences():
    assert list(islice(luby(), 15)) == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
    assert list(islice(RESTARTS["geometric"].limits(4, 1.5), 4)) == [4, 6, 9, 14]


def test_each_restart_comes_after_exactly_its_limit(replay_of):
    replay = replay_of("queens", restarts="luby", restart_scale=2)
    nodes, stats = replay.trace.nodes, replay.trace.summary.stats
    per_tree = [0] * (stats.restarts + 1)
    for tree, mark in zip((nodes.parent < 0).cumsum() - 1, nodes.status, strict=True):
        per_tree[tree] += mark == NodeStatus.FAILURE
    assert stats.restarts > 10
    assert per_tree[:-1] == [2 * n for n in islice(luby(), stats.restarts)]


def test_restarts_cut_off_the_heavy_tail_of_the_quasigroup():
    m = example("quasigroup")
    plain, restarted = (
        sorted(cp.solve(m, seed=s, node_limit=1500, restarts=r).stats.failures for s in range(30))
        for r in ("none", "luby")
    )
    assert plain[-1] > 100 * plain[15]
    assert restarted[-1] * 5 < plain[-1]


def at_least_five():
    m = cp.Model()
    x = m.int_var("x", range(16))
    m.add(x >= 5)
    m.minimize(x)
    m.hint(search="bt", val_order="max")
    return m


@pytest.mark.parametrize(
    ("mode", "expected"),
    [
        ("lower", [f"x ≤ {n}" for n in range(6)]),
        ("dichotomic", ["x ≤ 7", "x ≤ 3", "x ≤ 5", "x ≤ 4"]),
        ("restart", ["any solution", *(f"x ≤ {n}" for n in range(14, 3, -1))]),
    ],
)
def test_the_questions_that_each_mode_asks(mode, expected, replay_of):
    replay = replay_of(at_least_five(), optimize=mode)
    assert titles(replay) == expected
    assert (replay.trace.summary.status, replay.trace.summary.objective) == ("optimal", 5)


@pytest.mark.parametrize("mode", ["bnb", "restart", "lower", "dichotomic"])
def test_an_initial_bound_that_is_too_tight_is_no_proof_of_unsat(mode):
    assert cp.solve(at_least_five(), optimize=mode, initial_bound=4).status == "unknown"
    result = cp.solve(at_least_five(), optimize=mode, initial_bound=7)
    assert (result.status, result.objective) == ("optimal", 5)
    assert rows(result)[0] <= (7,)


def test_a_good_enough_value_ends_the_search():
    result = cp.solve(at_least_five(), good_enough=9)
    assert (result.status, result.objective) == ("sat", 9)


def leaves(**options):
    return [
        "".join(map(str, row))
        for row in rows(cp.solve(free_bits(3), all_solutions=True, **options))
    ]


def test_credit_is_halved_at_each_choice():
    assert leaves(search="credit", credit=4, backtrack_limit=0) == ["000", "010", "100", "110"]
    assert leaves(search="credit", credit=2, backtrack_limit=1) == ["000", "001", "100", "101"]


def test_bounded_backtracking_reaches_one_more_leaf_for_each_backtrack():
    assert leaves(search="bbs", backtrack_limit=2) == ["000", "001", "010"]


def test_each_round_of_lns_freezes_all_but_its_fragment_as_in_the_best(replay_of):
    replay = replay_of("assignment", search="lns", rounds=60)
    nodes, landmarks = replay.trace.nodes, replay.trace.landmarks
    for root in (nodes.parent < 0).nonzero()[0][1:]:
        state = replay.at(int(nodes.last_event[root]))
        best = replay.at(int(landmarks.event[landmarks.solutions(nodes.first_event[root])[-1]]))
        assert len(state.frozen) == 3
        assert all(best.domains[x] == value for x, value in state.frozen.items())
        assert "This round" in sections(state)
    assert replay.trace.summary.objective == cp.solve(example("assignment")).objective


def test_each_kind_of_backjumping_knows_more_on_culprits():
    nodes = [cp.solve(example("culprits"), search=s).stats.nodes for s in ("cbj", "gbj", "bj")]
    assert nodes[0] < nodes[1] < nodes[2]


def test_backmarking_does_not_repeat_the_checks_on_d(replay_of):
    m = cp.Model()
    _, b, c, d, e = (m.int_var(name, range(1, 11)) for name in "ABCDE")
    m.add(b + 8 < d)
    m.add(c == 5 * e)
    plain, marked = (replay_of(m, search=s) for s in ("bt", "bm"))
    checks = [r.tallies.until(len(r.trace.events) - 1)[1].tolist() for r in (plain, marked)]
    assert (checks[0][0], checks[1][0]) == (50, 10)
    saved = next(f.value for f in sections(marked.at(-1))["Counters"] if f.label == "checks saved")
    assert int(saved) == sum(checks[0]) - sum(checks[1])


def test_dynamic_backtracking_keeps_the_other_island(replay_of):
    replay = replay_of("islands")
    kept = (replay.trace.nodes.status == NodeStatus.KEPT).nonzero()[0]
    assert [replay.names.node(node) for node in kept] == ["P = 1", "Q = 2", "R = 3"]
    facts = sections(replay.at(int(replay.trace.nodes.last_event[kept[-1]])))["Explanations"]
    assert {fact[:2] for fact in facts} == {
        ("A ≠ 1", "always"),
        ("Q ≠ 1", "because of P"),
        ("R ≠ 1", "because of Q"),
        ("R ≠ 2", "because of Q"),
    }
    assert replay.trace.summary.stats.nodes < cp.solve(example("islands"), search="cbj").stats.nodes


def test_explanations_do_not_outlive_their_tree(replay_of):
    m = free_bits(2)
    m.add(sum(m.variables) >= 2)
    m.minimize(sum(m.variables))
    replay = replay_of(m, search="dbt", optimize="lower")
    last_root = (replay.trace.nodes.parent < 0).nonzero()[0][-1]
    assert "Explanations" not in sections(replay.at(int(replay.trace.nodes.last_event[last_root])))


def test_overlapping_alternatives_give_a_solution_once():
    m = cp.Model()
    x = m.int_var("x", range(3))
    m.branch_with(lambda domain: [x <= 1, x >= 1] if domain(x).size == 3 else None)
    assert rows(cp.solve(m, all_solutions=True)) == [(0,), (1,), (2,)]


def test_a_discrepancy_limit_rules_out_the_unlimited_iteration(replay_of):
    options = {"val_order": "random", "discrepancy_limit": 2, "all_solutions": True}
    replay = replay_of(free_bits(2), search="dds", **options)
    assert (len(titles(replay)), replay.trace.summary.complete) == (3, False)


def test_each_round_of_lns_is_a_restart():
    assert cp.solve(example("assignment"), search="lns", rounds=3).stats.restarts == 3


def test_backtracks_are_shown_only_below_one_credit(replay_of):
    replay = replay_of(free_bits(4), search="credit", credit=4, all_solutions=True)
    for position in range(len(replay.trace.events) - 1):
        facts = {
            f.label.split()[0]: f.value for f in sections(replay.at(position)).get("Counters", ())
        }
        assert "backtracks" not in facts or facts["credit"] == "1"
