"""The figures of LP branch and bound agree with each other, and give nothing away."""

from cpviz.figures.core.shapes import Path
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.summary import totals
from cpviz.figures.views import draw_view
from cpviz.replay.navigation.steps import stops
from cpviz.replay.presenters import caption
from cpviz.trace.records.events import Note, SolutionFound
from tests.figures.drawn import words, words_in


def test_a_solution_keeps_the_polygon_and_the_bars_of_its_node(replay_of):
    replay = replay_of("production")
    found = replay.trace.landmarks.latest(SolutionFound).position
    *_, solved = replay.trace.events.within(0, found, Note)

    def outlines(position):
        views = (
            draw_view(v, replay.at(position), ViewOptions()) for v in ("polygon", "relaxation")
        )
        paths = (shape for view in views for shape in view.shapes if isinstance(shape, Path))
        return [path.points for path in paths if path.style.stroke in (Role.CHOICE, Role.BLUE)]

    assert len(set(outlines(solved.position)[0])) == 4
    assert outlines(found) == outlines(-1) == outlines(solved.position)


def test_only_a_relaxation_is_called_a_bound(replay_of):
    replay = replay_of("production")
    state = replay.at(replay.trace.landmarks.latest(SolutionFound).position + 6)
    assert "Bound on profit" in words_in("relaxation", state)
    for view in ("tree", "objective"):
        shown = words_in(view, state)
        assert any("Wanted: at least 53" in text for text in shown)
        assert not any("Bound" in text or text == "bound" for text in shown)


def test_a_value_is_called_optimal_only_once_that_is_proved(replay_of):
    replay = replay_of("production")
    states = map(replay.at, range(len(replay.trace.events)))
    said = ["optimal profit 52" in words(totals.draw(state, ViewOptions())) for state in states]
    assert said[-1] and not any(said[:-1])


def test_the_roots_bound_is_told_once(replay_of):
    replay = replay_of("production")
    steps = map(replay.at, stops(replay.trace, "node", 0, len(replay.trace.events) - 1))
    assert sum("55.569" in caption(state) for state in steps) == 1
