"""For each kind of constraint: how to make a random one, and the strength that it claims."""

import random
from functools import reduce
from itertools import product
from operator import or_

import cpviz as cp
from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.model.constraints.soft import Valuation
from cpviz.model.constraints.truncation import Div, Mod, Power
from cpviz.model.statements import Softness
from examples.own_propagator import Before
from tests import random_models as rm

DOMAIN, BOUNDS, SOUND = "domain", "bounds", "sound"


def numbers(rng, xs, low, high):
    return [rng.randint(low, high) for _ in xs]


def views(rng, xs):
    return [rm.view(rng, x) for x in xs]


def shifted(rng, xs):
    return [rng.choice([x, x, x + 1, -x]) for x in xs]


def some_values(rng):
    return numbers(rng, range(rng.randint(0, 5)), -1, 3)


def any_automaton(rng, xs):
    arcs = {(s, v): rng.choice("abc") for s in "abc" for v in range(-3, 5) if rng.random() < 0.6}
    return cp.regular(xs, arcs, "a", rng.sample("abc", rng.randint(1, 2)))


def any_table(rng, xs):
    tuples = product(range(-3, 5), repeat=len(xs))
    return cp.table(xs, [row for row in tuples if rng.random() < 0.3])


def presences(rng, xs, number):
    return [
        rng.choice([True, x > 0, x > 0, x != 1, ~(x > 0), x < rng.choice(xs), rng.random() < 0.7])
        for x in rng.choices(xs, k=number)
    ]


def sizes(rng, xs, number, high):
    """Some fixed and some not. Any may be 0."""
    return [
        rng.choice([rng.randint(0, high)] * 3 + [abs(x), abs(x) + 1])
        for x in rng.choices(xs, k=number)
    ]


def optional_cumulative(rng, xs):
    starts = [*xs[:3], rng.choice([xs[0], xs[1] + 1, 1])]
    durations, demands, (capacity,) = (sizes(rng, xs[3:], n, 3) for n in (4, 4, 1))
    return cp.cumulative(starts, durations, demands, capacity, present=presences(rng, xs[2:], 4))


def optional_disjunctive(rule, has_setups=False):
    def make(rng, xs):
        starts = [*shifted(rng, xs[:3]), rng.choice([xs[0], xs[1] + 1, 1])]
        setups = [numbers(rng, starts, 0, 2) for _ in starts] if has_setups else None
        durations, present = sizes(rng, xs[3:], 4, 3), presences(rng, xs[2:], 4)
        return cp.disjunctive(starts, durations, setups=setups, rules=[rule], present=present)

    return make


# name: (the kind that it covers, how many variables, the strength, a maker)
CASES = {
    "x = y": ("comparison", [2], DOMAIN, lambda r, xs: rm.view(r, xs[0]) == rm.view(r, xs[1])),
    "x ≠ y": ("comparison", [2], DOMAIN, lambda r, xs: rm.view(r, xs[0]) != rm.view(r, xs[1])),
    "sum ≤": ("sum", [1, 2, 4], DOMAIN, lambda r, xs: rm.linear(r, xs) <= 0),
    "sum >": ("sum", [1, 3], DOMAIN, lambda r, xs: 2 * rm.linear(r, xs) > 1),
    "sum ≠": ("sum", [1, 3], DOMAIN, lambda r, xs: rm.linear(r, xs) != 0),
    "unit sum =": ("sum", [1, 3, 4], BOUNDS, lambda r, xs: sum(xs[1:]) == xs[0]),
    "weighted sum =": ("sum", [3, 4], SOUND, lambda r, xs: rm.linear(r, xs) == 0),
    "reified ≤": ("comparison", [3], DOMAIN, lambda r, xs: (rm.linear(r, xs[1:]) <= 0) == xs[0]),
    "reified =": ("comparison", [2], DOMAIN, lambda r, xs: (rm.view(r, xs[1]) == 1) == xs[0]),
    "reified ≠": ("comparison", [3], DOMAIN, lambda r, xs: (xs[1] != rm.view(r, xs[2])) == xs[0]),
    "abs": ("abs", [2], BOUNDS, lambda r, xs: xs[0] == abs(xs[1])),
    "max": ("max", [2, 3, 4], BOUNDS, lambda r, xs: xs[0] == cp.maximum(xs[1:])),
    "min": ("min", [2, 3, 4], BOUNDS, lambda r, xs: xs[0] == cp.minimum(xs[1:])),
    "product": ("product", [3], SOUND, lambda r, xs: xs[0] == xs[1] * rm.view(r, xs[2])),
    "//": ("quotient", [3], SOUND, lambda r, xs: xs[0] == xs[1] // (xs[2] + r.choice([-5, 4]))),
    "%": ("remainder", [3], SOUND, lambda r, xs: xs[0] == xs[1] % (xs[2] + r.choice([-5, 4]))),
    "div": ("div", [3], SOUND, lambda r, xs: xs[0] == Div(xs[1], rm.view(r, xs[2]))),
    "mod": ("mod", [3], SOUND, lambda r, xs: xs[0] == Mod(rm.view(r, xs[1]), xs[2])),
    "pow": ("power", [3], SOUND, lambda r, xs: xs[0] == Power(xs[1], xs[2])),
    "and": ("and", [2], DOMAIN, lambda r, xs: (xs[0] > 0) & (xs[1] != 1)),
    "reified and": ("and", [3], DOMAIN, lambda r, xs: xs[0] == ((xs[1] > 0) & (xs[2] != 1))),
    "or": ("or", [3], DOMAIN, lambda r, xs: (xs[0] > 2) | (xs[1] == 1) | (xs[2] < -1)),
    "reified or": ("or", [3], DOMAIN, lambda r, xs: xs[0] == ((xs[1] > 1) | (xs[2] == 1))),
    "not": ("not", [2], DOMAIN, lambda r, xs: ~((xs[0] > 0) & (xs[1] < 2))),
    "negated global": ("not", [0, 3], DOMAIN, lambda r, xs: ~cp.all_different(xs)),
    "table": ("table", [0, 1, 2, 3], DOMAIN, lambda r, xs: any_table(r, views(r, xs))),
    "reified table": ("table", [3], DOMAIN, lambda r, xs: xs[0] == any_table(r, xs[1:])),
    "predicate": (
        "predicate",
        [0, 1, 3],
        DOMAIN,
        lambda r, xs: cp.predicate(lambda *values: sum(values) % 4 == 1, views(r, xs)),
    ),
    "own propagator": (
        "propagator",
        [2],
        BOUNDS,
        lambda r, xs: Before(xs[0], r.randint(-2, 2), xs[1], "none"),
    ),
    "all_different": (
        "all_different",
        [0, 1, 3, 4],
        SOUND,
        lambda r, xs: cp.all_different(views(r, xs)),
    ),
    "all_different, bounds": (
        "all_different",
        [0, 1, 3, 4],
        BOUNDS,
        lambda r, xs: cp.all_different(shifted(r, xs), "bounds"),
    ),
    "all_different, domain": (
        "all_different",
        [0, 1, 3, 4, 4],
        DOMAIN,
        lambda r, xs: cp.all_different(views(r, xs), "domain"),
    ),
    "square": ("product", [2], BOUNDS, lambda r, xs: xs[0] == xs[1] * xs[1]),
    "long clause": (
        "or",
        [4],
        DOMAIN,
        lambda r, xs: reduce(or_, (r.choice([x > 1, x == 0, ~(x < 3)]) for x in xs)),
    ),
    "count": ("sum", [4], DOMAIN, lambda r, xs: sum(x == r.randint(0, 1) for x in xs[1:]) >= xs[0]),
    "list entry": (
        "lookup",
        [2],
        DOMAIN,
        lambda r, xs: (
            xs[0] == cp.element(numbers(r, range(r.randint(0, 5)), -2, 3), rm.view(r, xs[1]))
        ),
    ),
    "matrix entry": (
        "lookup",
        [3],
        DOMAIN,
        lambda r, xs: (
            xs[0] == cp.element([numbers(r, "abc", -2, 3) for _ in "abcd"], (xs[1], -xs[2]))
        ),
    ),
    "array entry": (
        "element",
        [3, 5],
        DOMAIN,
        lambda r, xs: xs[0] == cp.element([*views(r, xs[2:]), 1], xs[1]),
    ),
    "array of arrays": (
        "element",
        [5],
        DOMAIN,
        lambda r, xs: xs[0] == cp.element([[xs[3], 0], [2, xs[4]]], (xs[1], xs[2])),
    ),
    "index under or": (
        "in_range",
        [2],
        SOUND,
        lambda r, xs: (cp.element([1, 2], xs[0]) == 1) | (xs[1] > 0),
    ),
    "circuit": ("circuit", [0, 1, 2, 3, 4], SOUND, lambda r, xs: cp.circuit(xs)),
    "inverse": ("inverse", [0, 2, 4, 6], DOMAIN, lambda r, xs: cp.inverse(xs[::2], xs[1::2])),
    "gcc": (
        "gcc",
        [0, 1, 3, 4],
        DOMAIN,
        lambda r, xs: cp.gcc(views(r, xs), numbers(r, "ab", -1, 2), numbers(r, "ab", 0, 2)),
    ),
    "gcc with variables": (
        "gcc",
        [2, 5],
        SOUND,
        lambda r, xs: cp.gcc(xs[2:], numbers(r, "ab", -1, 2), xs[:2]),
    ),
    "among": (
        "among",
        [1, 2, 4],
        DOMAIN,
        lambda r, xs: cp.among(views(r, xs[1:]), some_values(r), xs[0]),
    ),
    "nvalue": ("nvalue", [1, 2, 4], SOUND, lambda r, xs: cp.nvalue(views(r, xs[1:]), xs[0])),
    "sequence": (
        "sequence",
        [0, 1, 4, 5],
        DOMAIN,
        lambda r, xs: cp.sequence(
            views(r, xs), some_values(r), r.randint(1, 3), *sorted(numbers(r, "ab", 0, 2))
        ),
    ),
    "lex": (
        "lex_less_equal",
        [0, 1, 2, 4, 5],
        DOMAIN,
        lambda r, xs: cp.lex_less_equal(*r.sample([views(r, xs[::2]), xs[1::2]], 2)),
    ),
    "value_precede": (
        "value_precede",
        [0, 1, 4],
        DOMAIN,
        lambda r, xs: cp.value_precede(*numbers(r, "ab", 0, 1), shifted(r, xs)),
    ),
    "regular": ("regular", [0, 1, 4], DOMAIN, lambda r, xs: any_automaton(r, views(r, xs))),
    "bin_packing": (
        "bin_packing",
        [0, 1, 2, 4, 5],
        SOUND,
        lambda r, xs: cp.bin_packing(
            xs[2:], numbers(r, xs[2:], 0, 2), xs[:2], total=r.random() < 0.5
        ),
    ),
    "cumulative": (
        "cumulative",
        [0, 1, 3, 4],
        SOUND,
        lambda r, xs: cp.cumulative(
            xs, numbers(r, xs, 0, 4), numbers(r, xs, 0, 3), r.randint(0, 4)
        ),
    ),
    "varying cumulative": (
        "cumulative",
        [5],
        SOUND,
        lambda r, xs: cp.cumulative(xs[:2], [abs(xs[2]), 2], [1, abs(xs[3])], abs(xs[4])),
    ),
    "varying disjunctive": (
        "disjunctive",
        [5],
        SOUND,
        lambda r, xs: cp.disjunctive(
            xs[:3], [abs(xs[3]), 2, abs(xs[4])], rules=r.sample(list(DISJUNCTIVE_RULES), 2)
        ),
    ),
    "set-up times": (
        "disjunctive",
        [3],
        SOUND,
        lambda r, xs: cp.disjunctive(
            xs, numbers(r, xs, 0, 2), setups=[numbers(r, xs, 0, 2) for _ in xs]
        ),
    ),
    "two tasks": (
        "disjunctive",
        [2],
        BOUNDS,
        lambda r, xs: cp.disjunctive(xs, numbers(r, xs, 0, 4)),
    ),
    "disjunctive": (
        "disjunctive",
        [0, 1, 3, 4],
        SOUND,
        lambda r, xs: cp.disjunctive(views(r, xs), numbers(r, xs, 0, 3)),
    ),
    "optional cumulative": ("cumulative", [4, 5], SOUND, optional_cumulative),
    "optional set-up times": ("disjunctive", [4], SOUND, optional_disjunctive("overload", True)),
    **{
        f"optional, {rule}": ("disjunctive", [4], SOUND, optional_disjunctive(rule))
        for rule in DISJUNCTIVE_RULES
    },
    "two rectangles": (
        "no_overlap_2d",
        [4],
        DOMAIN,
        lambda r, xs: cp.no_overlap_2d(
            views(r, xs[:2]), xs[2:], numbers(r, "ab", 0, 5), numbers(r, "ab", 2, 7)
        ),
    ),
    "rectangles": (
        "no_overlap_2d",
        [0, 2, 6],
        SOUND,
        lambda r, xs: cp.no_overlap_2d(
            shifted(r, xs[::2]), xs[1::2], numbers(r, xs[::2], 0, 4), numbers(r, xs[::2], 1, 5)
        ),
    ),
    "varying rectangles": (
        "no_overlap_2d",
        [5],
        SOUND,
        lambda r, xs: cp.no_overlap_2d(
            [xs[0], xs[1], 0], [xs[2], 0, -1], [abs(xs[3]), 2, 1], [3, abs(xs[4]), abs(xs[3]) + 1]
        ),
    ),
    "soft constraints": (
        "valuation",
        [3],
        SOUND,
        lambda r, xs: r.choice(rm.RELATIONS)(
            Valuation(
                r.choice(["weighted", "fuzzy"]),
                (xs[0] < xs[1], xs[1] != xs[2]),
                ("one", "other"),
                (Softness(2, 1), Softness(1, 2)),
            ),
            r.randint(1, 2),
        ),
    ),
}


def instance(name, seed, repeat=False):
    _, arities, _, make = CASES[name]
    rng = random.Random(seed)
    m = cp.Model()
    # Constraints on places need domains that are mostly places, or they would hardly ever hold.
    sizes = (-1, 3, 5) if seed % 2 else (-3, 4, 5)
    xs = [m.int_var(f"x{i}", rm.domain(rng, *sizes)) for i in range(rng.choice(arities))]
    m.add(make(rng, [rng.choice(xs) for _ in xs] if repeat else xs))
    return m
