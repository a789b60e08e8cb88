"""Three tasks.

Time-tabling in one picture: the mandatory parts of A and B leave no room for C before time 4.

Wherever A and B start, both run on [2, 4). Together they use 3 of the 4 units, and C needs 2.
"""

import cpviz as cp

# name: (duration, demand, earliest start, latest end)
TASKS = {"A": (4, 2, 0, 6), "B": (3, 1, 1, 5), "C": (2, 2, 1, 8)}


def build(capacity: int = 4) -> cp.Model:
    m = cp.Model("three-tasks")
    starts, durations, demands = [], [], []
    for name, (duration, demand, earliest, latest) in TASKS.items():
        starts.append(m.int_var(name, range(earliest, latest - duration + 1)))
        durations.append(duration)
        demands.append(demand)
    m.add(cp.cumulative(starts, durations, demands, capacity), name="resource")
    tasks = "; ".join(
        f"{name} uses {demand} for a time of {duration} within [{earliest}, {latest})"
        for name, (duration, demand, earliest, latest) in TASKS.items()
    )
    m.describe(
        f"Each variable is the start time of a task. Together the tasks may never use more than "
        f"{capacity} of a resource. {tasks}."
    )
    return m
