"""Which tasks share a row of the chart."""

from typing import NamedTuple

from cpviz.model.analysis.schedule import Schedule

GROUPINGS = ("task", "job", "machine")


class Row(NamedTuple):
    name: str
    tasks: list[int]


def groupings(schedule: Schedule) -> list[str]:
    """Those that differ from a row for each task."""
    return [g for g in GROUPINGS if g == "task" or len(rows_by(g, schedule)) < len(schedule.tasks)]


def rows_by(grouping: str, schedule: Schedule) -> list[Row]:
    """A task that is in no job, or on no machine, has a row of its own."""
    shared: list[Row] = []
    if grouping == "machine":
        machines = (resource for resource in schedule.resources if resource.is_machine)
        shared = [Row(machine.name, [task for task, _ in machine.demands]) for machine in machines]
    elif grouping == "job":
        jobs: dict[int, list[int]] = {}
        for number, task in enumerate(schedule.tasks):
            jobs.setdefault(task.group, []).append(number)
        shared = [Row(f"job {job}", tasks) for job, tasks in jobs.items() if len(tasks) > 1]
    placed = {task for row in shared for task in row.tasks}
    return shared + [Row(t.name, [n]) for n, t in enumerate(schedule.tasks) if n not in placed]
