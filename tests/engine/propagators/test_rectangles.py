"""`no_overlap_2d`: its meaning, its strength, its errors and the names of its rectangles."""

from itertools import combinations, islice, product

import pytest

import cpviz as cp
from tests.random_packings import cells, packing
from tests.support import brute_force, example, seeds


def test_it_holds_exactly_if_no_square_is_covered_twice():
    verdicts = set()
    for seed in seeds(40, "squares"):
        m = packing(seed)
        constraint = m.constraints[0].condition
        for values in islice(product(*(x.domain for x in m.variables)), 40):
            covered = [cells(each, values) for each in constraint.rectangles]
            is_apart = all(a.isdisjoint(b) for a, b in combinations(covered, 2))
            assert constraint.value(values) == is_apart
            verdicts.add(is_apart)
    assert verdicts == {True, False}


def test_two_rectangles_keep_just_the_origins_and_sizes_of_their_solutions():
    pruned = 0
    for seed in seeds(400, "two rectangles"):
        m = packing(seed, 2)
        solutions, left = brute_force(m), cp.propagate(m)
        supported = [sorted(set(column)) for column in zip(*solutions, strict=True)]
        assert (left and list(left.values())) == (supported or None), seed
        pruned += bool(left) and supported != [list(x.domain) for x in m.variables]
    assert pruned > 40


def test_more_rectangles_are_as_strong_as_all_their_pairs():
    for seed in seeds(60, "pairs of rectangles"):
        m = packing(seed, 4)
        domains = [list(x.domain) for x in m.variables]
        pairs = list(combinations(m.constraints[0].condition.rectangles, 2))
        while (narrower := _supported_by_each(pairs, domains)) != domains:
            domains = narrower
        left = cp.propagate(m)
        assert (left and list(left.values())) == (domains if all(domains) else None), seed


def _supported_by_each(pairs, domains):
    domains = domains.copy()
    for a, b in pairs:
        parts = (*a.origin, *a.size, *b.origin, *b.size)
        scope = [x.index for part in parts for x in part.variables]
        rows = (dict(zip(scope, row, strict=True)) for row in product(*(domains[x] for x in scope)))
        apart = [row for row in rows if cells(a, row).isdisjoint(cells(b, row))]
        for x in scope:
            domains[x] = sorted({row[x] for row in apart})
    return domains


def test_a_rectangle_that_covers_nothing_may_lie_inside_another():
    m = cp.Model()
    width = m.int_var("width", range(4))
    m.add(cp.no_overlap_2d([0, 1], [0, 1], [3, width], [3, 1]))
    assert cp.propagate(m) == {"width": [0]}


def test_wide_domains_cost_nothing():
    m = cp.Model()
    x = m.int_var("x", range(10**9))
    m.add(cp.no_overlap_2d([5 * 10**8, x], [0, 0], [10**8, 10**8], [1, 1]))
    m.add(x > 45 * 10**7)
    result = cp.solve(m)
    assert (result.solution, result.stats.nodes) == ({"x": 6 * 10**8}, 2)


def test_the_example_needs_a_height_of_seven_with_or_without_its_cumulatives():
    """A and B are too wide to lie side by side, and are 4 and 3 high."""
    plain, redundant = (cp.solve(example("strip-packing", redundant=on)) for on in (False, True))
    assert {(each.status, each.objective) for each in (plain, redundant)} == {("optimal", 7)}
    assert redundant.stats.nodes < plain.stats.nodes


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        ({"ys": [0]}, r"a list of 2 ys, one for each rectangle, not \[0\]"),
        ({"widths": 3}, "a list of 2 widths, one for each rectangle, not 3"),
        ({"heights": [1, -2]}, "A height cannot be negative, and this one can be -2"),
        ({"widths": [1, 1.5]}, "1.5"),
        ({"names": ["A", "A"]}, "a list of 2 different names"),
        ({"names": ["A"]}, "a list of 2 different names"),
    ],
)
def test_bad_arguments(changed, message):
    arguments = {"xs": [0, 1], "ys": [0, 1], "widths": [1, 1], "heights": [1, 1]}
    with pytest.raises(cp.ModelError, match=message):
        cp.no_overlap_2d(**arguments | changed)


@pytest.mark.parametrize(
    ("origins", "names"),
    [
        ("sofa.x sofa.y; x_bed y_bed", "sofa bed"),
        ("left[0] low[0]; left[1] low[1]", "0 1"),
        ("at[Bed,1] at[Bed,2]; at[Desk,1] at[Desk,2]", "Bed Desk"),
        ("x1 y1; ax ay", "1 a"),
        ("- -; x[5] y[5]; - y[6]", "4 5 6"),
        ("p q; r s", "1 2"),
        ("x[0] y[0]; x[0] y[0]", "1 2"),
    ],
)
def test_rectangles_are_named_after_their_variables(origins, names):
    m, words = cp.Model(), origins.replace(";", "").split()
    terms = {word: 0 if word == "-" else m.int_var(word, range(3)) for word in dict.fromkeys(words)}
    xs, ys = ([terms[word] for word in words[axis::2]] for axis in (0, 1))
    constraint = cp.no_overlap_2d(xs, ys, [1] * len(xs), [1] * len(xs))
    assert [each.name for each in constraint.rectangles] == names.split()
