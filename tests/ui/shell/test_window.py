import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication

import cpviz as cp
from cpviz.ui.shell.settings_file import load_preferences
from tests.support import MISBEHAVING, example, write_model


def test_another_method_takes_one_click_and_the_earlier_run_stays(user):
    user.open_card("thrashing")
    user.pick_method("bj")
    user.click(user.window.toolbar.buttons["run"])
    user.wait_for_the_run()
    assert [
        page.document.cursor.trace.summary.stats.failures for page in user.window.tabs.runs
    ] == [
        81,
        3,
    ]
    assert user.window.tabs.tabText(2) == "thrashing  size=3 · bj"


def test_the_parameter_form_refuses_nonsense_and_then_runs(user):
    user.open_card("queens")
    user.click(user.window.toolbar.buttons["parameters"])
    form = QApplication.activePopupWidget()
    user.type(form.fields["n"], "four")
    assert "takes a whole number" in form.problem.text()
    assert not form.run_button.isEnabled()
    user.type(form.fields["n"], "4")
    user.click(form.run_button)
    user.wait_for_the_run()
    assert user.cursor.trace.summary.stats.nodes == 11


def test_the_options_form_sets_options_and_bars_those_of_no_use(user):
    user.open_card("queens")
    user.pick_method("fc")
    user.click(user.window.toolbar.buttons["options"])
    form = QApplication.activePopupWidget()
    items = form.fields["propagation"].model()
    assert [items.item(row).isEnabled() for row in range(4)] == [True, False, True, False]
    user.pick(form.fields["val_order"], "max")
    user.type(form.fields["node_limit"], "9")
    user.click(form.run_button)
    user.wait_for_the_run()
    assert (user.cursor.trace.summary.stats.nodes, user.cursor.replay.names.node(1)) == (
        9,
        "q[0] = 5",
    )


def test_a_model_that_raises_is_mended_and_reloaded(user, tmp_path):
    user.drop(write_model(tmp_path, MISBEHAVING["raises"][0]))
    user.wait_for_the_run()
    assert "model.py, line 6" in user.window.page.banner.label.text()
    write_model(tmp_path, "m.add(x > 1)")
    user.wait_for_the_run_after(lambda: user.press("F5"))
    user.press("End")
    assert (len(user.window.tabs.runs), user.cursor.trace.summary.solution) == (1, {"x": 2})


def test_a_model_that_never_returns_leaves_the_window_alive(user, tmp_path):
    user.drop(write_model(tmp_path, MISBEHAVING["loops"][0]))
    banner = user.window.page.banner
    user.wait(banner.isVisible)
    assert "has not returned" in banner.label.text()
    user.press("Ctrl+.")
    user.wait_for_the_run()
    assert "Stopped at" in banner.label.text()


def test_bad_files_are_told_and_the_window_lives_on(user, tmp_path):
    user.drop(tmp_path / "gone.rcp")
    assert "There is no file" in user.window.banner.label.text()
    (tmp_path / "bad.rcp").write_text("3 1\n2\n0 0 x\n")
    user.drop(tmp_path / "bad.rcp")
    user.wait_for_the_run()
    assert "bad.rcp, line 3" in user.window.page.banner.label.text()
    cp.solve(example("queens", n=9), all_solutions=True, trace=tmp_path / "cut")
    (tmp_path / "cut").write_bytes((tmp_path / "cut").read_bytes()[:-5])
    user.drop(tmp_path / "cut")
    assert "truncated" in user.window.page.banner.label.text()
    user.press("Shift+Right")
    assert user.caption.startswith("Solution 1")


def test_a_live_run_grows_pauses_and_stops(user):
    user.open_card("queens")
    user.window.page.tab.draft.parameters["n"] = 14
    user.press("Ctrl+R")
    user.wait(lambda: user.cursor)
    user.press("PgDown", "PgDown")
    nodes = user.cursor.layout.count
    user.wait(lambda: user.cursor.layout.count > nodes)
    user.choose("pause")
    user.wait(lambda: user.document.state == "paused")
    user.choose("stop")
    user.wait_for_the_run()
    assert user.caption.startswith("After q[0] = 0")
    user.press("End")
    assert user.caption.startswith("Stopped, with")


def test_saving_and_reopening(user, tmp_path):
    user.open_card("project")
    user.press("Shift+Right")
    caption = user.caption
    user.choose_with_file("save", tmp_path / "saved")
    user.choose_with_file("open", tmp_path / "saved.cpviz")
    user.press("Shift+Right")
    assert (user.document.live, user.caption) == (None, caption)
    assert user.window.preferences.recent == [str(tmp_path / "saved.cpviz")]


def test_the_theme_is_applied_and_remembered(user):
    user.open_card("queens")
    user.choose("theme-dark")
    assert user.workspace.main_canvas.grab().toImage().pixelColor(2, 2).lightness() < 50
    user.window.close()
    assert load_preferences().theme == "dark"


def test_keys_work_in_presentation_mode(user):
    user.open_card("queens")
    user.press("F11")
    user.come_back()
    user.press("PgDown")
    assert not user.window.toolbar.isVisible()
    assert user.cursor.position > 0
    user.press("Esc")
    assert user.window.toolbar.isVisible()


def test_no_two_commands_share_a_key(user):
    keys = [key.toString() for a in user.window.menus.actions.values() for key in a.shortcuts()]
    assert "" not in keys
    assert len(keys) == len(set(keys))


SHOW = """
import cpviz as cp
from PySide6.QtCore import QSettings, QTimer
from cpviz.ui.shell.application import prepare
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, ".")
application = prepare()
def look():
    print(*(w.windowTitle() for w in application.topLevelWidgets() if w.isVisible()))
    application.closeAllWindows()
QTimer.singleShot(0, look)
m = cp.Model("mine")
m.int_var("x", [1, 2])
cp.show({})
"""


@pytest.mark.parametrize("subject", ["m", "'queens'"])
def test_show_opens_a_window_and_the_process_ends_cleanly(subject, tmp_path):
    command = [sys.executable, "-X", "utf8", "-c", SHOW.format(subject)]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == 0
    assert done.stdout.startswith("mine · dfs" if subject == "m" else "queens")
    assert "Traceback" not in done.stderr
