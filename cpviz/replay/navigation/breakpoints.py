"""Finds the events at which breakpoints stop, forwards and backwards."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cpviz.replay.navigation.conditions import Parser
from cpviz.replay.navigation.tracks import Tracks
from cpviz.replay.state.replay import Replay
from cpviz.trace.columns import Ints
from cpviz.trace.header import Header
from cpviz.trace.records.events import Restore


class Breakpoint:
    """A condition that a user has typed, such as `q[2] == 3 and depth > 4`."""

    def __init__(self, text: str, header: Header) -> None:
        if header.has_constraints:
            header.require_details()
        self.text = text.strip()
        self._parsed = Parser(text, header)

    def rows(self, tracks: Tracks) -> Ints:
        """A condition on the state stops where it becomes true, other than by going back."""
        holds = self._parsed.test(tracks)
        if self._parsed.is_about_events:
            return np.flatnonzero(holds[1:])
        was_true = holds[:-1].copy()
        was_true[0] &= tracks.chunk.first > 0
        return np.flatnonzero(holds[1:] & ~was_true & ~tracks.chunk.is_a(Restore))


class Hit(NamedTuple):
    event: int
    text: str


def scan(
    replay: Replay, breakpoints: Sequence[Breakpoint], position: int, forwards: bool = True
) -> Iterator[list[Hit]]:
    """The hits beyond `position`, a chunk at a time, so that a caller can pause between two."""
    events = replay.trace.events
    here, chunks = events.chunk_number(max(position, 0)), len(events.starts) - 1
    for number in range(here, chunks) if forwards else range(min(here, chunks - 1), -1, -1):
        tracks = Tracks(replay, chunk := events.chunk(number))
        hits = [
            Hit(event, point.text)
            for point in breakpoints
            for event in (chunk.first + point.rows(tracks)).tolist()
            if (event > position if forwards else event < position)
        ]
        yield sorted(hits, reverse=not forwards)
