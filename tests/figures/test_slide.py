"""A slide, and the thumbnail of a run."""

from cpviz.figures.core.shapes import Box, Inset
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.slide import draw_slide
from cpviz.figures.thumbnail import thumbnail
from cpviz.replay.presenters import caption
from tests.figures.drawn import calls, words
from tests.figures.read_back import states_across
from tests.figures.slides import shows
from tests.figures.steps.reading import shapes


def test_a_slide_has_the_views_the_caption_and_the_note_of_one_step(replay_of):
    replay = replay_of("queens", {"n": 4})
    states, views = states_across(replay, 4), ("tree", "board", "domains")
    replay.trace.bookmarks[states[1].position] = "Look here."
    for state in states:
        figure = draw_slide(state, views, ViewOptions(), "2 / 7")
        run, counter, *lines = words(figure)
        assert (run, counter) == ("queens · Depth-first search", "2 / 7")
        note = " Look here." if state is states[1] else ""
        assert " ".join(lines) == caption(state) + note
        (page,) = shapes(figure, Inset)
        for inset, view in zip(shapes(page, Inset), views, strict=True):
            assert shows(inset, view, state)


def test_a_thumbnail_shows_the_step_that_is_asked_for(replay_of):
    replay = replay_of("queens", {"n": 4})
    third = [state for state in calls(replay) if state.position][2]
    for choice, state in (("tree", replay.at(-1)), ("events call 3", third)):
        figure = thumbnail(replay, choice)
        inset = Inset(Box(0, 0, figure.width, figure.height), 1, figure.shapes, "")
        assert shows(inset, choice.split()[0], state)
