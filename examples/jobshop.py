"""Job shop.

Machines do one thing at a time. Once two tasks fit in only one order, that order is forced.

Each job visits the machines in an order of its own. Finish all jobs as early as possible.
"""

from itertools import pairwise

import cpviz as cp

# Each job is a list of (machine, duration).
JOBS = {
    "chair": [("saw", 3), ("drill", 2), ("paint", 3)],
    "table": [("saw", 2), ("paint", 2), ("drill", 4)],
    "shelf": [("drill", 4), ("paint", 3), ("saw", 2)],
}


def build() -> cp.Model:
    m = cp.Model("jobshop")
    duration = {(job, machine): time for job, steps in JOBS.items() for machine, time in steps}
    horizon = sum(duration.values())
    start = {
        (job, machine): m.int_var(f"{machine} {job}", range(horizon)) for job, machine in duration
    }
    end = {task: start[task] + duration[task] for task in duration}

    for job, steps in JOBS.items():
        for (first, _), (second, _) in pairwise(steps):
            m.add(end[job, first] <= start[job, second])
    for machine in ("saw", "drill", "paint"):
        tasks = [(job, machine) for job in JOBS]
        starts, durations = [start[t] for t in tasks], [duration[t] for t in tasks]
        m.add(cp.disjunctive(starts, durations, rules=["pairwise"]), name=machine)

    m.minimize(cp.maximum(end[job, steps[-1][0]] for job, steps in JOBS.items()), name="makespan")
    m.show_tasks(start.values(), duration.values(), groups=[list(JOBS).index(j) for j, _ in start])
    m.hint(var_order="smallest", conflict_search="ordering")
    routes = "; ".join(
        f"{job}: " + ", ".join(f"{machine} for {time}" for machine, time in steps)
        for job, steps in JOBS.items()
    )
    m.describe(
        "Each job visits the machines in its own order; a machine does one task at a time. "
        f"Minimise the makespan: the time when the last task ends. A variable such as “saw chair” "
        f"is a start time, in 0..{horizon - 1}. Routes: {routes}."
    )
    return m
