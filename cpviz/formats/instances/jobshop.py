"""The model of a job shop, whichever file it came from."""

from typing import NamedTuple

from cpviz.model.expressions import Variable
from cpviz.model.functions import maximum
from cpviz.model.model import Model
from cpviz.model.scheduling import disjunctive


class Operation(NamedTuple):
    machine: int
    duration: int


def jobshop_model(name: str, jobs: list[list[Operation]]) -> Model:
    model = Model(name)
    horizon = sum(operation.duration for job in jobs for operation in job)
    machines: dict[int, dict[Variable, int]] = {}
    durations, names, groups, ends = [], [], [], []
    for j, job in enumerate(jobs):
        ready = None
        for k, (machine, duration) in enumerate(job):
            start = model.int_var(f"start[{j}][{k}]", range(horizon - duration + 1))
            if ready is not None:
                model.add(ready <= start)
            ready = start + duration
            machines.setdefault(machine, {})[start] = duration
            durations.append(duration)
            names.append(f"J{j}.{k}")
            groups.append(j)
        ends.append(start + duration)
    for machine, tasks in sorted(machines.items()):
        model.add(disjunctive(tasks, tasks.values()), name=f"machine {machine}")
    model.minimize(maximum(ends), name="makespan")
    model.show_tasks(model.variables, durations, names, groups)
    model.hint(
        branching="pairs",
        var_order="dom",
        conflict_search="last",
        restarts="geometric",
        restart_scale=30,
        optimize="dichotomic",
        fragment="window",
        relax=40,
        failure_limit=30,
    )
    return model
