"""The presenter of a tree that another solver has sent."""

from cpviz.replay.meaning import other_solver as steps
from cpviz.replay.meaning.step import Step, UnknownStep
from cpviz.replay.presenters.common.propagation import net_effect
from cpviz.replay.presenters.other_solver.captions import sent_text
from cpviz.replay.presenters.presenter import Question
from cpviz.replay.presenters.tree_search.presenter import (
    TreeSearchPresenter,
    last_event_below,
    outcome_question,
)
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import events
from cpviz.trace.records.notes import SentNogood

_OUTCOMES: dict[type[Step], str] = {
    steps.SentBranching: "It branches",
    steps.SentFailure: "It fails",
    steps.SentSolution: "It is a solution",
}


class OtherSolverPresenter(TreeSearchPresenter):
    """The trace holds nodes and their labels, and whatever text came with them."""

    own_views = frozenset({"report"})

    def first_views(self, picture: str) -> list[str]:
        return ["tree", "report", "domains", "objective"]

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        node = state.node
        match event := state.event:
            case events.Enter():
                return steps.SentNodeBegins(node=node, depth=event.depth)
            case events.Branch():
                return steps.SentBranching(node=node, alternatives=event.alternatives)
            case events.Fail():
                return steps.SentFailure(node=node, nogood=sent_text(state, SentNogood))
            case events.SolutionFound():
                return steps.SentSolution(node=node, number=event.number)
            case events.Note():
                return steps.SentRemark(node=node, is_a_nogood=isinstance(event.rule, SentNogood))
            case events.ChangeEvent():
                return steps.SentDomain(node=node, changes=net_effect(state.step_changes))
            case events.Skip():
                skipped = self.trace.nodes.begun_by(state.position) - 1
                return steps.SentSkip(node=skipped, parent=event.node)
            case events.Backjump():
                return steps.SentJump(node=event.node, target=event.target)
            case events.Iteration():
                return steps.SentTreeBegins(title=event.title)
            case events.End():
                stats = self.trace.summary.stats
                return steps.StreamEnds(
                    nodes=stats.nodes, solutions=stats.solutions, outcome=self.outcome()
                )
        return UnknownStep()

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        return "the solver does not say on which constraint"

    def outcome(self) -> str:
        end = self.trace.landmarks.latest(events.End)
        return end.reason if end and not self.trace.summary.complete else super().outcome()

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        return outcome_question(now, then, self.step(then), _OUTCOMES)
