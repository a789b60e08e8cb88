"""Hall sets.

A and B have only two values between them, so no other variable can have either one.

Step by propagator call with Inside in sight: an edge that is in no maximum matching goes. Then set
`strength`. Bounds sees the Hall interval 2..3 but cannot take 3 from the middle of D. Value sees
nothing until a variable is fixed.
"""

from typing import Literal

import cpviz as cp

DOMAINS = {"A": [2, 3], "B": [2, 3], "C": [2, 3, 4], "D": [1, 3, 5]}


def build(strength: Literal["value", "bounds", "domain"] = "domain") -> cp.Model:
    m = cp.Model("hall-set")
    xs = [m.int_var(name, values) for name, values in DOMAINS.items()]
    m.add(cp.all_different(xs, strength), name="all different")
    domains = ", ".join(f"{name} in {set(values)}" for name, values in DOMAINS.items())
    m.describe(f"Give four variables different values: {domains}.")
    return m
