"""Captions are read back as a student would read them, and held to what they then claim.

The claims check a step's record, and the reviewed sentences only some turns of phrase. Here the
words and numbers come from the caption alone.
"""

import random
import re
from itertools import permutations, product

import pytest

import cpviz as cp
from cpviz.replay.presenters import caption
from cpviz.trace.records import events
from tests.replay.meaning.claims.relaxation import open_nodes, sign
from tests.replay.meaning.claims.scene import Oracle, Scene
from tests.support import example, seeds


def saying(replay, pattern):
    """Each state whose caption has the pattern, with the match."""
    states = map(replay.at, range(len(replay.trace.events)))
    found = [(state, match) for state in states if (match := re.search(pattern, caption(state)))]
    assert found
    return found


def test_a_mark_clashes_or_agrees_as_the_queens_above_it_do(replay_of):
    pattern = r"remembers that q\[(\d)\] = (\d) (clashes|agrees) with .* down to depth (\d)"
    verbs = set()
    for state, said in saying(replay_of("queens", {"n": 5}, search="bm"), pattern):
        row, column, depth = map(int, said.group(1, 2, 4))
        attacks = [abs(state.domains[x].min - column) in (0, row - x) for x in range(depth)]
        assert attacks == [False] * (depth - 1) + [said[3] == "clashes"]
        verbs.add(said[3])
    assert verbs == {"clashes", "agrees"}


@pytest.mark.parametrize("search", ["lds", "ilds", "dds"])
def test_a_discrepancy_is_told_with_its_own_place_on_the_path(replay_of, search):
    replay = replay_of("leaves", search=search, all_solutions=True)
    pattern = (
        r"^(.+) goes against the heuristic(?: at depth (\d), .*? is|: discrepancy (\d) of) (\d)"
    )
    for state, said in saying(replay, pattern):
        path = [state.names.node(level.node) for level in state.levels[1:]]
        iteration = len(replay.trace.landmarks.rows(events.Iteration, state.position)) - 1
        assert (said[1], int(said[4])) == (path[-1], iteration)
        if search == "dds":
            assert int(said[2]) == len(path)
        else:
            assert int(said[3]) == sum("≠" in decision for decision in path)


@pytest.mark.parametrize("order", ["best", "depth", "breadth"])
def test_the_open_node_that_is_taken_is_what_it_is_said_to_be(replay_of, order):
    model = example("knapsack")
    replay = replay_of(model, search="lp-bnb", node_order=order)
    for state, said in saying(replay, r"takes up (.+): of the (\d+) open nodes, it (.+?)\."):
        scene = Scene(replay, Oracle(model), state.position)
        waiting, node = open_nodes(scene), scene.step.node
        merit = {
            "has the best bound": {n: sign(scene) * bound for n, bound in waiting.items()},
            "is the deepest": {n: replay.trace.nodes.depth[n] for n in waiting},
            "is the oldest": {n: -n for n in waiting},
        }[said[3]]
        assert (said[1], int(said[2])) == (state.names.node(node), len(waiting))
        assert merit[node] == max(merit.values())


# Scheduling.


def machine(seed, **options):
    """Four tasks in tight windows, and their durations by name."""
    rng, model = random.Random(seed), cp.Model()
    durations = {name: rng.randint(2, 5) for name in "ABCD"}
    releases = {name: rng.randint(0, 7) for name in durations}
    starts = [model.int_var(x, range(at, at + rng.randint(4, 10))) for x, at in releases.items()]
    model.add(cp.disjunctive(starts, list(durations.values()), **options))
    return model, durations


class Windows:
    """The bounds of the tasks at a step, by name."""

    def __init__(self, state, durations):
        self.duration = durations
        self.est = {x: domain.min for x, domain in zip(durations, state.domains, strict=False)}
        self.lst = {x: domain.max for x, domain in zip(durations, state.domains, strict=False)}
        self.ect = {x: self.est[x] + durations[x] for x in durations}
        self.lct = {x: self.lst[x] + durations[x] for x in durations}

    def work(self, tasks):
        return sum(self.duration[x] for x in tasks)


def _detectably_after(w, tasks, task, work, begin, bound):
    assert all(begin <= w.est[x] and w.lst[x] < w.ect[task] for x in tasks)
    assert (work, bound) == (w.work(tasks), begin + work)


def _detectably_before(w, tasks, task, work, end, bound):
    assert all(w.lct[x] <= end and w.lst[task] < w.ect[x] for x in tasks)
    assert (work, bound) == (w.work(tasks), end - work - w.duration[task])


def _not_last(w, tasks, work, begin, task, until, end, bound):
    assert all(begin <= w.est[x] for x in tasks)
    assert w.work(tasks) == work == until - begin
    assert w.lst[task] < until
    assert max(w.lst[x] for x in tasks) <= end == bound + w.duration[task]


def _not_first(w, tasks, work, end, begin, task, bound):
    assert all(w.lct[x] <= end and bound <= w.ect[x] for x in tasks)
    assert w.work(tasks) == work == end - begin
    assert begin < w.ect[task]
    assert w.est[task] < bound


def _overload(w, tasks, begin, end, work):
    assert all(begin <= w.est[x] and w.lct[x] <= end for x in tasks)
    assert w.work(tasks) == work > end - begin


# For each rule: its arguments, with a placeholder for each thing that they name, and their checks.
ARGUMENTS = {
    "detectable": {
        "{tasks} must start before {task} can end, and needs? {n} from {n} on, "
        "so . cannot start before {n}": _detectably_after,
        "{tasks} cannot end before {task} starts, and needs? {n} by {n}, "
        "so . must start by {n}": _detectably_before,
    },
    "not-first-last": {
        "{tasks} needs? {n} from {n} on, and {task} cannot wait until {n}. So . is not last: "
        "it ends before .+ starts, at {n} at the latest, and so must start by {n}": _not_last,
        "{tasks} needs? {n} by {n}, so .+ must start by {n}, before {task} can end. "
        "So . is not first: it waits until .+ ends, at {n} at the earliest": _not_first,
    },
    "overload": {r"{tasks} must run within \[{n}, {n}\) and needs? {n}, but .+": _overload},
}
PLACEHOLDERS = {"tasks": r"([A-D](?:(?:, | and )[A-D])*)", "task": "([A-D])", "n": r"(\d+)"}


@pytest.mark.parametrize("rule", ARGUMENTS)
def test_the_numbers_in_a_rules_argument_are_those_of_its_tasks(replay_of, rule):
    met = set()
    for seed in seeds(12, f"words {rule}"):
        model, durations = machine(seed, rules=[rule])
        replay = replay_of(model, node_limit=12, all_solutions=True)
        notes = replay.trace.events.within(0, len(replay.trace.events), events.Note)
        for note, (argument, check) in product(notes, ARGUMENTS[rule].items()):
            state = replay.at(note.position)
            if said := re.fullmatch(argument.format(**PLACEHOLDERS) + r"\.", caption(state)):
                tasks, *rest = said.groups()
                rest = (int(each) if each.isdigit() else each for each in rest)
                check(Windows(state, durations), re.findall("[A-D]", tasks), *rest)
                met.add(argument)
    assert met == set(ARGUMENTS[rule])


def test_a_task_that_is_decided_to_go_before_another_does_so_in_the_solution(replay_of):
    model, durations = cp.Model(), {"A": 1, "B": 2, "C": 3}
    starts = [model.int_var(name, range(6)) for name in durations]
    model.add(cp.disjunctive(starts, list(durations.values())))
    replay, met = replay_of(model, all_solutions=True, branching="pairs"), set()
    for state, _ in saying(replay, r"^Solution \d"):
        windows = Windows(state, durations)
        for decision in (state.names.node(level.node) for level in state.levels):
            if said := re.fullmatch("(.) before (.)", decision):
                assert windows.ect[said[1]] <= windows.est[said[2]]
                met.add(said.groups())
    assert met == set(permutations(durations, 2))
