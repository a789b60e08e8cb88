from PySide6.QtWidgets import QApplication

import cpviz as cp
from cpviz.figures.core.shapes import Text
from tests.support import example


def compare(user, *methods, seeds=None):
    user.press("Ctrl+M")
    form = QApplication.activePopupWidget()
    for method in methods:
        user.click(form.fields[method], (8, 8))
    if seeds:
        user.type(form.fields["seeds"], seeds)
    user.click(form.run_button)
    page = user.window.tabs.currentWidget()
    user.wait(lambda: page.session.is_done)
    user.come_back()
    return page


def words(canvas):
    return [shape.text for shape in canvas.figure.shapes if isinstance(shape, Text)]


def test_methods_are_compared_in_one_action(user):
    user.open_card("thrashing")
    page = compare(user, "bj", "fc")
    assert {"Backtracking", "Backjumping", "Forward checking", "127", "13"} <= set(
        words(page.panels["table"].canvas)
    )
    page.views.setCurrentWidget(page.panels["merged"])
    user.pick(page.pickers[0], "Backjumping")
    user.pick(page.pickers[1], "Backtracking")
    merged = page.panels["merged"]
    QApplication.processEvents()
    assert "only Backtracking: 114" in words(merged.canvas)
    table, header = merged.divergences, merged.divergences.horizontalHeader()
    user.click(header.viewport(), (header.sectionViewportPosition(3) + 15, 8))
    assert [table.item(row, 3).text() for row in range(3)] == ["8", "26", "80"]
    user.click(table.viewport(), table.visualItemRect(table.item(2, 0)).center().toTuple())
    assert page.session.comparison.difference.path(merged.canvas.selected) == "A = 1"
    user.come_back()
    user.press("Ctrl+W")
    assert user.window.tabs.count() == 2


def test_two_orders_of_a_schedule_stand_side_by_side(user):
    user.open_card("jobshop")
    user.window.page.tab.draft.options["var_order"] = "input"
    user.press("Ctrl+R")
    user.wait_for_the_run()
    page = compare(user, "tab 0")
    assert page.session.comparison.names == ["var-order smallest", "var-order input"]
    assert user.window.tabs.tabText(2).endswith("branch and bound, var-order input")
    for name in ("trees", "by-variable", "repeats", "objective"):
        page.views.setCurrentWidget(page.panels[name])
        QApplication.processEvents()
    assert "best makespan" in words(page.panels["objective"].canvas)


def test_seeds_give_a_survival_plot(user):
    user.open_card("queens")
    page = compare(user, seeds="4")
    assert {"no restarts: 4 seeds", "luby restarts: 4 seeds"} <= set(
        words(page.panels["survival"].canvas)
    )


def test_two_saved_traces_are_told_apart_and_exported_side_by_side(user, tmp_path):
    for name, order in (("a", "input"), ("b", "dom")):
        cp.solve(example("queens"), var_order=order, trace=tmp_path / f"{name}.cpviz")
        user.drop(tmp_path / f"{name}.cpviz")
    assert user.window.tabs.tabText(2) == "b.cpviz: queens · dfs, var-order dom"
    page = compare(user)
    page.views.setCurrentWidget(page.panels["trees"])
    user.expect_to_name(path := tmp_path / "both.svg")
    user.press("Ctrl+E")
    assert "var-order input: " in path.read_text(encoding="utf-8")
    assert user.window.banner.label.text() == f"Wrote {path}."


def test_a_pair_that_cannot_be_merged_says_so(user):
    user.open_card("queens")
    page = compare(user, "fc", "ac3")
    page.views.setCurrentWidget(page.panels["trees"])
    user.pick(page.pickers[1], "AC-3")
    page.views.setCurrentWidget(page.panels["merged"])
    QApplication.processEvents()
    assert "can be merged" in page.panels["merged"].text()


def in_lockstep(user, *methods):
    page = compare(user, *methods)
    user.wait(lambda: page.lockstep.lockstep)
    return page, page.panels["lockstep"]


def headings(panel):
    return [column.heading.text() for column in panel.columns]


def test_a_class_watches_backjumping_leave_what_backtracking_must_try(user, tmp_path):
    user.open_card("thrashing")
    page, panel = in_lockstep(user, "bj")
    assert page.views.currentWidget() is panel
    assert panel.problem.isVisible()
    assert panel.problem.label.text() == page.lockstep.cursors[0].replay.model.description != ""
    steps = page.lockstep.last
    for pressed in range(5):
        assert panel.counter.text() == f"step {pressed} of {steps}"
        user.press("PgDown")
    assert panel.sentence.text() == "Both runs are at the same node, D = 1."
    together = headings(panel)
    assert together == ["Backtracking: 5 nodes so far", "Backjumping: 5 nodes so far"]
    while "waiting" not in headings(panel)[1]:
        user.click(user.window.toolbar.buttons["forward"])
    assert panel.sentence.text().startswith("Backjumping has left this subtree; Backtracking must")
    assert panel.columns[1].caption.text().startswith("The jump lands: A = 1 is undone")
    user.expect_to_name(path := tmp_path / "step.svg")
    user.press("Ctrl+E")
    assert headings(panel)[1] in path.read_text(encoding="utf-8")
    user.come_back()
    user.press(*["PgUp"] * (page.lockstep.number - 5))
    assert headings(panel) == together
    user.press("End")
    assert panel.counter.text() == f"step {steps} of {steps}"
    assert panel.sentence.text() == (
        "Both runs have ended: Backtracking after 127 nodes, Backjumping after 13 nodes."
    )
    user.press("Home")
    assert [cursor.position for cursor in page.lockstep.cursors] == [0, 0]
    user.press("P")
    assert panel.sentence.text() == "Both runs are at the same node, E = 3. Here they part."
    # After A = 2, the runs stay together to their solution.
    assert not panel.parting_button.isEnabled()


def test_play_brings_up_the_lockstep_and_a_click_on_a_node_moves_both_runs(user):
    user.open_card("thrashing")
    page, panel = in_lockstep(user, "bj", "fc")
    assert page.views.currentWidget() is page.panels["table"]
    assert user.window.toolbar.speed.isEnabled()
    user.window.toolbar.speed.setValue(100)
    user.press("Space")
    user.wait(lambda: page.lockstep.number > 3)
    user.press("Space")
    assert (page.views.currentWidget(), user.window.player.is_playing) == (panel, False)
    canvas = panel.columns[1].canvas
    user.click(canvas, (float(canvas.drawing.visible.x(0)), float(canvas.drawing.visible.y(0))))
    assert panel.sentence.text() == "Both runs are at the root."
    assert [cursor.state.node for cursor in page.lockstep.cursors] == [0, 0]
    user.pick(page.pickers[1], "Backjumping")
    user.wait(lambda: page.lockstep.lockstep)
    user.come_back()
    user.press("End")
    assert headings(page.panels["lockstep"])[1] == "Backjumping: 13 nodes in all (ended)"
