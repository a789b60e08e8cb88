"""The pictures that a model asks for."""

from cpviz.figures.core.shapes import Marks
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from cpviz.replay.presenters import caption
from tests.figures.drawn import calls, lines
from tests.figures.read_back import without_legend


def test_forward_checking_places_only_the_queens_that_it_has_chosen(replay_of):
    replay = replay_of("queens", {"n": 6}, search="fc")
    node = next(n for n in range(9) if replay.names.node(n) == "q[2] = 5")
    shapes = without_legend(draw_view("board", replay.at_node(node), ViewOptions())).shapes
    crowns = [s for s in shapes if isinstance(s, Marks) and len(s.outline) == 11 for _ in s.x]
    assert [crown.style.fill is not None for crown in crowns] == [True] * 3 + [False] * 2


def test_the_leg_that_would_close_a_subtour_is_drawn(replay_of):
    state = next(m for m in calls(replay_of("tsp")) if "too soon" in caption(m))
    assert lines("tour", state, Role.FAILURE) == lines("inside", state, Role.FAILURE) == 1
