"""N-queens.

The classic for comparing searches: place n queens so that none attacks another.

q[i] is the column of the queen in row i. Run it under bt, bj, cbj, fc and mac, and watch the
tree shrink as the method does more work at each node.

The dual form also has r[j], the row of the queen in column j. With `symmetry`, of the eight ways to
turn and mirror a solution only the lexicographically first is kept.
"""

from itertools import combinations
from typing import Literal

import cpviz as cp


def build(
    n: int = 8,
    form: Literal["pairs", "global", "dual"] = "pairs",
    symmetry: Literal["none", "lex"] = "none",
) -> cp.Model:
    if n > (900 if form == "pairs" else 100_000):
        raise cp.ModelError("The limit is 900 queens in pairs, and 100,000 in the other forms.")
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
    if form == "dual" or symmetry == "lex":
        r = m.int_vars("r", n, range(n))
        m.add(cp.inverse(q, r), name="the channel")
    if form == "dual":
        m.add(cp.all_different([r[j] + j for j in range(n)]), name="rising, by column")
        m.add(cp.all_different([r[j] - j for j in range(n)]), name="falling, by column")
    if symmetry == "lex":
        images = [way for board in (q, r) for way in (board, board[::-1])]
        images += [[n - 1 - x for x in image] for image in images]
        for number, image in enumerate(images[1:], 1):
            m.add(cp.lex_less_equal(q, image), name=f"no later than image {number}")
    m.show_board(q)
    notes = " r[j] is the row of the queen in column j." if len(m.variables) > n else ""
    if symmetry == "lex":
        notes += " Of a solution's turned and mirrored images, only the first counts."
    if form == "pairs":
        notes += " “no attack(i, j)” is that rule for the queens of rows i and j."
    queens = "1 queen" if n == 1 else f"{n} queens"
    m.describe(
        f"Place {queens} on a board of {n} by {n}, one in each row, so that no two share a "
        f"column or a diagonal. q[i] is the column of the queen in row i.{notes}"
    )
    return m
