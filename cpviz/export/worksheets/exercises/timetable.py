"""Mandatory parts, the profile, and the windows that time-tabling tightens."""

from collections import Counter
from itertools import pairwise
from random import Random
from typing import NamedTuple

from cpviz.errors import InputError
from cpviz.export.worksheets.drawings.tasks import Plateau, draw_profile, draw_windows
from cpviz.export.worksheets.sheet import (
    Block,
    Exercise,
    Heading,
    NothingToAsk,
    SheetQuestion,
    SheetTable,
    StatedRule,
)
from cpviz.export.worksheets.statement import rules
from cpviz.figures.gantt.profile import stack
from cpviz.figures.gantt.windows import window
from cpviz.model.analysis.schedule import Resource, Schedule
from cpviz.model.constraints.scheduling import cumulative
from cpviz.model.expressions import declared, reach
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.replay.presenters import caption
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.runs.recording import recording
from cpviz.trace.event_log import any_of
from cpviz.trace.records.events import Note, PropagatorCall
from cpviz.trace.records.notes import TimeTablePush

MAX_TASKS = 10
_MOST_NODES = 200


class GivenTask(NamedTuple):
    """A task in plain numbers: one row of the table in the question."""

    name: str
    duration: int
    demand: int
    earliest_start: int
    latest_end: int


def one_resource(model: Model, options: Json) -> Model:
    """A resource alone, with the windows that it has when it first pushes a task."""
    schedule = Schedule(model)
    if optional := next((task for task in schedule.tasks if task.present is not None), None):
        raise InputError(f"This exercise has no optional tasks, and {optional.name} is one.")
    resources = {r.constraint: r for r in schedule.resources if len(r.demands) <= MAX_TASKS}
    if not resources:
        raise InputError(f"This exercise needs a resource with at most {MAX_TASKS} tasks.")
    rule = {"disjunctive": "time-table"} if any(r.is_machine for r in resources.values()) else {}
    with recording(model, options | rule | {"node_limit": _MOST_NODES}) as trace:
        replay = Replay(trace)
        notes = trace.events.within(0, len(trace.events), Note)
        push = next(
            (n for n in notes if n.cause in resources and isinstance(n.rule, TimeTablePush)), None
        )
        call = trace.events.previous_where(any_of(PropagatorCall), push.position) if push else None
        state = replay.at(call or 0)
        resource = resources[push.cause if push else min(resources)]
        tasks, capacity = _tasks_and_capacity(state, resource)
        return _model(model.name, tasks, capacity)


def vary(model: Model, random: Random) -> Model:
    schedule = Schedule(model)
    tasks = []
    for task, (_, demand) in zip(schedule.tasks, schedule.resources[0].demands, strict=True):
        (earliest, latest), duration = task.start.bounds(declared), task.duration.value(())
        duration = max(1, duration + random.randint(-1, 1))
        start = max(0, earliest + random.randint(-1, 1))
        slack = max(0, latest - earliest + random.randint(-1, 1))
        use = max(1, demand.value(()) + random.randint(-1, 1))
        tasks.append(GivenTask(task.name, duration, use, start, start + slack + duration))
    # The names are shuffled, or else the same task would be pushed on every sheet.
    shuffled = random.sample(tasks, len(tasks))
    tasks = [task._replace(name=old.name) for task, old in zip(shuffled, tasks, strict=True)]
    capacity = schedule.resources[0].capacity.value(())
    extra = random.randint(0, 1)
    # A machine stays a machine.
    if capacity > 1:
        capacity += extra
    return _model(model.name, [t._replace(demand=min(t.demand, capacity)) for t in tasks], capacity)


def pose(model: Model, options: Json) -> Exercise:
    with recording(model, {"node_limit": 1}) as trace:
        replay = Replay(trace)
        before, after = replay.at(0), replay.at(int(trace.nodes.last_event[0]))
        notes = list(trace.events.within(0, after.position + 1, Note))
        if not notes:
            raise NothingToAsk("the profile tightens no window")
        tasks, capacity = _tasks_and_capacity(before, replay.schedule.resources[0])
        head = ["Task", "Duration", "Demand", "Earliest start", "Latest end"]
        table = SheetTable(head, [list(map(str, task)) for task in tasks], [0.2] * 5)
        given: list[Block] = [
            Heading("The problem"),
            f"These tasks share a resource of capacity {capacity}. A task that starts at s runs "
            "on [s, s + duration), and uses its demand all that time.",
            table,
            draw_windows(before),
            Heading("The rules"),
            StatedRule("Profile", rules.MANDATORY_PART),
            StatedRule("Filtering", rules.TIME_TABLING),
        ]
        parts, plateaus = _mandatory_parts(before), _profile(before)
        windows = _new_windows(after)
        filtered: list[Block] = [windows, *(caption(replay.at(note.position)) for note in notes)]
        questions = [
            SheetQuestion(
                "Give the mandatory part of each task in the windows above, or write “none”.",
                [parts.blank(1)],
                [parts],
            ),
            SheetQuestion(
                "Draw the profile of these parts.",
                [draw_profile(before, capacity)],
                [draw_profile(before, capacity, plateaus), _profile_text(plateaus)],
            ),
            SheetQuestion(
                "Filter by time-tabling until nothing changes. Give each task's new window, or say "
                "that this fails.",
                [windows.blank(1)],
                filtered if after.failure else [*filtered, draw_windows(after)],
            ),
        ]
        has_failed = after.failure is not None
        return Exercise("Time-table filtering", given, questions, has_failed, work=len(notes))


def _tasks_and_capacity(state: ReplayState, resource: Resource) -> tuple[list[GivenTask], int]:
    tasks = []
    for number, demand in resource.demands:
        task = state.replay.schedule.tasks[number]
        times = window(state, task)
        least_demand, _ = reach(demand, state.range_of)
        if times.duration and least_demand:
            start, end = times.earliest_start, times.latest_start + times.duration
            tasks.append(GivenTask(task.name, times.duration, least_demand, start, end))
    _, capacity = reach(resource.capacity, state.range_of)
    return tasks, capacity


def _model(name: str, tasks: list[GivenTask], capacity: int) -> Model:
    if not tasks:
        raise InputError("No task of this resource is sure to use it.")
    model, taken = Model(name), Counter(task.name for task in tasks)
    starts = []
    for number, task in enumerate(tasks, 1):
        label = f"{task.name} ({number})" if taken[task.name] > 1 else task.name
        latest_start = task.latest_end - task.duration
        starts.append(model.int_var(label, range(task.earliest_start, latest_start + 1)))
    durations, demands = [task.duration for task in tasks], [task.demand for task in tasks]
    model.add(cumulative(starts, durations, demands, capacity), name="resource")
    return model


def _mandatory_parts(state: ReplayState) -> SheetTable:
    rows = []
    for task in state.replay.schedule.tasks:
        times = window(state, task)
        part = f"[{times.latest_start}, {times.earliest_end})"
        rows.append([task.name, part if times.has_mandatory_part else "none"])
    return SheetTable(["Task", "Mandatory part"], rows, [0.2, 0.4])


def _new_windows(state: ReplayState) -> SheetTable:
    rows = []
    for task in state.replay.schedule.tasks:
        times = window(state, task)
        ends = [str(times.earliest_start), str(times.latest_end)]
        rows.append([task.name, *(["fails"] * 2 if state.failure else ends)])
    return SheetTable(["Task", "Earliest start", "Latest end"], rows, [0.2] * 3)


def _profile(state: ReplayState) -> list[Plateau]:
    schedule = state.replay.schedule
    blocks = stack(state, schedule.resources[0], [window(state, t) for t in schedule.tasks])
    plateaus: list[Plateau] = []
    for begin, end in pairwise(sorted({time for b in blocks for time in (b.begin, b.end)})):
        height = sum(block.demand for block in blocks if block.begin <= begin < block.end)
        if plateaus and plateaus[-1].height == height:
            plateaus[-1] = plateaus[-1]._replace(end=end)
        else:
            plateaus.append(Plateau(begin, end, height))
    return [plateau for plateau in plateaus if plateau.height]


def _profile_text(plateaus: list[Plateau]) -> str:
    heights = "".join(f"{p.height} on [{p.begin}, {p.end}), " for p in plateaus)
    return f"The profile is {heights}and 0 elsewhere." if heights else "The profile is 0."
