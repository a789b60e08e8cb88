"""N-queens.

The classic for comparing searches: place n queens so that none attacks another.

q[i] is the column of the queen in row i. Run it under bt, bj, cbj, fc and mac, and watch the
tree shrink as the method does more work at each node.
"""

from itertools import combinations
from typing import Literal

import cpviz as cp


def build(n: int = 8, form: Literal["pairs", "global"] = "pairs") -> cp.Model:
    m = cp.Model("queens")
    q = m.int_vars("q", n, range(n))
    if form == "pairs":
        for i, j in combinations(range(n), 2):
            apart = (q[i] != q[j]) & (q[i] + i != q[j] + j) & (q[i] - i != q[j] - j)
            m.add(apart, name=f"no attack({i}, {j})")
    else:
        m.add(cp.all_different(q), name="columns")
        m.add(cp.all_different([q[i] + i for i in range(n)]), name="rising diagonals")
        m.add(cp.all_different([q[i] - i for i in range(n)]), name="falling diagonals")
    m.show_board(q)
    return m
