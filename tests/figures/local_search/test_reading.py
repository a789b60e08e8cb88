"""What a local search shows can be checked from the screen alone."""

import pytest

from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption, presenter_of, step_of
from tests.figures.drawn import words_in


def iterations(replay):
    ends = stops(replay.trace, "node", 0, len(replay.trace.events) - 1)
    return [state for state in map(replay.at, ends) if hasattr(step_of(state), "cost_before")]


def test_finding_that_no_move_is_better_is_not_a_move(replay_of):
    replay = replay_of("stuck")
    last, presenter = iterations(replay)[-1], presenter_of(replay.trace)
    assert presenter.extent() == "3 moves in 4 iterations"
    assert presenter.outcome() == "ended after 1 climb"
    assert "After iteration 4, with no move: violation 2" in words_in("domains", last)
    assert "iteration" in words_in("cost", last) and "move" not in words_in("cost", last)


@pytest.mark.parametrize("method", ["tabu", "annealing", "min-conflicts", "genet", "gls"])
def test_the_moves_counted_are_those_that_change_a_value(method, replay_of):
    replay = replay_of("stuck", search=method, node_limit=60)
    moves = sum(bool(step_of(state).changes) for state in iterations(replay)[1:])
    assert presenter_of(replay.trace).extent().startswith(f"{moves} moves")


def test_a_move_is_called_the_best_only_if_no_other_is_as_good(replay_of):
    captions = [caption(state) for state in iterations(replay_of("stuck"))]
    assert "that is the best of the 56 moves" in captions[1]
    assert "that ties for the best of the 56 moves" in captions[3]


def test_the_false_clauses_are_listed_first(replay_of):
    replay = replay_of("clauses")
    for state in iterations(replay):
        values = [domain.min for domain in state.domains]
        false = [each.name for each in replay.model.constraints if not each.condition.value(values)]
        shown = words_in("constraints", state)
        assert shown[: 2 * len(false)] == [text for name in false for text in ("violated", name)]
        assert shown.count("violated") == len(false) == step_of(state).cost.violation


def test_the_legend_explains_the_numbers_and_the_red_names(replay_of):
    shown = words_in("domains", iterations(replay_of("clauses"))[2])
    assert {"violation after that move", "now in a violated constraint"} <= set(shown)
    # The numbers are compared with the violation before the move.
    assert "Iteration 2: violation falls from 6 to 4" in shown
