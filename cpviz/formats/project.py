"""The model of a project with limited resources, whichever file it came from."""

from typing import NamedTuple

from cpviz.model.functions import maximum
from cpviz.model.model import Model
from cpviz.model.scheduling import cumulative


class Activity(NamedTuple):
    duration: int
    demands: list[int]
    # Counted from 0.
    successors: list[int]


def project_model(name: str, activities: list[Activity], capacities: list[int]) -> Model:
    model = Model(name)
    durations = [activity.duration for activity in activities]
    horizon = sum(durations)
    starts = [model.int_var(f"start[{i}]", range(horizon - d + 1)) for i, d in enumerate(durations)]
    for start, activity in zip(starts, activities, strict=True):
        for successor in activity.successors:
            model.add(start + activity.duration <= starts[successor])
    for resource, capacity in enumerate(capacities):
        demands = [activity.demands[resource] for activity in activities]
        model.add(cumulative(starts, durations, demands, capacity), name=f"R{resource + 1}")
    ends = [s + a.duration for s, a in zip(starts, activities, strict=True) if not a.successors]
    model.minimize(maximum(ends or [horizon]), name="makespan")
    model.show_tasks(starts, durations, [f"task {i}" for i in range(len(starts))])
    model.hint(var_order="dom", conflict_search="ordering")
    return model
