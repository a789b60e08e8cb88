"""What a step of a consistency algorithm is about, so that figures can mark it."""

from typing import NamedTuple

from cpviz.replay.meaning import consistency
from cpviz.replay.meaning.propagation import WorkEnds
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import work
from cpviz.trace.records.notes import FailedProbe, NoPair
from cpviz.trace.records.work import VariableValue, Work


class Focus(NamedTuple):
    """The marks of one step. Most steps have only one or two of them."""

    arc: int | None = None
    variables: tuple[int, ...] = ()
    # The values that are checked or probed, or whose loss is passed on.
    values: tuple[VariableValue, ...] = ()
    is_a_loss: bool = False
    # For a probe: the values that go with it, or the variables that it does not extend to.
    witnesses: tuple[VariableValue, ...] = ()
    blamed: tuple[int, ...] = ()
    # For path consistency: the two variables of a relation, and then any that is gone through.
    path: tuple[int, ...] = ()
    removed_pair: work.PairRemoved | None = None


def focus_of(state: ReplayState) -> Focus:
    match step := step_of(state):
        case consistency.FilteringBegins():
            return Focus()
        case consistency.LastSupportLost():
            return Focus(arc=step.arc)
        case consistency.LastValueRemoved(removal=NoPair(x, _, (y,))):
            return Focus(variables=(x, y), path=(min(x, y), max(x, y)))
        case consistency.LastValueRemoved(removal=FailedProbe(x, value, blamed)):
            return Focus(values=(VariableValue(x, value),), blamed=blamed)
        case consistency.ProbePasses():
            return _of_a_unit(step.work)._replace(witnesses=step.witnesses)
        case WorkEnds(work=work.ValueProbed(blamed=blamed)):
            return _of_a_unit(step.work)._replace(blamed=blamed)
        case WorkEnds(work=work.PairRemoved() as removal):
            return _of_a_unit(removal)._replace(removed_pair=removal)
        case WorkEnds():
            return _of_a_unit(step.work)
    # A check or a removal, within a unit that has not ended yet.
    focus = _of_a_unit(state.work)
    if step.tested:
        tested = tuple(VariableValue(x, value) for x, value in step.tested.items())
        return focus._replace(values=tested, is_a_loss=False)
    return focus


def _of_a_unit(unit: Work | None) -> Focus:
    """Only what it works on, and nothing of how it comes out."""
    match unit:
        case work.ArcWork(arc=arc):
            return Focus(arc=arc)
        case work.UnaryTested(x) | work.VariableTakenIn(x):
            return Focus(variables=(x,))
        case work.ValueProbed(x, value):
            return Focus(values=(VariableValue(x, value),))
        case work.LossPassedOn(x, value):
            return Focus(values=(VariableValue(x, value),), is_a_loss=True)
        case work.PairPassedOn(first, second):
            path = first.variable, second.variable
            return Focus(values=(first, second), is_a_loss=True, path=path)
        case work.PairRemoved(first, second, through):
            triangle = first.variable, second.variable, through
            return Focus(variables=triangle, values=(first, second), path=triangle)
        case work.PathRevised(x, y, through):
            return Focus(variables=(x, y, through), path=(x, y, through))
    return Focus()
