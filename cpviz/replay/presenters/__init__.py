"""One presenter for each family of methods. Only this file asks which family a run belongs to."""

from random import Random

from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters.consistency.presenter import ConsistencyPresenter
from cpviz.replay.presenters.local_search.presenter import LocalSearchPresenter
from cpviz.replay.presenters.lp.presenter import RelaxationPresenter
from cpviz.replay.presenters.other_solver.presenter import OtherSolverPresenter
from cpviz.replay.presenters.presenter import Presenter, Question
from cpviz.replay.presenters.tree_search.presenter import (
    RootPropagationPresenter,
    TreeOnlyPresenter,
    TreeSearchPresenter,
)
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.header import Header
from cpviz.trace.method_info import Family
from cpviz.trace.reader import TraceFile

PRESENTERS: dict[Family, type[Presenter]] = {
    Family.TREE_SEARCH: TreeSearchPresenter,
    Family.ROOT_PROPAGATION: RootPropagationPresenter,
    Family.CONSISTENCY: ConsistencyPresenter,
    Family.LINEAR_RELAXATION: RelaxationPresenter,
    Family.LOCAL_SEARCH: LocalSearchPresenter,
    Family.OTHER_SOLVER: OtherSolverPresenter,
}
_MOST_CHOICES = 4


def presenter_class(header: Header) -> type[Presenter]:
    family = header.method.family
    if family is Family.TREE_SEARCH and not header.has_details:
        return TreeOnlyPresenter
    return PRESENTERS[family]


def presenter_of(trace: TraceFile) -> Presenter:
    return presenter_class(trace.header)(trace)


def step_of(state: ReplayState) -> Step:
    """The record of what this step did and why."""
    return state.derived(_read_step)


def _read_step(state: ReplayState) -> Step:
    return presenter_of(state.trace).step(state)


def caption(state: ReplayState) -> str:
    """What this step did, in a sentence or two, in the model's own names."""
    return step_of(state).sentence(state.names)


def lit_line(state: ReplayState) -> int | None:
    """The line of pseudo-code at this step. Of several, the last: that is the innermost."""
    code = state.trace.header.pseudo_code
    for step in presenter_of(state.trace).code_steps(state):
        if found := [number for number, line in enumerate(code) if step in line.steps]:
            return found[-1]
    return None


def questions(now: ReplayState, then: ReplayState) -> list[Question]:
    """About the step from `now` to `then`. Empty if there is nothing to predict."""
    random, offered = Random(then.position), []
    for question in presenter_of(then.trace).questions(now, then):
        wrong = [choice for choice in dict.fromkeys(question.choices) if choice != question.answer]
        if wrong:
            # Shuffled, so that the order gives nothing away.
            choices = [question.answer, *wrong[: _MOST_CHOICES - 1]]
            offered.append(question._replace(choices=random.sample(choices, len(choices))))
    return offered
