import pytest

import cpviz as cp


def other_variable():
    return cp.Model().int_var("x", [1])


def nested(x):
    for _ in range(100):
        x = abs(x)
    return x


MISTAKES = {
    "chained equality": (lambda m, x, y: x == y == x, r"\(x == y\) & \(y == z\)"),
    "chained range": (lambda m, x, y: 0 <= x <= 3, r"\(0 <= x\) & \(x <= 3\)"),
    "and": (lambda m, x, y: x > 1 and y > 1, r"\(a\) & \(b\)"),
    "not": (lambda m, x, y: not x > 1, r"~\(a\)"),
    "max": (lambda m, x, y: max(x, y), "cp.maximum"),
    "missing brackets": (lambda m, x, y: x == 1 | y == 2, "brackets"),
    "bare True": (lambda m, x, y: m.add(True), "bare True"),
    "a number as a constraint": (lambda m, x, y: m.add(x + y), "not a condition"),
    "a list of constraints": (lambda m, x, y: m.add([x > 1]), "one constraint"),
    "float": (lambda m, x, y: x <= 1.5, "not the float 1.5"),
    "true division": (lambda m, x, y: x / 2, "Write //"),
    "divisor of zero": (lambda m, x, y: x // y, "always positive or always negative"),
    "duplicate name": (lambda m, x, y: m.int_var("x", [1]), "already has a variable"),
    "empty domain": (lambda m, x, y: m.int_var("z", range(3, 3)), "empty domain"),
    "other model": (lambda m, x, y: m.add(x == other_variable()), "another model"),
    "two objectives": (lambda m, x, y: (m.minimize(x), m.maximize(y)), "already has an objective"),
    "short row": (lambda m, x, y: cp.table([x, y], [(1,)]), "needs 2 values"),
    "unknown label": (lambda m, x, y: m.int_var("c", ["red"]) == "rod", "Write red"),
    "negative duration": (lambda m, x, y: cp.disjunctive([x], [-1]), "cannot be negative"),
    "too few demands": (lambda m, x, y: cp.cumulative([x, y], [1, 1], [1], 2), "2 demands"),
    "empty maximum": (lambda m, x, y: cp.maximum([]), "at least one item"),
    "huge number": (lambda m, x, y: m.add(x * 10**18 < y), r"10\*\*18"),
    "deep nest": (lambda m, x, y: m.add(nested(x) > 0), "nested 60 deep"),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_says_what_to_write(name):
    make, advice = MISTAKES[name]
    m = cp.Model()
    with pytest.raises(cp.ModelError, match=advice):
        make(m, m.int_var("x", range(5)), m.int_var("y", range(5)))
