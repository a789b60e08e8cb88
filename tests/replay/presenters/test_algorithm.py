import pytest

from cpviz.engine import run, solver
from cpviz.engine.methods import METHODS
from cpviz.engine.settings import missing_requirement
from cpviz.replay.descriptions import brief
from cpviz.replay.presenters import caption, lit_line
from cpviz.trace import codes
from cpviz.trace.method_info import Family
from cpviz.trace.records.events import Backjump, Event, TableUpdate
from tests.support import ROOT, SEARCHES, example, sections


@pytest.mark.parametrize("method", SEARCHES)
def test_every_line_that_names_a_step_gets_lit_and_every_step_inside_the_tree_has_a_line(
    method, replay_of
):
    lit = set()
    runs = [("knapsack", {}), ("project", {"node_limit": 150})]
    if method == "lns":
        # The others fail only at a root, or on the bound.
        runs.append(("golomb", {"node_limit": 60}))
    else:
        runs += [
            ("ordered", {}),
            ("culprits", {}),
            ("leaves", {}),
            ("queens", {"node_limit": 150, "all_solutions": True}),
        ]
    for name, options in runs:
        replay = replay_of(name, search=method, **options)
        for position in range(len(replay.trace.events)):
            if position > 400 and replay.trace.events.at(position).code in (
                codes.SCHEDULE,
                codes.CALL,
                codes.RETURN,
                codes.CHECK,
                codes.TRAIL,
            ):
                continue
            state = replay.at(position)
            lit.add(line := lit_line(state))
            is_an_ending = state.event.code in (codes.END, codes.CUTOFF)
            assert line is not None or is_an_ending or len(state.levels) < 2, state.event
    code = replay.trace.header.pseudo_code
    assert {number for number, line in enumerate(code) if line.steps} <= lit


# With the default options, a short run does not reach every line of these.
EVERY_LINE = {
    "hill-climbing": {"sideways": 2},
    "annealing": {"cooling": 2},
    "aco": {"improve": True, "ants": 2},
}


@pytest.mark.parametrize("method", [name for name in METHODS if name not in SEARCHES])
def test_the_other_methods_light_each_line_and_caption_each_step(method, replay_of):
    lit, accepted = set(), METHODS[method]
    runs = [(accepted.example, {}), ("queens", {"n": 4}), ("queens", {"n": 3})]
    runs += [("knapsack", {}), ("at-most-one", {"n": 4, "true": 2}), ("at-most-one", {"n": 4})]
    if accepted.family is Family.CONSISTENCY:
        runs.append((ROOT / "tests" / "cases" / "python" / "unary_clash.py", {}))
    if method == "lp-bnb":
        runs.append((ROOT / "tests" / "cases" / "python" / "lp_unsat.py", {}))
    for name, parameters in runs:
        if missing_requirement(model := example(name, **parameters), "search", method):
            continue
        replay = replay_of(model, search=method, node_limit=40, **EVERY_LINE.get(method, {}))
        for position in range(min(len(replay.trace.events), 1500)):
            lit.add(lit_line(state := replay.at(position)))
            assert caption(state).endswith(".")
            assert "newer cpviz" not in caption(state)
            assert brief(replay.names, state.event)
            assert all(sections(state).values())
    code = replay.trace.header.pseudo_code
    assert {
        line.text for number, line in enumerate(code) if line.steps and number not in lit
    } == set()


def test_working_data_from_checkpoints_equals_a_replay_from_the_start(replay_of, monkeypatch):
    monkeypatch.setattr("cpviz.trace.recorder._EVENTS_IN_A_BLOCK", 40)
    monkeypatch.setattr(solver, "_PULSE_SECONDS", 0)
    replay = replay_of("queens", {"n": 6}, search="dbt")
    expected = {}
    for event in replay.trace.events.within(0, len(replay.trace.events), Event):
        if isinstance(event, TableUpdate):
            expected[event.key] = event
        rows = replay.working_data.at(event.position).get("explanations", {})
        assert rows == {key: event for key, event in expected.items() if event.numbers}
    assert len(expected) > 20


def test_the_conflict_set_at_a_jump(replay_of):
    replay = replay_of("culprits")
    landmarks = replay.trace.landmarks
    state = replay.at(int(landmarks.event[landmarks.rows(Backjump)[0]]))
    assert [fact[:2] for fact in sections(state)["Conflict sets"]] == [("D", "{A}")]


def test_the_weights_shown_are_the_solvers(tmp_path, replay_of):
    replay = replay_of("queens", var_order="dom/wdeg", all_solutions=True)
    solving = run.Run(replay.model, run.Options(var_order="dom/wdeg", all_solutions=True))
    solving.solve()
    shown = [int(fact.value) for fact in sections(replay.at(-1))["Heaviest constraints"]]
    assert shown == sorted(solving.context.weights, reverse=True)[:8]
