"""Culprits.

Three kinds of backjumping on one dead end: each knows more about who is to blame.

With A = 1, no D and E reach the sum. bj steps back from D to C, and thrashes. gbj suspects B,
which shares a constraint with E. cbj knows that this constraint never failed, and goes to A.
"""

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("culprits")
    a, b, _, d, e = (m.int_var(name, [1, 2]) for name in "ABCDE")
    m.add(a + d + e == 6)
    m.add(b <= e + 1)
    m.hint(search="cbj")
    m.describe(
        "Give each of A, B, C, D and E the value 1 or 2, so that A + D + E = 6 and B ≤ E + 1."
    )
    return m
