"""Thrashing.

Backtracking repeats one failure under choices that have nothing to do with it.

With A = 1, no value of E can work, whatever B, C and D are. Backtracking tries them all.
Backjumping goes from E straight back to A.
"""

import cpviz as cp


def build(size: int = 10) -> cp.Model:
    m = cp.Model("thrashing")
    a, _, _, _, e = (m.int_var(name, range(1, size + 1)) for name in "ABCDE")
    m.add(a > e)
    m.hint(search="bt")
    m.describe(
        f"Give A, B, C, D and E values in 1..{size}, so that A > E. Nothing constrains B, C or D."
    )
    return m
