"""Runs of real schedules, and what their domains say of a task, read with no help from replay."""

import random
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

import cpviz as cp
from cpviz.replay.navigation.steps import stops
from cpviz.trace import codes
from tests.support import INSTANCES, example, needs_instances, record

_FOLDER = TemporaryDirectory(ignore_cleanup_errors=True)
_CHOSEN = codes.BY_DECISION, codes.BY_FREEZING


def shift_work():
    """Durations that vary, set-up times, holes, and a task that need not take place."""
    m = cp.Model()
    a, b = m.int_var("A", range(9)), m.int_var("B", [0, 1, 2, 5, 6, 7, 8])
    c, extra = m.int_var("C", range(9)), m.int_var("extra", range(8))
    length, is_done = m.int_var("length", [2, 3, 4]), m.bool_var("is done")
    m.add(cp.disjunctive([a, b], [3, 2], setups=[[0, 1], [2, 0]]), name="oven")
    crew = cp.cumulative(
        [a, b, c, extra], [3, 2, length, 3], [2, 1, 2, 2], 3, present=[True, True, True, is_done]
    )
    m.add(crew, name="crew")
    m.add(c + length <= 8)
    m.maximize(3 * is_done + length - a - b - c)
    return m


RUNS = {
    "ft06": (INSTANCES / "jobshop/ft06", {"initial_bound": 56, "node_limit": 45}),
    "j30": (INSTANCES / "rcpsp/j30_1_1.rcp", {"node_limit": 70}),
    "j60": (INSTANCES / "rcpsp/j601_1.sm", {"node_limit": 25}),
    "flexible": ("flexible-shop", {"node_limit": 40}),
    "jobshop": ("jobshop", {"branching": "pairs"}),
    "project": ("project", {}),
    "shifts": (shift_work, {"node_limit": 40}),
}
REAL = [pytest.param(name, marks=needs_instances) for name in ("ft06", "j30", "j60")]
ALL = [*REAL, "flexible", "jobshop", "project", "shifts"]


@cache
def run(name):
    source, options = RUNS[name]
    model = source() if callable(source) else example(source)
    return record(model, Path(_FOLDER.name) / f"{name}.cpviz", **options)


def sampled(replay, unit, count):
    found = list(stops(replay.trace, unit, 0, len(replay.trace.events) - 2))
    return map(replay.at, sorted(random.Random(0).sample(found, min(count, len(found)))))


def sides(replay, number, domains):
    """The earliest start and the latest end of a task that always takes place."""
    task = replay.schedule.tasks[number]
    start = domains[task.start.variables[0].index]
    lengths = [domains[x.index].max for x in task.duration.variables] or [task.duration.constant]
    return start.min, start.max + lengths[0]


def before_propagation(state, ends_a_node):
    """The domains before the step. For a whole node: just after its decision."""
    if not ends_a_node:
        return state.replay.at(max(0, state.step_start - 1)).domains
    inferred = [change for change in state.node_changes if change.cause not in _CHOSEN]
    return state.replay.at(inferred[0].position - 1).domains if inferred else state.domains


def moves_between(replay, before, after):
    """Each side that differs, as the task's number, "start" or "end", from and to."""
    return sorted(
        (number, side, was, now)
        for number, task in enumerate(replay.schedule.tasks)
        if task.present is None
        for side, was, now in zip(
            ("start", "end"),
            sides(replay, number, before),
            sides(replay, number, after),
            strict=True,
        )
        if was != now
    )


def last_full(state):
    """The domains, with one that has just been emptied as it last was."""
    return [domain or state.node_changes[-1].before for domain in state.domains]
