"""The lanes of the Gantt chart, and what it shows of a rule's argument."""

import re
from itertools import pairwise

import pytest

import cpviz as cp
from cpviz.figures.core.theme import Role
from cpviz.replay.meaning.theta import ThetaTreeChanges
from cpviz.replay.meaning.wording.scheduling import tasks_of as tasks_named
from cpviz.replay.presenters import caption, step_of
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.trace.records import notes
from cpviz.trace.records.events import Narrowing, Note
from tests.figures.drawn import calls
from tests.figures.gantt.reading import Chart
from tests.figures.gantt.test_rows import some_calls, states_at, tasks_of
from tests.figures.gantt.test_rule_steps import RULES, random_machine
from tests.replay.meaning.runs import overbooked


def cells_under(chart, lane, box):
    """The unit squares that a box covers, each as a time and a load."""
    load, (begin, end) = chart.load(lane), chart.span(box)
    corners = begin, end, load(box.bottom), load(box.y)
    assert all(corner == int(corner) for corner in corners)
    begin, end, low, high = map(int, corners)
    return [(time, level) for time in range(begin, end) for level in range(low, high)]


@pytest.mark.parametrize("model", ["three-tasks", "project", overbooked()])
def test_a_profile_stacks_the_mandatory_parts_and_is_red_above_the_capacity(model, replay_of):
    replay = replay_of(model)
    for state in some_calls(replay):
        chart, tasks = Chart(state), tasks_of(state)
        for resource in replay.schedule.resources:
            lane, capacity = resource.name, resource.capacity.constant
            uses = []
            for number, demand in resource.demands:
                task, start, duration = tasks[number]
                times = range(start.max, start.min + duration)
                uses += [(time, task) for time in times] * demand.constant
            blocks = [block.box for block in chart.blocks(lane)]
            cells = [
                (*c, chart.label(box)) for box in blocks for c in cells_under(chart, lane, box)
            ]
            assert sorted((time, task) for time, _, task in cells) == sorted(uses)
            times = [time for time, _ in uses]
            profile = {(time, level) for time in times for level in range(times.count(time))}
            assert {cell[:2] for cell in cells} == profile
            assert all(chart.tip(box).startswith(f"{chart.label(box)} takes") for box in blocks)

            area, heading = chart.lanes[lane], chart.headings[lane]
            red = (b for b in chart.painted(Role.FAILURE, Role.PAPER) if area.contains(*b.centre))
            excess = {(time, level) for time, level in profile if level >= capacity}
            assert {cell for box in red for cell in cells_under(chart, lane, box)} == excess
            assert (heading.colour is Role.FAILURE) == bool(excess)
            assert heading.bold == (schedule_step(state).resource is resource)
            assert heading.bold or state.constraint != resource.constraint

            numbers = [words for words in chart.numbers if area.contains(words.x, words.y)]
            levels = {round(chart.load(lane)(words.y)): int(words.text) for words in numbers}
            assert levels == {level: level for level in range(1, capacity + 1)}
            spot = chart.figure.spot_at(heading.x, heading.y)
            assert spot.subject.number == resource.constraint
            assert spot.tip() == f"{lane} has a capacity of {capacity}."


def test_a_profile_shows_the_least_demand_under_the_greatest_capacity(replay_of):
    m = cp.Model()
    demand, capacity = m.int_var("demand", [2, 3]), m.int_var("capacity", [4, 6])
    m.add(cp.cumulative([m.int_var("A", [0])], [1], [demand], capacity), name="crew")
    chart = Chart(replay_of(m).at(0))
    (block,) = chart.blocks("crew")
    assert cells_under(chart, "crew", block.box) == [(0, 0), (0, 1)]
    heading = chart.headings["crew"]
    assert chart.figure.spot_at(heading.x, heading.y).tip() == "crew has a capacity of 4 to 6."


def test_a_machines_lane_holds_the_mandatory_parts_of_its_own_tasks(replay_of):
    for state in some_calls(replay_of("jobshop")):
        chart = Chart(state)
        for machine in ("saw", "drill", "paint"):
            blocks = [block.box for block in chart.blocks(machine)]
            drawn = {(chart.label(b), t) for b in blocks for t in range(*map(int, chart.span(b)))}
            assert drawn == {
                (task, time)
                for task, start, duration in tasks_of(state)
                for time in range(start.max, start.min + duration)
                if task.startswith(machine)
            }


@pytest.mark.parametrize("starts", [(0, 10, 20), (20, 10, 0), (10, 20, 0)])
def test_a_set_up_follows_its_task_and_takes_the_time_to_the_next(starts, replay_of):
    m, durations, setups = cp.Model(), [1, 2, 3], [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    xs = [m.int_var(name, [start]) for name, start in zip("ABC", starts, strict=True)]
    m.add(cp.disjunctive(xs, durations, setups=setups), name="oven")
    chart, wanted = Chart(replay_of(m).at(-1)), []
    for first, second in pairwise(sorted(range(3), key=starts.__getitem__)):
        end, setup = starts[first] + durations[first], setups[first][second]
        wanted.append(([("oven", end, end + setup)], str(setup)))
    assert [(chart.bars([box]), chart.label(box)) for box in chart.drawn_as("set-up")] == wanted


def check_packing(chart, state, begin, end, variables, is_early):
    """The tasks lie end to end from `begin` on, and what passes `end` is red, with its sum.

    They go by their earliest starts if they are run as early as can be, and else by deadline.
    """
    durations = {task: duration for task, _, duration in tasks_of(state)}
    boxes = sorted(chart.drawn_as("if run back to back"))
    assert sorted(map(chart.label, boxes)) == sorted(map(state.names.task, variables))
    (lane,), time = chart.lanes, begin
    for box in boxes:
        assert chart.bars([box]) == [(lane, time, time + durations[chart.label(box)])]
        time += durations[chart.label(box)]
    backdrop = chart.rects.index(next(r for r in chart.rects if r.box == boxes[0]))
    red = [r.box for r in chart.rects[backdrop:] if r.style.fill is Role.FAILURE]
    sums = [words.text for words in chart.texts if re.search("[+].*>", words.text)]
    assert chart.bars(red) == ([(lane, end, time)] if time > end else [])
    assert sums == ([f"{begin} + {time - begin} = {time} > {end}"] if time > end else [])

    starts = {task: start for task, start, _ in tasks_of(state)}
    order = list(map(chart.label, boxes))
    times = [starts[t].min if is_early else starts[t].max + durations[t] for t in order]
    assert times == sorted(times)


def marked(chart):
    """The tasks that are outlined and named in bold, and the stretches of time that are shaded."""
    outlines = [r for r in chart.rects if r.style.stroke is Role.CHANGED and not r.style.dashed]
    tasks = {chart.row_at(rect.box.centre[1]) for rect in outlines}
    assert tasks <= {name for name, words in chart.headings.items() if words.bold}
    return tasks, [chart.span(box) for box in chart.painted(Role.CHANGED)]


def test_each_rule_marks_its_tasks_its_stretch_of_time_and_the_work_in_it(replay_of):
    models = [random_machine(seed, rule) for rule in [*RULES, "pairwise"] for seed in range(7)]
    seen = set()
    for model in [*models, "three-tasks", "overload", overbooked()]:
        replay = replay_of(model, detail="events", node_limit=3)
        for state in states_at(replay, Note):
            (rule,), chart = (note.rule for note in state.notes), Chart(state)
            seen.add(type(rule))
            tasks, stretches = marked(chart)
            assert tasks == set(map(state.names.task, tasks_named(rule)))
            if not hasattr(rule, "task_set"):
                assert stretches == ([rule.stretch[:2]] if hasattr(rule, "stretch") else [])
                assert not chart.drawn_as("if run back to back")
                continue
            begin, end, _, packed = rule.task_set
            assert stretches == [(begin, end)]
            if isinstance(rule, notes.EdgeAfter | notes.EdgeBefore):
                packed = (*packed, rule.task)
            is_early = isinstance(rule, notes.DetectablyAfter | notes.CannotBeLast)
            check_packing(chart, state, begin, end, packed, is_early)
    assert seen >= {*notes.SetRule.__subclasses__(), *notes.PairOrder.__subclasses__()}
    assert seen >= {notes.MachineOverload, notes.ProfileOverload, notes.PushLater, notes.NoOrder}


def test_a_pair_in_order_pushes_the_task_whose_window_shrinks(replay_of):
    seen = set()
    for seed in range(4):
        replay = replay_of(random_machine(seed, "pairwise"), node_limit=1)
        for state in states_at(replay, Narrowing):
            if state.event.cause >= 0 and all(state.domains):
                ((task, was, _, now),) = Chart(state).arrows(Role.CHANGED)
                assert task == state.names.task(state.event.variable)
                seen.add(now > was)
    assert seen == {False, True}


@pytest.mark.parametrize("name", ["overload", "detectable", "not-last", "edge-finding"])
def test_a_change_to_a_theta_tree_packs_the_tasks_that_its_caption_adds_up(name, replay_of):
    for state in calls(replay_of(name, node_limit=1))[:24]:
        if isinstance(step := step_of(state), ThetaTreeChanges):
            chart, told = Chart(state), step.overflow or step.overload or step.packed
            assert marked(chart)[0] == set(map(state.names.task, told.tasks if told else ()))
            if told and told.tasks != (step.suspect,):
                assert marked(chart)[1] == [(told.begin, told.end)]
                is_early = told is step.packed and not step.is_backwards
                check_packing(chart, state, told.begin, told.end, told.tasks, is_early)


def test_of_two_pushes_in_a_call_the_captions_is_packed_and_only_in_its_own_lane(replay_of):
    m = cp.Model()
    a, b = m.int_var("A", [0, 1]), m.int_var("B", range(30))
    c, d = m.int_var("C", [40, 41]), m.int_var("D", range(40, 60))
    m.add(cp.disjunctive([a, b, c, d], [3, 4, 3, 4], rules=["detectable"]), name="saw")
    m.add(cp.disjunctive([a, c], [3, 3]), name="drill")
    state = next(state for state in calls(replay_of(m)) if len(state.notes) > 1)
    chart = Chart(state)
    (box,) = chart.drawn_as("if run back to back")
    assert chart.row_at(box.centre[1]) == "saw"
    assert f"{chart.label(box)} must start before" in caption(state)
