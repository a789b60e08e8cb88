"""A run's breakpoints, and the search for the next one. No Qt here."""

from collections.abc import Iterator
from time import perf_counter

from cpviz.errors import InputError
from cpviz.replay.navigation.breakpoints import Breakpoint, Hit, scan
from cpviz.runs.children import folder
from cpviz.runs.children.live import LiveRun
from cpviz.ui.state.cursor import Cursor

# `advance` searches for this long at a time, so that the window stays responsive.
_SECONDS = 0.025


class Breakpoints:
    """The breakpoints of one run. `seek` begins a search, and `advance` carries it on."""

    def __init__(self) -> None:
        # Whether each is switched on, by its text.
        self.entries: dict[str, bool] = {}
        self.status = ""
        self._search: Iterator[list[Hit]] | None = None
        self._is_forwards = True
        # The last event that a forward search covers.
        self._covered = -1

    @property
    def is_searching(self) -> bool:
        return self._search is not None

    def add(self, text: str, cursor: Cursor, live: LiveRun | None) -> None:
        self.entries[Breakpoint(text, cursor.trace.header).text] = True
        self.status = ""
        if live and live.state == folder.RUNNING:
            self.seek(cursor, cursor.last)

    def seek(self, cursor: Cursor, position: int, forwards: bool = True) -> None:
        points = []
        for text, is_on in self.entries.items():
            if not is_on:
                continue
            try:
                points.append(Breakpoint(text, cursor.trace.header))
            except InputError:
                # It was set on an earlier run, whose model had other names.
                self.entries[text] = False
        self._search = scan(cursor.replay, points, position, forwards) if points else None
        self._is_forwards, self._covered = forwards, cursor.last
        self.status = "Searching…" if points else "No breakpoint is switched on."

    def cancel(self) -> None:
        self._search, self.status = None, ""

    def advance(self, cursor: Cursor, live: LiveRun | None) -> bool:
        """Search a little further, and say whether there is anything new to show."""
        if self._search is None:
            return False
        deadline, before = perf_counter() + _SECONDS, self.status
        for hits in self._search:
            if hits:
                self._search, self.status = None, f"Stopped at {hits[0].text}"
                if live:
                    live.pause()
                cursor.go_to(hits[0].event)
                return True
            if perf_counter() > deadline:
                return False
        if self._is_forwards and self._covered < cursor.last:
            self.seek(cursor, self._covered)
        elif self._is_forwards and live and live.state != folder.ENDED:
            self.status = "Waiting for the run to reach a breakpoint…"
        else:
            side = "after" if self._is_forwards else "before"
            self._search, self.status = None, f"No breakpoint stops {side} this step."
        return self.status != before
