"""Fragments of a schedule for large neighbourhood search. Each gives what stays frozen.

Frozen start times would leave a schedule no way to shrink. So with `pairs` branching it is the
orders that are frozen; otherwise all that comes after the window is frozen one unit earlier.
"""

from collections.abc import Callable

from cpviz.engine.builder import TaskPair
from cpviz.engine.run_context import RunContext
from cpviz.engine.solutions import Values
from cpviz.model.analysis.schedule import Schedule


def around_a_window(run: RunContext, schedule: Schedule, best: Values) -> dict[int, int]:
    """Sets free the tasks that follow each other in one stretch of time."""
    random = run.random
    in_time = sorted(schedule.task_of, key=lambda index: (best[index], random.random()))
    size = min(len(in_time), max(2, round(len(in_time) * run.options.relax / 100)))
    first = random.randint(0, len(in_time) - size)
    if run.inference.pairs:
        free = set(in_time[first : first + size])
        return _orders(run, best, lambda pair: pair.a.index in free or pair.b.index in free)
    before, after = in_time[:first], in_time[first + size :]
    return {index: best[index] for index in before} | {index: best[index] - 1 for index in after}


def around_machines(run: RunContext, schedule: Schedule, best: Values) -> dict[int, int]:
    """Sets free the order on some of the machines."""
    machines = sorted({pair.cause for pair in run.inference.pairs})
    size = min(len(machines), max(1, round(len(machines) * run.options.relax / 100)))
    free = set(run.random.sample(machines, size))
    return _orders(run, best, lambda pair: pair.cause in free)


def _orders(run: RunContext, best: Values, is_free: Callable[[TaskPair], bool]) -> dict[int, int]:
    kept = (pair for pair in run.inference.pairs if not is_free(pair))
    return {p.order.index: int(p.one.value(best) < p.other.value(best)) for p in kept}
