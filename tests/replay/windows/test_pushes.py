"""The pushes of a step and the story of a window, against the domains around each event."""

import re

import pytest

import cpviz as cp
from cpviz.replay.meaning.search import NodeBranches, NodeFails
from cpviz.replay.presenters import step_of
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.pushes import WindowPush, WindowSide
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.replay.windows.story import window_story
from cpviz.replay.windows.time_window import task_presences, task_windows
from cpviz.trace.records.events import Fail
from tests.figures.read_back import events_of
from tests.replay.windows.schedules import (
    ALL,
    before_propagation,
    last_full,
    moves_between,
    run,
    sampled,
    sides,
)


def told(replay, pushes):
    sure = (push for push in pushes if replay.schedule.tasks[push.task].present is None)
    return sorted((push.task, push.side.name.lower(), push.was, push.now) for push in sure)


@pytest.mark.parametrize("name", ALL)
def test_a_nodes_pushes_are_what_its_record_says_that_propagation_has_done(name):
    replay, count = run(name), 0
    for state in sampled(replay, "node", 25):
        if isinstance(step := step_of(state), NodeBranches):
            before = state.domains.copy()
            for x, was, _ in step.pruned:
                before[x] = was
            pushes = schedule_step(state).pushes
            assert told(replay, pushes) == moves_between(replay, before, state.domains)
            count += len(pushes)
    assert count


@pytest.mark.parametrize("name", ALL)
def test_a_calls_pushes_are_the_change_of_the_domains(name):
    replay = run(name)
    for state in sampled(replay, "call", 60):
        step = schedule_step(state)
        if state.step_changes and state.constraint is not None:
            before = before_propagation(state, step.ends_a_node)
            assert told(replay, step.pushes) == moves_between(replay, before, last_full(state))


@pytest.mark.parametrize("name", ALL)
def test_a_story_leads_from_the_declared_window_to_the_present_one_event_by_event(name):
    replay = run(name)
    state = max(sampled(replay, "node", 12), key=lambda state: state.depth)
    count = 0
    for task in range(0, len(replay.schedule.tasks), 1 + len(replay.schedule.tasks) // 8):
        story = window_story(state, task)
        now = {way: [w.earliest_start, w.latest_end] for way, w in story.first.items()}
        positions = [entry.move.position for entry in story.entries]
        assert positions == sorted(positions)
        for move, node, reason in story.entries:
            before, after = replay.at(move.position - 1), replay.at(move.position)
            assert (after.node, after.event.cause) == (node, move.cause)
            assert node in [level.node for level in state.levels] and reason.endswith(".")
            if isinstance(move, WindowPush):
                side = int(move.side is WindowSide.END)
                assert now[move.task][side] == move.was
                now[move.task][side] = move.now
                if replay.schedule.tasks[move.task].present is None:
                    assert sides(replay, move.task, before.domains)[side] == move.was
                    assert sides(replay, move.task, after.domains)[side] == move.now
                count += 1
            else:
                assert task_presences(before)[move.task] is Presence.UNDECIDED
                assert task_presences(after)[move.task] is move.presence
        for way, window in story.last.items():
            assert now[way] == [window.earliest_start, window.latest_end]
    assert count


@pytest.mark.parametrize("name", [ALL[0], ALL[1], "jobshop", "project"])
def test_the_task_that_a_push_rests_on_reaches_just_that_far(name):
    replay, seen = run(name), set()
    tasks = replay.schedule.tasks
    state = max(sampled(replay, "node", 12), key=lambda state: state.depth)
    for task in range(0, len(tasks), 1 + len(tasks) // 10):
        for push, _, reason in window_story(state, task).entries:
            if push.is_by_an_order:
                (other,), before = push.blockers, replay.at(push.position - 1)
                start = before.domains[tasks[other].start.variables[0].index]
                is_start = push.side is WindowSide.START
                assert push.now == (
                    start.min + tasks[other].duration.constant if is_start else start.max
                )
                assert tasks[other].start in set(
                    replay.model.constraints[push.cause].condition.variables
                )
                assert re.search(rf": {re.escape(tasks[other].name)} .* {push.now}\.$", reason)
                seen.add(push.side)
    assert seen == set(WindowSide)


def test_a_story_in_words(replay_of):
    m = cp.Model()
    a, b, c = (
        m.int_var(name, range(low, high))
        for name, low, high in [("A", 0, 1), ("B", 0, 9), ("C", 4, 5)]
    )
    m.add(a + 3 <= b, name="first A")
    m.add(cp.cumulative([a, b, c], [3, 2, 2], [1, 2, 2], 3), name="crew")
    entries = window_story(replay_of(m).at(-1), 1).entries
    assert [(move.was, move.now, reason) for move, _, reason in entries] == [
        (0, 3, "“first A”: A goes first, and cannot end before 3."),
        (
            3,
            6,
            "“crew”: Time-tabling finds that C uses 2 of 3 on [4, 6), wherever it starts; "
            "B needs 2, so it cannot start before 6.",
        ),
        (10, 8, "The decision itself."),
    ]


@pytest.mark.parametrize("name", ["jobshop", "project", "flexible", ALL[1]])
def test_an_overrun_is_a_task_that_cannot_end_in_time(name):
    replay, count = run(name), 0
    for failure in events_of(replay, Fail)[:20]:
        state = replay.at(failure.position)
        assert isinstance(step_of(state), NodeFails)
        for task, end, limit, follower in schedule_step(state).overruns:
            windows = task_windows(state)
            window, is_emptied = windows[task], not all(state.domains)
            assert end > limit
            assert end == window.earliest_end or (is_emptied and limit == window.latest_end)
            if follower is not None:
                assert limit == windows[follower].latest_start
            elif not is_emptied:
                goal = state.domains[state.names.objective_variable]
                assert limit in (state.bound, goal.max)
            count += 1
    assert count


@pytest.mark.parametrize("name", [ALL[0], "jobshop"])
def test_a_decided_order_is_the_one_in_the_caption(name):
    replay = run(name)
    states = (state for state in sampled(replay, "node", 30) if state.depth > 0)
    decisions = [d for state in states if (d := schedule_step(state).decision) and d.machine]
    assert decisions
    for node, first, second, machine, _ in decisions:
        tasks = replay.schedule.tasks
        assert replay.names.node(node) == f"{tasks[first].name} before {tasks[second].name}"
        assert {first, second} <= {task for task, _ in machine.demands}
