"""The model of a flexible job shop: an operation is an optional task on each of its machines."""

from collections import defaultdict
from math import comb
from typing import NamedTuple

from cpviz import words
from cpviz.model.constraints.functions import maximum
from cpviz.model.constraints.general import table
from cpviz.model.constraints.scheduling import disjunctive
from cpviz.model.expressions import Condition, Variable
from cpviz.model.model import Model

# Of one operation: how long it takes on each machine that can do it.
Durations = dict[int, int]

# With more pairs of tasks on its machines, a shop takes too long to order them all even once.
MOST_PAIRS = 5000
_BY_PAIRS = {
    "branching": "pairs",
    "var_order": "dom/wdeg",
    "conflict_search": "last",
    "restarts": "geometric",
    "restart_scale": 30,
}
_BY_START_TIMES = {"var_order": "dom", "conflict_search": "ordering"}


class _Alternative(NamedTuple):
    """An operation as one of its machines would do it."""

    start: Variable
    duration: int
    present: Condition | bool


def flexible_shop_model(name: str, jobs: list[list[Durations]]) -> Model:
    model = Model(name)
    horizon = _horizon([durations for job in jobs for durations in job])
    alternatives: dict[int, list[_Alternative]] = defaultdict(list)
    choices, starts, shortest, names, groups, ends = [], [], [], [], [], []
    for j, job in enumerate(jobs):
        ready = None
        for k, durations in enumerate(job):
            task, least = f"J{j}.{k}", min(durations.values())
            start = model.int_var(f"start[{j}][{k}]", range(horizon - least + 1))
            machine = model.int_var(f"machine of {task}", sorted(durations))
            model.hint_costs(machine, durations)
            if ready is not None:
                model.add(ready <= start)
            ready = end = start + _duration(model, task, machine, durations)
            for number, duration in durations.items():
                present = len(durations) == 1 or machine == number
                alternatives[number].append(_Alternative(start, duration, present))
            choices.append(machine)
            starts.append(start)
            shortest.append(least)
            names.append(task)
            groups.append(j)
        ends.append(end)
    for number, tasks in sorted(alternatives.items()):
        own_starts, lengths, presences = zip(*tasks, strict=True)
        model.add(disjunctive(own_starts, lengths, present=presences), name=f"machine {number}")
    model.minimize(maximum(ends), name="makespan")
    model.describe(
        f"Schedule {words.count(len(jobs), 'job')} on {words.count(len(alternatives), 'machine')}. "
        "The operations of a job run in order, each on one of the machines that can do it, and a "
        "machine does one at a time. Minimise the makespan. J0.1 is operation 1 of job 0."
    )
    model.show_tasks(starts, shortest, names, groups)
    pairs = sum(comb(len(tasks), 2) for tasks in alternatives.values())
    search = _BY_PAIRS if pairs <= MOST_PAIRS else _BY_START_TIMES
    model.hint(choices, val_order="cheapest", optimize="dichotomic", **search)
    model.plain_hint = {"restarts": "none", "optimize": "bnb", "conflict_search": "none"}
    return model


def _horizon(operations: list[Durations]) -> int:
    """Enough to run the operations one after another, each on its fastest machine.

    Dichotomic search first asks for about half of this. Unless that too holds the load of the
    busiest of those machines, it may search for long before it has any schedule.
    """
    loads: dict[int, int] = defaultdict(int)
    for durations in operations:
        fastest = min(sorted(durations), key=durations.__getitem__)
        loads[fastest] += durations[fastest]
    return max(sum(loads.values()), 2 * max(loads.values()))


def _duration(model: Model, task: str, machine: Variable, durations: Durations) -> Variable | int:
    """A variable that follows the machine, unless all machines take equally long."""
    lengths = sorted(set(durations.values()))
    if len(lengths) == 1:
        return lengths[0]
    duration = model.int_var(f"duration of {task}", lengths)
    model.add(table([machine, duration], durations.items()), name=f"machines for {task}")
    return duration
