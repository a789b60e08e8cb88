import random

import pytest

import cpviz as cp
from cpviz.model.analysis.rewriting import with_only
from tests import random_models as rm
from tests.support import brute_force, example


def is_a_core(model, names):
    def can_hold(some):
        return brute_force(with_only(model, {c.index for c in model.constraints if c.name in some}))

    return not can_hold(names) and all(can_hold(set(names) - {name}) for name in names)


def test_each_core_is_unsatisfiable_and_minimal_and_no_doctored_one_passes():
    sizes = []
    for seed in range(80):
        rng, m = random.Random(seed), cp.Model()
        xs = m.int_vars("x", 4, range(3))
        for number in range(7):
            m.add(rm.condition(rng, xs, 1), name=f"c{number}")
        core = cp.unsat_core(m)
        assert bool(core) != bool(brute_force(m)), seed
        if core:
            spare = next(c.name for c in m.constraints if c.name not in core)
            assert is_a_core(m, core), seed
            assert not is_a_core(m, core[1:])
            assert not is_a_core(m, [*core, spare])
            sizes.append(len(core))
    assert sum(size > 2 for size in sizes) > 5


def test_a_search_that_leaves_solutions_out_does_not_fool_it():
    m = cp.Model()
    x = m.int_var("x", range(3))
    m.add(x * x == 4)
    m.branch_with(lambda domain: [x == 0])
    assert cp.unsat_core(m) == []


def test_the_time_limit_ends_it():
    m = cp.Model()
    m.add(cp.all_different(m.int_vars("x", 14, range(13))))
    with pytest.raises(cp.CpvizError, match="time limit"):
        cp.unsat_core(m, time_limit=0.05)


def test_the_core_of_the_cycle():
    assert cp.unsat_core(example("cycle")) == ["x < y", "y < z", "z < x"]
