from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from cpviz.runs.sources import Request
from cpviz.trace import codes
from cpviz.ui.pages.status_line import StatusLine
from tests.support import ROOT, needs_minizinc


def lines(widget):
    return [widget.item(row).text() for row in range(widget.count())]


def test_a_failure_at_the_root_is_stepped_through_and_explained(user):
    user.open_card("cycle")
    user.press("PgDown", "PgDown")
    assert user.caption.startswith("“x < y” narrows")
    user.press("Shift+Down")
    user.click(user.workspace.caption_bar.why_button)
    why = user.answer()
    assert lines(why.sentences)[1] == "z ≥ 3: by “y < z”, because y ≥ 2."
    user.click(why.graph, why.graph.figure.spots[-1].box.centre)
    assert user.caption.startswith("“x < y” needs y to be at least 2")
    assert why.sentences.currentRow() == 2


def test_a_click_on_a_lost_value_lights_the_decisions_to_blame(user):
    user.open_card("queens")
    user.press("Shift+Down")
    user.click(user.canvas("domains"), user.cell(3, 2))
    assert user.answer().message.text() == "Why is 2 gone from q[3]? It comes down to q[1] = 2."
    assert (user.cursor.blamed, "to blame" in [w.text for w in user.words("tree")]) == ({2}, True)
    user.click(user.window.page.drawer.closer)
    assert (user.cursor.blamed, user.window.page.drawer.isVisible()) == (set(), False)


def test_breakpoints_stop_both_ways(user):
    user.open_card("queens")
    user.right_click(user.canvas("domains"), user.cell(2, 3), "Break at: q[2] loses 3")
    user.press("F9")
    first = user.cursor.position
    user.press("F9", "Shift+F9")
    assert (user.cursor.position, user.caption) == (
        first,
        "“no attack(1, 2)” removes 3 from q[2], which leaves 4..5, given q[1] = 2.",
    )
    user.press("Ctrl+B")
    tool = user.answer()
    user.type(tool.entry, "q[2] is broken\r")
    assert tool.message.text().startswith("Expected a sign")


def test_stepping_over_and_out(user):
    user.open_card("queens")
    labels = []
    for key in ("F7", "F7", "F7", "F8", "Shift+F8"):
        user.press(key)
        labels.append(user.cursor.state.names.node(user.cursor.state.node))
    assert labels == ["root", "q[0] = 0", "q[1] = 2", "q[1] ≠ 2", "q[0] ≠ 0"]


def test_a_live_run_pauses_at_a_breakpoint(user):
    user.window.open(Request("queens", {"n": 13, "form": "global"}, {"all_solutions": True}))
    user.wait(lambda: user.cursor)
    user.press("Ctrl+B")
    user.type(user.answer().entry, "solution and q[1] == 4\r")
    user.wait(lambda: user.document.state == "paused")
    assert (user.cursor.state.event.code, list(user.cursor.state.domains[1])) == (
        codes.SOLUTION,
        [4],
    )


def test_a_conflict_is_found_and_switched_off(user):
    user.open_card("cycle")
    user.click(user.window.page.findChild(StatusLine).conflict_button)
    tool = user.answer()
    assert lines(tool.list)[0] == "line 15: m.add(x < y)"
    user.wait_for_the_run_after(lambda: user.click(tool.off_button))
    assert (user.cursor.trace.summary.status, user.document.title) == (
        "sat",
        "cycle without x < y · dfs",
    )
    assert user.cursor.position == user.cursor.last


def test_a_line_with_many_constraints_in_a_conflict_is_folded_and_goes_off_whole(user, tmp_path):
    (path := tmp_path / "model.py").write_text(
        "import cpviz as cp\n"
        "def build():\n"
        "    m = cp.Model()\n"
        "    x = m.int_vars('x', 7, range(6))\n"
        "    for i in range(6): m.add(x[i] < x[i + 1])\n"
        "    return m\n"
    )
    user.drop(path)
    user.wait_for_the_run()
    user.choose("conflict")
    rows = user.answer().list
    assert [rows.isRowHidden(row) for row in range(rows.count())] == [False, *[True] * 6]
    user.click(rows.viewport(), rows.visualItemRect(rows.item(0)).center().toTuple())
    assert (rows.isRowHidden(1), rows.item(1).text().strip()) == (False, "x[0] < x[1]")
    user.wait_for_the_run_after(lambda: user.click(user.answer().off_button))
    assert user.cursor.replay.model.constraints == []


@needs_minizinc
def test_minizincs_warning_is_shown_and_the_right_line_is_switched_off(user):
    cases = ROOT / "tests" / "cases" / "minizinc"
    user.drop(cases / "index-past-end.mzn")
    user.wait_for_the_run()
    assert "line 5, i = 4: index 5 is outside 1..4" in user.window.page.banner.label.text()
    user.drop(cases / "wrong-line-blamed.mzn")
    user.wait_for_the_run()
    user.choose("conflict")
    tool = user.answer()
    assert lines(tool.list) == ["line 5: constraint a = 2;", "line 6: constraint a + b >= 6;"]
    user.wait_for_the_run_after(lambda: user.click(tool.off_button))
    assert user.cursor.trace.summary.solution == {"a": 3, "b": 3}


def test_an_assignment_is_followed_to_where_it_is_lost(user):
    user.open_card("own-propagator")
    user.choose("why-not")
    tool = user.answer()
    QTest.keyClicks(tool.entry, "mix=1, bake=3, cool=5")
    user.click(tool.ask_button)
    assert "is wrong to lose it" in user.answer().message.text()
    assert user.caption.startswith("“bake before cool” needs bake")


def test_one_click_opens_the_case_of_a_fault(user):
    user.open_card("own-propagator")
    user.choose("check")
    user.click(user.answer().open_button)
    assert "though" in user.workspace.caption_bar.note.text()
    assert (user.cursor.state.event.code, user.window.preferences.recent) == (codes.LOWER_MAX, [])
    editor = user.answer().editor
    assert "remove_above" in editor.document().findBlockByNumber(editor.highlighted_line - 1).text()


def test_an_exception_opens_the_source_at_its_line(user):
    user.window.open(Request("own-propagator", {"fault": "crash"}))
    user.wait_for_the_run()
    editor = user.answer().editor
    assert "gap / 1" in editor.document().findBlockByNumber(editor.highlighted_line - 1).text()
    assert user.cursor.position == user.cursor.last - 1


def test_steering_undoing_and_handing_back(user):
    user.open_card("queens")
    user.wait_for_the_run_after(lambda: user.press("Shift+S"))
    bar = user.window.page.steering
    user.wait_for_the_run_after(lambda: user.click(user.canvas("domains"), user.cell(2, 2)))
    assert user.caption.startswith("After q[2] = 2, propagation removes 14 values")
    user.wait_for_the_run_after(lambda: user.click(bar.undo_button))
    user.pick(bar.value, "1")
    user.wait_for_the_run_after(lambda: user.click(bar.decide_button))
    user.wait_for_the_run_after(lambda: user.click(bar.search_button))
    assert user.document.request.options["steer"] == "q[2] = 2; undo; q[0] = 1; search"
    assert (user.caption[:21], user.cursor.trace.summary.stats.solutions) == (
        "The method takes over",
        1,
    )


def test_effort_sorts_and_differences_follow_the_cursor(user):
    user.open_card("send-more-money")
    user.choose("effort")
    tool = user.answer()
    assert tool.table.topLevelItem(0).text(0) == "the sum"
    tool.table.sortByColumn(1, Qt.SortOrder.AscendingOrder)
    assert (tool.table.topLevelItem(3).text(0), max(tool.graph.own_options.heat.values())) == (
        "the sum",
        1,
    )
    user.press("D", "PgDown")
    texts = [s.text for s in user.answer().panel.canvas.figure.shapes if hasattr(s, "text")]
    assert texts[3:] == ["S", "0", "1..9"]


def test_a_copied_example_is_edited_here_or_elsewhere(user, tmp_path):
    user.open_card("cycle")
    user.wait_for_the_run_after(lambda: user.choose_with_file("copy-example", tmp_path / "mine"))
    editor = user.answer().editor
    user.press("PgDown", "PgDown")
    assert editor.highlighted_line == 15
    user.click(editor.viewport())
    user.press("Ctrl+Home")
    editor.find("z < x)")
    QTest.keyClicks(editor, "z > x)")
    user.wait_for_the_run_after(lambda: user.press("Ctrl+S"))
    assert user.cursor.trace.summary.status == "sat"
    path = tmp_path / "mine.py"
    user.wait_for_the_run_after(lambda: path.write_text(path.read_text().replace("z > x", "z >")))
    assert (editor.highlighted_line, "SyntaxError" in user.window.page.banner.label.text()) == (
        18,
        True,
    )
    QTest.keyClicks(editor, "#")
    user.expect(QMessageBox, lambda box: user.click(box.button(QMessageBox.StandardButton.Save)))
    user.press("Ctrl+W")
    assert (len(user.window.tabs.runs), "#" in path.read_text()) == (1, True)


def test_a_new_model_runs(user, tmp_path):
    user.choose_with_file("new", tmp_path / "new")
    user.wait_for_the_run()
    assert (user.cursor.trace.summary.status, user.answer().editor.isReadOnly()) == ("sat", False)


def test_find_goes_from_match_to_match(user):
    user.window.open(Request("queens", {"n": 6}, {"search": "bt", "all_solutions": True}))
    user.wait_for_the_run()
    user.press("Ctrl+Shift+F")
    tool = user.answer()
    user.type(tool.entry, "q[1]=4")
    user.press("Return", "Return")
    assert (tool.message.text(), user.caption[:8]) == ("Node 2 of 6 that match.", "q[1] = 4")
