"""The model of a project with limited resources, whichever file it came from."""

from typing import NamedTuple

from cpviz.model.analysis.schedule import Schedule
from cpviz.model.constraints.scheduling import cumulative, makespan
from cpviz.model.model import Model
from cpviz.words import count, listing


class Activity(NamedTuple):
    """One task of a project, with its demand for each resource."""

    duration: int
    demands: list[int]
    # Counted from 0.
    successors: list[int]
    # From its start to that of each successor. With none, each waits for its end.
    lags: list[int] | None = None

    def arcs(self) -> list[tuple[int, int]]:
        lags = self.lags or [self.duration] * len(self.successors)
        return list(zip(self.successors, lags, strict=True))

    @property
    def reach(self) -> int:
        """How long after its start it can still hold another activity up."""
        return max([self.duration, *(self.lags or ())])


def _description(activities: list[Activity], capacities: list[int]) -> str:
    arcs = sum(len(activity.successors) for activity in activities)
    has_lags = any(activity.lags for activity in activities)
    order = count(arcs, "time lag" if has_lags else "precedence")
    text = f"Schedule {count(len(activities), 'task')} with {order}."
    if capacities:
        limits = listing(f"{most} of R{number}" for number, most in enumerate(capacities, 1))
        text += f" The tasks that run at one time may use at most {limits}."
    return f"{text} Minimise the makespan, when the last task ends."


def project_model(
    name: str, activities: list[Activity], capacities: list[int], counts_from_1: bool = True
) -> Model:
    """Tasks count from 0, as their variables do, whichever way the file counts them."""
    model = Model(name)
    numbering = " Task 0 is the file's number 1." if counts_from_1 else ""
    model.describe(_description(activities, capacities) + numbering)
    durations = [activity.duration for activity in activities]
    horizon = sum(activity.reach for activity in activities)
    starts = [model.int_var(f"start[{i}]", range(horizon - d + 1)) for i, d in enumerate(durations)]
    for start, activity in zip(starts, activities, strict=True):
        for successor, lag in activity.arcs():
            model.add(start + lag <= starts[successor])
    for resource, capacity in enumerate(capacities):
        demands = [activity.demands[resource] for activity in activities]
        model.add(cumulative(starts, durations, demands, capacity), name=f"R{resource + 1}")
    # An activity that another one waits for is never the only one to end last.
    last = [
        i
        for i, a in enumerate(activities)
        if not any(lag >= a.duration and j > i for j, lag in a.arcs())
    ]
    model.minimize(makespan([starts[i] for i in last], [durations[i] for i in last]), "makespan")
    model.show_tasks(starts, durations, [f"task {i}" for i in range(len(starts))])
    model.hint(
        var_order="dom", conflict_search="ordering", fragment="window", relax=40, failure_limit=30
    )
    # The schedule then grows from left to right.
    can_postpone = not Schedule(model).unshiftable(model)
    from_the_left = {"branching": "postpone"} if can_postpone else {"var_order": "smallest"}
    model.plain_hint = {**from_the_left, "conflict_search": "none"}
    return model
