"""The step whose relaxation the figures show."""

from cpviz.replay.meaning.relaxation import RelaxationStep
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import ReplayState


def shown_step(state: ReplayState) -> RelaxationStep | None:
    """At the end of a run, that of its solution. None while a node is being entered."""
    step = step_of(state if state.shown == state.position else state.replay.at(state.shown))
    return step if isinstance(step, RelaxationStep) else None
