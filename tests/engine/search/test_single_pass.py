"""One iteration of a discrepancy search, by itself."""

import pytest

import cpviz as cp
from tests.support import brute_force, example, free_bits, rows

# From the definitions of the algorithms: the leaves of each iteration, in order.
LEAVES = {
    "lds": "000 | 100 010 001 000 | 110 101 100 011 010 001 000 | 111 110 101 100 011 010 001 000",
    "ilds": "000 | 001 010 100 | 011 101 110 | 111",
    "dds": "000 | 100 | 010 110 | 001 011 101 111",
}


def one_pass(model, method, limit, **options):
    return cp.solve(model, search=method, discrepancy_limit=limit, single_pass=True, **options)


@pytest.mark.parametrize("limit", range(4))
@pytest.mark.parametrize("method", LEAVES)
def test_the_order_of_leaves(method, limit):
    result = one_pass(free_bits(3), method, limit, all_solutions=True)
    leaves = ["".join(map(str, row)) for row in rows(result)]
    assert leaves == LEAVES[method].split("|")[limit].split()
    assert result.complete == (len(leaves) == 8)


@pytest.mark.parametrize("method", LEAVES)
@pytest.mark.parametrize("style", [{}, {"propagation": "forward", "branching": "enumerate"}])
def test_it_claims_a_proof_only_if_it_has_seen_everything(method, style):
    queens, knapsack = example("queens", n=4), example("knapsack")
    solutions = set(brute_force(queens))
    for limit in range(9):
        found = one_pass(queens, method, limit, all_solutions=True, **style)
        assert found.status != "unsat"
        assert set(rows(found)) == solutions or not found.complete
        best = one_pass(knapsack, method, limit, **style)
        assert best.objective == 36 or best.status != "optimal"
    assert one_pass(example("queens", n=3), "lds", 3, **style).status == "unsat"
    assert one_pass(example("queens", n=3), method, 0, **style).status == "unknown"


def test_its_pseudo_code_has_no_loop(replay_of):
    header = replay_of("leaves", discrepancy_limit=2, single_pass=True).trace.header
    assert [line.text for line in header.pseudo_code[1:3]] == [
        "one pass, with k = 2:",
        "  probe(k)",
    ]


def test_it_needs_a_limit_and_a_method_that_has_one(cpviz):
    assert "it needs --discrepancy-limit" in cpviz("solve leaves --single-pass")[2]
    assert "is for lds, ilds and dds" in cpviz("solve leaves --search dfs --single-pass")[2]
