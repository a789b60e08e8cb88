"""The step on the chart, read back at the size that it has on a laptop."""

import re
from itertools import pairwise

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Marks, Segments
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt import chart as gantt
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.propagation import CallEnds
from cpviz.replay.meaning.search import NodeBranches
from cpviz.replay.presenters import step_of
from cpviz.replay.windows.schedule_step import schedule_step
from cpviz.trace.records.events import Branch, Fail, Note, SolutionFound
from tests.figures.drawn import words
from tests.figures.gantt.reading import Chart
from tests.figures.gantt.test_rows import states_at, tasks_of
from tests.figures.legibility import faults
from tests.figures.steps.reading import shapes
from tests.replay.windows.schedules import (
    ALL,
    REAL,
    before_propagation,
    moves_between,
    run,
    sampled,
)

LAPTOP = {"width": 660, "height": 420}
PUSH = re.compile(r"(?:(start|end) )?([+−]\d+)(?: \((\d+) to (\d+)\))?(?:, .*)?")


def surviving_steps(replay):
    states = (*sampled(replay, "node", 12), *sampled(replay, "call", 25))
    return [state for state in states if isinstance(step_of(state), NodeBranches | CallEnds)]


@pytest.mark.parametrize("name", [*REAL, "jobshop", "project"])
def test_each_marked_push_is_the_change_of_the_domains(name):
    replay, count = run(name), 0
    for state in surviving_steps(replay):
        chart = Chart(state, **LAPTOP)
        before = before_propagation(state, isinstance(step_of(state), NodeBranches))
        moves = [
            (replay.schedule.tasks[number].name, *move)
            for number, *move in moves_between(replay, before, state.domains)
        ]
        shown = [move for move in moves if move[0] in chart.headings]
        assert bool(shown) == bool(moves)
        assert (shown != moves) == any("moved" in note.text for note in chart.texts)
        cut_off = [(task, *chart.within_axis(was, now)) for task, _, was, now in shown]
        assert chart.arrows(Role.CHANGED) == sorted(
            (task, was, task, now) for task, was, now in cut_off if was != now
        )
        for row in {task.name for task in replay.schedule.tasks} & set(chart.headings):
            wanted = {side: (was, now) for task, side, was, now in shown if task == row}
            notes = (part for note in chart.notes(row) for part in re.split(", (?=end −)", note))
            found = [match for note in notes if (match := PUSH.fullmatch(note))]
            assert len(found) == len(wanted)
            for match in found:
                shift = int(match[2].replace("−", "-"))
                side = "start" if shift > 0 else "end"
                was, now = wanted[side]
                assert shift == now - was and match[1] in (side, None)
                assert match.group(3, 4) in [(str(was), str(now)), (None, None)]
                count += 1
    assert count


@pytest.mark.parametrize("name", [*REAL, "jobshop"])
def test_the_decision_is_an_arrow_or_a_mark_with_its_words(name):
    replay = run(name)
    for state in [state for state in states_at(replay, Branch) if state.depth][:20:3]:
        chart, decision = Chart(state, **LAPTOP), state.names.node(state.node)
        starts = {task: (start.min, start.min + length) for task, start, length in tasks_of(state)}
        if " before " in decision:
            first, second = decision.split(" before ")
            wanted = (first, starts[first][1], second, starts[second][0])
            assert chart.arrows(Role.CHOICE) == [wanted]
        else:
            first, _, value = decision.rsplit(" ", 2)
            (mark,) = (m for m in shapes(chart.picture, Marks) if m.style.fill is Role.CHOICE)
            assert (chart.row_at(mark.y[0]), chart.time(mark.x[0])) == (first, int(value))
        assert f"decided: {decision}" in chart.notes(first)


@pytest.mark.parametrize("name", [REAL[1], "project"])
def test_a_failures_overrun_is_red_from_the_limit_to_the_end(name):
    states = [s for s in states_at(run(name), Fail)[:8] if schedule_step(s).overruns]
    assert states
    for state in states:
        chart, tasks = Chart(state, **LAPTOP), state.replay.schedule.tasks
        wanted = [(tasks[o.task].name, o.limit, o.end) for o in schedule_step(state).overruns]
        assert chart.bars(chart.painted(Role.FAILURE, Role.INK)) == sorted(wanted)
        for row, limit, end in wanted:
            assert any(note.startswith(f"{end - limit} too late") for note in chart.notes(row))


@pytest.mark.parametrize("name", REAL[1:])
def test_the_resource_that_pushes_is_enlarged_and_shows_what_does_not_fit(name):
    states = states_at(run(name), Note)
    states = [state for state in states if hasattr(state.event.rule, "demand")][:4]
    assert states
    for state in states:
        chart, rule = Chart(state, **LAPTOP), state.event.rule
        lane = state.names.cause(state.constraint)
        heights = {name: box.height for name, box in chart.lanes.items()}
        assert heights.pop(lane) >= 70 and max(heights.values()) < 15
        (box,) = (r.box for r in chart.rects if r.style.stroke is Role.FAILURE and r.style.dashed)
        assert chart.bars([box]) == [(lane, *rule.stretch[:2])]
        load = chart.load(lane)
        assert load(box.y) - load(box.bottom) == rule.demand and load(box.y) > rule.capacity
        pushed = state.names.task(rule.task)
        assert any(note.endswith(f"uses {rule.demand} of {lane}") for note in chart.notes(pushed))


@pytest.mark.parametrize("name", [REAL[0], "jobshop"])
def test_a_machines_lane_and_its_words_give_the_orders_on_the_path(name):
    replay, count = run(name), 0
    for state in states_at(replay, Branch)[2:14:2]:
        chart = Chart(state)
        known = {
            tuple(state.names.assignment(x, domain.min).split(" before "))
            for x, domain in enumerate(state.domains)
            if state.names.is_order(x) and domain.size == 1
        }
        starts = {task: (start.min, start.min + length) for task, start, length in tasks_of(state)}
        for area in chart.lanes.values():
            boxes = sorted(b for b in chart.drawn_as("in order") if area.contains(*b.centre))
            tasks = [replay.schedule.tasks[chart.figure.spot_at(*b.centre).task] for b in boxes]
            assert [chart.span(box) for box in boxes] == [starts[task.name] for task in tasks]
            assert set(pairwise(task.name for task in tasks)) <= known
            count += len(boxes)
        for line in (w.text for w in chart.texts if w.text.startswith("order so far: ")):
            chains = line.removeprefix("order so far: ").split("; ")
            pairs = {pair for chain in chains for pair in pairwise(chain.split(" < "))}
            decided = tuple(state.names.node(state.node).split(" before "))
            assert pairs <= known and (len(decided) == 1 or decided in pairs)
    assert count


@pytest.mark.parametrize("name", REAL)
def test_the_thin_rows_hold_every_task_and_the_frame_stays_still(name):
    frames = set()
    for state in states_at(run(name), Branch)[3:12:4]:
        chart = Chart(state, **LAPTOP)
        lines = [
            (y, chart.time(left - shape.style.line / 2), chart.time(right + shape.style.line / 2))
            for shape in shapes(chart.picture, Segments)
            if shape.style.opacity == 1 and shape.style.line > 1
            for left, y, right, _ in shape.ends.tolist()
            if y < min(lane.y for lane in chart.lanes.values())
        ]
        wanted = [(x.min, x.min + length) for _, x, length in tasks_of(state) if length]
        assert [line[1:] for line in sorted(lines)] == wanted
        top = min(lane.y for lane in chart.lanes.values())
        frames.add((top, tuple(sorted(line[0] for line in lines))))
    assert len(frames) == 1


@pytest.mark.parametrize("name", REAL[1:2])
def test_a_large_chart_has_precedences_only_for_the_task_under_the_pointer(name):
    state = run(name).at(0)
    assert not Chart(state).arrows(Role.MUTED, Role.INK)
    arrows = Chart(state, lit=Subject("variable", 7)).arrows(Role.MUTED, Role.INK)
    schedule = state.replay.schedule
    own = [(f"task {a}", f"task {b}") for _, a, b in schedule.precedences if 7 in (a, b)]
    assert [(first, second) for first, _, second, _ in arrows] == sorted(own) != []


@pytest.mark.parametrize("name", REAL[1:])
def test_a_loose_horizon_does_not_stretch_the_axis_even_with_the_future_hidden(name):
    state = states_at(run(name), Branch)[0]
    ends = [(x.min + length, x.max + length) for _, x, length in tasks_of(state)]
    needed, horizon = map(max, zip(*ends, strict=True))
    (high,) = Chart(state, spoilers=False).within_axis(horizon)
    assert needed <= high <= 1.6 * needed < horizon / 2


def test_the_incumbent_behind_is_the_best_solution_found_by_this_step():
    replay = run("project")
    solutions = states_at(replay, SolutionFound)
    assert len(solutions) > 1
    for state in sampled(replay, "node", 10):
        earlier = [each for each in solutions if each.position <= state.position]
        best = tasks_of(earlier[-1]) if earlier else []
        chart = Chart(state, incumbent=True)
        assert chart.bars(chart.drawn_as("incumbent")) == sorted(
            (task, start.min, start.min + length) for task, start, length in best
        )
        assert not Chart(state).painted(Role.EDGE, Role.EDGE)


def test_an_undecided_task_has_the_window_that_holds_if_it_is_present(replay_of):
    m = cp.Model()
    a, b, c = m.int_var("A", [0]), m.int_var("B", range(7)), m.int_var("C", range(2))
    present = [True, m.bool_var("with B"), m.bool_var("with C")]
    m.add(cp.cumulative([a, b, c], [3, 2, 2], [2, 2, 2], 3, present=present), name="crew")
    state = states_at(replay_of(m), Branch)[0]
    chart = Chart(state)
    assert state.domains[1].min == 0
    assert chart.bars(chart.drawn_as("window if present")) == [("B", 3, 8)]
    assert any(note.startswith("if present: start +3 (0 to 3)") for note in chart.notes("B"))
    assert "now absent" in chart.notes("C") and not chart.drawn_as("window")
    assert [chart.label(block.box) for block in chart.blocks("crew")] == ["A"]


def test_an_operation_is_one_row_with_the_machines_that_it_has_left():
    replay, seen = run("flexible"), set()
    choices = [x for x in replay.model.variables if x.name.startswith("machine to ")]
    for state in [replay.at(0), *states_at(replay, Branch)[:4]]:
        chart = Chart(state)
        assert chart.figure.rows.total == 6
        for x in choices:
            heading, left = (
                chart.headings[x.name.removeprefix("machine to ")],
                state.domains[x.index],
            )
            chips = [w for w in chart.texts if w.y == heading.y and w.anchor == "middle"]
            assert sorted(w.text for w in chips) == sorted(x.labels.values())
            live = Role.PAPER if left.size == 1 else Role.INK
            assert {w.text for w in chips if w.colour is live} == {x.labels[v] for v in left}
            seen.add(live)
    assert len(seen) == 2


@pytest.mark.parametrize("name", ALL)
def test_the_chart_and_the_story_can_be_read_from_their_least_size_up(name):
    replay = run(name)
    for number, state in enumerate(sampled(replay, "node", 5)):
        for size in (gantt.room(replay).least, LAPTOP.values()):
            options = ViewOptions(*size, incumbent=True, selected_task=number % 3)
            assert faults(draw_view("gantt", state, options)) == []
        assert faults(draw_view("story", state, ViewOptions(270, 130, selected_task=2))) == []


def test_export_takes_the_task_and_the_incumbent(cpviz, tmp_path):
    assert cpviz("export project --view gantt,story --task roof --incumbent -o p.svg")[0] == 0
    svg = (tmp_path / "p.svg").read_text(encoding="utf-8")
    assert "roof lies within" in svg and ">incumbent<" in svg


def test_with_no_task_in_play_the_story_says_what_to_do():
    assert "Click a task" in " ".join(
        words(draw_view("story", run("project").at(0), ViewOptions()))
    )
