"""Beyond arcs.

Three different values out of two: arc consistent, yet path consistency sees that it cannot be.

Four out of three is path consistent and still has no solution. With `spare`, all variables but the
last get one more value, and there are solutions.
"""

from itertools import combinations

import cpviz as cp


def build(variables: int = 3, spare: bool = False) -> cp.Model:
    if variables > 1000:
        raise cp.ModelError("The limit is 1,000 variables.")
    m = cp.Model("triangle")
    sizes = [variables if spare else variables - 1] * (variables - 1) + [variables - 1]
    xs = [m.int_var(f"x{i + 1}", range(1, size + 1)) for i, size in enumerate(sizes)]
    for x, y in combinations(xs, 2):
        m.add(x != y)
    m.hint(search="pc2")
    values = f"Each is in 1..{variables - 1}"
    if spare:
        values = f"The last is in 1..{variables - 1}, and the others in 1..{variables}"
    m.describe(f"Give the variables x1 to x{variables} values that differ pair by pair. {values}.")
    return m
