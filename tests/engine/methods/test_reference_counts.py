"""Counts and orders that were worked out independently of cpviz."""

import pytest

import cpviz as cp
from tests.support import example, free_bits, rows

# n: solutions, then (nodes, checks) for each method.
CLASSIC = {
    4: (2, {"bt": (61, 84), "bj": (61, 84), "cbj": (61, 84), "fc": (17, 76)}),
    5: (10, {"bt": (221, 405), "bj": (221, 405), "cbj": (221, 405), "fc": (54, 282)}),
    6: (4, {"bt": (895, 2016), "bj": (828, 1864), "cbj": (813, 1828), "fc": (131, 964)}),
    7: (40, {"bt": (3585, 9297), "bj": (3207, 8309), "cbj": (3176, 8230), "fc": (464, 3338)}),
    8: (
        92,
        {"bt": (15721, 46752), "bj": (14033, 41862), "cbj": (13763, 41128), "fc": (1725, 13024)},
    ),
}
for n, checks in {4: 76, 5: 276, 6: 944, 7: 3236, 8: 12308}.items():
    CLASSIC[n][1]["bm"] = CLASSIC[n][1]["bt"][0], checks
# From Gecode 6.2.0. n: solutions, then (nodes, failures) for input order, dom and enumerate.
GECODE = {
    4: (2, (11, 4), (11, 4), (9, 4)),
    6: (4, (79, 36), (79, 36), (67, 36)),
    8: (92, (831, 324), (767, 292), (673, 324)),
    10: (724, (13331, 5942), (11431, 4992), (10675, 5942)),
}


@pytest.mark.parametrize(("n", "method"), [(n, m) for n in CLASSIC for m in CLASSIC[n][1]])
def test_classic_methods_on_queens(n, method):
    stats = cp.solve(example("queens", n=n), search=method, all_solutions=True).stats
    assert (stats.solutions, (stats.nodes, stats.checks)) == (CLASSIC[n][0], CLASSIC[n][1][method])


@pytest.mark.parametrize("form", ["pairs", "global"])
@pytest.mark.parametrize("n", GECODE)
def test_dfs_on_queens(n, form):
    solutions, *counts = GECODE[n]
    variants = [{}, {"var_order": "dom"}, {"branching": "enumerate"}]
    for options, expected in zip(variants, counts, strict=True):
        stats = cp.solve(example("queens", n=n, form=form), all_solutions=True, **options).stats
        assert (stats.solutions, (stats.nodes, stats.failures)) == (solutions, expected)


@pytest.mark.parametrize(("n", "expected"), [(4, (5, 2)), (6, (31, 18)), (8, (427, 186))])
def test_mac_on_queens(n, expected):
    stats = cp.solve(example("queens", n=n), search="mac", all_solutions=True).stats
    assert (stats.nodes, stats.failures) == expected


LEAVES = {
    "dfs": "000 001 010 011 100 101 110 111",
    "lds": "000 | 100 010 001 000 | 110 101 100 011 010 001 000 | 111 110 101 100 011 010 001 000",
    "ilds": "000 | 001 010 100 | 011 101 110 | 111",
    "dds": "000 | 100 | 010 110 | 001 011 101 111",
}


@pytest.mark.parametrize("method", LEAVES)
def test_order_of_leaves(method, tmp_path):
    result = cp.solve(free_bits(3), search=method, all_solutions=True, trace=tmp_path / "t")
    trace, visited = cp.open_trace(tmp_path / "t"), []
    for node in trace.nodes:
        if node.parent is None and visited:
            visited.append("|")
        if node.status == "solution":
            visited.append("".join(str(v) for (v,) in trace.domains(node.last_event).values()))
    assert " ".join(visited) == LEAVES[method]
    assert len(set(rows(result))) == len(result.solutions) == 8


def test_send_more_money_has_one_solution():
    result = cp.solve(example("send-more-money"), all_solutions=True)
    assert rows(result) == [(9, 5, 6, 7, 1, 0, 8, 2)]


def test_backjumping_goes_from_e_straight_to_a():
    thrashed, jumped = (cp.solve(example("thrashing"), search=s).stats for s in ("bt", "bj"))
    assert thrashed.failures == 10**4
    assert jumped.failures == 10


def test_forward_checking_sees_at_a_what_backtracking_learns_at_e():
    m = cp.Model()
    a, *_, e = (m.int_var(name, range(1, 11)) for name in "ABCDE")
    m.add(a == 3 * e)
    assert cp.solve(m, search="fc").stats.failures == 2
    assert cp.solve(m, search="bt").stats.failures == 2 * 10**4
