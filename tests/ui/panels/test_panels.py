import pytest

from cpviz.figures.core.figure import Subject


def test_the_wheel_zooms_at_the_pointer_a_drag_pans_and_z_fits(user):
    user.open_card("queens")
    user.press("Z")
    tree, fitted = user.workspace.main_canvas, user.place_of(40)
    user.turn_wheel(tree, fitted, 4)
    assert not tree.drawing.viewport.shows_all
    assert user.place_of(40) == pytest.approx(fitted, abs=3)
    user.drag(tree, (300, 200), (340, 200))
    assert user.place_of(40)[0] == pytest.approx(fitted[0] + 40, abs=3)
    user.press("Shift+Right")
    assert tree.drawing.view.contains(*user.place_of(user.cursor.state.node))
    user.press("Z")
    assert user.place_of(40) == pytest.approx(fitted)


def test_hovering_lights_a_variable_in_the_other_panels(user):
    user.open_card("queens")
    name = next(word for word in user.words("domains") if word.text == "q[2]")
    user.hover(user.canvas("domains"), (name.x + 3, name.y))
    assert user.cursor.highlighted == Subject("variable", 2)
    assert [word.text for word in user.words("board") if word.bold] == ["q[2]"]


def test_clicking_a_trail_entry_or_an_event_goes_there(user):
    user.open_card("three-tasks")
    user.press("End")
    entry = next(word for word in user.words("trail") if word.text == "was 4..6")
    user.click(user.canvas("trail"), (entry.x, entry.y))
    assert user.caption.startswith("C is about to change, so its domain, 4..6, is kept")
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


def test_the_algorithm_panel_follows_a_backjump(user):
    user.open_card("culprits")
    while "jumps back" not in user.caption:
        user.press("PgDown")
    assert "{A}" in [word.text for word in user.words("algorithm")]
