"""The order on a machine, held to brute force over the schedules that remain."""

from itertools import combinations, pairwise, permutations, product

import pytest

import cpviz as cp
from cpviz.replay.machine_orders import PairStatus, machine_orders
from cpviz.replay.navigation.steps import UNITS
from cpviz.trace import codes
from tests.support import brute_force, example, record

ORDERED = PairStatus.DECIDED, PairStatus.INFERRED


def two_machines(names=("a", "b", "c", "d", "e")):
    m = cp.Model()
    starts = m.int_vars("start", 5, range(6))
    durations = [2, 1, 2, 1, 3]
    m.add(cp.disjunctive(starts[:4], durations[:4]))
    m.add(cp.disjunctive([starts[4], starts[1]], [3, 1]))
    m.add(starts[0] + 2 <= starts[4])
    m.show_tasks(starts, durations, names)
    return m


def same_names():
    return two_machines(["one long name, which also says before and after " * 2] * 5)


def setups():
    m = cp.Model()
    starts = m.int_vars("start", 3, range(7))
    m.add(cp.disjunctive(starts, [1, 2, 1], setups=[[0, 3, 0], [0, 0, 1], [2, 0, 0]]))
    return m


def odd_tasks():
    """One may take no time, one takes none, one is fixed, and one starts at an expression."""
    m = cp.Model()
    starts, length = m.int_vars("start", 4, range(4)), m.int_var("length", range(3))
    m.add(cp.disjunctive([starts[0], starts[1], 2, 2 * starts[2], starts[3]], [length, 0, 1, 2, 1]))
    return m


def optional_tasks():
    m = cp.Model()
    starts, used = m.int_vars("start", 4, range(4)), m.int_vars("used", 2, [0, 1])
    m.add(cp.disjunctive(starts, [2, 1, 2, 1], present=[True, used[0] == 0, used[1] == 1, True]))
    return m


def states(replay, unit, most):
    positions = [0]
    while len(positions) < most and (at := UNITS[unit].step(replay.trace, positions[-1], True)):
        positions.append(at)
    return [state for state in map(replay.at, positions) if state.levels]


def runs_in(task, values):
    return task.duration.value(values) > 0 and (task.present is None or task.present.value(values))


def is_before(tasks, first, second, values):
    return tasks[first].start.value(values) < tasks[second].start.value(values)


def remaining(state, solutions):
    """Those within the domains that also keep to each order that the search has decided."""
    left = [s for s in solutions if all(v in d for v, d in zip(s, state.domains, strict=False))]
    tasks = state.replay.schedule.tasks
    for order in machine_orders(state):
        for first, second, status in order.pairs():
            if status is PairStatus.DECIDED:
                left = [
                    s
                    for s in left
                    if is_before(tasks, first, second, s)
                    or not (runs_in(tasks[first], s) and runs_in(tasks[second], s))
                ]
    return left


@pytest.mark.parametrize("build", [two_machines, same_names, setups, odd_tasks, optional_tasks])
@pytest.mark.parametrize("options", [{"branching": "pairs"}, {}, {"disjunctive": "edge-finding"}])
def test_a_known_order_holds_in_every_remaining_schedule(build, options, tmp_path):
    model = build()
    solutions = brute_force(model)
    replay = record(model, tmp_path / "run.cpviz", all_solutions=True, **options)
    tasks, seen = replay.schedule.tasks, set()
    for state in states(replay, "call", 400)[::3]:
        left = remaining(state, solutions)
        if state.is_solution:
            assert tuple(d.min for d in state.domains[: len(model.variables)]) in left
        for order in machine_orders(state):
            for first, second, status in order.pairs():
                seen.add(status)
                both = [s for s in left if runs_in(tasks[first], s) and runs_in(tasks[second], s)]
                if status in ORDERED or order.precedes(first, second):
                    assert all(is_before(tasks, first, second, s) for s in both)
                assert not (status is PairStatus.CLASH and both)
                assert not state.is_solution or (status in ORDERED and both)
            for earlier, later in pairwise(order.stages):
                for first, second in product(earlier, later):
                    assert all(is_before(tasks, first, second, s) for s in left)
            listed = [task for stage in order.stages for task in stage]
            assert sorted([*listed, *order.unsure]) == sorted(order.tasks)
    assert {PairStatus.OPEN, PairStatus.INFERRED} <= seen
    assert (PairStatus.DECIDED in seen) == ("branching" in options)


def test_the_decided_pairs_are_the_decisions_of_the_path(tmp_path):
    replay = record(example("jobshop"), tmp_path / "run.cpviz", branching="pairs")
    tasks, nodes, names = replay.schedule.tasks, replay.trace.nodes, replay.names
    for state in states(replay, "node", 100):
        path = [level.node for level in state.levels if nodes.variable[level.node] != codes.NONE]
        assert {names.node(node) for node in path if names.is_order(names.decided_by(node))} == {
            f"{tasks[first].name} before {tasks[second].name}"
            for order in machine_orders(state)
            for first, second, status in order.pairs()
            if status is PairStatus.DECIDED
        }


def test_stages_and_direct_pairs_say_all_that_is_known(tmp_path):
    replay = record(two_machines(), tmp_path / "run.cpviz", all_solutions=True, branching="pairs")
    shapes = set()
    for state in states(replay, "node", 200):
        order = machine_orders(state)[0]
        fitting = [
            sequence
            for sequence in permutations(order.tasks)
            if all(sequence.index(a) < sequence.index(b) for a, b in order.ordered)
        ]
        if not fitting:
            continue
        always = set.intersection(*(set(combinations(sequence, 2)) for sequence in fitting))
        assert always == {pair for pair in permutations(order.tasks, 2) if order.precedes(*pair)}
        assert set(order.direct) == {
            (a, b)
            for a, b in always
            if not any((a, c) in always and (c, b) in always for c in order.tasks)
        }
        certain = {t for t in order.tasks if len({s.index(t) for s in fitting}) == 1}
        assert certain == {stage[0] for stage in order.stages if len(stage) == 1}
        assert tuple(task for stage in order.stages for task in stage) in fitting
        shapes.add(tuple(map(len, order.stages)))
    assert {(4,), (1, 1, 1, 1)} < shapes
