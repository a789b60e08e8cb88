"""Seeded random constraints and models, small enough for brute force."""

import operator
import random
from itertools import combinations, product

import cpviz as cp

RELATIONS = [operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt]


def domain(rng, low=-3, high=4, most=5):
    return rng.sample(range(low, high + 1), rng.randint(1, most))


def view(rng, x):
    return rng.choice([x, x, x + rng.randint(-2, 2), -x, 2 * x, 1 - 3 * x])


def linear(rng, xs):
    return sum((rng.choice([-3, -2, -1, 1, 1, 2]) * x for x in xs[1:]), xs[0]) + rng.randint(-3, 3)


def comparison(rng, xs):
    return rng.choice(RELATIONS)(linear(rng, rng.sample(xs, rng.randint(1, min(3, len(xs))))), 0)


def arithmetic(rng, xs):
    a, b = rng.choice(xs), rng.choice(xs)
    return rng.choice(
        [
            abs(a - b),
            a * b,
            a // rng.choice([-2, 2, 3]),
            a % rng.choice([-3, 2]),
            a % (abs(b) + 1),
            cp.maximum([a, b + 1]),
            cp.minimum([-a, b, 1]),
            linear(rng, xs),
            (a < b) + (a == 1),
        ]
    )


def table(rng, xs, tightness=0.5):
    tuples = product(*(x.domain for x in xs))
    return cp.table(xs, [row for row in tuples if rng.random() > tightness])


def condition(rng, xs, depth=2):
    some = rng.sample(xs, rng.randint(min(2, len(xs)), min(3, len(xs))))
    lengths = [rng.randint(0, 2) for _ in some]
    makers = [
        lambda: comparison(rng, xs),
        lambda: rng.choice(RELATIONS)(arithmetic(rng, xs), rng.choice([*xs, 1])),
        lambda: cp.all_different([view(rng, x) for x in some]),
        lambda: table(rng, some, 0.3),
        lambda: cp.predicate(lambda *values: sum(values) % 3 != 0, some),
        lambda: cp.disjunctive(some, lengths),
        lambda: rng.choice(
            [
                cp.all_different(some, rng.choice(["bounds", "domain"])),
                cp.element([2, *some], xs[0]) > 0,
                cp.element([1, 0, 2], xs[-1]) != xs[0],
                cp.gcc(some, [0, 1], [xs[0], 1]),
                cp.among(some, [0, 2], 1),
                cp.lex_less_equal(some, xs),
            ]
        ),
        lambda: cp.cumulative(some, lengths, [rng.randint(0, 2) for _ in some], 2),
    ]
    if depth:
        makers += [
            lambda: condition(rng, xs, depth - 1) | condition(rng, xs, depth - 1),
            lambda: condition(rng, xs, depth - 1) & condition(rng, xs, depth - 1),
            lambda: ~condition(rng, xs, depth - 1),
            lambda: cp.implies(condition(rng, xs, depth - 1), condition(rng, xs, depth - 1)),
        ]
    return rng.choice(makers)()


def model(seed, optimise=False):
    rng = random.Random(seed)
    m = cp.Model(f"random {seed}")
    xs = [m.int_var(f"x{i}", domain(rng, -2, 3, 4)) for i in range(rng.randint(2, 5))]
    for _ in range(rng.randint(1, 3)):
        m.add(condition(rng, xs))
    if optimise:
        rng.choice([m.minimize, m.maximize])(rng.choice([arithmetic(rng, xs), linear(rng, xs)]))
    return m


def binary_network(seed, variables=6, values=3, density=0.45):
    rng = random.Random(seed)
    m = cp.Model(f"network {seed}")
    xs = m.int_vars("x", variables, range(values))
    for pair in combinations(xs, 2):
        if rng.random() < density:
            m.add(table(rng, pair, 0.4))
    return m
