import pytest

from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.theme import THEMES
from tests.support import INSTANCES, needs_instances


def test_two_clicks_from_the_start_page_show_why_c_is_pushed(user):
    user.open_card("three-tasks")
    assert user.cursor.position == 0
    user.click(user.window.toolbar.buttons["forward"])
    assert user.caption.endswith("C needs 2, so it cannot start before 4.")


def test_send_more_money_steps_call_by_call_with_before_and_after(user):
    user.open_card("send-more-money")
    user.press("PgDown")
    assert user.caption.startswith("“S ≠ 0” narrows S from 0..9 to 1..9")


def test_each_unit_steps_there_and_back(user):
    user.open_card("queens")
    user.pick_method("lds")
    user.press("Ctrl+R")
    user.wait_for_the_run()
    reached = set()
    for key in "123456":
        user.press("Home", key, "PgDown", "PgDown")
        reached.add(second := user.cursor.position)
        user.press("PgDown")
        assert user.cursor.position > second
        user.press("PgUp")
        assert user.cursor.position == second
    assert len(reached) == 6
    assert user.window.toolbar.unit.currentText() == "iteration"


def test_a_step_to_a_failure_stays_on_it(user):
    user.open_card("queens")
    user.press("Shift+Down")
    user.qtbot.wait(100)
    assert user.cursor.state.failure
    assert any(word.text.startswith("Failed: ") for word in user.words("domains"))


def test_clicking_stepping_and_scrubbing_to_one_event_show_the_same(user):
    def shown():
        views = ("tree", "domains", "board")
        return user.caption, [to_svg(user.canvas(v).figure, THEMES["light"]) for v in views]

    user.open_card("queens")
    user.press(*["PgDown"] * 9)
    node, position, stepped = user.cursor.state.node, user.cursor.position, shown()
    user.press("End")
    user.click(user.workspace.tree, user.place_of(node))
    assert shown() == stepped
    timeline = user.canvas("timeline")
    user.drag(timeline, (900, 20), (12 + (timeline.width() - 24) * position / user.cursor.last, 20))
    assert abs(user.cursor.position - position) < 5
    user.press(
        "1",
        *["PgUp" if user.cursor.position > position else "PgDown"]
        * abs(user.cursor.position - position),
    )
    assert shown() == stepped


def test_the_arrows_walk_the_tree(user):
    user.open_card("queens")
    labels = []
    for key in ("Down", "Right", "Right", "Down", "Up", "Left", "R"):
        user.press(key)
        labels.append(user.cursor.replay.names.node(user.cursor.state.node))
    assert labels == [
        "q[0] = 0",
        "q[0] ≠ 0",
        "q[0] ≠ 0",
        "q[0] = 1",
        "q[0] ≠ 0",
        "q[0] = 0",
        "root",
    ]


def test_play_runs_to_the_end_and_stops(user):
    user.open_card("three-tasks")
    user.window.toolbar.speed.setValue(100)
    user.press("Space")
    assert user.window.player.is_playing
    user.wait(lambda: not user.window.player.is_playing)
    assert user.cursor.position == user.cursor.last


def test_bookmarks(user):
    user.open_card("queens")
    user.press("Shift+Right", "Shift+B", "End", "[")
    assert user.caption.startswith("Solution 1")


def test_subtrees_fold_and_unfold(user):
    user.open_card("queens")
    user.press("End", "F")
    assert "collapsed, no solution" in [word.text for word in user.words("tree")]
    user.press("U")
    assert not user.cursor.layout.is_hidden.any()
    user.press("R", "H")
    assert "79" in [word.text for word in user.words("tree")]


def test_the_wheel_zooms_at_the_pointer_a_drag_pans_and_z_fits(user):
    user.open_card("queens")
    tree, fitted = user.workspace.tree, user.place_of(40)
    user.turn_wheel(tree, fitted, 4)
    assert not tree.drawing.lens.shows_all
    assert user.place_of(40) == pytest.approx(fitted, abs=3)
    user.drag(tree, (300, 200), (340, 200))
    assert user.place_of(40)[0] == pytest.approx(fitted[0] + 40, abs=3)
    user.press("Shift+Right")
    assert tree.drawing.view.holds(*user.place_of(user.cursor.state.node))
    user.press("Z")
    assert user.place_of(40) == pytest.approx(fitted)


def test_hovering_lights_a_variable_in_the_other_panels(user):
    user.open_card("queens")
    name = next(word for word in user.words("domains") if word.text == "q[2]")
    user.hover(user.canvas("domains"), (name.x + 3, name.y))
    assert user.cursor.lit == Subject("variable", 2)
    assert [word.text for word in user.words("board") if word.bold] == ["q[2]"]


def test_clicking_a_trail_entry_or_an_event_goes_there(user):
    user.open_card("three-tasks")
    user.press("End")
    entry = next(word for word in user.words("trail") if word.text == "was 1..6")
    user.click(user.canvas("trail"), (entry.x, entry.y))
    assert user.caption == "The domain of C, 1..6, is kept for the way back."
    user.pick(user.workspace.panels["events"].kind, "Solutions")
    (row,) = [word for word in user.words("events") if word.bold]
    user.click(user.canvas("events"), (row.x, row.y))
    assert user.caption.startswith("Solution 1")


def test_typing_in_the_filter_is_not_taken_for_commands(user):
    user.open_card("project")
    user.press("Ctrl+F")
    user.type(user.workspace.panels["domains"].name_filter, "fl")
    names = {word.text for word in user.words("domains")}
    assert "floor" in names
    assert "walls" not in names
    assert user.window.preferences.labels


def test_panels_that_do_not_apply_are_absent(user):
    user.open_card("map-colouring")
    assert {"map", "domains"} <= set(user.workspace.panels)
    assert not {"board", "gantt", "objective"} & set(user.workspace.panels)


@needs_instances
def test_a_real_project_is_stepped_to_the_end_and_back(user):
    user.drop(INSTANCES / "rcpsp/j30_1_1.rcp")
    user.wait_for_the_run()
    seen = []
    while user.cursor.position < user.cursor.last:
        seen.append((user.caption, user.cursor.state.domains))
        user.press("PgDown")
    assert user.caption == "The search is complete, and proves makespan 43 optimal."
    for state in reversed(seen):
        user.press("PgUp")
        assert (user.caption, user.cursor.state.domains) == state
