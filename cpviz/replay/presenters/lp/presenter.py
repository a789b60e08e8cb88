"""The presenter of branch and bound on linear relaxations."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from cpviz.replay.meaning.step import Step, Worded
from cpviz.replay.presenters.common import network
from cpviz.replay.presenters.lp import captions
from cpviz.replay.presenters.lp.relaxation import bound_at, unconfirmed
from cpviz.replay.presenters.presenter import DataLine, Question, Section
from cpviz.replay.presenters.tree_search import pseudo_code, quiz, working_data
from cpviz.replay.presenters.tree_search.presenter import TreeSearchPresenter, last_event_below
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import MILLION, Unconfirmed
from cpviz.trace.records.rows import OpenNode
from cpviz.words import decimal


def _open_nodes(state: ReplayState) -> Iterator[DataLine]:
    for node, (_, row) in state.rows(OpenNode).items():
        decisions = state.trace.nodes.path_to(node)[1:]
        label = ", ".join(map(state.names.node, decisions[-2:])) or "root"
        yield DataLine(label, decimal(row.objective_millionths / MILLION), node == state.node)


class RelaxationPresenter(TreeSearchPresenter):
    """A node is solved when it is made, and then waits among the open nodes for its turn."""

    own_views = frozenset({"relaxation", "polygon", "constraints", "graph"})
    unit_titles: ClassVar[Mapping[str, str]] = {"call": "relaxation"}
    sections: ClassVar[Mapping[str, Section]] = (
        network.SECTIONS | {"Open nodes": _open_nodes} | working_data.SECTIONS
    )

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        text = captions.caption(state.event, state)
        return Worded(text=text) if text else super().step(state)

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        if failure.cause == codes.BY_RELAXATION:
            return "its relaxation is infeasible"
        return "its relaxation cannot beat the best"

    def node_bound(self, node: int, until: int) -> float | None:
        return bound_at(self.trace, node, until) if self.trace.header.model.objective else None

    def code_steps(self, state: ReplayState) -> list[str]:
        if isinstance(state.event, events.Note | events.Branch) and unconfirmed(state):
            return [Unconfirmed.name]
        return pseudo_code.with_fallback(pseudo_code.step_name(state))

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        # It may be closed before its turn to branch comes.
        return quiz.questions(now, then, survives="It stays open")

    def _unit_of_work(self) -> type[events.Event]:
        return events.Note
