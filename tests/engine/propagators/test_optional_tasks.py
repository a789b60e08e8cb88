"""Optional tasks and variable sizes: how much the rules find, and that every search stays right."""

import random
from math import prod

import pytest

import cpviz as cp
from cpviz.engine.propagators.scheduling import disjunctive
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.serial import model_from_json, model_to_json
from cpviz.replay.task_times import Presence
from cpviz.trace.records import events
from tests.engine.propagators import random_tasks
from tests.support import brute_force, record, rows, seeds

RULES = ["pairwise", "time-table", "cumulative"]


def beside_a_fixed_task(rule, starts, duration=2):
    """A runs on [3, 6). B is optional."""
    m = cp.Model()
    tasks, present = [m.int_var("A", [3]), m.int_var("B", starts)], [True, m.bool_var("has B")]
    if rule == "cumulative":
        m.add(cp.cumulative(tasks, [3, duration], [2, 2], 3, present=present))
    else:
        m.add(cp.disjunctive(tasks, [3, duration], rules=[rule], present=present))
    return m


def at_the_root(model, path):
    """Each task's presence and window, as the chart gets them."""
    replay = record(model, path, node_limit=1)
    box, optional = replay.at_node(0).range_of, replay.optional_tasks
    found = [
        (optional.presence(t, box), optional.start_range(t, box)) for t in replay.schedule.tasks
    ]
    replay.trace.close()
    return found


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(("starts", "window"), [(range(2, 9), (6, 8)), (range(6), (0, 1))])
def test_an_undecided_window_is_pushed_and_the_start_stays_free(rule, starts, window, tmp_path):
    m = beside_a_fixed_task(rule, starts)
    assert at_the_root(m, tmp_path / "run")[1] == (Presence.UNDECIDED, window)
    assert cp.propagate(m) == {"A": [3], "B": list(starts), "has B": [0, 1]}


@pytest.mark.parametrize("rule", RULES)
def test_a_task_that_fits_nowhere_is_absent(rule, tmp_path):
    m = beside_a_fixed_task(rule, range(2, 6))
    assert cp.propagate(m) == {"A": [3], "B": [2, 3, 4, 5], "has B": [0]}
    assert at_the_root(m, tmp_path / "run") == [
        (Presence.PRESENT, (3, 3)),
        (Presence.ABSENT, (2, 5)),
    ]


def test_pushes_add_up_until_the_task_is_absent():
    """No one task rules it out. Only a window that remembers the first push finds the last."""
    m = cp.Model()
    start, present = m.int_var("B", range(8)), m.bool_var("has B")
    m.add(cp.disjunctive([0, 3, 6, start], [2, 2, 2, 2], present=[True, True, True, present]))
    assert cp.propagate(m)["has B"] == [0]


@pytest.mark.parametrize("rule", ["overload", "detectable", "not-first-last", "edge-finding"])
def test_the_theta_rules_count_a_task_once_it_is_present(rule):
    for is_present in (False, True):
        m = cp.Model()
        starts, present = m.int_vars("s", 2, [0, 1]), m.bool_var("p")
        m.add(cp.disjunctive(starts, [3, 3], rules=[rule], present=[True, present]))
        m.add(present == int(is_present))
        assert (cp.propagate(m) is None) == is_present


def test_the_pairwise_rule_leaves_only_bounds_that_two_tasks_can_have(tmp_path):
    """Against brute force: the window and presence of an optional task, and all durations."""
    pruned = 0
    for seed in seeds(120, "two tasks"):
        m = random_tasks.resource(
            seed, ["pairwise"], seed % 2, not seed % 2, seed % 3 == 0, count=2
        )
        solutions, left = brute_force(m), cp.propagate(m)
        assert bool(solutions) == bool(left), seed
        for x in m.variables if left else ():
            values = [row[x.index] for row in solutions]
            assert (left[x.name][0], left[x.name][-1]) == (min(values), max(values)), seed
            pruned += x.name.startswith(("has", "length")) and len(left[x.name]) < x.domain.size
    assert pruned > 5


@pytest.mark.parametrize(
    ("starts", "length", "need", "room", "expected"),
    [
        # A runs on [4, 7) and uses 2.
        ([4, 5], [3], [2], range(9), {"room": [4, 5, 6, 7, 8]}),
        (range(20), [1], [3], range(5), {"room": [3, 4]}),
        ([4, 5], [3], range(9), [5], {"need": [0, 1, 2, 3]}),
        (range(20), [1], range(9), [3], {"need": [0, 1, 2, 3]}),
        ([1, 2], range(1, 9), [2], [3], {"length": [1, 2, 3]}),
        ([5], range(9), [2], [3], {"length": [0]}),
        (range(20), range(9), [4], [3], {"length": [0]}),
        # It can start after A, or have length 0, so nothing is lost.
        ([1, 7], range(1, 5), [2], [3], {"length": [1, 2, 3, 4]}),
        ([5], [0, 1], range(5), [3], {"need": [0, 1, 2, 3, 4]}),
    ],
)
def test_time_tabling_narrows_sizes(starts, length, need, room, expected):
    m = cp.Model()
    b, *sizes = map(m.int_var, ["B", "length", "need", "room"], [starts, length, need, room])
    m.add(cp.cumulative([4, b], [3, sizes[0]], [2, sizes[1]], sizes[2]))
    left = cp.propagate(m)
    assert {name: left[name] for name in expected} == expected


SEARCHES = {
    "decomposition": (None, {"cumulative": "decomposition"}),
    "pairs": (["pairwise"], {"branching": "pairs", "conflict_search": "last"}),
    "backjumping": (["pairwise", "time-table"], {"search": "cbj", "propagation": "full"}),
    "forward checking": (None, {"search": "fc"}),
    "random order": (None, {"var_order": "random", "val_order": "random", "state": "copy"}),
}


@pytest.mark.parametrize("name", SEARCHES)
def test_a_search_finds_each_solution_once(name):
    rules, options = SEARCHES[name]
    for seed in seeds(15, name):
        m = random_tasks.resource(seed, rules, has_setups=seed % 2)
        if prod(x.domain.size for x in m.variables) < 1500:
            assert sorted(rows(cp.solve(m, all_solutions=True, **options))) == brute_force(m), seed


@pytest.mark.parametrize("has_shared_starts", [True, False])
@pytest.mark.parametrize(
    "options",
    [
        {"branching": "pairs", "fragment": "window"},
        {"branching": "pairs", "fragment": "machine"},
        {"fragment": "window"},
    ],
    ids=str,
)
def test_no_fragment_freezes_what_the_incumbent_does_not_have(options, has_shared_starts, tmp_path):
    frozen_choices = 0
    for seed in range(4):
        m = random_tasks.shop(seed, has_shared_starts)
        # So that the first solution leaves room to improve.
        m.hint(val_order="max")
        replay = record(m, tmp_path / "run", search="lns", rounds=4, **options)
        for change in replay.trace.events.within(0, len(replay.trace.events), events.Narrowing):
            if replay.names.cause(change.cause) == "freezing":
                found = replay.trace.landmarks.latest_solution(change.position)
                best = [domain.min for domain in replay.at(found.position).domains]
                assert all(c.condition.value(best) for c in m.constraints)
                absent = {t.name for t in replay.schedule.tasks if not t.present.value(best)}
                name = replay.trace.header.variables[change.variable].name
                assert has_shared_starts or absent.isdisjoint(name.split(" before "))
                frozen_choices += name.endswith(" on 0")
        replay.trace.close()
    assert frozen_choices


def test_pairs_branching_decides_presences_first_and_finds_the_optimum(tmp_path):
    for seed in range(4):
        m = random_tasks.shop(seed, has_shared_starts=True)
        best = min((row[0] for row in brute_force(m)), default=None)
        assert cp.solve(m, branching="pairs").objective == best
    replay = record(m, tmp_path / "run", branching="pairs")
    assert replay.names.variable(replay.names.decided_by(1)) == "A on 0"


def test_postponing_is_refused():
    with pytest.raises(cp.InputError, match="A is an optional task"):
        cp.solve(random_tasks.shop(0, True), branching="postpone")


def test_local_search_leaves_out_what_does_not_fit():
    result = cp.solve(beside_a_fixed_task("pairwise", range(2, 6)), search="min-conflicts")
    assert result.solution["has B"] == 0


@pytest.mark.parametrize("present", [[2], ["yes"], [None], [[True]], [True, True], True])
def test_a_presence_that_is_no_condition_is_refused(present):
    with pytest.raises(cp.ModelError, match="presence"):
        cp.disjunctive([0], [1], present=present)


def test_a_model_from_before_optional_tasks_still_loads():
    data = model_to_json(random_tasks.resource(1, optional=False))
    del data["constraints"][0]["condition"]["present"]
    assert brute_force(model_from_json(data)) == brute_force(
        random_tasks.resource(1, optional=False)
    )


@pytest.mark.parametrize("way", ["shared start", "sum", "chooser", "negation", "unrelated"])
def test_the_alternatives_of_an_operation_are_found(way):
    m = cp.Model()
    a, b, other = m.int_vars("s", 3, range(5))
    (p, q), machine = m.bool_vars("p", 2), m.int_var("machine", [1, 2])
    present = {"chooser": (machine == 1, machine == 2), "negation": (p, ~p)}.get(way, (p, q))
    if way == "sum":
        m.add(p + q == 1)
    m.add(cp.disjunctive([a, other], [2, 1], present=[present[0], True]))
    m.add(cp.cumulative([a if way == "shared start" else b], [2], [1], 1, present=[present[1]]))
    for model in (m, model_from_json(model_to_json(m))):
        schedule = Schedule(model)
        assert [task.present is None for task in schedule.tasks] == [False, True, False]
        assert schedule.alternatives == ([] if way == "unrelated" else [(0, 2)])


# Large machines.


def test_one_propagator_for_all_pairs_gives_the_same_domains_at_each_node(monkeypatch, tmp_path):
    def nodes(seed):
        m = random_tasks.resource(seed, ["pairwise"], has_setups=seed % 4 == 0, count=4)
        replay = record(m, tmp_path / "run", all_solutions=True, node_limit=12)
        states = map(replay.at_node, range(len(replay.trace.nodes)))
        optional = replay.optional_tasks
        found = [
            state.failure is not None
            or (
                state.domains[: len(m.variables)],
                [optional.start_range(task, state.range_of) for task in replay.schedule.tasks],
            )
            for state in states
        ]
        replay.trace.close()
        return found

    for seed in seeds(25, "all pairs"):
        by_pairs = nodes(seed)
        with monkeypatch.context() as patch:
            patch.setattr(disjunctive, "MOST_TASKS_IN_PAIRS", 0)
            assert nodes(seed) == by_pairs, seed


@pytest.mark.parametrize("reach", [1, 20], ids=["a chain", "a tree"])
def test_the_root_of_a_large_machine_takes_few_events_for_each_task(reach, tmp_path):
    """A propagator for each pair would take 1,800 events for each task, just to run once."""
    rng, m, count = random.Random(1), cp.Model(), 1200
    durations = [rng.randint(1, 10) for _ in range(count)]
    starts = m.int_vars("s", count, range(2 * sum(durations)))
    m.add(cp.disjunctive(starts, durations))
    for later in range(1, count):
        task = rng.randrange(max(0, later - reach), later)
        m.add(starts[task] + durations[task] <= starts[later])
    m.minimize(cp.makespan(starts, durations))
    trace = record(m, tmp_path / "run", node_limit=1).trace
    assert len(trace.events) < 40 * count
    assert len(trace.header.propagators) < 2 * count
