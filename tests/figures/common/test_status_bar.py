"""The strip that says which node this is and what has become of it."""

from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Marks, Text
from cpviz.figures.core.theme import Role
from cpviz.trace.records.events import Backjump, Branch, Fail, MoveMade, SolutionFound
from tests.figures.read_back import events_of
from tests.figures.steps.reading import shapes


def bar(replay, position):
    """Its words, their colour, and the name of its glyph."""
    figure = Figure(3000, 30)
    draw_status_bar(figure, replay.at(position), Box(0, 0, 3000, 30))
    (words,) = shapes(figure, Text)
    return words.text, words.colour, shapes(figure, Marks)[0].name


def test_a_node_is_named_with_its_depth_and_is_undecided_until_it_branches(replay_of):
    replay = replay_of("queens", {"n": 5}, search="fc")
    assert bar(replay, 0) == ("At the root", Role.MUTED, "undecided")
    for branch in events_of(replay, Branch)[1:]:
        row = branch.variable - 1
        value = replay.at(branch.position).domains[row].min
        place = f"At q[{row}] = {value}, depth {row + 1}"
        assert bar(replay, branch.position - 1) == (place, Role.MUTED, "undecided")
        assert bar(replay, branch.position) == (place, Role.MUTED, "choice")


def test_a_decision_is_not_said_to_hold_before_it_has_narrowed_its_variable(replay_of):
    replay = replay_of("reversible-int")
    said = {
        (bar(replay, position)[0], replay.at(position).domains[0].min)
        for position in range(len(replay.trace.events))
    }
    assert ("Entering n ≥ 25, depth 1", 20) in said
    assert {least for words, least in said if words.startswith("At n ≥ 25")} == {25}


def test_a_solution_has_its_number_and_its_value(replay_of):
    replay = replay_of("knapsack")
    for number, found in enumerate(events_of(replay, SolutionFound), 1):
        taken = [domain.min for domain in replay.at(found.position).domains]
        words = f"Solution {number}: value = {replay.model.objective.expression.value(taken)}"
        assert bar(replay, found.position) == (words, Role.SOLUTION, "solution")


def test_a_failure_has_the_colour_and_the_glyph_of_its_kind(replay_of):
    met = set()
    for replay in (replay_of("knapsack"), replay_of("queens", {"n": 4})):
        for failure in events_of(replay, Fail):
            words, colour, glyph = bar(replay, failure.position)
            met.add((words.partition(":")[0], colour, glyph))
    assert met == {
        ("Failed", Role.FAILURE, "failure"),
        ("Failed by the bound", Role.BOUND, "failed by the bound"),
    }


def test_a_dead_end_names_its_variable_and_the_latest_culprit(replay_of):
    replay = replay_of("queens", {"n": 6}, search="cbj")
    for jump in events_of(replay, Backjump):
        words = f"Dead end at q[{jump.dead_end}]. Latest culprit: q[{max(jump.culprits)}]"
        assert bar(replay, jump.position)[:2] == (words, Role.BOUND)


def test_a_walk_has_the_cost_before_a_move_until_the_move_is_made(replay_of):
    replay = replay_of("queens", {"n": 6}, search="min-conflicts", seed=1, node_limit=8)
    start, *moves = events_of(replay, MoveMade)
    assert bar(replay, start.position)[0] == f"The start: violation {start.violation}"
    assert len({move.violation for move in moves}) > 1
    for number, (before, move) in enumerate(zip((start, *moves), moves, strict=False), 1):
        said = [bar(replay, at)[0] for at in (move.position - 1, move.position)]
        was, now = before.violation, move.violation
        change = f"{'falls' if now < was else 'rises'} from {was} to {now}"
        assert said == [
            f"Before iteration {number}: violation {was}",
            f"Iteration {number}: violation {f'stays at {now}' if now == was else change}",
        ]
