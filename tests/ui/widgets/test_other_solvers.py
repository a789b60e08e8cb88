import socket

from cpviz.ui.debug.source import SourceTool
from tests.formats.minizinc.test_compiling import QUEENS
from tests.formats.streams import done, small_tree, start
from tests.support import needs_minizinc


def test_the_window_says_that_it_waits_and_shows_a_solver_as_it_comes(user):
    bar = user.window.listening_bar
    bar.port.setValue(0)
    user.wait(lambda: bar.listening.port)
    port = bar.listening.port
    assert f"Waiting for a solver on 127.0.0.1:{port}" in bar.label.text()
    assert f"--cp-profiler 1,{port}" in bar.label.text()
    root, *leaves = small_tree()
    with socket.create_connection(("127.0.0.1", port)) as channel:
        channel.sendall(start("<b>mine</b>") + root)
        user.wait(lambda: user.window.page)
        assert (user.document.state, user.document.title) == ("running", "<b>mine</b>")
        channel.sendall(b"".join([*leaves, done()]))
    user.wait_for_the_run()
    user.press("PgDown", "PgDown")
    assert user.caption == "x = 1 fails. The solver does not say why."
    assert not user.window.menus.actions["why"].isEnabled()
    user.click(bar.stop_button)
    user.press("PgDown")
    assert (bar.isVisible(), user.caption) == (False, "Solution 1 is found at x != 1.")


def test_a_recorded_stream_opens_even_if_it_is_empty(user, tmp_path):
    (tmp_path / "empty.bin").write_bytes(start() + done())
    user.drop(tmp_path / "empty.bin")
    user.wait_for_the_run()
    user.press("PgDown", "Down", "Up", "Right", "R", "C", "Z", "H", "F", "U", "F8", "End", "Home")
    assert "The run is empty" in user.caption
    assert not user.window.menus.actions["run"].isEnabled()


@needs_minizinc
def test_a_minizinc_model_asks_for_its_data_and_lights_its_lines(user, tmp_path):
    (tmp_path / "q.mzn").write_text(QUEENS)
    (tmp_path / "four.dzn").write_text("n = 4;")
    user.drop(tmp_path / "q.mzn")
    user.wait_for_the_run()
    assert [p.name for p in user.document.live.parameters] == ["n"]
    user.wait_for_the_run_after(lambda: user.drop(tmp_path / "four.dzn"))
    user.cursor.step("failure", True)
    source = user.window.page.drawer.open(SourceTool)
    line = user.cursor.replay.model.constraints[user.cursor.state.constraint].place.line
    assert source.editor.extraSelections()[0].cursor.blockNumber() + 1 == line in (4, 6)
