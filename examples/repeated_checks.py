"""Repeated checks.

Backtracking checks D against B again for every C. Backmarking remembers the answers.

The tree is the same under bt, bc and bm; only the checks differ. Generate and test is worse still.
"""

import cpviz as cp


def build(size: int = 10) -> cp.Model:
    m = cp.Model("repeated-checks")
    _, b, c, d, e = (m.int_var(name, range(1, size + 1)) for name in "ABCDE")
    m.add(b + (size - 2) < d)
    m.add(c == min(size, 5) * e)
    m.hint(search="bm")
    m.describe(
        f"Give A, B, C, D and E values in 1..{size}, so that {m.constraints[0].name} and "
        f"{m.constraints[1].name}."
    )
    return m
