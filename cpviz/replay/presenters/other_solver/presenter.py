"""The presenter of a tree that another solver has sent."""

from cpviz.replay.meaning.step import Step, Worded
from cpviz.replay.presenters.other_solver import captions
from cpviz.replay.presenters.tree_search.presenter import TreeSearchPresenter, last_event_below
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records import events


class OtherSolverPresenter(TreeSearchPresenter):
    """The trace holds nodes and their labels, and whatever text came with them."""

    own_views = frozenset({"report"})

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        text = captions.caption(state.event, state)
        return Worded(text=text) if text else super().step(state)

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        return "the solver does not say on which constraint"

    def outcome(self) -> str:
        return captions.outcome(self.trace)
