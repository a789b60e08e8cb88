"""At most one.

One input is true. Clause by clause, its row and column follow, and then all the others turn false.
"""

from typing import Literal

import cpviz as cp


def build(
    n: int = 16,
    encoding: Literal["pairwise", "sequential", "product", "recursive"] = "product",
    true: int = 1,
) -> cp.Model:
    m = cp.Model("at most one")
    xs = m.bool_vars("x", n)
    given = [*xs[n // 3 :], *xs[: n // 3]][:true]
    for x in given:
        m.add(x, name=f"{x} is given")
    m.at_most_one(xs, encoding)
    m.hint(search="up")
    m.describe(
        f"At most one of the inputs x may be true. There are {n}, with {len(given)} given as true. "
        f"The rule is written as clauses, in the {encoding} encoding."
    )
    return m
