"""Not-last.

C cannot wait for both A and B, so it has to end before one of them starts.

Step by propagator call to see the Theta tree being built. Then tick other rules under Options.
"""

import cpviz as cp

# name: (earliest start, latest end, duration)
TASKS = {"A": (0, 25, 11), "B": (1, 27, 10), "C": (4, 20, 2)}


def build() -> cp.Model:
    m = cp.Model("not-last")
    starts = [m.int_var(name, range(est, lct - p + 1)) for name, (est, lct, p) in TASKS.items()]
    durations = [p for _, _, p in TASKS.values()]
    m.add(cp.disjunctive(starts, durations, rules=["not-first-last"]), name="machine")
    m.hint(detail="fine")
    tasks = "; ".join(f"{x} takes {p} within [{est}, {lct})" for x, (est, lct, p) in TASKS.items())
    m.describe(f"One machine runs one task at a time. Each variable is a start time. {tasks}.")
    return m
