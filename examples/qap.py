"""Quadratic assignment.

Departments that exchange much should stand close. Each round of LNS keeps 75% of them in place.

The cost of two departments is their traffic times the distance between their sites, which is an
element in two dimensions.
"""

import cpviz as cp

NAMES = [
    "entry",
    "triage",
    "x-ray",
    "lab",
    "surgery",
    "ward",
    "drugs",
    "kitchen",
    "store",
    "office",
    "laundry",
    "garage",
]
# The sites are a grid of 4 by 3, and people walk along its lines.
SITES = [(x, y) for y in range(3) for x in range(4)]
TRAFFIC = {
    ("entry", "triage"): 9, ("triage", "x-ray"): 6, ("triage", "lab"): 4, ("triage", "surgery"): 5,
    ("x-ray", "surgery"): 3, ("surgery", "ward"): 8, ("ward", "kitchen"): 5, ("ward", "drugs"): 4,
    ("ward", "laundry"): 3, ("lab", "drugs"): 2, ("kitchen", "store"): 4, ("store", "garage"): 6,
    ("entry", "office"): 3, ("entry", "garage"): 2, ("drugs", "store"): 2, ("lab", "surgery"): 2,
}  # fmt: skip


def build() -> cp.Model:
    m = cp.Model("qap")
    site = {name: m.int_var(name, range(len(SITES))) for name in NAMES}
    walk = [[abs(x - u) + abs(y - v) for u, v in SITES] for x, y in SITES]
    m.add(cp.all_different(site.values()), name="one on each site")
    costs = (amount * cp.element(walk, (site[a], site[b])) for (a, b), amount in TRAFFIC.items())
    m.minimize(sum(costs), name="cost")
    m.hint(search="lns", relax=25, failure_limit=100, var_order="dom")
    m.show_sites(site.values(), SITES, [[TRAFFIC.get((a, b), 0) for b in NAMES] for a in NAMES])
    m.describe(
        f"Put the {len(NAMES)} departments of a hospital on a grid of 4 by 3 sites, one on each: "
        "“lab = 3” puts the lab on site 3. Minimise the cost: over all pairs, their traffic (the "
        "number on their line) times the steps between them along the rows and columns."
    )
    return m
