"""The disjunctive graph in the window."""

from tests.support import INSTANCES, needs_instances


@needs_instances
def test_a_job_shop_opens_with_its_graph_which_follows_keys_and_the_pointer(user):
    def words():
        return {word.text: word for word in user.words("disjunctive")}

    user.drop(INSTANCES / "jobshop" / "ft06")
    user.wait_for_the_run()
    user.press("Home", *["PgDown"] * 6)
    decision = user.cursor.state.names.node(user.cursor.state.node)
    assert " before " in decision and decision in user.caption
    assert any(line.startswith(f"Decided: {decision}") for line in words())
    assert "head+duration+tail" in words()
    # The file's first job begins on machine 2, and goes on to machine 0.
    for name, machine in (("J0.0", 2), ("J0.1", 0)):
        user.hover(user.canvas("disjunctive"), (words()[name].x, words()[name].y))
        assert f"on machine {machine}" in words()
