"""What the window says of the problem and of the method, and how an example opens."""

from PySide6.QtCore import Qt

import cpviz as cp
from cpviz.runs.sources import Request


def opened(user, source, **options):
    page = user.window.open(Request(str(source), options=options))
    user.wait_for_the_run()
    return page


def test_the_problem_stands_above_the_panels_and_links_to_its_constraints(user):
    bar = opened(user, "thrashing", node_limit=5).problem
    assert bar.label.isVisible()
    assert bar.label.text().startswith("Give A, B, C, D and E values in 1..10, so that A > E.")
    assert not user.workspace.panels["constraints"].isVisible()
    user.click(bar.constraints)
    assert user.workspace.panels["constraints"].isVisible()


def test_a_long_statement_stays_plain_wraps_and_leaves_room_for_the_panels(user, tmp_path):
    heights = []
    for repeats in (1, 15, 500):
        m = cp.Model()
        m.int_var("x", range(2))
        m.describe("<b>One</b> & two. " * repeats)
        cp.solve(m, trace=tmp_path / f"{repeats}.cpviz")
        bar = opened(user, tmp_path / f"{repeats}.cpviz").problem
        label = bar.label
        assert (label.text(), label.textFormat()) == (m.description, Qt.TextFormat.PlainText)
        assert label.height() >= label.heightForWidth(label.width())
        assert not bar.constraints.isVisible()
        heights.append(bar.height())
    assert heights[0] < heights[1] < heights[2] < 80
    assert user.window.width() == 1366


def test_an_example_by_name_opens_as_from_its_card(user):
    for name, unit, panel in (
        ("overload", "effect", "theta"),
        ("reversible-int", "trail", "trail"),
    ):
        opened(user, name)
        assert user.window.toolbar.unit.currentData() == unit
        assert user.workspace.panels[panel].isVisible()
    assert user.workspace.panels["domains"].isVisible()
    opened(user, "hall-set", detail="nodes")
    assert user.window.toolbar.unit.currentData() == "node"


def test_branch_and_bound_is_picked_and_named(user):
    picker = user.window.toolbar.method
    opened(user, "knapsack", search="lds", optimize="lower")
    user.click(picker)
    user.click(picker.menu, picker.menu.actionGeometry(picker.branch_and_bound).center().toTuple())
    user.come_back()
    assert picker.currentText() == "Branch and bound"
    user.wait_for_the_run_after(lambda: user.click(user.window.toolbar.buttons["run"]))
    assert user.window.windowTitle().startswith("knapsack · branch and bound")
    user.pick_method("fc")
    assert picker.currentText() == "Forward checking + branch and bound"
    user.window.resize(800, 600)
    user.wait(lambda: picker.currentText() == "fc + branch and bound")

    opened(user, "cycle")
    assert picker.currentText() == "Depth-first search"
    user.click(picker)
    assert not picker.branch_and_bound.isEnabled()
    picker.menu.close()
