"""The disjunctive graph, read back from its figure and held to the definitions."""

import re
from itertools import pairwise, product

import pytest

import cpviz as cp
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Text
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.disjunctive import keys
from cpviz.figures.layout.panes import panes_of
from cpviz.figures.layout.planner import Planner
from cpviz.figures.views import VIEWS, draw_view, views_of
from cpviz.replay.meaning.search import NodeBranches, NodeEnds, NodeFails
from cpviz.replay.meaning.wording.scheduling import tasks_of
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption, step_of
from tests.figures.disjunctive.reading import DrawnGraph, NaiveGraph
from tests.figures.legibility import faults
from tests.support import INSTANCES, brute_force, example, needs_instances, record

# Named here, so that these runs do not change with a file's hints.
DICHOTOMIC = {"branching": "pairs", "optimize": "dichotomic", "conflict_search": "last"}


def stops(replay, unit="node"):
    position = 0
    while (position := UNITS[unit].step(replay.trace, position, True)) is not None:
        yield replay.at(position)


@pytest.fixture(scope="module")
def jobshop(tmp_path_factory):
    return record(example("jobshop"), tmp_path_factory.mktemp("run") / "t.cpviz", branching="pairs")


@pytest.fixture(scope="module")
def ft06(tmp_path_factory):
    model = example(INSTANCES / "jobshop/ft06")
    return record(model, tmp_path_factory.mktemp("run") / "t.cpviz", **DICHOTOMIC)


def check(state, width=600, height=330):
    """Holds one picture to the naive graph, and gives the kind of failure that it shows."""
    drawn, naive, step = DrawnGraph(state, width, height), NaiveGraph(state), step_of(state)
    assert not faults(drawn.figure)
    assert drawn.arrows(keys.JOB_ARC) == naive.jobs
    assert drawn.arrows() <= naive.arcs
    assert {frozenset(pair) for pair in drawn.lines(keys.OPEN)} <= naive.open
    check_news(state, drawn, naive)
    if naive.has_cycle:
        cycle = drawn.band(keys.FAILING)
        assert cycle[0] == cycle[-1] and set(pairwise(cycle)) <= naive.arcs
        assert drawn.heading[1].startswith("Cycle") and not drawn.numbers
        return "cycle"
    new = drawn.arrows(keys.DECISION, keys.INFERRED)
    assert drawn.arrows() - naive.jobs - new == naive.direct_orders - naive.jobs - new
    assert drawn.numbers == naive.numbers
    has_bound = state.bound is not None and not state.is_solution
    is_an_overrun = isinstance(step, NodeFails) and has_bound and naive.length > state.bound
    source, *path, sink = drawn.band(keys.FAILING if is_an_overrun else keys.LONGEST)
    assert (source, sink) == ("source", "sink") and set(pairwise(path)) <= naive.arcs
    assert sum(naive.duration[name] for name in path) == naive.length
    assert drawn.heading[1].startswith("Overrun") == is_an_overrun
    if not drawn.heading[1].startswith("No cycle"):
        sign = has_bound and (">" if naive.length > state.bound else "≤")
        against = f" {sign} bound {state.bound}" if has_bound else ""
        assert re.search(rf"(path|=) {naive.length}{against}\b", drawn.heading[1])
    if total := re.search(r"through (.+), is (\d+) \+ (\d+) \+ (\d+)", drawn.heading[1]):
        assert total[1] in path and tuple(map(int, total.groups()[1:])) == naive.numbers[total[1]]
    if not isinstance(step, NodeFails):
        assert not drawn.filled(keys.BLAMED)
        return ""
    if rule := getattr(step.reason, "rule", None):
        assert drawn.filled(keys.BLAMED) == set(map(state.names.task, tasks_of(rule)))
    return "overrun" if is_an_overrun else "neither"


def check_news(state, drawn, naive):
    step, names = step_of(state), state.names
    if not isinstance(step, NodeEnds):
        assert not drawn.arrows(keys.DECISION, keys.INFERRED)
        if undone := re.search("backtracks: (.+) before (.+) is undone, so", caption(state)):
            assert drawn.heading[0].startswith(f"Undone: {undone[1]} before {undone[2]}.")
            assert [set(pair) for pair in drawn.lines(keys.NEXT)] == [set(undone.groups())]
        return
    old = NaiveGraph(state, [state.before_node.get(x, d) for x, d in enumerate(state.domains)])
    decision = {tuple(names.node(state.node).split(" before "))} & naive.orders
    assert drawn.arrows(keys.DECISION) == decision
    assert state.is_root or drawn.heading[0].startswith(f"Decided: {names.node(state.node)}")
    forced, shown = naive.orders - old.orders - decision, drawn.arrows(keys.INFERRED)
    assert shown <= forced and bool(shown) == bool(forced)
    assert (shown != forced) == ("inferred now (some)" in drawn.legend)
    changed = {name for name in naive.numbers if naive.numbers[name] != old.numbers[name]}
    if not naive.has_cycle and len(changed) <= 18:
        rects = (s for s in drawn.figure.shapes if getattr(s, "style", None) == keys.GROWN)
        assert {drawn.at(r.box.centre, 0) for r in rects} - {"source", "sink"} == changed
    if isinstance(step, NodeBranches) and names.is_order(step.variable):
        ((one, other),) = drawn.lines(keys.NEXT)
        assert one in caption(state) and other in caption(state)
        assert frozenset((one, other)) in naive.open


def test_every_node_of_the_example_at_its_least_size(jobshop):
    least = VIEWS["disjunctive"].room(jobshop).least
    assert {check(state, *least) for state in stops(jobshop)} == {"", "overrun"}


@needs_instances
@pytest.mark.parametrize("size", [(600, 330), (460, 420)])
def test_steps_of_ft06(ft06, size):
    states = [s for n, s in enumerate(stops(ft06)) if s.failure or n % 12 == 0]
    assert {check(state, *size) for state in states} == {"", "overrun", "neither"}


def test_a_cycle_goes_through_the_decision_that_closes_it(replay_of):
    m = cp.Model()
    starts = [m.int_var(name, range(0, 60, 10)) for name in "abc"]
    m.add(cp.disjunctive(starts, [1, 2, 3], rules=["pairwise"]))
    replay = replay_of(m, branching="pairs", all_solutions=True)
    failed = [state for state in stops(replay) if isinstance(step_of(state), NodeFails)]
    cycles = [state for state in failed if check(state) == "cycle"]
    # Three tasks have eight ways to order their pairs, and six orders.
    assert len(cycles) == 2
    for state in cycles:
        first, second = state.names.node(state.node).split(" before ")
        (third,) = set("abc") - {first, second}
        route = f"Cycle: {first} → {second} → {third} → {first}."
        assert DrawnGraph(state).heading[1].startswith(route)


def with_dates_and_setups():
    m = cp.Model()
    a, b, c = (m.int_var(name, range(low, 10)) for name, low in (("a", 2), ("b", 0), ("c", 0)))
    setups = [[0, 0, 4], [0, 0, 0], [1, 2, 0]]
    m.add(cp.disjunctive([a, b, c], [1, 2, 1], setups=setups))
    m.minimize(cp.makespan([a, b, c], [1, 2, 1]))
    return m


def with_a_choice_of_machines():
    m = cp.Model()
    a, b, c = (m.int_var(name, range(6)) for name in "abc")
    machine, length = m.int_var("machine", [0, 1]), m.int_var("length", [1, 3])
    m.add(cp.table([machine, length], [(0, 3), (1, 1)]))
    m.add(a + length <= b)
    m.add(cp.disjunctive([a, c], [3, 2], present=[machine == 0, True]))
    m.add(cp.disjunctive([a, b], [1, 2], present=[machine == 1, True]))
    m.minimize(cp.makespan([b, c], [2, 2]))
    return m


@pytest.mark.parametrize("build", [with_dates_and_setups, with_a_choice_of_machines])
def test_heads_and_tails_hold_in_every_remaining_schedule(build, replay_of):
    model = build()
    replay, solutions, seen = replay_of(model, val_order="max"), brute_force(model), set()
    for state in stops(replay, "call"):
        drawn = DrawnGraph(state)
        for values in solutions:
            if all(value in domain for value, domain in zip(values, state.domains, strict=False)):
                makespan = model.objective.expression.value(values)
                for name, (head, duration, tail) in drawn.numbers.items():
                    start = values["abc".index(name[0])]
                    assert head <= start <= makespan - tail - duration
                    seen.add((head, tail))
    assert len(seen) >= 3


def test_a_head_is_not_the_solvers_earliest_start(replay_of):
    drawn = DrawnGraph(replay_of(with_dates_and_setups()).at_node(0))
    assert drawn.numbers["a"] == (0, 1, 0)
    assert "Head 0:" in drawn.spots["a"].tip() and "it starts in 2..9" in drawn.spots["a"].tip()
    assert drawn.heading[1] == "Longest path 2. The solver knows more: objective ≥ 3."


def test_a_path_is_not_held_against_a_bound_that_leaves_tasks_out(replay_of):
    m = cp.Model()
    a, b = (m.int_var(name, range(9)) for name in "ab")
    m.add(cp.disjunctive([a, b], [1, 5]))
    m.minimize(cp.makespan([a], [1]))
    states = [s for s in stops(replay_of(m, val_order="max")) if s.bound is not None]
    assert states and not any(re.search("bound|Overrun", DrawnGraph(s).heading[1]) for s in states)


def test_absent_tasks_are_left_out_and_undecided_ones_marked(replay_of):
    m = cp.Model()
    used = m.int_var("used", [0, 1])
    starts = [m.int_var(name, range(3)) for name in "ab"]
    m.add(cp.disjunctive(starts, [1, 2], present=[True, used == 1]))
    seen = set()
    for state in stops(replay_of(m, all_solutions=True)):
        values, drawn = tuple(state.domains[used.index]), DrawnGraph(state)
        assert list(drawn.boxes) == {(0,): ["a"], (1,): ["a", "b"], (0, 1): ["a", "b ?"]}[values]
        assert ("undecided" in drawn.legend) == (len(values) == 2)
        assert values == (1,) or not drawn.arrows()
        seen.add(values)
    assert len(seen) == 3


def test_tasks_of_no_length_may_wait_for_each_other(replay_of):
    m = cp.Model()
    a, b, c = (m.int_var(name, range(3)) for name in "abc")
    m.add((a <= b) & (b <= a))
    m.add(cp.disjunctive([a, b, c], [0, 0, 2]))
    assert DrawnGraph(replay_of(m).at(-1)).heading[1] == "Longest path 2."


def test_a_local_search_infers_and_decides_nothing(replay_of):
    replay = replay_of("jobshop", search="min-conflicts", node_limit=12)
    drawn = [DrawnGraph(state) for state in stops(replay)]
    assert len({frozenset(each.arrows()) for each in drawn}) > 1
    assert all(each.heading[0].startswith("Open pairs") for each in drawn)


def test_a_pair_that_edge_finding_has_just_ordered_is_not_drawn_as_open(replay_of):
    replay = replay_of("edge-finding", branching="pairs", disjunctive="edge-finding,pairwise")
    state = next(s for s in stops(replay, "call") if "comes last" in caption(s))
    last = state.names.task(step_of(state).rules[0].task)
    assert any(last in pair for pair in NaiveGraph(state).open)
    assert not any(last in pair for pair in DrawnGraph(state).lines(keys.OPEN))


@needs_instances
def test_the_pointer_shows_the_open_pairs_of_its_machine(ft06):
    state = next(s for s in stops(ft06) if s.depth == 3)
    schedule, naive = ft06.schedule, NaiveGraph(state)
    for machine in schedule.resources:
        tasks = [schedule.tasks[task] for task, _ in machine.demands]
        names = {task.name for task in tasks}
        for lit in (
            Subject("variable", tasks[0].start.index),
            Subject("constraint", machine.constraint),
        ):
            drawn = DrawnGraph(state, lit=lit)
            assert drawn.filled(keys.IN_PLAY) == names and f"on {machine.name}" in drawn.legend
            shown = {frozenset(pair) for pair in drawn.lines(keys.OPEN) + drawn.lines(keys.NEXT)}
            assert {p for p in shown if p <= names} == {p for p in naive.open if p <= names}


@needs_instances
@pytest.mark.parametrize("file", ["la01", "ft10"])
def test_a_large_shop_keeps_its_numbers_in_the_tips(file, replay_of):
    replay = replay_of(example(INSTANCES / "jobshop" / file), node_limit=12, **DICHOTOMIC)
    state = replay.at_node(len(replay.trace.nodes) // 2)
    drawn, naive = DrawnGraph(state), NaiveGraph(state)
    assert not drawn.numbers and "point at one for its head and tail" in drawn.legend
    for name, (head, _, tail) in naive.numbers.items():
        assert re.search(rf"Head {head}\b.*\nTail {tail}\b", drawn.spots[name].tip())
    assert DrawnGraph(state, 1300, 520).numbers == naive.numbers
    least = VIEWS["disjunctive"].room(replay).least
    for width, height in product((least.width, 700), (least.height, 500)):
        assert not faults(draw_view("disjunctive", state, ViewOptions(width, height)))
    tiny = draw_view("disjunctive", state, ViewOptions(400, 120))
    assert "no room" in " ".join(shape.text for shape in tiny.shapes if isinstance(shape, Text))


def test_only_a_search_by_pairs_opens_with_it(jobshop, replay_of):
    def first_views(replay):
        return [pane.front for pane in panes_of(Planner(replay).first(Size(1366, 450)))]

    by_starts = replay_of("jobshop")
    assert {"gantt", "tree", "disjunctive"} <= set(first_views(jobshop))
    assert "disjunctive" in views_of(by_starts) and "disjunctive" not in first_views(by_starts)
    assert "disjunctive" not in views_of(replay_of("project"))
