def test_a_consistency_algorithm_is_picked_by_its_family_and_steps_on_the_network(user):
    user.open_card("ordered")
    user.pick_method("ac4")
    user.wait_for_the_run_after(lambda: user.press("Ctrl+R"))
    assert user.cursor.trace.header.options["search"] == "ac4"
    assert user.workspace.main_canvas is user.canvas("network")
    user.press(*["PgDown"] * 4)
    assert "Supports counted" in [shape.text for shape in user.words("algorithm")]
