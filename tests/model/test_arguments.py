"""Whatever the public interface is given, it does what was meant or raises a plain error."""

import inspect
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import cpviz as cp
from cpviz.model import limits
from cpviz.runs.sources.examples import examples
from cpviz.runs.sources.model_file import ModelFile
from tests.model.test_labels import NotRed
from tests.support import example

CORNERS = [(0, 0), (1, 0), (1, 1)]


def setting():
    m = cp.Model()
    xs, bits = m.int_vars("x", 2, range(2)), m.bool_vars("b", 2)
    m.add(xs[0] != xs[1])
    return SimpleNamespace(m=m, xs=xs, x=xs[0], bits=bits)


def with_a_propagator():
    m = cp.Model()
    m.add(NotRed(m.int_var("c", ["red"])))
    return m


# For each function and method, arguments that are right.
CALLS = {
    "all_different": lambda s: [s.xs, "value"],
    "among": lambda s: [s.xs, [0, 1], 2],
    "bin_packing": lambda s: [s.xs, [1, 1], s.bits, True],
    "check": lambda s: [with_a_propagator(), 0],
    "circuit": lambda s: [s.xs],
    "consistency": lambda s: [s.m, ()],
    "cumulative": lambda s: [s.xs, [1, 1], [1, 1], 1],
    "disjunctive": lambda s: [s.xs, [1, 1], [[0, 0], [0, 0]], ["pairwise"]],
    "element": lambda s: [[3, 4], s.x],
    "gcc": lambda s: [s.xs, [0, 1], [1, 1]],
    "implies": lambda s: s.bits,
    "inverse": lambda s: [s.xs, s.bits],
    "lex_less_equal": lambda s: [s.xs, s.bits],
    "makespan": lambda s: [s.xs, [1, 1]],
    "maximum": lambda s: [s.xs],
    "minimum": lambda s: [s.xs],
    "nvalue": lambda s: [s.xs, 2],
    "open_trace": lambda s: ["run.cpviz"],
    "predicate": lambda s: [lambda *values: True, s.xs],
    "propagate": lambda s: [s.m, "full"],
    "regular": lambda s: [s.xs, {(0, 0): 0, (0, 1): 0}, 0, [0]],
    "sequence": lambda s: [s.xs, [0], 2, 0, 1],
    "solve": lambda s: [s.m, None],
    "table": lambda s: [s.xs, [(0, 1), (1, 0)]],
    "unsat_core": lambda s: [s.m, 5],
    "value_precede": lambda s: [0, 1, s.xs],
    "Model": lambda s: ["name"],
    "m.add": lambda s: [s.x == 0, "name"],
    "m.add_preferences": lambda s: [s.xs, {(0, 1): 1}, 1, "name"],
    "m.add_soft": lambda s: [s.x == 0, 1, 0, "name"],
    "m.at_most_one": lambda s: [s.bits, "sequential", "name"],
    "m.bool_var": lambda s: ["name"],
    "m.bool_vars": lambda s: ["name", 2],
    "m.branch_with": lambda s: [lambda domain: None],
    "m.hint": lambda s: [s.xs],
    "m.hint_costs": lambda s: [s.x, [1, 2]],
    "m.int_var": lambda s: ["name", range(2)],
    "m.int_vars": lambda s: ["name", 2, range(2)],
    "m.maximize": lambda s: [s.x, "name"],
    "m.minimize": lambda s: [s.x, "name"],
    "m.preemptive_task": lambda s: ["name", 2, range(3)],
    "m.relax_with": lambda s: [lambda value, random: []],
    "m.set_var": lambda s: ["name", range(2)],
    "m.show_bins": lambda s: [s.xs, [1, 1], [2], [0, 1]],
    "m.show_board": lambda s: [s.xs],
    "m.show_grid": lambda s: [[s.xs], 0, ["row"], ["a", "b"]],
    "m.show_map": lambda s: [{s.x: CORNERS}],
    "m.show_ruler": lambda s: [s.xs],
    "m.show_sites": lambda s: [s.xs, CORNERS, [[0, 1], [1, 0]]],
    "m.show_tasks": lambda s: [s.xs, [1, 1], ["a", "b"], [0, 1]],
    "m.show_tour": lambda s: [s.xs, CORNERS[:2]],
    "trace.caption": lambda s: [3],
    "trace.difference": lambda s: [0, 1],
    "trace.domains": lambda s: [3],
    "trace.effort": lambda s: [0],
    "trace.find": lambda s: ["solution"],
    "trace.why": lambda s: [-1, "x[0]", 1, s.m],
    "trace.why_not": lambda s: [{"x[0]": 1}, s.m],
}


def wrong_things(s, result, node):
    return [
        *(None, True, -1, 10**30, 1.5, float("nan"), "text", "", b"bytes", object(), int),
        *([], [None, None], ["a", "b"], [1.5, 2.5], [[1], [2]], [s.xs, s.xs], (0, 1), {0, 1}),
        *({}, {0: s.x, 1: s.x}, {"a": 1}, {s.x: 1}, {(0, 1): None}, {(0, 0): []}, set(s.xs)),
        *(s.x, s.x == 0, s.xs, s.m, result, node, range(10**30)),
        *(np.array(1), np.array([0, 1]), np.array([[0.5, 1], [1, 0]]), np.int64(1)),
    ]


@pytest.fixture
def recorded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = cp.solve(setting().m, trace="run.cpviz")
    with cp.open_trace("run.cpviz") as trace:
        yield result, trace


def call(name, s, trace, arguments):
    owner, _, member = name.rpartition(".")
    function = getattr({"": cp, "m": s.m, "trace": trace}[owner], member)
    made = function(**dict(zip(inspect.signature(function).parameters, arguments, strict=False)))
    if isinstance(made, cp.Expression):
        s.m.add(made >= 0)
    if owner == "m" or isinstance(made, cp.Expression):
        # What was accepted must also solve, and be saved.
        cp.solve(s.m, trace="accepted.cpviz", node_limit=20)


@pytest.mark.parametrize("name", CALLS)
def test_a_wrong_argument_gives_no_error_but_our_own(name, recorded):
    result, trace = recorded
    call(name, s := setting(), trace, right := CALLS[name](s))
    escaped = []
    for place in range(len(right)):
        for number in range(len(wrong_things(s, result, None))):
            arguments = list(CALLS[name](s := setting()))
            arguments[place] = wrong = wrong_things(s, result, trace.nodes[1])[number]
            try:
                call(name, s, trace, arguments)
            except cp.CpvizError:
                pass
            except Exception as error:
                # The user's own function may be called with arguments that it does not take.
                if not callable(wrong):
                    escaped.append(f"{place}: {wrong!r}: {error!r}")
    assert escaped == []


def lists_of_variables():
    for name, make in CALLS.items():
        for place, argument in enumerate(make(s := setting())):
            if argument is s.xs or argument is s.bits:
                yield name, place


@pytest.mark.parametrize(("name", "place"), list(lists_of_variables()))
def test_a_dictionary_of_variables_says_to_write_values(name, place, recorded):
    arguments = list(CALLS[name](s := setting()))
    by_number = dict(enumerate(arguments[place]))
    arguments[place] = by_number
    with pytest.raises(cp.ModelError, match=r"\.values\(\)"):
        call(name, s, None, arguments)
    arguments[place] = by_number.values()
    call(name, s, None, arguments)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda s: cp.cumulative(s.xs, {0: 3, 1: 4}, [1, 1], 1), r"\.values\(\)"),
        (lambda s: cp.gcc(s.xs, [0, 1], {0: 2, 1: 0}), r"\.values\(\)"),
        (lambda s: cp.element([{0: 1}, {0: 2}], (s.x, s.x)), r"\.values\(\)"),
        (lambda s: cp.table(s.xs, [{0: 1, 1: 0}]), r"\.values\(\)"),
        (lambda s: cp.table(s.xs, {0: (1, 0)}), r"\.values\(\)"),
        (lambda s: cp.circuit(set(s.xs)), "a set has none"),
        (lambda s: cp.element({5, 3}, s.x), "a set has none"),
        (lambda s: cp.table(s.xs, [{1, 0}]), "a set has none"),
        (lambda s: cp.predicate(lambda a, b: a < b, set(s.xs)), "a set has none"),
        (lambda s: cp.all_different("xy"), "takes a list"),
        (lambda s: s.m.int_vars("y", 10**9, range(2)), "at most 1,000,000 variables"),
        (lambda s: s.m.bool_vars("y", 10**9), "at most 1,000,000 variables"),
        (lambda s: s.m.int_var("y", range(0, 10**9, 2)), "more than 1,000,000 values"),
        (lambda s: s.m.int_var("y", count()), "more than 1,000,000 values"),
        (lambda s: cp.maximum(count()), "at most 1,000,000 items"),
        (lambda s: cp.element(count(), s.x), "at most 1,000,000 items"),
        (lambda s: cp.element([range(10**5)] * 10**5, (s.x, s.x)), "at most"),
        (lambda s: cp.disjunctive(s.xs, count()), "at most 1,000,000 items"),
        (lambda s: s.m.at_most_one(s.m.bool_vars("y", 2000)), "1,000,000 constraints"),
    ],
)
def test_a_collection_that_would_be_misread_or_is_too_large_is_refused(make, words):
    with pytest.raises(cp.ModelError, match=words):
        make(setting())


def test_sets_and_keys_work_where_nothing_is_lost():
    s = setting()
    price = {0: 5, 1: 7}
    s.m.add(cp.all_different(set(s.xs)) & cp.all_different(dict.fromkeys(s.xs, 3)))
    s.m.add(cp.table(s.xs, {(1, 0): 0.5}) & cp.among(s.xs, {0, 1}, 2))
    s.m.add(cp.gcc(s.xs, price, [1, 1]) & (s.m.int_var("y", price) == s.x))
    assert cp.solve(s.m).solution["y"] == 1


@pytest.mark.parametrize("limit", ["MAX_VARIABLES", "MAX_CONSTRAINTS", "MAX_TERMS"])
def test_an_endless_loop_meets_a_limit(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 50)
    m = cp.Model()
    with pytest.raises(cp.ModelError, match="at most 50"):
        for number in range(60):
            m.add(m.int_var(f"x{number}", range(3)) != 1)


def whole_parameters():
    for name, entry in examples().items():
        file = ModelFile(entry.path, entry.path.read_text(encoding="utf-8"))
        yield from ((name, p.name) for p in file.parameters if p.kind == "int")


@pytest.mark.parametrize(("name", "parameter"), list(whole_parameters()))
def test_a_huge_parameter_of_an_example_is_cheap_or_refused(name, parameter):
    try:
        model = example(name, **{parameter: 10**9})
    except cp.CpvizError as error:
        assert any(word in str(error) for word in ("limit", "at most", "The map has"))
    else:
        assert len(model.constraints) < 1000


def test_a_hundred_thousand_queens_are_refused(cpviz):
    status, _, errors = cpviz("solve queens -D n=100000")
    assert status and "The limit is 900 queens" in errors


def test_variables_and_nodes_stand_for_their_names_and_numbers(recorded):
    (result, trace), x = recorded, setting().x
    node = trace.nodes[1]
    assert trace.domains(node) == trace.domains(node.last_event)
    assert trace.why(node, x, 1) == trace.why(node.last_event, "x[0]", 1)
    assert trace.why_not({x: 1}) == trace.why_not("x[0] = 1")
    assert trace.effort(node) == trace.effort(1)
    assert trace.difference(trace.nodes[0], node) == trace.difference(0, 1)
    with pytest.raises(cp.InputError, match="name of a file"):
        cp.solve(setting().m, trace=True)
    with pytest.raises(cp.InputError, match="holds no trace"):
        cp.open_trace(result)
