"""Selecting a task in the chart, and the switch for the incumbent."""

from cpviz.figures.core.shapes import Rect
from cpviz.figures.gantt.tasks import INCUMBENT, SELECTED
from cpviz.figures.layout.panes import in_front


def drawn(user, style):
    shapes = user.workspace.panels["gantt"].canvas.figure.shapes
    return [shape.box for shape in shapes if isinstance(shape, Rect) and shape.style == style]


def click_word(user, view, beginning):
    word = next(word for word in user.words(view) if word.text.startswith(beginning))
    user.click(user.canvas(view), (word.x + (-3 if word.anchor == "end" else 3), word.y))
    return word


def test_a_click_on_a_task_opens_its_story_and_a_click_on_a_push_goes_there(user):
    user.open_card("project")
    user.press("PgDown", "PgDown")
    roof = click_word(user, "gantt", "roof")
    assert {"gantt", "story"} <= set(in_front(user.workspace.arrangement.shown))
    user.press("PgDown")
    assert user.words("story")[0].text.startswith("roof lies within")
    roof = next(word for word in user.words("gantt") if word.text == "roof")
    (ring,) = drawn(user, SELECTED)
    assert ring.contains(roof.x, roof.y)

    title = click_word(user, "story", "Start +")
    state = user.cursor.state
    assert state.names.task(state.event.variable) == "roof"
    assert f"to {state.event.value})" in title.text

    click_word(user, "gantt", "roof")
    assert not drawn(user, SELECTED)


def test_the_story_does_not_cover_a_chart_that_stands_alone_and_the_switch_shows_the_best(user):
    user.open_card("project")
    for view in set(in_front(user.workspace.arrangement.shown)) - {"gantt"}:
        user.workspace.arrangement.close(view)
    user.press("End")
    click_word(user, "gantt", "walls")
    assert set(in_front(user.workspace.arrangement.shown)) == {"gantt", "story"}
    assert not drawn(user, INCUMBENT)
    switch = user.workspace.panels["gantt"].incumbent
    user.click(switch, (8, switch.height() / 2))
    # One more is in the legend.
    assert len(drawn(user, INCUMBENT)) == len(user.cursor.replay.schedule.tasks) + 1
    assert user.workspace.view_options().incumbent
