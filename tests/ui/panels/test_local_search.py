from cpviz.replay.presenters.local_search.moves import CostHistory


def test_another_method_gets_out_and_its_curve_scrubs(user):
    user.open_card("stuck")
    user.press("End", "PgUp")
    assert "local minimum" in user.caption
    assert "tree" not in user.workspace.panels

    user.pick_method("tabu")
    user.wait_for_the_run_after(lambda: user.press("Ctrl+R"))
    curve, history = user.canvas("cost"), CostHistory.of(user.cursor.trace)
    user.drag(curve, (100, 60), (curve.width() - 2, 60))
    assert user.cursor.state.node == len(history) - 1
    assert user.caption.endswith("to 0.")
    user.click(curve, (2, 60))
    assert user.caption.startswith("The search starts from a random assignment")

    user.press("PgDown", "PgDown", "PgDown")
    assert "Tabu" in [shape.text for shape in user.words("algorithm")]
    numbers = [shape.text for shape in user.words("domains") if shape.text.isdigit()]
    assert len(numbers) == 8 + 8 * 7


def test_a_breakpoint_follows_a_walk(user):
    user.open_card("stuck")
    user.press("Ctrl+B")
    user.type(user.window.page.drawer.currentWidget().entry, "q[6] == 3")
    user.press("Return", "F9")
    user.wait(lambda: user.cursor.position)
    assert user.caption == "q[6] becomes 3."
