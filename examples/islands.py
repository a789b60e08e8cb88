"""Islands.

Dynamic backtracking changes the culprit, and keeps the unrelated work done since.

P, Q and R have nothing to do with A and E. When E fails because of A, cbj throws their values
away and finds them all over again. dbt keeps them.
"""

import cpviz as cp


def build() -> cp.Model:
    m = cp.Model("islands")
    a, p, q, r, e = (m.int_var(name, [1, 2, 3]) for name in "APQRE")
    m.add(p < q)
    m.add(q < r)
    m.add(a > e)
    m.hint(search="dbt")
    m.describe("Give A, P, Q, R and E values in 1..3, so that P < Q, Q < R and A > E.")
    return m
