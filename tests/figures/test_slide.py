"""Several views on a page, and the thumbnail of a run."""

import pytest

from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box, Inset
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.layout.panes import Pane, Split
from cpviz.figures.slide import draw_layout
from cpviz.figures.thumbnail import thumbnail
from tests.figures.drawn import calls
from tests.figures.read_back import states_across
from tests.figures.slides import shows
from tests.figures.steps.reading import shapes


def test_each_view_of_a_layout_is_drawn_in_its_own_box(replay_of):
    right = Split(False, (Pane(("trail", "board"), "board"), Pane.of("domains")), (0.6, 0.4))
    layout = Split(True, (Pane.of("tree"), right), (0.55, 0.45))
    boxes = [(0, 0, 550, 500), (550, 0, 450, 300), (550, 300, 450, 200)]
    for state in states_across(replay_of("queens", {"n": 4}), 4):
        insets = shapes(draw_layout(state, layout, Size(1000, 500), ViewOptions()), Inset)
        for inset, view, box in zip(insets, ("tree", "board", "domains"), boxes, strict=True):
            assert inset.box == pytest.approx(box)
            assert shows(inset, view, state)


def test_a_thumbnail_shows_the_step_that_is_asked_for(replay_of):
    replay = replay_of("queens", {"n": 4})
    third = [state for state in calls(replay) if state.position][2]
    for choice, state in (("tree", replay.at(-1)), ("events call 3", third)):
        figure = thumbnail(replay, choice)
        inset = Inset(Box(0, 0, figure.width, figure.height), 1, figure.shapes, "")
        assert shows(inset, choice.split()[0], state)
