"""The step whose relaxation the figures show, and the domains of its node."""

from cpviz.model.domain import Domain
from cpviz.replay.meaning.relaxation import RelaxationStep
from cpviz.replay.presenters import step_of
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes


def shown_step(state: ReplayState) -> RelaxationStep | None:
    """At the end of a run, that of its solution. None while a node is being entered."""
    step = step_of(state if state.shown == state.position else state.replay.at(state.shown))
    return step if isinstance(step, RelaxationStep) else None


def node_domains(state: ReplayState) -> list[Domain]:
    """As the decisions leave them. At a solution, `state.domains` hold only the optimum."""
    domains = [x.domain for x in state.replay.model.variables]
    for change in (change for level in state.levels for change in level.changes):
        if change.cause == codes.BY_DECISION and change.position <= state.position:
            domains[change.variable] = change.after
    return domains
