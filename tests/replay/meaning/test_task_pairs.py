"""What the captions of a machine, and of a failure on the bound, say of tasks."""

import cpviz as cp
from cpviz.replay.meaning.task_pairs import KnownOrder, OnlyOrder
from cpviz.replay.presenters import caption, step_of
from cpviz.runs.sources.loading import load
from cpviz.runs.sources.request import Request
from tests.support import INSTANCES, needs_instances


def captions(replay):
    return [caption(replay.at(position)) for position in range(len(replay.trace.events))]


def oven(a_starts, b_starts, setups=None):
    """A takes 3 and B takes 2."""
    m = cp.Model("oven")
    starts = [m.int_var("a", a_starts), m.int_var("b", b_starts)]
    m.add(cp.disjunctive(starts, [3, 2], setups=setups, rules=["pairwise"]), name="oven")
    m.show_tasks(starts, [3, 2], names=["A", "B"])
    m.hint(branching="pairs")
    return m


def test_an_order_that_pushes_nothing_says_why_the_other_does_not_fit(replay_of):
    said = captions(replay_of(oven(range(3), range(7, 9))))
    reason = "“oven” puts A before B: B cannot be done before 9, and A must start by 2."
    assert {reason, f"{reason} It now always holds."} <= set(said)
    said = captions(replay_of(oven(range(3), range(7, 9), [[0, 1], [4, 0]])))
    assert any("B and a set-up time of 4 after it cannot be done before 13" in s for s in said)


def test_a_push_by_a_decided_order_speaks_of_the_start_and_names_the_other_task(replay_of):
    said = captions(replay_of(oven(range(9), range(9)), all_solutions=True, node_limit=80))
    assert (
        "“oven” needs the start of A to be at most 5, which leaves 0..5: "
        "A goes before B, which must start by 8."
    ) in said
    assert (
        "“oven” needs the start of B to be at least 3, which leaves 3..8: "
        "A, which cannot end before 3, goes before B."
    ) in said


def test_each_order_and_push_of_a_machine_has_its_reason(replay_of):
    replay, kinds = replay_of("flexible-shop", branching="pairs"), set()
    machines = {each.constraint for each in replay.schedule.resources}
    starts = {task.start.index for task in replay.schedule.tasks}
    for state in map(replay.at, range(len(replay.trace.events))):
        step = step_of(state)
        is_on_tasks = any(
            x in starts or state.names.is_order(x) for x, _, now in step.changes if now
        )
        if is_on_tasks and hasattr(step, "pair") and step.cause in machines and not step.rules:
            kinds.add(type(step.pair))
    assert kinds == {OnlyOrder, KnownOrder}


def test_a_machine_is_ruled_out_by_the_tasks_absence(replay_of):
    said = captions(replay_of("flexible-shop", node_limit=3))
    assert any(
        s.startswith(
            "“press” narrows machine to print poster from {press, copier} to copier, "
            "since print poster is absent from it."
        )
        for s in said
    )
    assert not any("= press is false" in s or "= copier true" in s for s in said)


@needs_instances
def test_only_the_latest_start_is_put_down_to_the_bound(replay_of):
    model, _ = load(Request(str(INSTANCES / "jobshop/ft06"), is_for_watching=True))
    said = caption(replay_of(model).at_node(341))
    assert "makespan must be at most 54, which needs J0.5 to start by 48, and narrows" in said
