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
    for x in [*xs[n // 3 :], *xs[: n // 3]][:true]:
        m.add(x, name=f"{x} is given")
    m.at_most_one(xs, encoding)
    m.hint(search="up")
    return m
