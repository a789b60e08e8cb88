"""The presenter of branch and bound on linear relaxations."""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from cpviz.replay.meaning import relaxation
from cpviz.replay.meaning.step import Step
from cpviz.replay.presenters.common import network
from cpviz.replay.presenters.lp import steps
from cpviz.replay.presenters.lp.relaxation import bound_at, unconfirmed
from cpviz.replay.presenters.presenter import DataLine, Question, Section
from cpviz.replay.presenters.tree_search import pseudo_code, working_data
from cpviz.replay.presenters.tree_search.presenter import (
    TreeSearchPresenter,
    last_event_below,
    outcome_question,
)
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records import events
from cpviz.trace.records.notes import MILLION, Unconfirmed
from cpviz.trace.records.rows import OpenNode
from cpviz.words import decimal

_OUTCOMES: dict[type[Step], str] = {
    # It may be closed before its turn to branch comes.
    relaxation.NodeStaysOpen: "It stays open",
    relaxation.RelaxationInfeasible: "It is infeasible",
    relaxation.NodeBounded: "It cannot beat the incumbent",
    relaxation.IntegralOptimum: "It is a solution",
}


def _path_text(state: ReplayState, node: int) -> str:
    """Its last two decisions, since the last alone may be that of another node too."""
    return ", ".join(map(state.names.node, state.trace.nodes.path_to(node)[1:][-2:])) or "root"


def _open_nodes(state: ReplayState) -> Iterator[DataLine]:
    for node, (_, row) in state.rows(OpenNode).items():
        label = _path_text(state, node)
        yield DataLine(label, decimal(row.objective_millionths / MILLION), node == state.node)


class RelaxationPresenter(TreeSearchPresenter):
    """A node is solved when it is made, and then waits among the open nodes for its turn."""

    own_views = frozenset({"relaxation", "polygon", "constraints", "graph"})
    unit_titles: ClassVar[Mapping[str, str]] = {"call": "relaxation"}
    # Here a bound is what a relaxation reaches.
    bound_title = "wanted"
    sections: ClassVar[Mapping[str, Section]] = (
        network.SECTIONS | {"Open nodes": _open_nodes} | working_data.SECTIONS
    )

    def first_views(self, picture: str) -> list[str]:
        return ["tree", "polygon", "relaxation", "algorithm"]

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        return steps.read_step(state) or super().step(state)

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        if failure.cause == codes.BY_RELAXATION:
            return "its relaxation is infeasible"
        return "its relaxation cannot beat the incumbent"

    def node_bound(self, node: int, until: int) -> float | None:
        return bound_at(self.trace, node, until) if self.trace.header.model.objective else None

    def code_steps(self, state: ReplayState) -> list[str]:
        if isinstance(state.event, events.Note | events.Branch) and unconfirmed(state):
            return [Unconfirmed.name]
        return pseudo_code.with_fallback(pseudo_code.step_name(state))

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        step = self.step(then)
        if isinstance(step, relaxation.OpenNodeTaken):
            others = [_path_text(then, node) for node in then.rows(OpenNode)]
            return [Question("Which open node is next?", others, _path_text(then, step.node))]
        if isinstance(step, relaxation.OpenNodeBounded):
            prompt, closed = f"What becomes of {_path_text(then, step.node)}?", "It is closed"
            return [Question(prompt, ["It is divided", closed], closed)]
        return outcome_question(now, then, step, _OUTCOMES)

    def _unit_of_work(self) -> type[events.Event]:
        return events.Note
