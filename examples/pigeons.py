"""Pigeons and clauses.

Each clause watches two literals, and wakes only when one of those is fixed. Watch them move.

There is one pigeon more than there are holes, and each hole takes one.
"""

from functools import reduce
from itertools import combinations
from operator import or_

import cpviz as cp


def build(holes: int = 3) -> cp.Model:
    if holes > 120:
        raise cp.ModelError("The limit is 120 holes.")
    m = cp.Model("pigeons")
    pigeons = [chr(ord("A") + number) for number in range(holes + 1)]
    sits = [[m.bool_var(f"{pigeon} in {hole}") for hole in range(holes)] for pigeon in pigeons]
    for row in sits:
        m.add(reduce(or_, row))
    for column in zip(*sits, strict=True):
        for one, other in combinations(column, 2):
            m.add(~one | ~other)
    m.show_grid(sits, row_names=pigeons, column_names=[str(hole) for hole in range(holes)])
    m.describe(
        f"Put each pigeon in a hole, with no two in the same one. Pigeons: {holes + 1}. Holes: "
        f"{holes}. “A in 0” is true if pigeon A sits in hole 0. The rules are clauses, in which "
        "at least one part (a literal) must be true. None forbids a pigeon a second hole, which "
        "would not help."
    )
    return m
