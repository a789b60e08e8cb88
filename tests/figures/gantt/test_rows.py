"""Each row of the Gantt chart, read by its heading, the time axis and the legend."""

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Path
from cpviz.figures.core.theme import Role
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.trace.records.events import Branch, Narrowing, SolutionFound
from tests.figures.drawn import calls
from tests.figures.gantt.reading import Chart
from tests.figures.read_back import events_of, explained_by, places, points_of, states_across
from tests.figures.steps.reading import shapes


def tasks_of(state):
    """The name, the domain of the start and the duration of each."""
    return [
        (task.name, state.domains[task.start.variables[0].index], task.duration.constant)
        for task in state.replay.schedule.tasks
    ]


def states_at(replay, kind):
    return [replay.at(event.position) for event in events_of(replay, kind)]


def some_calls(replay, count=12):
    states = [state for state in calls(replay) if all(state.domains)]
    return states[:: max(1, len(states) // count)]


@pytest.mark.parametrize("name", ["three-tasks", "project", "workshop"])
def test_a_row_shows_the_window_the_duration_and_the_mandatory_part_of_its_task(name, replay_of):
    for state in some_calls(replay_of(name)):
        chart = Chart(state)
        wanted = {"window": [], "duration": [], "mandatory": [], "fixed": []}
        for task, start, duration in sorted(tasks_of(state)):
            whole = chart.within_axis(start.min, start.max + duration)
            if start.size == 1:
                wanted["fixed"].append((task, *whole))
            else:
                wanted["window"].append((task, *whole))
                wanted["duration"].append((task, start.min, start.min + duration))
                if start.max < start.min + duration:
                    wanted["mandatory"].append((task, start.max, start.min + duration))
            when = f"at {start.min}" if start.size == 1 else f"from {start.min} to {start.max}"
            heading = chart.headings[task]
            spot = chart.figure.spot_at(heading.x, heading.y)
            assert spot.tip() == f"{task} takes {duration}, and starts {when}."
            assert state.names.variable(spot.subject.number) == task
        assert wanted == {
            "window": chart.bars(chart.drawn_as("window")),
            "duration": chart.bars(chart.painted(Role.INK)),
            "mandatory": chart.bars(chart.drawn_as("mandatory")),
            "fixed": chart.bars(chart.drawn_as("fixed") + chart.drawn_as("critical path")),
        }
        lengths = {
            chart.row_at(w.y): w.text.split(",")[0]
            for w in chart.texts
            if w.text.startswith("takes")
        }
        in_play = {tasks_of(state)[number][0] for number in schedule_step(state).tasks}
        assert lengths == {
            task: f"takes {duration}"
            for task, start, duration in tasks_of(state)
            if start.size > 1 or task in in_play
        }
        paths = shapes(chart.picture, Path)
        chevrons = {chart.row_at(p.points[1][1]) for p in paths if p.style.stroke is Role.EDGE}
        ends = {task: start.max + duration for task, start, duration in tasks_of(state)}
        assert chevrons == {task for task, _, end in wanted["window"] if end < ends[task]}


@pytest.mark.parametrize("name", ["three-tasks", "detectable", "not-last", "edge-finding"])
def test_what_a_step_cuts_off_is_dashed_and_a_rules_push_has_an_arrow(name, replay_of):
    replay, pushes = replay_of(name), 0
    for state in states_at(replay, Narrowing):
        if not all(state.domains):
            continue
        chart, before = Chart(state), tasks_of(replay.at(state.position - 1))
        moves = [
            (task, was, now)
            for (task, old, duration), (_, new, _) in zip(before, tasks_of(state), strict=True)
            for was, now in [(old.min, new.min), (old.max + duration, new.max + duration)]
            if was != now
        ]
        cuts = sorted((task, *sorted(times)) for task, *times in moves)
        assert chart.bars(chart.drawn_as("before this step")) == cuts
        by_a_rule = moves if state.event.cause >= 0 else []
        assert chart.arrows(Role.CHANGED) == [(t, was, t, now) for t, was, now in by_a_rule]
        pushes += len(by_a_rule)
    assert pushes


def test_the_end_of_a_node_shows_all_that_the_node_has_cut_off(replay_of):
    replay = replay_of("three-tasks")
    chart = Chart(states_at(replay, Branch)[0])
    assert chart.bars(chart.drawn_as("before this step")) == [("C", 1, 4)]


@pytest.mark.parametrize("starts", [[1, 2], [2]])
def test_an_open_duration_is_not_given_as_known(starts, replay_of):
    m = cp.Model()
    m.add(cp.cumulative([m.int_var("A", starts)], [m.int_var("d", [3, 5])], [1], 1))
    chart = Chart(replay_of(m).at(0))
    assert chart.bars(chart.drawn_as("window")) == [("A", starts[0], 7)]
    assert chart.bars(chart.drawn_as("mandatory")) == [("A", 2, starts[0] + 3)]
    assert "takes 3+, uses 1" in [words.text for words in chart.texts]
    when = "at 2" if starts == [2] else "from 1 to 2"
    assert chart.tip(*chart.drawn_as("window")) == f"A takes 3 to 5, and starts {when}."


def test_a_task_that_takes_no_time_is_a_point(replay_of):
    m = cp.Model()
    m.add(cp.cumulative([m.int_var("A", [1]), m.int_var("end", [3])], [4, 0], [1, 1], 2))
    chart = Chart(replay_of(m).at(-1))
    points = places(chart.picture)
    assert [(chart.row_at(y), chart.time(x)) for x, y in points] == [("end", 3)]


def test_a_precedence_points_from_the_earliest_end_to_the_earliest_start(replay_of):
    replay, at_work = replay_of("project"), 0
    pairs = {c.index: c.name.split(" before ") for c in replay.model.constraints[:-2]}
    for state in calls(replay)[:14]:
        starts = {task: start.min for task, start, _ in tasks_of(state)}
        ends = {task: start.min + duration for task, start, duration in tasks_of(state)}
        wanted = {number: (a, ends[a], b, starts[b]) for number, (a, b) in pairs.items()}
        active = [wanted.pop(state.constraint)] if state.constraint in wanted else []
        chart = Chart(state)
        assert chart.arrows(Role.INK) == active
        assert chart.arrows(Role.MUTED) == sorted(w for w in wanted.values() if w[1] <= w[3])
        at_work += len(active)
    assert at_work


def test_the_bound_stands_just_before_the_incumbents_end(replay_of):
    replay = replay_of("jobshop")
    found = [state.event for state in states_at(replay, SolutionFound)]
    for state in some_calls(replay):
        chart = Chart(state)
        earlier = [each.objective for each in found if each.position < state.position]
        times = {chart.time(x) for x, _ in points_of(explained_by(chart.figure, "bound"))}
        assert times == ({earlier[-1] - 1} if earlier and not state.is_solution else set())


def test_only_a_solution_has_a_critical_path(replay_of):
    replay = replay_of("project")
    chart = Chart(replay.at(-1))
    critical = {task for task, _, _ in chart.bars(chart.drawn_as("critical path"))}
    assert critical == {"path", "walls", "roof", "wiring", "paint"}
    assert not Chart(states_at(replay, Branch)[-1]).drawn_as("critical path")


@pytest.mark.parametrize("grouping", ["machine", "job"])
def test_tasks_that_share_a_row_are_named_and_coloured_by_their_job(grouping, replay_of):
    state = replay_of("jobshop").at(-1)
    chart, jobs = Chart(state, rows_by=grouping), ["chair", "table", "shelf"]
    bars = chart.drawn_as("fixed") + chart.drawn_as("critical path")
    wanted = {}
    for task, start, duration in tasks_of(state):
        machine, job = task.split()
        row = machine if grouping == "machine" else f"job {jobs.index(job)}"
        wanted[task] = [(row, start.min, start.min + duration)]
    assert {chart.label(box): chart.bars([box]) for box in bars} == wanted
    assert all(chart.tip(box).startswith(chart.label(box)) for box in bars)
    colours = {(chart.label(r.box).split()[1], r.style.fill) for r in chart.rects if r.box in bars}
    assert len(colours) == len({colour for _, colour in colours}) == len(jobs)


def test_a_task_with_no_start_left_is_red(replay_of):
    m = cp.Model()
    a, b = m.int_var("A", range(3)), m.int_var("B", range(3))
    m.add(b >= 5)
    m.show_tasks([a, b], [1, 1])
    states = [state for state in calls(replay_of(m)) if not all(state.domains)]
    assert states
    for chart in map(Chart, states):
        assert [name for name, w in chart.headings.items() if w.colour is Role.FAILURE] == ["B"]
        (row,) = chart.painted(Role.FAILURE_SOFT, Role.FAILURE)
        assert chart.row_at(row.centre[1]) == "B"


def test_pointing_at_a_task_lights_its_row_and_its_block(replay_of):
    chart = Chart(replay_of("three-tasks").at(0), lit=Subject("variable", 1))
    assert [row for row, _, _ in chart.bars(chart.painted(Role.EDGE))] == ["B", "resource"]
    lit = [block.box for block in chart.blocks("resource") if block.style.stroke is Role.INK]
    assert [chart.label(box) for box in lit] == ["B"]


def test_rows_and_times_keep_their_labels_when_scrolled_and_zoomed(replay_of):
    state = replay_of("project").at(-1)
    chart = Chart(state, height=160, first_row=3, follow=False, span=(0, 0.5))
    shown = [task for task in tasks_of(state) if task[0] in chart.headings]
    assert shown == tasks_of(state)[3 : 3 + len(shown)] and 1 < len(shown) < 8
    spans = [(task, *chart.within_axis(x.min, x.min + duration)) for task, x, duration in shown]
    bars = chart.drawn_as("fixed") + chart.drawn_as("critical path")
    assert chart.bars(bars) == sorted(span for span in spans if span[1] < span[2])
    assert max(chart.ticks) <= max(Chart(state).ticks) / 2 + 1


def test_the_tasks_of_a_check_are_named_in_bold(replay_of):
    states = [
        s for s in states_across(replay_of("project", search="bt", node_limit=9), 30) if s.check
    ]
    assert states
    for state in states:
        chart = Chart(state)
        bold = {name for name, words in chart.headings.items() if words.bold} - set(chart.lanes)
        assert bold == set(map(state.names.variable, state.checked_values))


def test_a_low_chart_scrolls_to_the_task_that_has_changed(replay_of):
    replay = replay_of("project", node_limit=1)
    for state in states_at(replay, Narrowing):
        if state.event.variable in replay.schedule.task_of:
            assert state.names.variable(state.event.variable) in Chart(state, height=120).headings


def test_a_task_on_two_machines_shows_what_it_has_lost_in_both_rows(replay_of):
    m = cp.Model()
    both, first, second = (m.int_var(name, range(9)) for name in ("both", "first", "second"))
    m.add(both >= 3)
    m.add(cp.disjunctive([both, first], [2, 2]), name="saw")
    m.add(cp.disjunctive([both, second], [2, 2]), name="drill")
    chart = Chart(states_at(replay_of(m), Narrowing)[0], rows_by="machine")
    assert sorted(chart.bars(chart.drawn_as("before this step"))) == [
        ("drill", 0, 3),
        ("saw", 0, 3),
    ]
