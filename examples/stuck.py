"""Stuck in a local minimum.

Hill climbing ends with queens still under attack, where no single move helps. The others get out.

Step to the end: every cell of the table is as bad as the board, or worse. Then run tabu, mcrw,
annealing, genet or gls from the same start, and see what each does at that point.
"""

from itertools import combinations

import cpviz as cp


def build(n: int = 8) -> cp.Model:
    if n > 900:
        raise cp.ModelError("The limit is 900 queens.")
    m = cp.Model("stuck")
    q = m.int_vars("q", n, range(n))
    for i, j in combinations(range(n), 2):
        apart = (q[i] != q[j]) & (q[i] + i != q[j] + j) & (q[i] - i != q[j] - j)
        m.add(apart, name=f"no attack({i}, {j})")
    m.hint(search="hill-climbing", climbs=1, seed=1)
    m.show_board(q)
    queens = "1 queen" if n == 1 else f"{n} queens"
    m.describe(
        f"Place {queens} on a board of {n} by {n}, one in each row, so that no two share a "
        "column or a diagonal. q[i] is the column of the queen in row i. Each pair of queens "
        "has one constraint."
    )
    return m
