"""The moves and the pheromones, read by the headings of their rows and columns."""

import re

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.shapes import Rect
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.meaning.local_search.moves import PheromoneLaid
from cpviz.replay.presenters import step_of
from cpviz.trace.records.events import MoveMade, TableUpdate
from cpviz.trace.records.rows import FULL_PHEROMONE, PheromoneLevels
from tests.figures.read_back import (
    behind,
    events_of,
    explained_by,
    legend,
    nearest,
    states_across,
    text_rows,
    without_legend,
    words_at,
)
from tests.figures.steps import reading
from tests.replay.meaning.claims.landscape import TrueLandscape, moved

CATEGORIES = ["value to move from", "chosen", "better", "as good", "worse", "tabu"]


def uneven(has_objective, widest=6):
    """The domains differ, and no assignment satisfies the model with no objective."""
    m = cp.Model()
    a, b = m.int_var("a", range(1, 5)), m.int_var("b", [0, 2, 3])
    c, d = m.int_var("c", range(2, widest)), m.int_var("d", range(3))
    m.add(a < b, name="a before b")
    m.add(c != d + 2, name="c clear of d")
    if has_objective:
        m.maximize(a + 2 * b - c, name="worth")
    else:
        m.add(b + 1 < a, name="b well before a")
    return m


class Table:
    def __init__(self, view, state, **options):
        self.figure = draw_view(view, state, ViewOptions(**{"width": 700} | options))
        self.variables = {x.name: x.index for x in state.replay.model.variables}
        rows = text_rows(self.figure)
        first = next(n for n, row in enumerate(rows) if row[0].text in self.variables)
        self.names = [row[0] for row in rows if row[0].text in self.variables]
        self.columns = rows[first - 1]

    def cell(self, box):
        x, y = box.centre
        return self.variables[nearest(self.names, y=y).text], int(nearest(self.columns, x=x).text)

    def boxes(self, entry):
        if entry not in legend(self.figure):
            return []
        drawn = reading.shapes(explained_by(self.figure, entry), Rect)
        top = self.columns[0].y
        return [
            rect.box for rect in drawn if self.figure.spot_at(*rect.box.centre) and rect.box.y > top
        ]


def moves_made(replay):
    """Each state at the end of a move, with the assignments before it and after it."""
    land = TrueLandscape(replay.model, replay)
    for number, move in enumerate(land.made[1:], 1):
        yield replay.at(move.position), land, land.after(number - 1), land.after(number)


def category(land, number, before, after, x, value):
    if value == before[x]:
        return "value to move from"
    if value == after[x]:
        return "chosen"
    if land.is_tabu({x: value}, number):
        return "tabu"
    then, now = (land.rank(land.cost(each)) for each in (moved(before, {x: value}), before))
    if then == now:
        return "as good"
    return "better" if then < now else "worse"


def written(land, cost):
    if not land.model.objective:
        return str(cost.violation)
    return f"{cost.violation}!" if cost.violation else str(cost.objective)


def in_conflict(model, values):
    broken = (c.condition for c in model.constraints if not c.condition.value(values))
    return {x.name for condition in broken for x in condition.variables}


@pytest.mark.parametrize("has_objective", [False, True])
def test_a_cell_gives_the_cost_of_the_move_that_its_row_and_column_name(has_objective, replay_of):
    replay, seen = replay_of(uneven(has_objective), search="tabu", tenure=2, node_limit=8), set()
    for state, land, before, after in moves_made(replay):
        table = Table("domains", state)
        drawn = {table.cell(box): (name, box) for name in CATEGORIES for box in table.boxes(name)}
        assert set(drawn) == {(x.index, v) for x in replay.model.variables for v in x.domain}
        for (x, value), (name, box) in drawn.items():
            assert name == category(land, state.node, before, after, x, value)
            seen.add(name)
            choice, *outcome = table.figure.spot_at(*box.centre).tip().split(" leads to ")
            assert choice == f"{replay.names.variable(x)} = {value}"
            if value != before[x]:
                cost = land.cost(moved(before, {x: value}))
                assert words_at(table.figure, box) == [written(land, cost)]
                assert re.search(r"-?\d+", outcome[0])[0] == written(land, cost).rstrip("!")
                assert ("It is tabu" in outcome[0]) == land.is_tabu({x: value}, state.node)
        keys = legend(table.figure)
        red = keys["now in a violated constraint"][0].colour
        assert {w.text for w in table.names if w.colour is red} == in_conflict(replay.model, after)
        numbers = {keys[name][0].text: name for name in keys if "after" in name}
        assert numbers == (
            {"n": "worth after that move", "n!": "violation after it"}
            if has_objective
            else {"n": "violation after that move"}
        )
    assert seen >= set(CATEGORIES if has_objective else ["chosen", "tabu", "worse"])


def test_wide_domains_list_the_value_the_chosen_move_and_the_best_others(replay_of):
    replay = replay_of(uneven(True, widest=80), search="tabu", node_limit=6)
    for state, land, before, after in moves_made(replay):
        table = Table("domains", state)
        names = {box: name for name in CATEGORIES for box in table.boxes(name)}
        assert {w.text for w in table.names if w.colour is Role.FAILURE} == in_conflict(
            replay.model, after
        )
        for name, *cells in text_rows(table.figure)[-len(before) :]:
            x, ranks = table.variables[name.text], []
            values = [int(words.text.split(" → ")[0]) for words in cells]
            assert values[0] == before[x] and after[x] in values[:2]
            for value, words in zip(values, cells, strict=True):
                cost, box = (
                    land.cost(moved(before, {x: value})),
                    behind(table.figure, words)[-1].box,
                )
                assert names[box] == category(land, state.node, before, after, x, value)
                assert table.figure.spot_at(*box.centre).tip().startswith(f"{name.text} = {value}")
                assert value == before[x] or words.text == f"{value} → {written(land, cost)}"
                if value not in (before[x], after[x]):
                    ranks.append(land.rank(cost))
            weighed = (move for move in step_of(state).weighing.best_first if move.variable == x)
            others = sorted(land.rank(move.cost) for move in weighed if move.value != after[x])
            assert ranks == others[: len(ranks)]


def test_a_filtered_or_scrolled_table_keeps_its_rows_with_their_names(replay_of):
    replay = replay_of(uneven(False), search="tabu", node_limit=4)
    state, _, before, _ = next(moves_made(replay))
    for options in ({"name_filter": "C"}, {"height": 130, "first_row": 2, "follow": False}):
        table = Table("domains", state, lit=Subject("variable", 2), **options)
        shown = [table.variables[name.text] for name in table.names]
        assert shown[0] == 2
        assert list(map(table.cell, table.boxes(CATEGORIES[0]))) == [(x, before[x]) for x in shown]
        assert [w.text for w in table.names if behind(table.figure, w)] == ["c"]


def test_a_cell_is_as_dark_as_its_pheromone_by_the_legend(replay_of):
    replay, seen = replay_of(uneven(True), search="aco", node_limit=40), set()
    states = list(map(replay.at, range(len(replay.trace.events))))
    laid = [state for state in states if isinstance(step_of(state), PheromoneLaid)]
    for state in [*laid, *states_across(replay, 5)]:
        table, row = Table("pheromones", state), state.row(PheromoneLevels)
        keys = legend(table.figure)
        none, half, full = (keys[name][0].style.opacity for name in ("0%", "50%", "100%"))
        assert none < full and half == pytest.approx((none + full) / 2, abs=0.01)
        levels = {(x, value): level for x, value, level in row.others} if row else {}
        cells = {table.cell(r.box): r for r in explained_by(table.figure, "100%").shapes}
        assert set(cells) == {(x.index, v) for x in replay.model.variables for v in x.domain}
        for (x, value), rect in cells.items():
            level = levels.get((x, value), row.usual if row else FULL_PHEROMONE) / FULL_PHEROMONE
            assert (rect.style.opacity - none) / (full - none) == pytest.approx(level, abs=0.01)
            tip = table.figure.spot_at(*rect.box.centre).tip()
            assert tip == f"{replay.names.variable(x)} = {value}: {level:.0%}"
            seen.add(level)
        if state in laid:
            assert [table.cell(box)[1] for box in table.boxes("just laid")] == [
                *step_of(state).values
            ]
        else:
            values = [(x, domain.min) for x, domain in enumerate(state.domains) if domain.size == 1]
            assert list(map(table.cell, table.boxes("its value"))) == values
    assert len(seen) > 3


def test_a_violated_constraint_is_red_on_its_own_row(replay_of):
    replay = replay_of(uneven(False), search="tabu", node_limit=8)
    for state, _, _, after in moves_made(replay):
        figure = draw_view("constraints", state, ViewOptions())
        for number, box in reading.boxes_of(figure, "constraint").items():
            constraint, row = replay.model.constraints[number], reading.cell_at(figure, box)
            verdict = [] if constraint.condition.value(after) else ["violated"]
            assert row.words == [constraint.name, *verdict]
            assert row.fills == ({Role.FAILURE_SOFT} if verdict else set())


def test_a_tooltip_says_when_a_cost_includes_penalties(replay_of):
    replay, seen = replay_of(uneven(False), search="gls", node_limit=8), set()
    for state, land, _, _ in moves_made(replay):
        tips = [spot.tip() for spot in Table("domains", state).figure.spots if spot.tip]
        has_penalties = bool(land.penalties(state.node))
        for tip in (tip for tip in tips if "leads to" in tip):
            assert tip.endswith(", with the penalties.") == has_penalties
            seen.add(has_penalties)
    assert seen == {False, True}


def test_of_wide_domains_the_values_with_the_most_pheromone_have_columns(replay_of):
    m = uneven(False)
    m.int_vars("wide", 40, range(500))
    replay = replay_of(m, search="aco", node_limit=60)
    *_, laid = (e for e in events_of(replay, TableUpdate) if isinstance(e.row, PheromoneLevels))
    state = replay.at(laid.position)
    others = state.row(PheromoneLevels).others
    shown = {int(words.text) for words in Table("pheromones", state, width=4000).columns}
    hidden = [level for _, value, level in others if value not in shown]
    assert all(max(hidden) <= max(level for _, v, level in others if v == value) for value in shown)


def test_the_values_are_green_only_in_a_solution(replay_of):
    replay = replay_of("queens", {"n": 5}, search="min-conflicts")
    first, last = replay.at(events_of(replay, MoveMade)[0].position), replay.at(-1)
    assert last.is_solution and not first.is_solution
    for state in (first, last):
        rects = reading.shapes(without_legend(Table("domains", state).figure), Rect)
        green = [rect for rect in rects if rect.style.fill is Role.SOLUTION]
        assert len(green) == (5 if state.is_solution else 0)
