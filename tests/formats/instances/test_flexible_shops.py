"""Flexible job shops: the file's own meaning, held to brute force and to published optima."""

import random
import re
import runpy
from itertools import combinations, permutations, product
from pathlib import Path

import pytest

import cpviz as cp
from cpviz.formats.instances.registry import read_instance
from cpviz.model.analysis.schedule import Schedule
from cpviz.replay.navigation.steps import UNITS
from cpviz.replay.presenters import caption
from cpviz.runs.sources.examples import examples
from tests.formats.instances.random_instances import as_text, flexible
from tests.support import FLEXIBLE_SHOPS, INSTANCES, example, needs_flexible_shops, needs_instances

SHOP = "3 3 1.5\n2 2 1 3 3 5 1 2 2\n2 2 1 2 2 4 1 3 4\n1 1 2 6\n"


def read(text, name="x.txt", kind=None):
    return read_instance(Path(name), text, kind)


def operations_of(text):
    """By job and step, the duration on each machine. This shares no code with the reader."""
    found = {}
    for job, line in enumerate(text.strip().splitlines()[1:]):
        numbers = map(int, line.split())
        for step in range(next(numbers)):
            found[job, step] = {next(numbers): next(numbers) for _ in range(next(numbers))}
    return found


def checked_makespan(operations, solution):
    runs = {}
    for (job, step), durations in operations.items():
        start, machine = solution[f"start[{job}][{step}]"], solution[f"machine of J{job}.{step}"]
        assert start >= (runs[job, step - 1][2] if step else 0)
        runs[job, step] = machine, start, start + durations[machine]
    for (machine, start, end), (other, begins, ends) in combinations(runs.values(), 2):
        assert machine != other or end <= begins or ends <= start
    return max(end for _, _, end in runs.values())


def least_makespan(operations):
    """Over every choice of machines and every order, with each start as early as it can be."""
    found = []
    for order in set(permutations(job for job, _ in operations)):
        steps = [(job, order[:place].count(job)) for place, job in enumerate(order)]
        for machines in product(*(operations[step] for step in steps)):
            free = {}
            for step, machine in zip(steps, machines, strict=True):
                users = ("job", step[0]), ("machine", machine)
                end = max(free.get(user, 0) for user in users) + operations[step][machine]
                free |= dict.fromkeys(users, end)
            found.append(max(free.values()))
    return min(found)


def test_random_shops_have_the_optimum_of_brute_force_under_both_searches():
    rng, tried = random.Random(20), 0
    while tried < 40:
        text = as_text(flexible(rng))
        if not 3 <= len(operations := operations_of(text)) <= 5:
            continue
        tried, model, least = (
            tried + 1,
            read(text, "x.fjs", "flexible-jobshop"),
            least_makespan(operations),
        )
        for options in ({}, model.plain_hint):
            result = cp.solve(model, **options)
            assert (result.status, result.objective) == ("optimal", least), text
            assert checked_makespan(operations, result.solution) == least


@needs_flexible_shops
@pytest.mark.parametrize(
    ("file", "optimum"),
    [
        *(("tiny.fjs", 7), ("k1.txt", 11), ("sfjs07.txt", 397), ("sfjs09.txt", 210)),
        *(("sfjs10.txt", 516), ("mfjs01.txt", 468), ("mk01.txt", 40)),
    ],
)
def test_published_optima_are_proved(file, optimum):
    path = FLEXIBLE_SHOPS / file
    result = cp.solve(example(path), node_limit=20_000)
    assert (result.status, result.objective) == ("optimal", optimum)
    assert checked_makespan(operations_of(path.read_text()), result.solution) == optimum


def test_a_large_shop_has_a_schedule_within_two_decisions_an_operation():
    job = "3" + " 2 1 3 2 4" * 3
    text = "25 2\n" + f"{job}\n" * 25
    result = cp.solve(read(text), solution_limit=1, node_limit=2 * 75 + 1)
    assert checked_makespan(operations_of(text), result.solution) == result.objective


@pytest.mark.parametrize("first", [0, 1])
def test_machines_keep_the_numbers_of_the_file(first):
    a, b = first, first + 1
    model = read(f"2 2\n1 2 {a} 9 {b} 3\n1 1 {a} 2\n")
    solution = cp.solve(model).solution
    assert (solution["machine of J0.0"], solution["machine of J1.0"]) == (b, a)
    assert [r.name for r in Schedule(model).resources] == [f"machine {a}", f"machine {b}"]


@pytest.mark.parametrize(
    "text",
    [
        SHOP.replace(" 1.5", ""),
        SHOP.replace("1.5", "2"),
        SHOP.replace("1.5", "1,5"),
        SHOP.replace("1.5", "1.500"),
        SHOP.replace(" 1 2 2\n", "\n  1 2 2\n"),
        SHOP.replace("\n", " "),
    ],
)
def test_the_mean_and_the_line_breaks_change_nothing(text):
    model = read(text, "x.fjs")
    assert (model.source_format, model.warnings) == ("Flexible job shop", [])
    assert checked_makespan(operations_of(SHOP), cp.solve(model).solution) == 8


@pytest.mark.parametrize("name", ["x.txt", "x.fjs"])
@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("1 3 4\n", "1 3\n", "line 3: the line ends where the duration of operation 1 of job 1 on"),
        ("1 3 4\n", "1 3 4 7\n", "line 3: '7' is left over after the operations of job 1"),
        ("1 3 4\n", "1 4 4\n", "line 3: a machine for operation 1 of job 1 must be from 0 to 3"),
        ("1 3 4\n", "1 0 4\n", "line 3: .* has a machine 0, but line 2 has a machine 3"),
        ("1 3 4\n", "1 3 -4\n", "line 3: the duration of operation 1 of job 1 on machine 3 must"),
        ("1 3 4\n", "1 3 4.5\n", "line 3: .* must be a whole number"),
        ("1 3 4\n", "0\n", "line 3: the number of machines for operation 1 of job 1 must be from"),
        ("1 2 2 4", "1 2 1 4", "line 3: machine 1 is listed twice for operation 0 of job 1"),
        ("3 3 1.5", "2 3 1.5", "line 4: '1' is left over after the 2 jobs"),
        ("3 3 1.5", "999999999 3", "line 4: the file ends where the number of operations of job 3"),
        ("1 1 2 6", "999999999 1 2 6", "line 4: the line ends where the number of machines"),
    ],
)
def test_a_slip_is_named_with_its_line(old, new, complaint, name):
    with pytest.raises(cp.InputError, match=f"{complaint}.*Read as: Flexible job shop"):
        read(SHOP.replace(old, new), name)


@needs_instances
def test_no_public_job_shop_is_a_flexible_one_whatever_its_ending():
    paths = [path for path in (INSTANCES / "jobshop").iterdir() if path.stat().st_size < 1500]
    assert len(paths) > 3
    for path in paths:
        assert read(path.read_text(), "x.fjs").source_format == example(path).source_format


def test_the_schedule_has_the_order_of_each_job_and_a_makespan():
    schedule = Schedule(read(SHOP))
    names = [task.name for task in schedule.tasks]
    arcs = [(names[before], names[after]) for _, before, after in schedule.precedences]
    assert (arcs, schedule.has_makespan) == ([("J0.0", "J0.1"), ("J1.0", "J1.1")], True)


@pytest.mark.parametrize(("gaps", "waits"), [([2, 5], True), ([2, 4], False), ([5, 2], False)])
@pytest.mark.parametrize("form", ["table", "element"])
def test_a_gap_is_a_precedence_only_if_it_covers_the_duration_on_each_machine(gaps, waits, form):
    m = cp.Model()
    (a, b), machine = m.int_vars("start", 2, range(9)), m.int_var("machine", range(2))
    for number, duration in enumerate([2, 5]):
        m.add(cp.disjunctive([a, b], [duration, 1], present=[machine == number, True]))
    gap = cp.element(gaps, machine)
    if form == "table":
        gap = m.int_var("gap", gaps)
        m.add(cp.table([machine, gap], enumerate(gaps)))
    m.add(a + gap <= b)
    assert bool(Schedule(m).precedences) == waits


def test_the_example_rules_out_a_machine_at_its_first_step_and_has_the_least_makespan(replay_of):
    replay = replay_of("flexible-shop")
    step = UNITS[examples()["flexible-shop"].unit].step
    first = step(replay.trace, 0, True)
    assert {"print poster", "print book"} <= set(
        re.findall(r"print \w+", caption(replay.at(first)))
    )
    machine = next(x for x in replay.model.variables if x.name == "machine to print poster")
    assert [machine.labels[v] for v in cp.propagate(replay.model)[machine.name]] == ["copier"]
    jobs = runpy.run_path(str(examples()["flexible-shop"].path))["JOBS"].values()
    operations = {(j, k): each for j, job in enumerate(jobs) for k, each in enumerate(job.values())}
    assert replay.trace.summary.objective == least_makespan(operations)


def test_a_tiny_job_shop_that_fits_both_formats_is_read_as_a_job_shop_with_a_warning(tmp_path):
    text = "1 3\n1 2 0 3 2 4\n"
    model = read_instance(tmp_path / "shop.txt", text)
    assert (model.source_format, cp.solve(model).objective) == ("OR-Library job shop", 2 + 3 + 4)
    assert "--format flexible-jobshop" in model.warnings[0]
