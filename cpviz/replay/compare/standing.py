"""How two runs in lockstep stand to each other at one step, as a record and in a sentence."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from cpviz.replay.compare.lockstep import Lockstep, SteppedRun
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.nodes import NodeStatus
from cpviz.words import count

_OUTCOMES = {
    NodeStatus.BRANCH: "goes on below it",
    NodeStatus.FAILURE: "fails there",
    NodeStatus.BOUNDED: "fails there",
    NodeStatus.SOLUTION: "finds a solution",
    NodeStatus.REPEAT: "finds a solution",
}


class Lead(Enum):
    """Why one run need not go where the other is."""

    HAS_ENDED = auto()
    # It stands at a failed node, and the other run is at or below that node.
    HAS_FAILED_ABOVE = auto()
    # It has been at a node on the other run's path, and is no longer at or below it.
    HAS_LEFT = auto()


class RunStanding(NamedTuple):
    """One run at a joint step."""

    state: ReplayState
    has_moved: bool
    nodes: int
    # The nodes that it has yet to try before the next meeting, or else before its end.
    ahead: int
    # Of those: the ones that the other run never visits, at any time.
    ahead_alone: int
    # Whether this step ends a node that the other run never visits.
    ends_its_own_node: bool
    lead: Lead | None


class Standing(NamedTuple):
    """Both runs at a joint step. The screen and the export word it from this alone."""

    runs: list[RunStanding]
    is_the_start: bool
    is_by_node: bool
    is_a_meeting: bool
    # The decision of the node at which they next meet. Empty if they never do.
    next_meeting: str
    # Whether this is a meeting after which either run tries a node by itself.
    is_a_parting: bool

    def heading(self, side: int, title: str) -> str:
        """`Backjumping: 12 nodes so far (waiting)`."""
        run = self.runs[side]
        has_ended = run.lead is Lead.HAS_ENDED
        if run.state.trace.header.has_tree:
            title += f": {count(run.nodes, 'node')} {'in all' if has_ended else 'so far'}"
        if has_ended:
            return f"{title} (ended)"
        return title if run.has_moved or self.is_the_start else f"{title} (waiting)"

    def sentence(self, titles: Sequence[str]) -> str:
        if not self.is_by_node:
            return self._without_trees(titles)
        if self.is_the_start:
            return "Step forward. The runs move together wherever they visit the same node."
        if all(run.lead is Lead.HAS_ENDED for run in self.runs):
            first, second = (count(run.nodes, "node") for run in self.runs)
            return f"Both runs have ended: {titles[0]} after {first}, {titles[1]} after {second}."
        if self.is_a_meeting:
            return self._together(titles) + (" Here they part." if self.is_a_parting else "")
        if all(run.ahead for run in self.runs):
            first, second = (count(run.ahead, "more node") for run in self.runs)
            return (
                f"The runs go different ways. {titles[0]} tries {first} "
                f"and {titles[1]} {second}{self._until()}."
            )
        for side, run in enumerate(self.runs):
            other = self.runs[1 - side]
            if run.ahead or (not other.has_moved and not other.ahead):
                return self._alone(side, titles)
        if self.next_meeting:
            return f"The next node is the same for both runs: {self.next_meeting}."
        return "Neither run has another node to try."

    def _without_trees(self, titles: Sequence[str]) -> str:
        ended = [titles[side] for side, run in enumerate(self.runs) if run.lead is Lead.HAS_ENDED]
        if len(ended) == 2:
            return "Both runs have ended."
        if ended:
            return f"{ended[0]} has ended, and the other run goes on."
        return "Nodes can be matched only between two trees, so each run takes one step at a time."

    def _together(self, titles: Sequence[str]) -> str:
        state = self.runs[0].state
        same = "" if state.is_root else "the same node, "
        opening = f"Both runs are at {same}{_place(state)}"
        first, second = (_OUTCOMES.get(run.state.status) for run in self.runs)
        if first == second or not (first and second):
            return f"{opening}."
        return f"{opening}. {titles[0]} {first}, but {titles[1]} {second}."

    def _alone(self, side: int, titles: Sequence[str]) -> str:
        """For when the other run has no node to try before they meet."""
        run, other = self.runs[side], self.runs[1 - side]
        title, other_title = titles[side], titles[1 - side]
        opening = {
            Lead.HAS_ENDED: "has ended",
            Lead.HAS_FAILED_ABOVE: f"has already failed at {_place(other.state)}",
            Lead.HAS_LEFT: "has left this subtree",
            None: "" if other.has_moved else "waits",
        }[other.lead]
        if not run.ahead:
            here = ", and never visits this node" if run.ends_its_own_node else ""
            outlook = f"{title} has no more nodes to try"
            if self.next_meeting:
                outlook = f"They meet next at {self.next_meeting}"
            return f"{other_title} {opening}{here}. {outlook}."
        work = f"{title} must try {count(run.ahead, 'more node')}{self._until()}"
        work = f"{other_title} {opening}; {work}." if opening else f"{work}."
        if run.ahead_alone == run.ahead:
            return f"{work} {other_title} never visits {'it' if run.ahead == 1 else 'them'}."
        shared = f"{run.ahead - run.ahead_alone:,} of them"
        if not run.ahead_alone:
            shared = "it" if run.ahead == 1 else "them"
        return f"{work} {other_title} visits {shared} at another time."

    def _until(self) -> str:
        return f" before they meet at {self.next_meeting}" if self.next_meeting else ""


def _place(state: ReplayState, node: int | None = None) -> str:
    node = state.node if node is None else node
    return "the root" if state.names.is_root(node) else state.names.node(node)


def standing_at(lockstep: Lockstep, step: int, states: Sequence[ReplayState]) -> Standing:
    """`states` are those of the two runs at this step."""
    before, meeting = lockstep.positions(max(step - 1, 0)), lockstep.next_meeting(step)
    goals = lockstep.positions(lockstep.last if meeting is None else meeting)
    runs, next_meeting = [], ""
    for side, (run, state) in enumerate(zip(lockstep.runs, states, strict=True)):
        done, by_then = run.visits_by(state.position), run.visits_by(goals[side])
        if meeting is not None:
            # The node of the meeting itself is shared.
            by_then -= 1
            next_meeting = _place(state, int(run.visits[by_then]))
        by_then = max(by_then, done)
        runs.append(
            RunStanding(
                state,
                has_moved=state.position != before[side],
                nodes=done,
                ahead=by_then - done,
                ahead_alone=int(run.own_so_far[by_then] - run.own_so_far[done]),
                ends_its_own_node=run.ends_its_own_node(state.position),
                lead=_lead(run, state, lockstep.runs[1 - side], states[1 - side]),
            )
        )
    return Standing(
        runs,
        is_the_start=step == 0,
        is_by_node=lockstep.is_by_node,
        is_a_meeting=lockstep.is_a_meeting(step),
        next_meeting=next_meeting,
        is_a_parting=lockstep.next_parting(step - 1) == step,
    )


def _lead(
    run: SteppedRun, state: ReplayState, other: SteppedRun, other_state: ReplayState
) -> Lead | None:
    if state.position == run.stops[-1]:
        return Lead.HAS_ENDED
    own_path = {int(run.paths[level.node]) for level in state.levels}
    other_path = [int(other.paths[level.node]) for level in other_state.levels]
    if state.failure and own_path.issubset(other_path):
        return Lead.HAS_FAILED_ABOVE
    parting = next((path for path in other_path if path not in own_path), None)
    if parting is None:
        return None
    visited = run.paths[run.visits[: run.visits_by(state.position)]]
    return Lead.HAS_LEFT if parting in visited else None
