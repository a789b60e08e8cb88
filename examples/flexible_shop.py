"""Flexible job shop.

An operation may have a choice of machines. One that has no room left for it is ruled out.

On each of its machines the operation is an optional task, present only if that one is chosen.
"""

import cpviz as cp

# Each job is a list of operations, and each of those has its duration on the machines that can.
JOBS = {
    "book": {"print": {"press": 5}, "trim": {"cutter": 3}},
    "poster": {"print": {"press": 4, "copier": 5}, "trim": {"cutter": 3, "knife": 4}},
    "flyer": {"print": {"press": 2, "copier": 3}, "trim": {"cutter": 1}},
}


def build(deadline: int = 11) -> cp.Model:
    m = cp.Model("flexible-shop")
    # For each machine, its tasks: (start, duration, present).
    tasks = {"press": [], "copier": [], "cutter": [], "knife": []}
    starts, shortest, groups, choices, ends = [], [], [], [], []
    for number, (job, operations) in enumerate(JOBS.items()):
        least = [min(durations.values()) for durations in operations.values()]
        end = None
        for k, (operation, durations) in enumerate(operations.items()):
            name = f"{operation} {job}"
            # It leaves time for the operations before and after it.
            earliest, latest = sum(least[:k]), deadline - sum(least[k:])
            start = m.int_var(name, range(earliest, max(earliest, latest) + 1))
            if end is not None:
                m.add(end <= start)
            if len(durations) == 1:
                ((machine, duration),) = durations.items()
                tasks[machine].append((start, duration, True))
            else:
                choice = m.int_var(f"machine to {name}", list(durations))
                duration = m.int_var(f"time to {name}", durations.values())
                m.add(cp.table([choice, duration], durations.items()), name=f"times to {name}")
                for machine, time in durations.items():
                    tasks[machine].append((start, time, choice == machine))
                choices.append(choice)
            end = start + duration
            starts.append(start)
            shortest.append(least[k])
            groups.append(number)
        m.add(end <= deadline, name=f"deadline of {job}")
        ends.append(end)
    for machine, own in tasks.items():
        own_starts, lengths, present = zip(*own, strict=True)
        m.add(cp.disjunctive(own_starts, lengths, present=present), name=machine)

    m.minimize(cp.maximum(ends), name="makespan")
    m.show_tasks(starts, shortest, groups=groups)
    m.hint(choices, var_order="smallest")
    routes = "; ".join(
        f"{job}: " + ", then ".join(map(ways, operations.values()))
        for job, operations in JOBS.items()
    )
    m.describe(
        f"Print and then trim each job, all by time {deadline} and as early as possible. A machine "
        f"does one task at a time. Times: {routes}."
    )
    return m


def ways(durations: dict[str, int]) -> str:
    return " or ".join(f"{machine} {time}" for machine, time in durations.items())
