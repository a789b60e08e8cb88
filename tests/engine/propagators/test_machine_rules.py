"""Each rule on a Theta tree against a naive version that tries every subset."""

import random
from itertools import combinations

import pytest

import cpviz as cp
from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.replay.presenters import caption
from cpviz.replay.propagation.theta import completion
from cpviz.trace.records.events import Note, TableUpdate
from cpviz.trace.records.notes import CannotBeLast, DetectablyAfter, EdgeAfter, SetRule
from cpviz.trace.records.rows import ThetaLeaves
from tests.support import brute_force, example, rows


def subsets(tasks):
    return [list(some) for size in range(1, len(tasks) + 1) for some in combinations(tasks, size)]


def work(tasks):
    return sum(p for _, _, p in tasks)


def ect(tasks):
    return max(min(t[0] for t in some) + work(some) for some in subsets(tasks))


def is_overloaded(tasks):
    return any(ect(some) > max(t[1] for t in some) for some in subsets(tasks))


def detectable(est, lct, p, others):
    before = [t for t in others if est + p > t[1] - t[2]]
    return max(est, ect(before)) if before else est, lct


def not_last(est, lct, p, others):
    sets = [s for s in subsets(others) if min(t[0] for t in s) + work(s) > lct - p]
    return est, min([lct, *(max(t[1] - t[2] for t in s) for s in sets)])


def edge_finding(est, lct, p, others):
    sets = [
        s
        for s in subsets(others)
        if min(est, *(t[0] for t in s)) + work(s) + p > max(t[1] for t in s)
    ]
    return max([est, *map(ect, sets)]), lct


NAIVE = {
    "overload": lambda est, lct, p, others: (est, lct),
    "detectable": detectable,
    "not-first-last": not_last,
    "edge-finding": edge_finding,
}


def naive_fixpoint(rule, tasks):
    """Tasks are (est, lct, duration). Each pass works on the mirror of the one before."""
    unchanged = passes = 0
    while unchanged < 2 or passes % 2:
        if any(est + p > lct for est, lct, p in tasks):
            return None
        if rule in ("overload", "edge-finding") and is_overloaded(tasks):
            return None
        new = [(*NAIVE[rule](*t, tasks[:i] + tasks[i + 1 :]), t[2]) for i, t in enumerate(tasks)]
        unchanged, passes = (unchanged + 1) * (new == tasks), passes + 1
        tasks = [(-lct, -est, p) for est, lct, p in new]
    return tasks


def machine(tasks, rule):
    m = cp.Model()
    starts = [m.int_var(f"t{i}", range(est, lct - p + 1)) for i, (est, lct, p) in enumerate(tasks)]
    m.add(cp.disjunctive(starts, [p for *_, p in tasks], rules=[rule]))
    return m


def random_tasks(seed, most=5):
    rng = random.Random(seed)
    shapes = [(rng.randint(0, 9), rng.randint(1, 4)) for _ in range(rng.randint(2, most))]
    return [(est, est + p + rng.randint(0, 9), p) for est, p in shapes]


@pytest.mark.parametrize("rule", NAIVE)
def test_a_rule_reaches_the_fixpoint_of_its_definition(rule):
    fired = 0
    for seed in range(500):
        tasks = random_tasks(seed)
        left, expected = cp.propagate(machine(tasks, rule)), naive_fixpoint(rule, tasks)
        found = left and [
            (v[0], v[-1] + t[2], t[2]) for v, t in zip(left.values(), tasks, strict=True)
        ]
        assert found == expected, seed
        fired += expected != tasks
    assert fired > 20


@pytest.mark.parametrize("rule", DISJUNCTIVE_RULES)
def test_a_rule_alone_finds_exactly_the_schedules(rule):
    for seed in range(25):
        m = machine(random_tasks(seed, most=4), rule)
        assert sorted(rows(cp.solve(m, all_solutions=True))) == brute_force(m), seed


@pytest.mark.parametrize("rule", ["detectable", "not-first-last", "edge-finding"])
def test_the_numbers_in_each_argument_are_true(rule, replay_of):
    seen = 0
    for seed in range(80):
        tasks = random_tasks(seed)
        replay = replay_of(machine(tasks, rule), node_limit=6)
        for note in replay.trace.events.within(0, len(replay.trace.events), Note):
            name, state = note.rule_name, replay.at(note.position)
            if isinstance(note.rule, SetRule):
                task, (begin, end, total, others) = note.rule.task, note.rule.task_set
                assert total == work([tasks[i] for i in others])
                assert task not in others
                is_forwards = isinstance(note.rule, DetectablyAfter | CannotBeLast | EdgeAfter)
                for i in others if "edge" not in name else ():
                    domain = state.domains[i]
                    assert domain.min >= begin if is_forwards else domain.max + tasks[i][2] <= end
                assert (
                    total + tasks[task][2] > end - begin if "edge" in name else total == end - begin
                )
                assert caption(state).endswith(".")
                seen += 1
    assert seen > 20


EXAMPLES = {
    "overload": ("overload", ["pairwise", "time-table"]),
    "detectable": ("detectable", ["pairwise", "time-table", "overload"]),
    "not-last": (
        "not-first-last",
        ["pairwise", "time-table", "overload", "detectable", "edge-finding"],
    ),
    "edge-finding": (
        "edge-finding",
        ["pairwise", "time-table", "overload", "detectable", "not-first-last"],
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_on_its_example_a_rule_prunes_and_the_weaker_ones_do_not(name):
    m, (rule, weaker) = example(name), EXAMPLES[name]
    (machine,) = (constraint.condition for constraint in m.constraints)
    assert machine.rules == (rule,)
    untouched = {x.name: list(x.domain) for x in m.variables}
    assert cp.propagate(m) != untouched
    m.constraints.clear()
    m.add(cp.disjunctive(machine.starts, machine.durations, rules=weaker))
    assert cp.propagate(m) == untouched


def theta_trees(events, stop):
    updates = events.within(0, stop, TableUpdate)
    return [update.row for update in updates if isinstance(update.row, ThetaLeaves)]


def test_theta_trees_are_recorded_only_when_asked_for(replay_of):
    plain, fine = (replay_of("detectable", detail=detail) for detail in ("events", "fine"))
    assert theta_trees(plain.trace.events, len(plain.trace.events)) == []
    assert plain.trace.summary.stats.nodes == fine.trace.summary.stats.nodes
    note = next(fine.trace.events.within(0, len(fine.trace.events), Note))
    roots = [completion(tree.leaves) for tree in theta_trees(fine.trace.events, note.position)]
    assert (21, 21) in [(root.total, root.ect) for root in roots]
    assert caption(fine.at(note.position)) == (
        "A and B must start before C can end, and need 21 from 0 on, so C cannot start before 21."
    )
