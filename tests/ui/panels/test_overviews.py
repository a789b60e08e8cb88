from cpviz.runs.sources import Request


def test_overviews_come_on_request_and_move_the_cursor(user):
    user.window.open(Request("queens", {"n": 6}, {"search": "bt", "all_solutions": True}))
    user.wait_for_the_run()
    assert not user.workspace.panels["icicle"].isVisible()
    user.choose("show-icicle")
    canvas = user.canvas("icicle")
    spot = next(
        s
        for s in canvas.figure.spots
        if s.node and user.cursor.replay.names.node(s.node) == "q[0] = 3"
    )
    user.click(canvas, spot.box.centre)
    assert user.cursor.state.node == spot.node
    for view in ("pixels", "repeats", "by-variable"):
        before, canvas = user.cursor.position, user.canvas(view)
        user.click(canvas, canvas.figure.spots[2].box.centre)
        assert user.cursor.position != before
