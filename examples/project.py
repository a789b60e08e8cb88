"""Project scheduling.

Precedences and two shared resources. The profiles fill up as the search fixes the tasks.

A shed is built by four workers with two ladders. Finish it as early as possible.
"""

import cpviz as cp

# name: (duration, workers, ladders, the tasks that must end first)
TASKS = {
    "floor": (3, 2, 0, []),
    "path": (4, 2, 0, []),
    "fence": (3, 1, 1, []),
    "walls": (4, 3, 1, ["floor"]),
    "wiring": (2, 1, 1, ["walls"]),
    "roof": (3, 2, 2, ["walls"]),
    "door": (2, 2, 0, ["walls"]),
    "paint": (2, 2, 1, ["roof", "door"]),
}


def build(workers: int = 4, ladders: int = 2) -> cp.Model:
    m = cp.Model("project")
    durations, crew, climbing, _ = zip(*TASKS.values(), strict=True)
    start = {name: m.int_var(name, range(sum(durations))) for name in TASKS}
    end = {name: start[name] + task[0] for name, task in TASKS.items()}

    for name, (*_, earlier) in TASKS.items():
        for other in earlier:
            m.add(end[other] <= start[name], name=f"{other} before {name}")
    m.add(cp.cumulative(start.values(), durations, crew, workers), name="workers")
    m.add(cp.cumulative(start.values(), durations, climbing, ladders), name="ladders")

    m.minimize(cp.maximum(end.values()), name="makespan")
    m.hint(var_order="smallest", conflict_search="ordering")
    tasks = "; ".join(
        f"{name} {task[:3]}" + (f" after {' and '.join(task[3])}" if task[3] else "")
        for name, task in TASKS.items()
    )
    m.describe(
        "Build a shed, and minimise the makespan: the time when the last task ends. Each variable "
        f"is a start time, in 0..{sum(durations) - 1}. Workers: {workers}. Ladders: {ladders}. "
        f"Tasks (duration, workers, ladders): {tasks}."
    )
    return m
