"""Edge finding.

A task that does not fit in among a set has to come after all of it.

Step by propagator call to see the Theta tree being built. Then tick other rules under Options.
"""

import cpviz as cp

# name: (earliest start, latest end, duration)
TASKS = {"A": (1, 10, 2), "B": (1, 8, 2), "C": (3, 18, 5), "D": (5, 12, 3)}


def build() -> cp.Model:
    m = cp.Model("edge-finding")
    starts = [m.int_var(name, range(est, lct - p + 1)) for name, (est, lct, p) in TASKS.items()]
    durations = [p for _, _, p in TASKS.values()]
    m.add(cp.disjunctive(starts, durations, rules=["edge-finding"]), name="machine")
    m.hint(detail="fine")
    tasks = "; ".join(f"{x} takes {p} within [{est}, {lct})" for x, (est, lct, p) in TASKS.items())
    m.describe(f"One machine runs one task at a time. Each variable is a start time. {tasks}.")
    return m
