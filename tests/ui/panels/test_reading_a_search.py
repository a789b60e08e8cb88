"""What the window shows of the five methods, stepped with real keys."""

from cpviz.figures.core.shapes import Rect
from cpviz.figures.core.theme import Role


def step_until(user, words):
    for _ in range(60):
        if words in user.caption:
            return
        user.press("PgDown")
    raise AssertionError(f"No caption has {words!r}.")


def said(user, view):
    return [word.text for word in user.words(view)]


def test_at_a_backjump_the_board_and_the_domains_name_each_culprit(user):
    user.open_card("queens")
    user.pick_method("bj")
    user.wait_for_the_run_after(lambda: user.press("Ctrl+R"))
    step_until(user, "jumps back to q[3] = 1")
    for view in ("board", "domains"):
        names = [word for word in user.words(view) if word.text.startswith("q[")]
        level = next(word.y for word in names if word.text == "q[5]")
        row = sorted((word for word in names if abs(word.y - level) < 9), key=lambda word: word.x)
        assert [word.text for word in row[1:]] == [f"q[{i}]" for i in (0, 2, 1, 3, 2, 0)]
        assert [word.text for word in row if word.colour == Role.BOUND] == ["q[3]"]


def test_the_incumbent_and_the_bound_follow_the_cursor_both_ways(user):
    user.open_card("knapsack")
    assert "No solution so far" in said(user, "tree")
    user.press("Shift+Down")
    assert {"Best so far: value = 32", "Bound: at least 33", "32", "≤46"} <= set(said(user, "tree"))
    assert said(user, "domains")[0].startswith("Failed by the bound")
    user.press("End")
    assert "Proved optimal: value = 36" in said(user, "tree")
    assert not any(words.startswith("Bound") for words in said(user, "tree"))
    user.press("Home")
    assert "No solution so far" in said(user, "tree")


def test_a_restore_lights_the_values_that_come_back(user):
    user.open_card("reversible-int")
    step_until(user, "n ≥ 25 is undone")
    figure = user.canvas("domains").figure
    lit = [s.box for s in figure.shapes if isinstance(s, Rect) and s.style.fill == Role.TEAL]
    assert [spot.value for spot in figure.spots if spot.box in lit] == [20]


def test_the_minimap_makes_way_for_the_current_node_and_its_neighbours(user):
    user.open_card("thrashing")
    user.press(*["Shift+Down"] * 30)
    tree = user.workspace.main_canvas
    user.press("+", "+", "+")
    corner = tree.drawing.minimap
    x, y = user.place_of(user.cursor.state.node)
    user.drag(tree, (x, 40), (corner.centre[0], 40))
    x, y = user.place_of(user.cursor.state.node)
    assert corner.inset(-60).contains(x, y)
    assert not tree.drawing.minimap.inset(-60).contains(x, y)


def test_the_current_node_stays_in_view_when_its_panel_gets_narrower(user):
    user.open_card("queens")
    user.press("Shift+Right", "Shift+Right", "Shift+Down", "W")
    tree = user.workspace.main_canvas
    for width in (1366, 1100):
        user.window.resize(width, 740)
        user.answer()
        assert tree.drawing.view.contains(*user.place_of(user.cursor.state.node))
