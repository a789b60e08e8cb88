"""What the formats for job shops share: their line of counts, and the model."""

from typing import NamedTuple

from cpviz import words
from cpviz.formats.instances.text.reading import InstanceFile
from cpviz.formats.instances.text.table import NumberTable
from cpviz.formats.instances.text.tokens import NumberReader
from cpviz.model.constraints.functions import maximum
from cpviz.model.constraints.scheduling import disjunctive
from cpviz.model.expressions import Variable
from cpviz.model.model import Model


class Operation(NamedTuple):
    machine: int
    duration: int


def counts(
    file: InstanceFile, table: NumberTable, tokens: NumberReader, warnings: list[str]
) -> tuple[int, int]:
    """The numbers of jobs and machines. Seeds or bounds may follow them on their line."""
    jobs = tokens.integer("the number of jobs", least=1)
    machines = tokens.integer("the number of machines", least=1)
    first = table.rows[0]
    if len(first.words) > 2 and table.size == len(first.words) + 2 * jobs * machines:
        for _ in first.words[2:]:
            tokens.real("a seed or a bound")
        warnings.append(file.at(first.line, "what follows the two counts is not used"))
    return jobs, machines


def visits_each_once(route: list[int]) -> bool:
    """With machines counted from 0 or from 1."""
    return sorted(route) in (list(range(len(route))), list(range(1, len(route) + 1)))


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
    model.describe(
        f"Schedule {words.count(len(jobs), 'job')} on {words.count(len(machines), 'machine')}. The "
        "operations of a job run in order, and a machine does one at a time. Minimise the "
        "makespan, when the last one ends. J0.1 is operation 1 of job 0."
    )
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
    model.plain_hint = {"restarts": "none", "optimize": "bnb", "conflict_search": "none"}
    return model
