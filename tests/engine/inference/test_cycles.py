"""A contradictory cycle over wide domains fails at once, and any other crawl is named."""

import operator
import random

import pytest

import cpviz as cp
from cpviz.engine.builder import Builder
from cpviz.engine.inference import slow_fixpoint
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.propagator import WithInequalities
from cpviz.engine.root import unrecorded_solver
from cpviz.engine.signals import Failure
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.replay.presenters import caption
from cpviz.trace.records.events import Fail, Note
from cpviz.trace.records.notes import SlowPropagation
from tests.engine.propagators.constraint_cases import CASES, instance
from tests.support import ROOT, brute_force, example, rows, seeds

LOOP = ROOT / "tests" / "cases" / "python" / "loop.py"
WIDE = range(10**9)
# Only so that a crawl fails the test, and does not hang it.
LIMIT = {"time_limit": 20}


def failures(replay):
    events = replay.trace.events
    return [replay.at(e.position) for e in events.within(0, len(events), Fail)]


def test_two_precedences_fail_at_once_and_are_named(replay_of, cpviz):
    replay = replay_of(m := example(LOOP), **LIMIT)
    assert (replay.trace.summary.status, replay.trace.summary.stats.propagations) == ("unsat", 64)
    (failure,) = failures(replay)
    assert caption(failure) == (
        "The root fails: here “a + 3 ≤ b” and “b + 2 ≤ a” form a cycle that adds up to a + 5 ≤ a, "
        "which no value satisfies."
    )
    for view in views_of(replay):
        for state in (failure, replay.at(failure.position - 1)):
            draw_view(view, state, ViewOptions(500, 300))
    assert (cp.propagate(m), len(cp.unsat_core(m))) == (None, 2)
    assert "the cycle of “a + 3 ≤ b” and “b + 2 ≤ a”" in cpviz(f"why '{LOOP}' --node 0")[1]


def test_a_small_cycle_is_still_stepped_through(replay_of):
    replay = replay_of(example(LOOP, h=1000))
    assert "leaves no value" in caption(failures(replay)[0])


CYCLES = {
    "strict": lambda a, b, c, d: [a < b, b < c, c < a],
    "offsets": lambda a, b, c, d: [a == b + 1, b == c + 2, c == a - 2],
    "wide duration": lambda a, b, c, d: [a + d <= b, d >= 1, b <= a],
    "sum": lambda a, b, c, d: [a + d == b, d >= 1, b <= a],
    "scaled": lambda a, b, c, d: [2 * a < 3 * b, 3 * b < 2 * a],
    "negated": lambda a, b, c, d: [a + b <= 10**9, a + b > 10**9],
    "one constraint": lambda a, b, c, d: [(a < b) & (b < a)],
    "maximum": lambda a, b, c, d: [c == cp.maximum([a, b]), c < a],
    "minimum": lambda a, b, c, d: [cp.minimum([a, b]) > a],
    "absolute": lambda a, b, c, d: [abs(a - b) <= 3, a + 4 <= b],
    "not": lambda a, b, c, d: [~(a >= b), ~(b >= a)],
    "product": lambda a, b, c, d: [d == 2, a * d <= b, b < 2 * a],
    "element": lambda a, b, c, d: [d == 1, cp.element([a, b], d) < b],
    "lexicographic": lambda a, b, c, d: [cp.lex_less_equal([a, c], [b, d]), b < a],
}


@pytest.mark.parametrize("name", CYCLES)
def test_each_kind_of_cycle_fails_at_the_root(name):
    m = cp.Model()
    for condition in (conditions := CYCLES[name](*(m.int_var(n, WIDE) for n in "abcd"))):
        m.add(condition)
    m.add(m.int_var("e", WIDE) > m.variables[0])
    result = cp.solve(m, **LIMIT)
    assert (result.status, result.stats.nodes) == ("unsat", 1)
    assert result.stats.propagations < 2000
    assert len(cp.unsat_core(m)) == len(conditions)


def test_a_long_cycle_in_any_order(tmp_path):
    m, length = cp.Model(), 300
    xs = m.int_vars("x", length, WIDE)
    for i in random.Random(0).sample(range(length), length):
        m.add(xs[i] + 2 <= xs[(i + 1) % length])
    cp.solve(m, trace=tmp_path / "t", **LIMIT)
    with cp.open_trace(tmp_path / "t") as trace:
        (link,) = trace.why(trace.nodes[0].last_event)["links"]
    assert ("+ 600 ≤" in link["by"], link["because"], link["minimal"]) == (True, [], True)


@pytest.mark.parametrize("search", ["dfs", "cbj", "mac"])
def test_a_cycle_that_a_decision_closes_is_blamed_on_it(search, tmp_path):
    m = cp.Model()
    early, idle = m.bool_var("early"), m.bool_var("idle")
    gap = m.int_var("gap", [2, 5])
    a, b = m.int_var("a", WIDE), m.int_var("b", WIDE)
    m.add(early | (a + gap <= b), name="late")
    m.add(b <= a + 1, name="close")
    m.add(idle | (gap >= 2))
    result = cp.solve(m, search=search, propagation="full", trace=tmp_path / "t", **LIMIT)
    assert result.solution["early"] == 1
    with cp.open_trace(tmp_path / "t") as trace:
        answer = trace.why(trace.nodes[1].last_event)
    assert [decision["node"] for decision in answer["decisions"]] == [1]
    assert answer["links"][0]["by"].startswith("the cycle of “late” and “close”")


def test_a_cycle_through_the_order_of_two_tasks():
    m = cp.Model()
    a, b = m.int_var("a", WIDE), m.int_var("b", WIDE)
    m.add(cp.disjunctive([a, b], [3, 3]))
    m.add((b <= a + 1) & (a <= b + 1))
    result = cp.solve(m, branching="pairs", **LIMIT)
    assert (result.status, result.stats.nodes) == ("unsat", 3)


def test_integers_with_no_bounds(cpviz, tmp_path):
    (tmp_path / "m.fzn").write_text(
        "var int: a :: output_var; var int: b :: output_var;\n"
        "constraint int_lt(a, b);\nconstraint int_lin_eq([1, -1], [b, a], -4);\nsolve satisfy;"
    )
    assert "unsat" in cpviz("solve m.fzn --time-limit 20")[1]


def test_another_crawl_is_named_while_it_runs(replay_of, caplog, monkeypatch):
    monkeypatch.setattr(slow_fixpoint, "_SECONDS_BEFORE_WARNING", -1)
    m = cp.Model()
    x, y, top = (m.int_var(name, WIDE) for name in ("x", "y", "top"))
    for condition in (x != 7, top == cp.maximum([x, y]), x < top, y < top):
        m.add(condition)
    replay = replay_of(m, size_limit=0.1)
    events, words = replay.trace.events, replay.trace.summary.caveat
    assert "“top = max(x, y)”, “x < top” and “y < top” keep waking each other" in words
    (note,) = events.within(0, len(events), Note)
    assert [caption(replay.at(note.position))] == caplog.messages == [words]


def test_a_crawl_that_has_ended_leaves_no_caveat(replay_of):
    m = cp.Model()
    x, y, top = (m.int_var(name, range(6000)) for name in ("x", "y", "top"))
    for condition in (top == cp.maximum([x, y, 5]), x < top, y < top):
        m.add(condition)
    trace = replay_of(m).trace
    assert (SlowPropagation.name in trace.strings, trace.summary.status) == (True, "sat")
    assert trace.summary.caveat == ""


@pytest.mark.parametrize("name", CASES)
def test_every_solution_satisfies_the_inequalities_of_a_propagator(name):
    for seed in seeds(6, name):
        m, rng = instance(name, seed, seed % 3 == 0), random.Random(seed)
        inference = FullPropagation(Builder(solver := unrecorded_solver(), m))
        own = solver.variables[: len(m.variables)]
        try:
            for x in rng.sample(own, min(len(own), seed % 3)):
                x.fix(rng.choice(list(x)))
            inference.at_root(None)
        except Failure:
            continue
        claiming = [p for p in solver.propagators if isinstance(p, WithInequalities)]
        claims = [claim for p in claiming for claim in p.inequalities()]
        for row in brute_force(m) if claims else ():
            if all(map(operator.contains, own, row)):
                solver.state.save()
                for x, value in zip(own, row, strict=True):
                    x.fix(value)
                solver.fixpoint()
                assert all(sum(t.min for t in terms) <= limit for terms, limit in claims), seed
                solver.state.restore()


def precedences(seed):
    """Which of them hold depends on a few switches."""
    rng, m = random.Random(seed), cp.Model()
    switches, xs = m.bool_vars("s", 3), m.int_vars("x", 3, range(-4, 5))
    for _ in range(rng.randint(3, 5)):
        x, y, z = rng.sample(xs, 3)
        left = rng.choice([x, x, x, -x, 2 * x, x + z, cp.maximum([x, z]), abs(x)])
        relation = rng.choice([operator.le, operator.lt, operator.eq])
        rule = relation(left + rng.randint(-1, 1), rng.choice([1, 1, 1, 2, -1]) * y)
        m.add(rng.choice([rule, rng.choice(switches) | rule, rng.choice(switches) == rule]))
    return m


def test_looking_for_cycles_at_every_turn_loses_no_solution(monkeypatch):
    monkeypatch.setattr("cpviz.engine.solver.FIRST_BATCH", 2)
    monkeypatch.setattr(slow_fixpoint, "MAX_STEPPED_SPAN", 0)
    monkeypatch.setattr(slow_fixpoint, "_REPEATED", 1)
    found, fail = [], slow_fixpoint.SlowFixpoints._fail
    monkeypatch.setattr(
        slow_fixpoint.SlowFixpoints, "_fail", lambda *both: found.append(1) or fail(*both)
    )
    for seed in seeds(40, "cycles"):
        expected = brute_force(m := precedences(seed))
        for search in ("dfs", "cbj"):
            result = cp.solve(m, search=search, propagation="full", all_solutions=True)
            assert sorted(rows(result)) == expected, seed
    assert len(found) > 10
