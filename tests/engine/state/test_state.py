import pytest
from hypothesis import given
from hypothesis import strategies as st

from cpviz.engine.domains.factory import new_variable
from cpviz.engine.signals import Failure
from cpviz.engine.solver import Solver
from cpviz.engine.state.copier import Copier
from cpviz.engine.state.reversible import ReversibleInt
from cpviz.engine.state.trail import Trail
from cpviz.engine.views import affine
from cpviz.model.domain import Domain
from cpviz.trace.recorder import Recorder


@pytest.mark.parametrize(("manager", "kept"), [(Trail, [10, 20]), (Copier, [10, 20, 25])])
def test_trailing_keeps_what_changes_and_copying_keeps_all(manager, kept):
    state = manager(Recorder())
    cell = ReversibleInt(state, 10)
    state.save()
    cell.set(15)
    cell.set(20)
    state.save()
    cell.set(25)
    state.save()
    assert [old for _, (old,) in state.entries] == kept
    for expected in (25, 20, 10):
        state.restore()
        assert cell.value == expected


KEEPS = {
    "remove": lambda kept, value: kept != value,
    "fix": lambda kept, value: kept == value,
    "remove_below": lambda kept, value: kept >= value,
    "remove_above": lambda kept, value: kept <= value,
}


@pytest.mark.parametrize("manager", [Trail, Copier])
@pytest.mark.parametrize("far", [9, 500], ids=["sparse", "wide"])
@given(
    values=st.sets(st.integers(-8, 8), min_size=1),
    factor=st.sampled_from([1, -1, 2, -3]),
    steps=st.lists(st.tuples(st.sampled_from([*KEEPS, "save", "restore"]), st.integers(-9, 9))),
)
def test_a_variable_and_its_views_behave_as_a_stack_of_plain_sets(
    manager, far, values, factor, steps
):
    solver = Solver(Recorder(), manager)
    x = affine(new_variable(solver, Domain.of({*values, far})), factor, 1)
    expected = {factor * value + 1 for value in {*values, far}}
    saved = [expected]
    solver.state.save()
    for action, value in steps:
        if action in KEEPS:
            expected = {kept for kept in expected if KEEPS[action](kept, value)}
            try:
                getattr(x, action)(value)
                assert expected
            except Failure:
                assert not expected
                action = "restore"
        if action == "restore":
            solver.state.restore()
            expected = saved.pop()
        if action == "save" or not saved:
            solver.state.save()
            saved.append(expected)
        assert set(x) == {v for v in range(-1600, 1600) if v in x} == expected
        assert (x.min, x.max, x.size) == (min(expected), max(expected), len(expected))
