"""Schedules against brute force and published optima."""

import random

import pytest

import cpviz as cp
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.critical_path import critical_tasks
from cpviz.figures.gantt.rows import rows_by
from cpviz.figures.gantt.windows import window
from cpviz.figures.views import draw_view
from tests.support import INSTANCES, brute_force, example, needs_instances, published_answer, rows


def random_schedule(seed):
    rng, m = random.Random(seed), cp.Model()
    durations = [rng.randint(0, 3) for _ in range(4)]
    starts = [m.int_var(f"s{i}", range(rng.randint(0, 2), 8)) for i in range(4)]
    m.add(cp.disjunctive(starts[:3], durations[:3]))
    m.add(cp.cumulative(starts, durations, [rng.randint(0, 2) for _ in starts], 2))
    before, after = rng.sample(range(4), 2)
    m.add(starts[before] + rng.randint(0, 4) <= starts[after])
    m.add(rng.choice(starts) <= rng.randint(2, 7))
    m.minimize(cp.makespan(starts, durations))
    return m


def test_every_way_to_search_a_schedule_finds_the_optimum():
    for seed in range(60):
        m = random_schedule(seed)
        best = min(map(m.objective.expression.value, brute_force(m)), default=None)
        for options in (
            {"branching": "postpone"},
            {"branching": "postpone", "search": "ilds", "cumulative": "decomposition"},
            {"branching": "postpone", "optimize": "dichotomic", "state": "copy"},
            {"branching": "pairs", "conflict_search": "ordering"},
            {"branching": "pairs", "search": "dds"},
        ):
            result = cp.solve(m, **options)
            assert (result.complete, result.objective) == (True, best), (seed, options)


def test_ordering_pairs_finds_each_schedule_once():
    m = cp.Model()
    starts = m.int_vars("s", 3, range(7))
    m.add(cp.disjunctive(starts, [2, 0, 1], setups=[[0, 1, 2], [1, 0, 1], [0, 3, 0]]))
    assert sorted(rows(cp.solve(m, branching="pairs", all_solutions=True))) == brute_force(m)


def test_the_decomposition_filters_as_time_tabling_does_here(replay_of):
    replay = replay_of("three-tasks", cumulative="decomposition")
    assert replay.at(int(replay.trace.nodes.last_event[0])).domains[2].min == 4


@pytest.mark.parametrize(
    ("name", "options", "reason"),
    [
        ("workshop", {"branching": "postpone"}, "maximum time lag"),
        ("queens", {"branching": "postpone"}, "not a makespan"),
        ("project", {"branching": "pairs"}, "no disjunctive"),
        ("jobshop", {"branching": "pairs", "disjunctive": "overload"}, "pairwise"),
        ("jobshop", {"search": "bt", "disjunctive": "overload"}, "--propagation full"),
        ("jobshop", {"search": "lns", "fragment": "machine"}, "--branching pairs"),
        ("jobshop", {"disjunctive": "edges"}, "joined by commas"),
    ],
)
def test_what_would_be_unsound_or_idle_is_refused(name, options, reason):
    with pytest.raises(cp.InputError, match=reason):
        cp.solve(example(name), **options)


def test_a_preemptive_task_fills_the_gaps():
    m = cp.Model()
    pieces = m.preemptive_task("p", 3, range(9))
    m.add(cp.disjunctive([1, 4, *pieces], [2, 2, 1, 1, 1]))
    m.minimize(pieces[-1])
    assert rows(cp.solve(m))[-1] == (0, 3, 6)


@needs_instances
@pytest.mark.parametrize(
    "file", [*(f"rcpsp/PSP{n}.SCH" for n in range(1, 5)), "jobshop/la01", "jobshop/la03"]
)
def test_published_answers_are_proved(file):
    result, answer = cp.solve(example(INSTANCES / file)), published_answer(file)
    assert (result.status, result.objective) == (
        ("unsat", None) if answer == "unsat" else ("optimal", answer)
    )


@needs_instances
@pytest.mark.parametrize(
    ("file", "fragment"),
    [("jobshop/ft06", "window"), ("jobshop/ft06", "machine"), ("rcpsp/j301_1.sm", "window")],
)
def test_lns_improves_a_schedule(file, fragment):
    m = example(INSTANCES / file)
    result = cp.solve(m, search="lns", fragment=fragment, rounds=40)
    assert len(result.solutions) > 1
    assert result.objective >= published_answer(file)
    assert all(c.condition.value(rows(result)[-1]) for c in m.constraints)


@needs_instances
def test_a_taillard_file_is_read():
    m = example(INSTANCES / "jobshop/TA01.txt")
    assert (len(m.variables), m.constraints[0].name) == (225, "start[0][0] + 94 ≤ start[0][1]")
    assert (
        next(c for c in m.constraints if c.name == "machine 6").condition.starts[0].name
        == "start[0][0]"
    )


def test_the_critical_path_of_an_optimal_job_shop_has_no_gap(replay_of):
    state = replay_of("jobshop").at(-1)
    schedule = state.replay.schedule
    windows = [window(state, task) for task in schedule.tasks]
    critical = [windows[task] for task in critical_tasks(state, windows)]
    assert {t for w in critical for t in range(w.earliest_start, w.earliest_end)} == set(range(11))
    assert [row.name for row in rows_by("machine", schedule)] == ["saw", "drill", "paint"]
    assert [
        draw_view("gantt", state, ViewOptions(rows_by=by)).rows.total for by in ("task", "job")
    ] == [
        9,
        3,
    ]


def test_a_postponement_has_a_short_label_of_its_own(replay_of):
    names = replay_of("project", branching="postpone").names
    postponed = [node for node in range(len(names.nodes)) if "postponed at" in names.node(node)]
    assert {names.edge(node).short for node in postponed} == {"later"}
