"""Golomb ruler.

The shortest ruler on which no two pairs of marks are equally far apart. Bounds strength pays here.
"""

from itertools import combinations, pairwise
from typing import Literal

import cpviz as cp


def build(marks: int = 5, strength: Literal["value", "bounds", "domain"] = "bounds") -> cp.Model:
    if not 3 <= marks <= 60:
        raise cp.ModelError("A ruler has from 3 marks up to the limit of 60.")
    m = cp.Model("golomb")
    # With a mark just before each power of two, all distances differ.
    x = m.int_vars("mark", marks, range(2 ** (marks - 1)))
    m.add(x[0] == 0)
    for one, other in pairwise(x):
        m.add(one < other)
    m.add(cp.all_different([b - a for a, b in combinations(x, 2)], strength), name="distances")
    m.add(x[1] - x[0] < x[-1] - x[-2], name="not its mirror image")
    m.minimize(x[-1], name="length")
    m.show_ruler(x)
    m.describe(
        f"Put {marks} marks on a ruler, the first at 0, so that no two pairs of marks are equally "
        "far apart. Minimise its length, which is where the last mark is. To rule out mirror "
        "images, the first gap is less than the last."
    )
    return m
