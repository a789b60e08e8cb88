"""Finds the state at any event from the path to its node, never from the start of the trace."""

from functools import cache, cached_property

from cpviz.model.analysis.schedule import Schedule
from cpviz.model.domain import Domain
from cpviz.replay.names import Names
from cpviz.replay.state.levels import Level, apply_node, undo
from cpviz.replay.state.replay_state import ReplayState
from cpviz.replay.state.tally import Tallies
from cpviz.replay.state.working_data import WorkingData
from cpviz.trace import codes
from cpviz.trace.event_log import of_kind
from cpviz.trace.reader import TraceFile

_ENDS_IN_MID_SEARCH = ("error", "last move by hand")
_MOVES = of_kind(codes.ENTER, codes.RESUME, codes.RESTORE)


class Replay:
    def __init__(self, trace: TraceFile) -> None:
        self.trace = trace
        self.model = trace.header.model
        self.names = Names(trace)
        # The path last looked at, kept because the next one mostly shares it.
        self._levels: list[Level] = []
        self._domains: list[Domain] = []
        # For the few events that each frame asks about, since finding one may read a block.
        self.node_of_bookmark = cache(self._node_at)

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.model)

    @cached_property
    def tallies(self) -> Tallies:
        return Tallies(self.trace)

    @cached_property
    def working_data(self) -> WorkingData:
        return WorkingData(self.trace)

    def at(self, position: int) -> ReplayState:
        """The state just after the event at `position`. A negative one counts from the end."""
        count = len(self.trace.events)
        event = self.trace.events[position + count if -count <= position < 0 else position]
        shown = self._shown_position(event)
        self._walk_to(self._node_at(shown))
        domains = self._domains.copy()
        if self._levels:
            undo(self._levels[-1].changes, domains, after=shown)
        return ReplayState(self, event, tuple(self._levels), domains)

    def at_node(self, node: int) -> ReplayState:
        """The state once `node` has done its own propagation."""
        return self.at(int(self.trace.nodes.last_event[self.trace.nodes.checked(node)]))

    def _node_at(self, position: int) -> int:
        """Where the search stands after the event at `position`."""
        nodes, events = self.trace.nodes, self.trace.events
        latest = nodes.begun_by(position) - 1
        if latest >= 0 and nodes.was_tried(latest) and position <= nodes.last_event[latest]:
            return latest
        move = events.previous_where(_MOVES, position + 1)
        if move is None or latest < 0:
            return codes.NONE
        if events[move].kind != codes.RESTORE:
            return min(events[move].a, latest)
        # A restore directly follows the event that leaves a node for its parent.
        return events[move - 1].b

    def _shown_position(self, event: codes.RawEvent) -> int:
        """The end of a run shows its result, the last new solution, in place of an empty path."""
        is_result = (
            event.kind == codes.END and self.names.string(event.b) not in _ENDS_IN_MID_SEARCH
        )
        if is_result and len(found := self.trace.landmarks.solutions()):
            return int(self.trace.landmarks.event[found[-1]])
        return event.position

    def _walk_to(self, node: int) -> None:
        nodes, levels = self.trace.nodes, self._levels
        missing = []
        while node != codes.NONE and not self._is_held(node):
            missing.append(node)
            node = int(nodes.parent[node])
        kept = 0 if node == codes.NONE else int(nodes.depth[node]) + 1
        if not kept:
            levels.clear()
            self._domains = [variable.domain for variable in self.trace.header.variables]
        while len(levels) > kept:
            undo(levels.pop().changes, self._domains)
        levels += [apply_node(self.trace, node, self._domains) for node in reversed(missing)]

    def _is_held(self, node: int) -> bool:
        """In a growing trace, the newest node may have gone on since its level was read."""
        nodes, depth = self.trace.nodes, int(self.trace.nodes.depth[node])
        return depth < len(self._levels) and self._levels[depth][:2] == (
            node,
            int(nodes.last_event[node]),
        )
