"""Picks the filtering of `cumulative`: time-tabling, or one Boolean for each task and time."""

from cpviz.engine.builder import Builder, enforces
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
    if builder.filtering.cumulative == "decomposition":
        _decompose(builder, resource)
        return
    columns = (resource.starts, resource.durations, resource.demands)
    tasks = [ResourceTask(*map(builder.term, task)) for task in zip(*columns, strict=True)]
    builder.post(TimeTable(tasks, builder.term(resource.capacity)), resource)


def _decompose(builder: Builder, resource: Cumulative) -> None:
    tasks = [
        (
            start,
            duration,
            demand,
            range(start.bounds(declared)[0], (start + duration).bounds(declared)[1]),
        )
        for start, duration, demand in zip(
            resource.starts, resource.durations, resource.demands, strict=True
        )
        if duration.bounds(declared)[1] and demand.bounds(declared)[1]
    ]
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
