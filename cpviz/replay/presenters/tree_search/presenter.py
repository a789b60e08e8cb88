"""The presenter of tree searches, and its two plainest variants."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.meaning.step import Step, Worded
from cpviz.replay.names import Names
from cpviz.replay.presenters.common import network
from cpviz.replay.presenters.presenter import Presenter, Question, RunTotal, Section
from cpviz.replay.presenters.tree_search import pseudo_code, quiz, steps, turning_back, working_data
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.columns import Ints
from cpviz.trace.event_log import Chunk, Mask, matching
from cpviz.trace.forest import path_sums
from cpviz.trace.nodes import UNTRIED, NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.trace.records import events
from cpviz.trace.records.rows import ThetaLeaves
from cpviz.words import count

# What the search does between nodes, and the ends of nodes other than branching.
_TURNS = (
    *(events.Fail, events.SolutionFound, events.Keep, events.Proved, events.Resume),
    *(events.Backjump, events.PassOver, events.Iteration, events.End),
)


class TreeSearchPresenter(Presenter):
    """For a search that goes down into a node, and later leaves it again."""

    main_view = "tree"
    own_views = frozenset({"network", "trail", "constraints", "graph"})
    sections: ClassVar[Mapping[str, Section]] = network.SECTIONS | working_data.SECTIONS

    def node_stops(self, chunk: Chunk) -> Mask:
        return chunk.is_a(events.Branch, *_TURNS) | turning_back.turning_stops(self.trace, chunk)

    def call_stops(self, chunk: Chunk) -> Mask:
        return (
            chunk.is_a(self._unit_of_work(), events.WorkDone, *_TURNS)
            | chunk.matches(events.ChangeEvent, cause=codes.BY_DECISION)
            | chunk.sets_a_row_of(ThetaLeaves)
            | turning_back.turning_stops(self.trace, chunk)
        )

    def subtree_end(self, node: int, position: int) -> int:
        left = self.trace.events.next_where(matching(events.Leave, node=node), position - 1)
        return len(self.trace.events) - 2 if left is None else left

    def step(self, state: ReplayState) -> Step:
        return steps.read_step(state.event, state)

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        at_failure = (
            state if state.position == failure.position else state.replay.at(failure.position)
        )
        step = self.step(at_failure)
        return step.clause(state.names) if isinstance(step, NodeFails) else ""

    def outcome(self) -> str:
        return steps.outcome(self.trace)

    def extent(self) -> str:
        return count(self.trace.summary.stats.nodes, "node")

    def totals(self, names: Names) -> list[RunTotal]:
        stats, choices = self.trace.summary.stats, self.trace.nodes.count(NodeStatus.BRANCH)
        totals = [
            RunTotal(count(choices, "choice"), NodeStatus.BRANCH),
            RunTotal(count(stats.failures, "failure"), NodeStatus.FAILURE),
            RunTotal(count(stats.solutions, "solution"), NodeStatus.SOLUTION),
            RunTotal(self.extent()),
        ]
        if stats.checks:
            totals.append(RunTotal(count(stats.checks, "check")))
        return [*totals, RunTotal(f"depth {stats.depth:,}"), *self._results(names)]

    def node_heights(self) -> Ints:
        nodes = self.trace.nodes
        return np.where(nodes.has_status(*UNTRIED), 0, nodes.depth)

    def code_steps(self, state: ReplayState) -> list[str]:
        if self.trace.header.is_preprocessed and state.work:
            return ["preprocess"]
        return pseudo_code.with_fallback(pseudo_code.step_name(state))

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        return quiz.questions(now, then)

    def _results(self, names: Names) -> list[RunTotal]:
        """The best objective, if there is one, and the outcome."""
        summary, outcome = self.trace.summary, RunTotal(self.outcome())
        if summary.objective is None:
            return [outcome]
        best = "optimal" if summary.status == "optimal" else "best"
        return [RunTotal(f"{best} {names.objective} {summary.objective}"), outcome]

    def _unit_of_work(self) -> type[events.Event]:
        """With no propagation there are no calls, and checks take their place."""
        return events.Check if self.trace.header.propagation == "none" else events.PropagatorReturn


def last_event_below(trace: TraceFile, node: int, position: int) -> int:
    """`subtree_end` for a trace that has no event for leaving a node."""
    nodes = trace.nodes
    is_below = path_sums(nodes.parent, (np.arange(len(nodes)) == node).astype(float)) > 0
    last = nodes.last_event[is_below & ~nodes.has_status(NodeStatus.UNEXPLORED)].max()
    return max(int(last), position)


class TreeOnlyPresenter(TreeSearchPresenter):
    """For a run of which only the tree was recorded, where the usual captions would guess."""

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        text = self._caption(state)
        return Worded(text=text) if text else super().step(state)

    def _caption(self, state: ReplayState) -> str:
        names = state.names
        match event := state.event:
            case events.Branch():
                place = "At the root" if state.is_root else f"After {names.node(state.node)}"
                return f"{place}, the search branches on {names.variable(event.variable)}."
            case events.Fail():
                return f"{names.subject(state.node)} fails on {names.quoted(event.cause)}."
            case events.Fix():
                return f"In this solution, {names.assignment(event.variable, event.value)}."
        return ""


class RootPropagationPresenter(TreeSearchPresenter):
    """For a tree that is only a root. The model's own picture takes its place."""

    main_view = ""
    own_views = frozenset({"constraints", "graph"})

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def code_steps(self, state: ReplayState) -> list[str]:
        return pseudo_code.with_fallback(pseudo_code.step_name(state))
