"""Fragments of a schedule for large neighbourhood search. Each gives what stays frozen.

Frozen start times would leave a schedule no way to shrink. So with `pairs` branching it is the
orders that are frozen; otherwise all that comes after the window is frozen one unit earlier.
An optional task that is frozen stays present, and nothing is frozen of one that is absent.
"""

from collections.abc import Callable, Collection

from cpviz.engine.builder import TaskPair
from cpviz.engine.run_context import RunContext
from cpviz.engine.solutions import Values
from cpviz.model.analysis.schedule import Schedule, Task


def around_a_window(run: RunContext, schedule: Schedule, best: Values) -> dict[int, int]:
    """Sets free the tasks that follow each other in one stretch of time."""
    random = run.random
    tasks = [task for task in schedule.tasks if _is_present(task, best)]
    present = {x.index for task in tasks for x in task.start.variables}
    starts = [index for index in schedule.task_of if index in present]
    in_time = sorted(starts, key=lambda index: (best[index], random.random()))
    size = min(len(in_time), max(2, round(len(in_time) * run.options.relax / 100)))
    first = random.randint(0, len(in_time) - size)
    free = set(in_time[first : first + size])
    loose = {
        number
        for number, task in enumerate(schedule.tasks)
        if any(x.index in free for x in task.start.variables)
    }
    choices = _presences(run, schedule, best, loose)
    if run.inference.pairs:
        return choices | _orders(
            run, best, lambda pair: pair.a.index in free or pair.b.index in free
        )
    before, after = in_time[:first], in_time[first + size :]
    times = {index: best[index] for index in before} | {index: best[index] - 1 for index in after}
    return choices | times


def around_machines(run: RunContext, schedule: Schedule, best: Values) -> dict[int, int]:
    """Sets free the order on some of the machines."""
    machines = sorted({pair.cause for pair in run.inference.pairs})
    size = min(len(machines), max(1, round(len(machines) * run.options.relax / 100)))
    free = set(run.random.sample(machines, size))
    resources = (resource for resource in schedule.resources if resource.constraint in free)
    tasks = {task for resource in resources for task, _ in resource.demands}
    loose = {task for task in tasks if _is_present(schedule.tasks[task], best)}
    orders = _orders(run, best, lambda pair: pair.cause in free)
    return _presences(run, schedule, best, loose) | orders


def _is_present(task: Task, best: Values) -> bool:
    return task.present is None or bool(task.present.value(best))


def _presences(
    run: RunContext, schedule: Schedule, best: Values, loose: Collection[int]
) -> dict[int, int]:
    """What keeps the tasks present that are not `loose`. Never a start or the objective."""
    free = set(schedule.task_of)
    if objective := run.model.objective:
        free.add(getattr(objective.expression, "index", -1))
    kept: set[int] = set()
    for number, task in enumerate(schedule.tasks):
        if task.present is not None and _is_present(task, best):
            (free if number in loose else kept).update(x.index for x in task.present.variables)
    return {index: best[index] for index in sorted(kept - free)}


def _orders(run: RunContext, best: Values, is_free: Callable[[TaskPair], bool]) -> dict[int, int]:
    kept = (pair for pair in run.inference.pairs if not is_free(pair) and pair.takes_place_in(best))
    return {p.order.index: int(p.one.value(best) < p.other.value(best)) for p in kept}
