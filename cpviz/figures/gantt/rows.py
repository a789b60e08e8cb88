"""Which tasks share a row of the chart."""

from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from cpviz.model.analysis.schedule import Schedule

GROUPINGS = ("task", "job", "machine")


class ChartRow(NamedTuple):
    """A row's heading, and the numbers of the tasks that are drawn in it."""

    name: str
    tasks: list[int]
    # Whether they are the alternatives of one operation.
    is_operation: bool = False


def groupings(schedule: Schedule) -> list[str]:
    """The groupings worth offering: by task, and any other that saves rows."""
    most = len(rows_by("task", schedule))
    return [g for g in GROUPINGS if g == "task" or len(rows_by(g, schedule)) < most]


def rows_by(grouping: str, schedule: Schedule) -> list[ChartRow]:
    """A task that is in no job, or on no machine, has a row of its own, with its alternatives."""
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
    for number in range(len(schedule.tasks)):
        if number not in placed:
            ways = [way for way in schedule.alternatives_of(number) if way not in placed]
            shared.append(ChartRow(operation_name(schedule, ways), ways, len(ways) > 1))
            placed.update(ways)
    return shared


def operation_name(schedule: Schedule, ways: Sequence[int]) -> str:
    """The words that the names of its alternatives begin with, or else those names."""
    names = list(dict.fromkeys(schedule.tasks[way].name for way in ways))
    common = [
        words[0] for words in takewhile(_are_equal, zip(*map(str.split, names), strict=False))
    ]
    if len(names) == 1:
        return names[0]
    either = " or ".join(names) if len(names) == 2 else f"{names[0]} or others"
    return " ".join(common).removesuffix(" on") or either


def _are_equal(words: tuple[str, ...]) -> bool:
    return len(set(words)) == 1
