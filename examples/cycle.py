"""No solution.

x < y < z < x fails at the root. Ask why: the last constraint to run is only a third of the answer.

Debug > Why is there no solution? finds the three among the others.
"""

import cpviz as cp


def build(size: int = 3) -> cp.Model:
    m = cp.Model("cycle")
    w, x, y, z = (m.int_var(name, range(1, size + 1)) for name in "wxyz")
    m.add(w != x)
    m.add(x < y)
    m.add(w + y >= 3)
    m.add(y < z)
    m.add(z < x)
    m.describe(
        f"Give w, x, y and z values in 1..{size}, so that w ≠ x, x < y, w + y ≥ 3, y < z and z < x."
    )
    return m
