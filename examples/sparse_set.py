"""The sparse set.

A removal swaps a value to the back and shrinks the size. A backtrack only puts the size back.
"""

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("sparse-set")
    x, y = m.int_var("x", range(1, 7)), m.int_var("y", range(1, 7))
    m.add(x != y)
    m.add(x + 1 != y)
    m.add(x + y >= 6)
    m.hint(detail="fine", solution_limit=5)
    m.describe(
        "Give x and y values in 1..6, so that x ≠ y, x + 1 ≠ y and x + y ≥ 6. Each domain is kept "
        "as a sparse set: the first “size” values of an array. A removal swaps the value behind "
        "those and lowers the size, and a backtrack only puts the size back."
    )
    return m
