"""Which tasks share a row of the chart."""

from typing import NamedTuple

from cpviz.model.analysis.schedule import Schedule

GROUPINGS = ("task", "job", "machine")


class ChartRow(NamedTuple):
    """A row's heading, and the numbers of the tasks that are drawn in it."""

    name: str
    tasks: list[int]


def groupings(schedule: Schedule) -> list[str]:
    """The groupings worth offering: by task, and any other that saves rows."""
    return [g for g in GROUPINGS if g == "task" or len(rows_by(g, schedule)) < len(schedule.tasks)]


def rows_by(grouping: str, schedule: Schedule) -> list[ChartRow]:
    """A task that is in no job, or on no machine, has a row of its own."""
    shared: list[ChartRow] = []
    if grouping == "machine":
        machines = (resource for resource in schedule.resources if resource.is_machine)
        shared = [
            ChartRow(machine.name, [task for task, _ in machine.demands]) for machine in machines
        ]
    elif grouping == "job":
        jobs: dict[int, list[int]] = {}
        for number, task in enumerate(schedule.tasks):
            jobs.setdefault(task.group, []).append(number)
        shared = [ChartRow(f"job {job}", tasks) for job, tasks in jobs.items() if len(tasks) > 1]
    placed = {task for row in shared for task in row.tasks}
    return shared + [ChartRow(t.name, [n]) for n, t in enumerate(schedule.tasks) if n not in placed]
