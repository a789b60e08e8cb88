"""The presenter of tree searches, and its two plainest variants."""

from collections.abc import Mapping
from typing import ClassVar

import numpy as np

from cpviz.replay.meaning.search import NodeFails, SolutionReached
from cpviz.replay.meaning.step import Step
from cpviz.replay.meaning.tree_only import BareBranching, BareFailure, SolutionValue
from cpviz.replay.names import Names
from cpviz.replay.presenters.common import filtering, network
from cpviz.replay.presenters.common.theta import push_stops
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
    *(events.Fail, events.SolutionFound, events.Proved, events.Resume),
    *(events.Backjump, events.PassOver, events.Iteration, events.End),
)


class TreeSearchPresenter(Presenter):
    """For a search that goes down into a node, and later leaves it again."""

    main_view = "tree"
    own_views = frozenset({"network", "trail", "constraints", "graph"})
    sections: ClassVar[Mapping[str, Section]] = network.SECTIONS | working_data.SECTIONS

    def first_views(self, picture: str) -> list[str]:
        # A picture shows the domains in its own way, so beside one the table can go first.
        state = [picture, "algorithm", "domains"] if picture else ["domains", "algorithm"]
        if self.trace.finished and len(self.trace.nodes) <= 1:
            # Propagation has done it all: the tree is one circle, and the pseudo-code one line.
            return [state[0], "inside", "domains" if picture else "constraints"]
        stats = self.trace.summary.stats
        if self.trace.finished and not stats.failures and stats.solutions <= 1:
            # The tree is one path, and says the least.
            return [*state, "tree", "objective", "inside"]
        if picture == "gantt" and self.trace.header.options.get("branching") == "pairs":
            # The search orders tasks, and the chart and the graph both need much room to show it.
            return [picture, "tree", "disjunctive"]
        if picture in ("gantt", "packing"):
            # For a schedule or a packing, the picture says more than the tree.
            return [state[0], "tree", *state[1:], "objective"]
        return ["tree", *state, "objective", "inside"]

    def node_stops(self, chunk: Chunk) -> Mask:
        return chunk.is_a(events.Branch, *_TURNS) | turning_back.turning_stops(self.trace, chunk)

    def call_stops(self, chunk: Chunk) -> Mask:
        return (
            chunk.is_a(self._unit_of_work(), events.WorkDone, *_TURNS)
            | chunk.matches(events.ChangeEvent, cause=codes.BY_DECISION)
            | chunk.sets_a_row_of(ThetaLeaves)
            | push_stops(self.trace, chunk)
            | turning_back.turning_stops(self.trace, chunk)
        )

    def subtree_end(self, node: int, position: int) -> int:
        left = self.trace.events.next_where(matching(events.Leave, node=node), position - 1)
        return len(self.trace.events) - 2 if left is None else left

    def step(self, state: ReplayState) -> Step:
        if isinstance(state.event, events.WorkDone):
            return filtering.read_work(state)
        return steps.read_step(state.event, state)

    def failure_reason(self, state: ReplayState, failure: events.Fail) -> str:
        at_failure = (
            state if state.position == failure.position else state.replay.at(failure.position)
        )
        step = self.step(at_failure)
        return step.clause(state.names) if isinstance(step, NodeFails | BareFailure) else ""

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
        ]
        if repeats := self.trace.nodes.count(NodeStatus.REPEAT):
            totals.append(RunTotal(f"{repeats:,} found again", NodeStatus.REPEAT))
        totals.append(RunTotal(self.extent()))
        if stats.checks:
            totals.append(RunTotal(count(stats.checks, "check")))
        return [*totals, RunTotal(f"depth {stats.depth:,}"), *self._results(names)]

    def node_heights(self) -> Ints:
        nodes = self.trace.nodes
        return np.where(nodes.has_status(*UNTRIED), 0, nodes.depth)

    def code_steps(self, state: ReplayState) -> list[str]:
        if self.trace.header.is_preprocessed and state.work:
            return ["preprocess"]
        names = pseudo_code.with_fallback(pseudo_code.step_name(state))
        return pseudo_code.at_the_root(names) if state.is_root else names

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        return quiz.questions(now, then)

    def _results(self, names: Names) -> list[RunTotal]:
        """The best objective, if there is one, and the outcome."""
        summary, outcome = self.trace.summary, RunTotal(self.outcome())
        if summary.objective is None:
            return [outcome]
        best = "optimal" if summary.status == "optimal" else "best"
        return [
            RunTotal(f"{best} {names.objective} {summary.objective}", is_best_value=True),
            outcome,
        ]

    def _unit_of_work(self) -> type[events.Event]:
        """With no propagation there are no calls, and checks take their place."""
        return events.Check if self.trace.header.propagation == "none" else events.PropagatorReturn


def last_event_below(trace: TraceFile, node: int, position: int) -> int:
    """`subtree_end` for a trace that has no event for leaving a node."""
    nodes = trace.nodes
    is_below = path_sums(nodes.parent, (np.arange(len(nodes)) == node).astype(float)) > 0
    last = nodes.last_event[is_below & ~nodes.has_status(NodeStatus.UNEXPLORED)].max()
    return max(int(last), position)


def outcome_question(
    now: ReplayState, then: ReplayState, step: Step, outcomes: Mapping[type[Step], str]
) -> list[Question]:
    """What becomes of the node, if `step` is one of the `outcomes` and `now` does not show it."""
    is_known = now.node == then.node and now.status != NodeStatus.OPEN
    if is_known or type(step) not in outcomes:
        return []
    where = "the root" if then.is_root else then.names.node(then.node)
    return [Question(f"What becomes of {where}?", [*outcomes.values()], outcomes[type(step)])]


class TreeOnlyPresenter(TreeSearchPresenter):
    """For a run of which only the tree was recorded, where the usual captions would guess."""

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def step(self, state: ReplayState) -> Step:
        match event := state.event:
            case events.Branch():
                return BareBranching(node=state.node, variable=event.variable)
            case events.Fail():
                return BareFailure(
                    constraint=state.constraint,
                    node=state.node,
                    cause=event.cause,
                    bound=state.bound,
                )
            case events.Fix():
                return SolutionValue(variable=event.variable, value=event.value)
        return super().step(state)

    def questions(self, now: ReplayState, then: ReplayState) -> list[Question]:
        outcomes: dict[type[Step], str] = {
            BareBranching: "It branches",
            BareFailure: "It fails",
            SolutionReached: "It is a solution",
        }
        return outcome_question(now, then, self.step(then), outcomes)


class RootPropagationPresenter(TreeSearchPresenter):
    """For a tree that is only a root. The model's own picture takes its place."""

    main_view = ""
    own_views = frozenset({"constraints", "graph"})

    def first_views(self, picture: str) -> list[str]:
        return [picture, "domains", "inside", "algorithm", "graph"]

    def subtree_end(self, node: int, position: int) -> int:
        return last_event_below(self.trace, node, position)

    def code_steps(self, state: ReplayState) -> list[str]:
        return pseudo_code.with_fallback(pseudo_code.step_name(state))
