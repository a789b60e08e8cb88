"""Steel mill.

Pack orders into slabs with the least loss. Compare the redundant total, and two symmetry breakings.

A slab is cast in the smallest size that holds its load, and takes two colours at most. Slabs are
interchangeable. Either their loads never increase (static), or the search tries only the slabs in
use and the first empty one (dynamic). Each rule keeps its own copy of a packing, so both together
could lose the optimum.
"""

from collections.abc import Callable
from itertools import pairwise
from typing import Literal

import cpviz as cp

CAPACITIES = [7, 12, 15]
# weight, colour
ORDERS = [(9, 0), (8, 1), (6, 2), (5, 3), (5, 0), (4, 4), (3, 1), (2, 2)]
SLABS = 5


def build(
    total: bool = True, symmetry: Literal["dynamic", "static", "none"] = "dynamic"
) -> cp.Model:
    m = cp.Model("steel")
    weights, colours = zip(*ORDERS, strict=True)
    slab = m.int_vars("slab", len(ORDERS), range(SLABS))
    load = m.int_vars("load", SLABS, range(max(CAPACITIES) + 1))
    m.add(cp.bin_packing(slab, weights, load, total=total), name="loads")
    for j in range(SLABS):
        has_colour = {}
        for x, colour in zip(slab, colours, strict=True):
            has_colour[colour] = has_colour[colour] | (x == j) if colour in has_colour else x == j
        m.add(sum(has_colour.values()) <= 2, name=f"colours of slab {j}")
    loss = [min(c for c in (0, *CAPACITIES) if c >= used) - used for used in load[0].domain]
    m.minimize(sum(cp.element(loss, x) for x in load), name="loss")

    def slabs_in_use_and_one_more(domain: Callable) -> list | None:
        last_used = max((domain(x).min for x in slab if domain(x).size == 1), default=-1)
        for x in slab:
            if domain(x).size > 1:
                return [x == j for j in domain(x) if j <= max(last_used + 1, domain(x).min)]
        return None

    if symmetry == "dynamic":
        m.branch_with(slabs_in_use_and_one_more)
    elif symmetry == "static":
        for j, (one, other) in enumerate(pairwise(load)):
            m.add(one >= other, name=f"slab {j + 1} holds no more")
    m.hint(slab)
    m.show_bins(slab, weights, CAPACITIES, colours)
    shortcut = " Of the empty slabs, only the first is tried." if symmetry == "dynamic" else ""
    m.describe(
        f"Pack {len(ORDERS)} orders into {SLABS} slabs, with at most two colours on a slab. A slab "
        f"is cast in the smallest size that holds its load ({', '.join(map(str, CAPACITIES))}). "
        "Minimise the loss, the room left unused. slab[i] is where order i goes, and load[j] the "
        f"weight on slab j.{shortcut} The orders' (weight, colour): {', '.join(map(str, ORDERS))}."
    )
    return m
