"""At most one.

One input is true. Clause by clause, its row and column follow, and then all the others turn false.
"""

from typing import Literal

import cpviz as cp

PRODUCT = (
    "the inputs stand in a grid, a true one makes the helpers of its row and column true "
    "(amo.row, amo.column), and at most one helper of each kind may be true"
)
ENCODINGS = {
    "pairwise": "for every two inputs, one of them is false",
    "sequential": "an input makes its helper amo.seen true, which makes the next helper true and "
    "the next input false",
    "product": PRODUCT,
    "recursive": f"{PRODUCT}, which is encoded in the same way",
}


def build(
    n: int = 16,
    encoding: Literal["pairwise", "sequential", "product", "recursive"] = "product",
    true: int = 1,
) -> cp.Model:
    m = cp.Model("at most one")
    xs = m.bool_vars("x", n)
    given = [*xs[n // 3 :], *xs[: n // 3]][:true]
    for x in given:
        m.add(x, name=f"{x} is given")
    m.at_most_one(xs, encoding)
    m.hint(search="up")
    known = f"Given as true: {', '.join(map(str, given[:4]))}" if given else "None is given as true"
    more = f" and {len(given) - 4} more" if len(given) > 4 else ""
    m.describe(
        f"At most one of the {n} inputs x may be true. {known}{more}. The rule is written as "
        f"clauses, in the {encoding} encoding: {ENCODINGS[encoding]}."
    )
    return m
