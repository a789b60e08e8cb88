"""Each scheduling rule's card shows the rule at the first press, with its Theta tree beneath."""

import pytest

from cpviz.export.request import ExportRequest
from cpviz.export.slides import beamer, drawn
from cpviz.export.slides.deck import Deck
from cpviz.figures.core.shapes import Box
from cpviz.figures.layout.panes import Pane, boxes_of, in_front
from cpviz.runs.sources.examples import examples
from tests.figures.drawn import words
from tests.ui.pages.test_every_example import show_at

PUSH, OVERLOAD = "has caused this push", "has found this overload"
# The end of the first caption, the tasks of its argument, and the tree's title.
FIRST_STEPS = {
    "overload": ("need 12, but 0 + 12 = 12 > 11.", "ABC", OVERLOAD),
    "detectable": ("so C cannot start before 21.", "AB", PUSH),
    "not-last": ("and so must start by 15.", "AB", PUSH),
    "edge-finding": ("before 8, the earliest that the others can be done.", "ABD", PUSH),
}


def shown_in(user, view):
    """Unlike `user.words`, this does not open the view."""
    canvas = user.workspace.panels[view].canvas
    assert canvas.isVisible()
    return words(canvas.make_figure())


def is_beneath_the_chart(layout):
    boxes = boxes_of(layout, Box(0, 0, 100, 100))
    chart, tree = boxes[Pane.of("gantt")], boxes[Pane.of("theta")]
    return (tree.x, tree.y, tree.width) == pytest.approx((chart.x, chart.bottom, chart.width))


def test_one_press_fires_the_rule_and_a_finer_unit_builds_its_tree(user):
    user.click(user.window.tour.skip)
    for name, (ending, tasks, title) in FIRST_STEPS.items():
        show_at(user, (1366, 768), False)
        user.open_card(name)
        user.press("PgDown")
        assert user.caption.endswith(ending)
        for is_presenting in (True, False):
            show_at(user, (1366, 768), is_presenting)
            assert is_beneath_the_chart(user.workspace.arrangement.shown)
            chart, tree = shown_in(user, "gantt"), shown_in(user, "theta")
            # Each is named by its row, and again where they run back to back.
            assert all(chart.count(task) == 2 for task in tasks)
            assert any(line.endswith(title) for line in tree)
            assert [w[0] for w in sorted(tree) if w.endswith(": white")] == list(tasks)
        user.pick(user.window.toolbar.unit, "propagator call")
        user.come_back()
        user.press("Home", "PgDown")
        assert "joins the Θ-tree" in user.caption
        user.press("Ctrl+W")


def test_time_tabling_fires_at_the_first_press(user):
    user.open_card("three-tasks")
    user.press("PgDown")
    assert user.caption.endswith("so it cannot start before 4.")
    assert "C" in shown_in(user, "gantt")


@pytest.mark.parametrize("name", FIRST_STEPS)
def test_a_slide_has_the_tree_beneath_the_chart_or_else_the_next_one_has_it(name, replay_of):
    card = examples()[name]
    request = ExportRequest(replay_of(name), lead=card.panel, unit=card.unit)
    (layout,) = Deck(request, 99, drawn.MEASURES).layouts
    assert is_beneath_the_chart(layout)
    first, second = Deck(request, 99, beamer.MEASURES).layouts
    assert ("gantt" in in_front(first), in_front(second)) == (True, ["theta"])
