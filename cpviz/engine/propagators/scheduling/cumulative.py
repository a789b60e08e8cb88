"""Picks the filtering of `cumulative`: time-tabling, or one Boolean for each task and time."""

from cpviz.engine.builder import Builder, enforces
from cpviz.engine.propagators.scheduling.optional import optional_starts
from cpviz.engine.propagators.scheduling.time_table import ResourceTask, TimeTable
from cpviz.errors import InputError
from cpviz.model.constraints.scheduling import Cumulative
from cpviz.model.expressions import Sum, declared

FILTERINGS = {
    "time-table": "one propagator, on the profile of mandatory parts",
    "decomposition": "a Boolean for each task and time, and a sum for each time",
}
MAX_BOOLEANS = 50_000


@enforces(Cumulative)
def _enforce(builder: Builder, resource: Cumulative) -> None:
    if builder.options.cumulative == "decomposition":
        _decompose(builder, resource)
        return
    columns = (resource.starts, resource.durations, resource.demands)
    tasks = [
        ResourceTask(builder.term(start), builder.term(duration), builder.term(demand))
        for start, duration, demand in zip(*columns, strict=True)
    ]
    optional = optional_starts(builder, resource, [task.start for task in tasks])
    tasks = [task._replace(optional=o) for task, o in zip(tasks, optional, strict=True)]
    builder.post(TimeTable(tasks, builder.term(resource.capacity)), resource)


def _decompose(builder: Builder, resource: Cumulative) -> None:
    # Each task that can use the resource, with the times at which it may be running.
    tasks = []
    columns = (resource.starts, resource.durations, resource.demands)
    for place, (start, duration, demand) in enumerate(zip(*columns, strict=True)):
        earliest_start, _ = start.bounds(declared)
        _, latest_end = (start + duration).bounds(declared)
        _, longest = duration.bounds(declared)
        _, greatest_demand = demand.bounds(declared)
        if longest and greatest_demand:
            present = resource.presence(place)
            use = demand if present is None else present * demand
            tasks.append((start, duration, use, range(earliest_start, latest_end)))
    if (size := sum(times.stop - times.start for *_, times in tasks)) > MAX_BOOLEANS:
        raise InputError(
            f"The decomposition would need {size:,} Booleans, and its limit is {MAX_BOOLEANS:,}. "
            "Use --cumulative time-table, or a shorter horizon."
        )
    for time in sorted({time for *_, times in tasks for time in times}):
        loads = (
            ((start <= time) & (start + duration > time)) * demand
            for start, duration, demand, times in tasks
            if time in times
        )
        builder.require(sum(loads, Sum.of(0)) <= resource.capacity)
