"""Posts the rules that are switched on for a `disjunctive`."""

from itertools import combinations

from cpviz.engine.builder import Builder, TaskPair, enforces
from cpviz.engine.propagators.scheduling import time_table
from cpviz.engine.propagators.scheduling.all_pairs import AllPairs
from cpviz.engine.propagators.scheduling.detectable_precedences import DetectablePrecedences
from cpviz.engine.propagators.scheduling.edge_finding import EdgeFinding
from cpviz.engine.propagators.scheduling.machine_rule import MachineTask
from cpviz.engine.propagators.scheduling.no_overlap import NoOverlap, OrderedPair
from cpviz.engine.propagators.scheduling.not_last import NotLast
from cpviz.engine.propagators.scheduling.optional import optional_starts
from cpviz.engine.propagators.scheduling.overload import OverloadCheck
from cpviz.engine.views import Constant
from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES, Disjunctive

# Up to so many tasks, each pair has a propagator of its own, whose calls a reader can follow.
MOST_TASKS_IN_PAIRS = 30
_ON_A_TREE = {
    "overload": OverloadCheck,
    "detectable": DetectablePrecedences,
    "not-first-last": NotLast,
    "edge-finding": EdgeFinding,
}


@enforces(Disjunctive)
def _enforce(builder: Builder, machine: Disjunctive) -> None:
    chosen = builder.options.disjunctive_rules or machine.rules
    parts = zip(machine.starts, machine.durations, strict=True)
    tasks = [MachineTask(builder.term(start), builder.term(duration)) for start, duration in parts]
    optional = optional_starts(builder, machine, [task.start for task in tasks])
    tasks = [task._replace(optional=o) for task, o in zip(tasks, optional, strict=True)]
    # Set-up times are known to the pairs alone.
    if "pairwise" in chosen or machine.setups:
        if len(tasks) <= MOST_TASKS_IN_PAIRS or builder.options.branching == "pairs":
            _post_pairs(builder, machine, tasks)
        else:
            builder.post(AllPairs(tasks, machine.setups), DISJUNCTIVE_RULES["pairwise"])
    if "time-table" in chosen:
        unit_tasks = [
            time_table.ResourceTask(t.start, t.duration, Constant(1), t.optional) for t in tasks
        ]
        builder.post(time_table.TimeTable(unit_tasks, Constant(1)), "time-table")
    for name, rule in _ON_A_TREE.items():
        if name in chosen:
            builder.post(rule(tasks, builder.records_fine_detail), DISJUNCTIVE_RULES[name])


def _post_pairs(builder: Builder, machine: Disjunctive, tasks: list[MachineTask]) -> None:
    task_names = builder.model.task_names
    names = [task_names.get(getattr(start, "index", -1), str(start)) for start in machine.starts]
    for (i, a), (j, b) in combinations(enumerate(tasks), 2):
        if not (a.duration.max and b.duration.max):
            continue
        one, other = machine.starts[i], machine.starts[j]
        gaps, text = (machine.setup(i, j), machine.setup(j, i)), f"{names[i]} apart from {names[j]}"
        if builder.options.branching == "pairs" and a.duration.min and b.duration.min:
            order = builder.helper(f"{names[i]} before {names[j]}", 0, 1, {0: "no", 1: "yes"})
            presences = tuple(task.optional.present for task in (a, b) if task.optional)
            conditions = tuple(c for c in map(machine.presence, (i, j)) if c is not None)
            builder.pairs.append(
                TaskPair(builder.cause, order, one, other, a.start, b.start, conditions, presences)
            )
            builder.post(OrderedPair(a, b, *gaps, order), text)
        else:
            builder.post(NoOverlap(a, b, *gaps), text)
