"""Detectable precedences.

A and B each have to come before C. Only together do they push it.

Step by propagator call to see the Theta tree being built. Then tick other rules under Options.
"""

import cpviz as cp

# name: (earliest start, latest end, duration)
TASKS = {"A": (0, 25, 11), "B": (1, 27, 10), "C": (14, 35, 5)}


def build() -> cp.Model:
    m = cp.Model("detectable")
    starts = [m.int_var(name, range(est, lct - p + 1)) for name, (est, lct, p) in TASKS.items()]
    durations = [p for _, _, p in TASKS.values()]
    m.add(cp.disjunctive(starts, durations, rules=["detectable"]), name="machine")
    m.hint(detail="fine")
    tasks = "; ".join(f"{x} takes {p} within [{est}, {lct})" for x, (est, lct, p) in TASKS.items())
    m.describe(f"One machine runs one task at a time. Each variable is a start time. {tasks}.")
    return m
