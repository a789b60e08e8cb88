"""What the moves, the curve and the pheromones draw for each kind of step."""

import pytest

from cpviz.figures.core.shapes import TRIANGLE, Marks, Rect, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.meaning.local_search import moves, weighing
from cpviz.trace.records import events
from tests.figures.drawn import words_in
from tests.figures.read_back import scale, ticks
from tests.replay.meaning.claims.landscape import landscape_of, moved
from tests.replay.meaning.runs import kinds_in, scenes_of
from tests.replay.meaning.sentences import local_search as reviewed

# What the table of moves shows.
VALUES, COSTS, CHOICE, EITHER = "the values", "with costs", "with the chosen move", "as it stands"
SHOWN = {
    **dict.fromkeys(
        [moves.FirstAssignment, moves.AntArrives, moves.Shake, moves.PheromoneLaid], VALUES
    ),
    **dict.fromkeys([moves.BackToTheKeptMinimum, moves.LocalSearchEnds], VALUES),
    **dict.fromkeys([weighing.MoveBegins, weighing.ValuesNoted, weighing.PhaseBegins], VALUES),
    **dict.fromkeys([weighing.MovesWeighed, weighing.NoMoveIsBetter, moves.ClimbEnds], COSTS),
    **dict.fromkeys([moves.MoveRejected, moves.VariableStays, moves.MinimumKept], COSTS),
    **dict.fromkeys([moves.BestMove, moves.Repair, moves.RandomWalk, moves.MoveAccepted], CHOICE),
    **dict.fromkeys([moves.BestMoveNotTabu, moves.Aspiration, moves.AllMovesTabu], CHOICE),
    **dict.fromkeys([weighing.ValueAssigned, weighing.MoveRowSet, moves.Penalising], EITHER),
}
CATEGORIES = {
    Role.CHOICE: "from",
    Role.SOLUTION: "from",
    Role.ORANGE: "chosen",
    Role.SOLUTION_SOFT: "better",
    Role.CHOICE_SOFT: "as good",
    Role.LIT: "worse",
    Role.FAILURE_SOFT: "tabu",
}
each_kind = pytest.mark.parametrize("kind", SHOWN, ids=lambda kind: kind.__name__)


def scenes(kind):
    found = [scene for scene in scenes_of(reviewed) if type(scene.step) is kind]
    assert found
    return found


def cells(view, state):
    """By variable and value: the styles that are drawn there, and the text."""
    figure, names = draw_view(view, state, ViewOptions()), state.names
    places = {
        names.assignment(x.index, v): (x.index, v)
        for x in state.replay.model.variables
        for v in x.domain
    }
    texts = {(shape.x, shape.y): shape.text for shape in figure.shapes if isinstance(shape, Text)}
    styles = {}
    for shape in figure.shapes:
        if isinstance(shape, Rect):
            styles.setdefault(shape.box, []).append(shape.style)
    return {
        places[spot.tip().split(" leads to")[0].split(":")[0]]: (
            styles[spot.box],
            texts.get(spot.box.centre),
        )
        for spot in figure.spots
        if spot.subject and spot.tip
    }


def held(domains):
    return {(x, domain.min) for x, domain in enumerate(domains) if domain.size == 1}


def check_costs(scene, drawn):
    """Each cell has the true cost of its move, and the colour that goes with that."""
    land, step = landscape_of(scene), scene.step
    values, penalties = land.after(step.number - 1), land.penalties(step.number)
    for (x, value), (category, text) in drawn.items():
        move = land.move_to(values, x, value)
        cost, now = land.weight(moved(values, move), penalties), land.weight(values, penalties)
        shown = str(cost.violation)
        if land.model.objective:
            shown = f"{cost.violation}!" if cost.violation else str(cost.objective)
        assert text == shown
        if category == "chosen":
            continue
        if scene.trace.header.method.name == "tabu" and land.is_tabu(move, step.number):
            assert category == "tabu"
        elif land.rank(cost) == land.rank(now):
            assert category == "as good"
        else:
            assert category == ("better" if land.rank(cost) < land.rank(now) else "worse")


def test_every_kind_has_its_marks_tested():
    assert set(SHOWN) == kinds_in(moves, weighing)


@each_kind
def test_the_table_of_moves_shows_what_was_weighed_and_chosen(kind):
    for scene in scenes(kind):
        step, shown = scene.step, SHOWN[kind]
        if kind is moves.BackToTheKeptMinimum and not step.changes:
            shown = COSTS
        found = cells("domains", scene.state).items()
        drawn = {cell: (CATEGORIES[styles[0].fill], text) for cell, (styles, text) in found}
        origin = {cell for cell, (category, _) in drawn.items() if category == "from"}
        chosen = {cell for cell, (category, _) in drawn.items() if category == "chosen"}
        costs = {cell: each for cell, each in drawn.items() if each[1]}
        if shown == CHOICE:
            new = [(x, after.min) for x, _, after in step.changes]
            assert (origin, chosen) == (held(scene.before), set(new if len(new) <= 2 else new[:1]))
        elif shown != EITHER or not step.moved:
            assert (origin, chosen) == (held(scene.after), set())
        if shown == VALUES:
            assert not costs
        elif step.weighing:
            assert set(costs) == {(x, value) for x, value, _, _ in step.weighing.best_first}
            check_costs(scene, costs)
        else:
            assert not costs and shown != COSTS


@each_kind
def test_the_curve_rings_the_last_move_and_marks_the_minima_that_are_known(kind):
    for scene in scenes(kind):
        options, made = ViewOptions(width=4000), landscape_of(scene).made
        figure = draw_view("cost", scene.state, options)
        read = scale(ticks(figure, "x"), "x")
        marks = [shape for shape in figure.shapes if isinstance(shape, Marks)]
        rings = {read(each.x[0]) for each in marks if each.style.stroke is Role.CHANGED}
        minima = [
            read(x)
            for each in marks
            if each.outline == TRIANGLE and each.radius < 5
            for x in each.x
        ]

        def last_move(position, made=made):
            return sum(move.position <= position for move in made) - 1

        now = last_move(scene.state.shown)
        assert rings == ({now} if now >= 0 else set())
        stuck = scene.trace.events.within(0, scene.position + 1, events.Stuck)
        assert minima == [last_move(each.position) for each in stuck]


@each_kind
def test_the_pheromones_outline_the_assignment(kind):
    """Only the steps that ants take have this figure."""
    for scene in scenes(kind):
        is_an_ants = scene.trace.header.method.name == "aco"
        assert ("pheromones" in views_of(scene.replay)) == is_an_ants
        if is_an_ants:
            found = cells("pheromones", scene.state).items()
            outlines = {cell: styles[1].stroke for cell, (styles, _) in found if len(styles) > 1}
            ink = Role.CHANGED if kind is moves.PheromoneLaid else Role.INK
            assert outlines == dict.fromkeys(held(scene.after), ink)


def test_the_columns_of_truth_values_are_written_out(replay_of):
    assert {"false", "true"} <= set(words_in("domains", replay_of("clauses").at(-1)))
