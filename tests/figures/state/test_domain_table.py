"""The domain table, read by the names of its rows and by its legend."""

import pytest

import cpviz as cp
from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.common.values import clash_note
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state import domains
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.backtracking import Trial, TriedValue
from cpviz.trace import codes
from cpviz.trace.records.events import (
    Branch,
    Fail,
    Narrowing,
    PropagatorReturn,
    Restore,
    SolutionFound,
)
from tests.figures.read_back import (
    behind,
    events_of,
    legend,
    states_across,
    text_rows,
)
from tests.figures.steps import reading
from tests.figures.steps.reading import shapes


def rows(figure):
    """By name: the texts to the right of it."""
    return {name.text: (name, rest) for name, *rest in text_rows(figure)[1:]}


def cells(state):
    """By name and value: the entry of the legend that has the cell's fill, and its tooltip."""
    figure = draw_view("domains", state, ViewOptions(1400))
    keys = {sample.style.fill: name for name, (sample,) in legend(figure).items()}
    return {
        (name, int(t.text)): (
            keys.get(behind(figure, t)[-1].style.fill),
            figure.spot_at(*t[:2]).tip(),
        )
        for name, (_, texts) in rows(figure).items()
        for t in texts
        if t.text.isdigit()
    }


def keyed(state, key):
    return {cell for cell, (its_key, _) in cells(state).items() if its_key == key}


def values(state):
    return {
        (x.name, value) for x in state.replay.model.variables for value in state.domains[x.index]
    }


def test_the_legend_explains_what_has_become_of_each_value(replay_of):
    replay = replay_of("queens", {"n": 4})
    every, removals = values(replay.at(0)), {}
    for change in events_of(replay, Narrowing):
        state = replay.at(change.position)
        inherited, before = (
            values(replay.at(at)) for at in (state.node_start, change.position - 1)
        )
        wanted = dict.fromkeys(every, "earlier") | dict.fromkeys(inherited, "at this node")
        wanted |= dict.fromkeys(before, "removed now")
        for x, value in values(state):
            wanted[x, value] = "possible" if sum(y == x for y, _ in values(state)) > 1 else "fixed"
        drawn = cells(state)
        assert {cell: key for cell, (key, _) in drawn.items()} == wanted
        cause = f"by {replay.names.quoted(change.cause)}, at {replay.names.node(state.node)}."
        removals |= dict.fromkeys(before - values(state), cause)
        for x, value in every - values(state):
            assert drawn[x, value][1].startswith(
                f"{value} was removed from {x} {removals[x, value]}"
            )
    for restore in events_of(replay, Restore)[:2]:
        before, after = replay.at(restore.position - 2), replay.at(restore.position)
        assert keyed(after, "restored") == values(after) - values(before) != set()


@pytest.mark.parametrize("search", ["bt", "fc"])
def test_a_value_that_has_had_its_turn_shows_what_came_of_it(search, replay_of):
    replay = replay_of("queens", {"n": 4}, search=search, all_solutions=True)
    nodes, met = replay.trace.nodes, set()
    failed = "failed, against the variable named" if search == "bt" else "failed"
    for branch in events_of(replay, Branch):
        state = replay.at(branch.position)
        drawn = cells(state)
        for level in state.levels[1:]:
            x, turn = nodes.variable[level.node], nodes.parent == nodes.parent[level.node]
            for node in set(turn.nonzero()[0].tolist()) - {level.node}:
                key, tip = drawn[f"q[{x}]", nodes.value[node]]
                met.add(key)
                if node > level.node:
                    assert key == "not tried"
                    continue
                end, tried = replay.at_node(node), f"{replay.names.node(node)} has been tried"
                if not end.failure:
                    assert (key, tip) == ("searched", f"{tried}, and the search has been below it.")
                elif search == "bt":
                    (other,) = set(end.check.values) - {x}
                    assert (key, tip) == (failed, f"{tried}: it clashes with q[{other}].")
                else:
                    emptied = [bool(domain) for domain in end.domains].index(False)
                    assert (key, tip) == (failed, f"{tried}: it leaves no value for q[{emptied}].")
    assert met == {"not tried", "searched", failed}


def test_a_fixed_value_takes_the_colour_of_a_solution_and_loses_its_own_in_a_failure(replay_of):
    replay = replay_of("queens", {"n": 4})
    for kind, fill in ((SolutionFound, Role.SOLUTION), (Fail, Role.MUTED)):
        state = replay.at(events_of(replay, kind)[0].position)
        figure = draw_view("domains", state, ViewOptions())
        filled = {
            (name, int(words.text))
            for name, (_, texts) in rows(figure).items()
            for words in texts
            if behind(figure, words)[-1].style.fill == fill
        }
        assert filled == {
            (f"q[{x}]", d.min) for x, d in enumerate(state.domains[:4]) if d.size == 1
        }


def test_a_variable_that_a_round_holds_still_is_frozen(replay_of):
    replay = replay_of("golomb", search="lns", node_limit=60)
    freezes = [c for c in events_of(replay, Narrowing) if c.cause == codes.BY_FREEZING]
    state = replay.at(freezes[0].position + 1)
    figure = draw_view("domains", state, ViewOptions())
    (sample,) = legend(figure)["frozen"]
    levels = [r.box.centre[1] for r in shapes(figure, Rect) if r.style == sample.style]
    frozen = {x for x, (name, _) in rows(figure).items() if pytest.approx(name.y) in levels}
    assert frozen == {replay.names.row(c.variable) for c in freezes if c.position <= state.position}


def test_a_bar_has_its_domain_in_words_or_else_the_number_of_its_values(replay_of):
    m = cp.Model()
    x, y, z = (m.int_var(name, range(100)) for name in "xyz")
    m.add(x + 10 < y)
    for value in range(10, 90, 10):
        m.add(z != value)
    replay = replay_of(m)
    for state, wanted in (
        (replay.at(0), ["0..99", "0..99", "0..99"]),
        (replay.at_node(0), ["0..88", "11..99", "92 values"]),
        (replay.at(-1), ["0", "11", "0"]),
    ):
        figure = draw_view("domains", state, ViewOptions())
        assert {name: words.text for name, (_, (words,)) in rows(figure).items()} == dict(
            zip("xyz", wanted, strict=True)
        )


def test_a_short_table_scrolls_to_the_variable_that_has_changed(replay_of):
    replay = replay_of("queens", {"n": 6})
    for change in events_of(replay, Narrowing)[:30]:
        figure = draw_view("domains", replay.at(change.position), ViewOptions(900, 110))
        assert len(rows(figure)) < 6
        bold = [x for x, (name, _) in rows(figure).items() if name.bold]
        assert bold == [f"q[{change.variable}]"]


def test_the_rows_of_the_constraint_under_the_pointer_are_lit(replay_of):
    replay = replay_of("map-colouring")
    figure = draw_view("domains", replay.at(0), ViewOptions(lit=Subject("constraint", 2)))
    lit = {x for x, (name, _) in rows(figure).items() if behind(figure, name)}
    assert lit == {x.name for x in replay.model.constraints[2].condition.variables}


def test_a_value_that_has_completed_a_solution_says_so(replay_of):
    replay = replay_of("leaves", {"n": 2}, search="bt")
    second = events_of(replay, SolutionFound)[1]
    _, tip = cells(replay.at(second.position))["x[1]", 0]
    assert tip == "x[1] = 0 has been tried: it completes a solution."


def test_short_of_room_a_clash_names_only_the_latest_variable(replay_of):
    names, tried = replay_of("queens", {"n": 4}).names, TriedValue(0, Trial.CLASHED, 1, (0, 2))
    notes = dict.fromkeys(clash_note(names, tried, room, 12)[0] for room in range(200, 0, -1))
    assert list(notes) == ["q[0], q[2]", "q[2]", "[2]", ""]


def test_a_makespan_has_the_scale_of_the_start_times(replay_of):
    replay = replay_of("jobshop")
    figure = draw_view("domains", replay.at(-1), ViewOptions(500))
    bars = [(spot.value, spot.box.x, spot.subject.number) for spot in figure.spots if spot.value]
    assert replay.names.objective_variable in {x for _, _, x in bars}
    (low, start, _), (high, end, _) = min(bars), max(bars)
    for value, x, _ in bars:
        assert x == pytest.approx(start + (end - start) * (value - low) / (high - low))


def test_rows_that_a_step_changes_are_on_show_however_far_apart(replay_of):
    replay, folded = replay_of("sudoku"), 0
    for end in events_of(replay, PropagatorReturn)[:20]:
        state = replay.at(end.position)
        changed = {replay.names.variable(change.variable) for change in state.step_changes}
        figure = draw_view("domains", state, ViewOptions(290, 230))
        *names, note = rows(figure)
        assert changed <= set(names)
        numbers = [[x.name for x in replay.model.variables].index(name) + 1 for name in names]
        if numbers == list(range(numbers[0], numbers[-1] + 1)):
            assert note == f"rows {numbers[0]}–{numbers[-1]} of 81"
        else:
            assert note == f"{len(names)} of 81 rows"
            folded += 1
    assert folded


@pytest.mark.parametrize("search", ["dfs", "bt", "fc"])
def test_in_the_least_room_the_legend_has_every_mark_but_the_two_plainest(search, replay_of):
    replay = replay_of("queens", {"n": 4}, search=search, all_solutions=True)
    for state in states_across(replay, 25):
        small, large = (
            draw_view("domains", state, ViewOptions(*size))
            for size in (domains.room(replay).least, (1400, 900))
        )
        drawn = {
            behind(small, t)[-1].style.fill for _, texts in rows(small).values() for t in texts
        }
        keys = {name: sample.style.fill for name, (sample,) in legend(large).items()}
        needed = drawn & {fill for name, fill in keys.items() if name not in ("possible", "fixed")}
        assert needed <= {sample.style.fill for (sample,) in legend(small).values()}


def test_an_emptied_bar_that_gets_its_one_value_back_shows_it_as_restored(replay_of):
    m = cp.Model()
    x, y = m.int_var("x", [0, 1]), m.int_var("y", range(100))
    m.add(y == 50)
    m.add((x == 1) | (y < 10))
    m.add((x == 1) | (y > 90))
    replay = replay_of(m, search="fc")
    restores = [replay.at(each.position) for each in events_of(replay, Restore)]
    state = next(s for s in restores if y.index in marks_of(s).restored)
    assert state.domains[y.index].size == 1
    figure = draw_view("domains", state, ViewOptions())
    assert Role.TEAL in reading.cells(figure)[y.index, 50].fills
