from cpviz.export.pictures.svg import to_svg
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
    user.press("Z", *["PgDown"] * 9)
    steps = user.cursor.numbering("node").total
    node, stepped = user.cursor.state.node, shown()
    user.press("End")
    user.click(user.workspace.main_canvas, user.place_of(node))
    assert shown() == stepped
    timeline = user.workspace.caption_bar.timeline.canvas
    user.drag(timeline, (900, 20), (12 + (timeline.width() - 24) * 9 / steps, 20))
    assert shown() == stepped


def test_the_counter_counts_in_the_unit_that_is_stepped(user):
    user.open_card("queens")
    counter, presses = user.workspace.caption_bar.counter, 0
    while user.cursor.position < user.cursor.last:
        user.cursor.step("node", True)
        presses += 1
    user.press("Home", *["PgDown"] * 12)
    assert counter.text() == f"step 12 of {presses}"
    user.press("1")
    assert counter.text() == f"event {user.cursor.position} of {user.cursor.last:,}"
    user.press("Home", "5")
    assert counter.text() == "before solution 1 of 4"
    user.press("PgDown", "PgDown")
    assert counter.text() == "solution 2 of 4"
    user.press("Shift+Down")
    assert counter.text() == "after solution 2 of 4"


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


@needs_instances
def test_a_real_project_is_stepped_to_the_end_and_back(user):
    user.drop(INSTANCES / "rcpsp/j30_1_1.rcp")
    user.wait_for_the_run()
    seen = []
    while user.cursor.position < user.cursor.last:
        seen.append((user.caption, user.cursor.state.domains))
        user.press("PgDown")
    assert user.caption == (
        "The search is complete, and proves that makespan = 43 is optimal. "
        "The view goes back to the best solution."
    )
    for state in reversed(seen):
        user.press("PgUp")
        assert (user.caption, user.cursor.state.domains) == state
