"""Arc consistency.

A < B < C: arcs are revised, and a value with no support goes. Compare the checks of AC-1 to AC-7.
"""

import cpviz as cp


def build(third: bool = True) -> cp.Model:
    m = cp.Model("ordered")
    a, b = m.int_var("A", range(3, 8)), m.int_var("B", range(1, 6))
    m.add(a < b)
    if third:
        c, d = m.int_var("C", range(1, 7)), m.int_var("D", range(1, 7))
        m.add(d != 3)
        m.add(b < c)
        m.add(c == d + 2)
    m.hint(search="ac3")
    more = ", and C and D in 1..6 with D ≠ 3, B < C and C = D + 2" if third else ""
    m.describe(f"Find A in 3..7 and B in 1..5 with A < B{more}.")
    return m
