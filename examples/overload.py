"""Overload checking.

Any two of these tasks fit on the machine. All three do not, and only a set can tell.

Step by propagator call to see the Theta tree being built. Then tick other rules under Options.
"""

import cpviz as cp

# name: (earliest start, latest end, duration)
TASKS = {"A": (0, 11, 4), "B": (1, 11, 4), "C": (0, 10, 4)}


def build() -> cp.Model:
    m = cp.Model("overload")
    starts = [m.int_var(name, range(est, lct - p + 1)) for name, (est, lct, p) in TASKS.items()]
    durations = [p for _, _, p in TASKS.values()]
    m.add(cp.disjunctive(starts, durations, rules=["overload"]), name="machine")
    m.hint(detail="fine")
    tasks = "; ".join(f"{x} takes {p} within [{est}, {lct})" for x, (est, lct, p) in TASKS.items())
    m.describe(f"One machine runs one task at a time. Each variable is a start time. {tasks}.")
    return m
