"""Order of leaves.

With no constraints, all that is left to see is the order in which a method visits the leaves.

The heuristic prefers 0, so each 1 is a discrepancy. Run it under lds, ilds and dds.
"""

import cpviz as cp


def build(n: int = 3) -> cp.Model:
    m = cp.Model("leaves")
    m.int_vars("x", n, [0, 1])
    m.hint(search="lds", all_solutions=True)
    m.describe(
        f"Give each variable the value 0 or 1. There are {n} of them and no constraints, so every "
        "leaf is a solution. The heuristic prefers 0, so each 1 is a discrepancy."
    )
    return m
