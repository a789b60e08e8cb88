"""Magic series.

s[i] says how often i occurs in s. Two redundant sums halve the search.

Counting is a sum of comparisons, each used as 0 or 1; or it is one gcc.
"""

from typing import Literal

import cpviz as cp


def build(n: int = 7, redundant: bool = True, form: Literal["sums", "gcc"] = "sums") -> cp.Model:
    if n > (1000 if form == "sums" else 10_000):
        raise cp.ModelError("The limit is 1,000 numbers with sums, and 10,000 with gcc.")
    m = cp.Model("magic-series")
    s = m.int_vars("s", n, range(n))
    if form == "gcc":
        m.add(cp.gcc(s, range(n), s), name="the counts")
    else:
        for i in range(n):
            m.add(s[i] == sum(x == i for x in s), name=f"the count of {i}")
    if redundant:
        m.add(sum(s) == n, name="there are n numbers")
        m.add(sum(i * x for i, x in enumerate(s)) == n, name="they add up to n")
    m.hint(all_solutions=True)
    sums = (
        " Two sums follow. “there are n numbers” is s[0] + s[1] + s[2] + … = n. “they add up to n” "
        "takes each number as often as it occurs: 1·s[1] + 2·s[2] + … = n."
    )
    m.describe(
        f"Find a series s of length n = {n} in which each s[i] says how often i occurs in s."
        f"{sums if redundant else ''}"
    )
    return m
