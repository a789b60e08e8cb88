"""The words on the chart: where they lie, what they leave in view, and what they name."""

import re
from collections import Counter
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import cpviz as cp
from cpviz.figures.core.shapes import Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.labels import BACKING
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.numbering import numbering_of
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.time_window import task_presences
from cpviz.runs.sources.loading import load
from cpviz.runs.sources.request import Request
from tests.figures.drawn import words
from tests.figures.gantt.reading import Chart
from tests.figures.legibility import faults, ink
from tests.figures.read_back import arrows
from tests.replay.windows.schedules import last_full, run, sampled
from tests.support import INSTANCES, example, needs_instances, record

PANEL = {"width": 640, "height": 450}
FT06, J30 = "jobshop/ft06", "rcpsp/j30_1_1.rcp"
_FOLDER = TemporaryDirectory(ignore_cleanup_errors=True)


@cache
def watched(name):
    """With the search that the window gives the file."""
    model, _ = load(Request(str(INSTANCES / name), is_for_watching=True))
    return record(model, Path(_FOLDER.name) / f"{Path(name).stem}.cpviz")


def step(replay, number, unit="node"):
    numbering = numbering_of(replay.trace, unit)
    numbering.count_on(60)
    return replay.at(numbering.stop(number))


@needs_instances
def test_the_words_of_a_push_are_nearest_to_its_own_arrow():
    count = 0
    for number in (468, 500, 504, 508):
        chart = Chart(step(watched(FT06), number), **PANEL)
        pushes = [(a, b) for a, b, style in arrows(chart.figure) if style.stroke is Role.CHANGED]
        for note in chart.texts:
            own = [(a[0], b[0]) for a, b in pushes if abs(a[1] - note.y) < 4]
            if len(own) == 2 and len(sides := re.findall(r"start \+|end −", note.text)) == 1:
                box = ink(note)
                gaps = {b > a: max(min(a, b) - box.right, box.x - max(a, b), 0) for a, b in own}
                is_start = sides == ["start +"]
                assert gaps[is_start] < gaps[not is_start]
                count += 1
    assert count > 5


@needs_instances
def test_a_decision_keeps_its_words_in_a_crowded_row():
    state = step(watched(J30), 94)
    assert "decided: task 15 postponed at 13" in Chart(state, **PANEL).notes("task 15")
    for width in (460, 520, 580):
        notes = Chart(state, width=width, height=450).notes("task 15")
        (decided,) = (note for note in notes if note.startswith("decided"))
        assert decided.endswith("postponed at 13")


def test_a_machine_is_ruled_out_as_soon_as_the_models_variable_loses_it(replay_of):
    m = cp.Model()
    a, b, on = m.int_var("A", range(4)), m.int_var("B", range(4)), m.int_var("on", range(3))
    for k in range(3):
        m.add(cp.disjunctive([a, b], [2, 2], present=[on == k, True]), name=f"machine {k}")
    m.add(on + b != 1)
    m.add(b == 0)
    replay, seen = replay_of(m), set()
    ways = [n for n, task in enumerate(replay.schedule.tasks) if task.present is not None]
    for state in map(replay.at, range(len(replay.trace.events))):
        left = state.domains[on.index]
        absent = [task_presences(state)[way] is Presence.ABSENT for way in ways]
        assert all(absent[k] for k in range(3) if k not in left)
        seen.add((tuple(left), tuple(absent)))
    assert ((0, 2), (False, True, False)) in seen


@needs_instances
def test_a_note_leaves_its_window_and_the_mark_at_its_end_in_view():
    chart = Chart(step(watched(FT06), 1), **PANEL)
    windows, shapes = chart.drawn_as("window"), chart.figure.shapes
    backings = [n for n, s in enumerate(shapes) if isinstance(s, Rect) and s.style == BACKING]
    assert len(backings) > 10
    for place in backings:
        backing, tint = shapes[place], shapes[place + 1]
        (window,) = (r for r in chart.rects if r.box in windows and r.box.overlaps(backing.box))
        assert tint.style.fill is window.style.fill and tint.box.width > backing.box.width - 1
        assert backing.box.right <= window.box.right and backing.box.height < window.box.height


def test_no_note_hides_a_mandatory_part_or_is_struck_through_by_a_duration():
    for state in [step(run("flexible"), n, "effect") for n in range(1, 9)]:
        chart = Chart(state, **PANEL)
        backings = [rect.box for rect in chart.rects if rect.style == BACKING]
        assert not any(a.overlaps(b) for a in backings for b in chart.drawn_as("mandatory"))
        lines = [box for box in chart.painted(Role.INK) if box.height < 6]
        assert lines and not any(ink(w).overlaps(line) for w in chart.texts for line in lines)


@needs_instances
def test_a_machine_names_each_of_its_tasks_once():
    for state in sampled(watched(FT06), "node", 12):
        for rows in ("task", "machine"):
            chart = Chart(state, width=1100, height=600, rows_by=rows)
            names = Counter(w.text for w in chart.texts if w.anchor == "middle" and "J" in w.text)
            assert max(names.values(), default=1) == 1 or not all(state.domains)


@needs_instances
def test_the_story_credits_the_bound_and_gives_the_node_as_a_place():
    options = ViewOptions(640, 900, selected_task=13)
    lines = list(words(draw_view("story", step(watched(FT06), 262), options)))
    at = lines.index("At the node “J1.1 before J4.0”:")
    assert lines[at + 1] == "End −100 (156 to 56), passing on the bound of 60"
    assert not any("bound" in line for line in lines[:at])


def test_the_chart_and_the_story_name_the_rule(replay_of):
    state = step(replay_of(example("edge-finding")), 1, "effect")
    assert any("(3 to 8), by edge finding" in note for note in Chart(state, **PANEL).notes("C"))
    assert "Start +5 (3 to 8), by edge finding" in words(draw_view("story", state, ViewOptions()))


@needs_instances
def test_a_failures_rows_go_to_its_tasks_the_decisions_and_their_neighbours():
    for height in (330, 400):
        chart = Chart(step(watched(FT06), 468), width=640, height=height)
        rows = {name for name in chart.headings if name.startswith("J")}
        assert {"J1.3", "J5.2", "J5.3", "J5.4"} <= rows
        assert not rows & {"J0.5", "J1.5", "J2.5", "J3.5"}


def test_a_variable_capacity_shows_its_range_and_what_moves_it(replay_of):
    m = cp.Model()
    a, b, crew = m.int_var("A", [0]), m.int_var("B", range(4, 9)), m.int_var("crew", range(1, 5))
    m.add(cp.cumulative([a, b], [4, 2], [2, 1], crew), name="workers")
    m.minimize(crew)
    replay, seen = replay_of(m), set()
    for state in [step(replay, 1), *sampled(replay, "node", 12)]:
        chart, left = Chart(state, **PANEL), last_full(state)[crew.index]
        load = chart.load("workers")
        bands = [(load(box.bottom), load(box.y)) for box in chart.drawn_as("capacity still open")]
        assert bands == ([(left.min, left.max)] if left.size > 1 else [])
        assert faults(chart.figure) == []
        seen |= {note.text for note in chart.texts}
    assert {"capacity 2 to 4, was 1 to 4", "decided: crew = 2; capacity 2, was 2 to 4"} <= seen


@needs_instances
def test_a_short_name_is_the_end_of_the_whole_one():
    chart, tasks = Chart(step(watched(J30), 94), **PANEL), watched(J30).schedule.tasks
    named = {
        (chart.label(block.box), tasks[chart.figure.spot_at(*block.box.centre).task].name)
        for block in chart.blocks("R4")
    }
    assert {("17", "task 17"), ("task 3", "task 3")} <= named
