"""Two runs stepped by node as one: together where they visit the same node, and else apart."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from cpviz.replay.compare.matching import Gradual, match_visits, number_paths
from cpviz.replay.presenters import presenter_of
from cpviz.trace.columns import Ints
from cpviz.trace.nodes import UNTRIED, NodeStatus
from cpviz.trace.reader import TraceFile


class SteppedRun(NamedTuple):
    """One of the two runs. A run with no tree has stops, and no nodes."""

    trace: TraceFile
    # The events at which stepping by node comes to rest, with the first and the last of all.
    stops: Ints
    # The nodes that count, in the order of their visits, and the first event of each.
    visits: Ints
    entries: Ints
    # For each node, the number that it shares with the same nodes of both runs.
    paths: Ints
    # For each number of visits, from 0: how many of them go where the other run never goes.
    own_so_far: Ints

    def visits_by(self, position: int) -> int:
        """How many nodes it has entered just after this event."""
        return int(np.searchsorted(self.entries, position, side="right"))

    def ends_its_own_node(self, position: int) -> bool:
        """Whether this event ends a node that the other run never visits."""
        done = self.visits_by(position)
        if not done or self.trace.nodes.last_event[self.visits[done - 1]] != position:
            return False
        return bool(self.own_so_far[done] > self.own_so_far[done - 1])


class Lockstep:
    """The joint steps of two runs. They are numbered from 0, where both are at their start.

    A *meeting* is a step at which both runs end the same node. The start counts as one too. After
    a meeting, each run takes its own stops, one a step, up to the last before the next meeting, and
    the one that gets there first waits. So every stop of each run comes once, and in order.
    """

    def __init__(self, runs: list[SteppedRun], meetings: Ints) -> None:
        """`meetings` has a row for each, with the place of its stop in either run."""
        self.runs = runs
        # With a last row past the end, so that each meeting has a next.
        self._meetings = np.vstack([meetings, [len(run.stops) for run in runs]])
        lengths = np.diff(self._meetings, axis=0).max(axis=1)
        self._first_steps = np.append(0, np.cumsum(lengths))
        self.last = int(self._first_steps[-1]) - 1

    @property
    def is_by_node(self) -> bool:
        return all(run.trace.header.has_tree for run in self.runs)

    def positions(self, step: int) -> list[int]:
        """The event at which each run stands."""
        meeting = self._meeting_by(step)
        since = step - self._first_steps[meeting]
        return self._events(
            np.minimum(self._meetings[meeting] + since, self._meetings[meeting + 1] - 1)
        )

    def step_at(self, side: int, position: int) -> int:
        """The step that brings one run to this event, or to its first stop after it."""
        stop = int(np.searchsorted(self.runs[side].stops, position))
        meeting = np.searchsorted(self._meetings[:, side], stop, side="right") - 1
        return int(self._first_steps[meeting] + stop - self._meetings[meeting, side])

    def is_a_meeting(self, step: int) -> bool:
        return bool(self._first_steps[self._meeting_by(step)] == step)

    def next_meeting(self, step: int) -> int | None:
        following = int(self._first_steps[self._meeting_by(step) + 1])
        return following if following <= self.last else None

    def next_parting(self, step: int) -> int | None:
        """The next meeting after which either run tries a node by itself."""
        following = np.searchsorted(self._partings, step, side="right")
        return int(self._partings[following]) if following < len(self._partings) else None

    @cached_property
    def _partings(self) -> Ints:
        tries_alone = np.zeros(len(self._meetings) - 1, dtype=bool)
        for side, run in enumerate(self.runs):
            done = np.searchsorted(run.entries, run.stops[self._meetings[:-1, side]], side="right")
            # The node of the next meeting is not one of its own. After the last, there is none.
            tries_alone |= np.diff(done, append=len(run.visits) + 1) > 1
        return self._first_steps[np.flatnonzero(tries_alone)]

    def _meeting_by(self, step: int) -> int:
        return int(np.searchsorted(self._first_steps, step, side="right")) - 1

    def _events(self, places: Ints) -> list[int]:
        return [int(run.stops[place]) for run, place in zip(self.runs, places, strict=True)]


def line_up(first: TraceFile, second: TraceFile) -> Gradual[Lockstep]:
    traces = first, second
    paths = yield from number_paths(traces)
    visits = [_visits(trace) for trace in traces]
    visited = [own[nodes] for own, nodes in zip(paths, visits, strict=True)]
    runs, ends, matchable = [], [], []
    for side, trace in enumerate(traces):
        stops = yield from _stops(trace)
        is_own = ~np.isin(visited[side], visited[1 - side])
        entries = trace.nodes.first_event[visits[side]].astype(np.int64)
        own_so_far = np.append(0, np.cumsum(is_own))
        runs.append(SteppedRun(trace, stops, visits[side], entries, paths[side], own_so_far))
        yield
        # A node in which the run was stopped has no stop of its own to meet at.
        last_events = trace.nodes.last_event[visits[side]]
        places = np.searchsorted(stops, last_events)
        has_a_stop = (stops[places] == last_events) & (places > 0)
        has_a_stop &= ~trace.nodes.has_status(NodeStatus.OPEN, NodeStatus.UNFINISHED)[visits[side]]
        ends.append(places[has_a_stop])
        matchable.append(visited[side][has_a_stop])
    pairs = yield from match_visits(*matchable)
    meetings = np.column_stack([ends[side][pairs[:, side]] for side in (0, 1)])
    return Lockstep(runs, np.vstack([[0, 0], meetings]))


def _visits(trace: TraceFile) -> Ints:
    is_counted = ~trace.nodes.has_status(*UNTRIED, NodeStatus.KEPT)
    return np.flatnonzero(is_counted & trace.header.has_tree)


def _stops(trace: TraceFile) -> Gradual[Ints]:
    presenter, log = presenter_of(trace), trace.events
    found = [np.zeros(1, np.int64)]
    for number in range(len(log.starts) - 1):
        chunk = log.chunk(number)
        rests = chunk.first + np.flatnonzero(presenter.node_stops(chunk))
        found.append(rests[(rests > 0) & (rests < len(log) - 1)])
        yield
    if len(log) > 1:
        found.append(np.array([len(log) - 1]))
    return np.concatenate(found)
