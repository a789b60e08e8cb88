"""One open run: where it came from and how it stands. No Qt here: widgets only show this."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from cpviz.diagnose.questions import Inquiry
from cpviz.files.writing import Stamp
from cpviz.replay.compare.run_names import settings_apart
from cpviz.runs.children import folder
from cpviz.runs.children.live import LiveRun
from cpviz.runs.sources import Request
from cpviz.trace.reader import TraceFile
from cpviz.ui.state.breakpoints import Breakpoints
from cpviz.ui.state.cursor import Cursor
from cpviz.words import count

# More would push the run itself off the screen.
_MOST_WARNINGS = 3


class SavedFile(NamedTuple):
    """The user's own file of a run, and its stamp when it was last read or written here."""

    path: Path
    stamp: Stamp | None


class Document:
    def __init__(self, request: Request, on_change: Callable[[], None] = lambda: None) -> None:
        self.request = request
        self.on_change = on_change
        self.cursor: Cursor | None = None
        self.live: LiveRun | None = None
        self.breakpoints = Breakpoints()
        # What must go when this does.
        self.leftovers = ExitStack()
        self.file: SavedFile | None = None
        # Of the file that was opened, if it holds a run: ours, or another solver's.
        self.file_name = ""
        self.can_run_again = not request.is_trace
        # For a trace that another process is writing: whether that process is still there.
        self.is_fed: Callable[[], bool] = lambda: False
        if request.is_trace and not request.is_profile:
            self._show(request.open_trace())
        else:
            self.live = LiveRun(request)
        self.unit = "node"

    @property
    def state(self) -> str:
        if self.live:
            return self.live.state
        is_growing = self.cursor and not self.cursor.trace.finished and self.is_fed()
        return folder.RUNNING if is_growing else folder.ENDED

    @property
    def error(self) -> str:
        return self.live.error if self.live else ""

    @property
    def notice(self) -> str:
        trace = self.cursor.trace if self.cursor and self.state == folder.ENDED else None
        if self.live and self.live.notice:
            return self.live.notice
        warnings = self.cursor.trace.header.model.warnings if self.cursor else []
        notes = [f"Warning: {warning}" for warning in warnings[:_MOST_WARNINGS]]
        if more := len(warnings[_MOST_WARNINGS:]):
            notes[-1] += f" `cpviz solve` prints {count(more, 'more warning')}."
        if trace:
            notes += [trace.summary.caveat] if self.live else [trace.warning, trace.summary.caveat]
        return "\n".join(filter(None, notes))

    @property
    def model_title(self) -> str:
        """`queens  n=6`. Parameters are named where they differ from their defaults."""
        if self.cursor is None:
            return Path(self.request.source).name
        header = self.cursor.trace.header
        defaults = {p.name: p.default for p in self.live.parameters} if self.live else {}
        shown = [f"{k}={v}" for k, v in header.parameters.items() if v != defaults.get(k)]
        return "  ".join([header.model.name, *shown])

    @property
    def title(self) -> str:
        method = self.cursor and self.cursor.trace.header.options.get("search")
        by_hand = ", by hand" * ("steer" in self.request.options)
        return f"{self.model_title} · {method}{by_hand}" if method else self.model_title

    @property
    def has_unsaved_notes(self) -> bool:
        return self.cursor is not None and self.cursor.has_unsaved_notes

    def note_file(self, path: Path) -> None:
        """It was opened from this file of the user's."""
        if not self.can_run_again:
            self.file_name = path.name
        # Another solver's file cannot hold our notes.
        if self.cursor and not self.live:
            self.file = SavedFile(path.absolute(), self.cursor.trace.stamp)

    def discard_notes(self) -> None:
        if self.cursor:
            self.cursor.discard_notes()

    def take_over_from(self, earlier: "Document") -> None:
        self.unit, self.breakpoints.entries = earlier.unit, dict(earlier.breakpoints.entries)

    def take_over_file(self, earlier: "Document") -> None:
        """It is the same file, read again."""
        self.file_name, self.is_fed = earlier.file_name, earlier.is_fed
        self.leftovers = earlier.leftovers.pop_all()
        if earlier.file:
            self.note_file(earlier.file.path)

    @property
    def inquiry(self) -> Inquiry:
        assert self.cursor
        return Inquiry(self.cursor.trace.path_to_reopen(), self.request)

    def go_on(self, forwards: bool) -> None:
        """To the next breakpoint, even if the run has yet to get there."""
        if self.cursor:
            self.breakpoints.seek(self.cursor, self.cursor.position, forwards)
            self.breakpoints.advance(self.cursor, self.live)
            if self.live and forwards and self.breakpoints.is_searching:
                self.live.resume()
            self.on_change()

    def poll(self) -> None:
        if self.cursor and self.breakpoints.advance(self.cursor, self.live):
            self.on_change()
        if self.live and self.live.state != folder.ENDED and self.live.poll():
            if self.cursor:
                self.cursor.take_in_growth(is_final=self.live.state != folder.RUNNING)
            elif self.live.trace:
                self._show(self.live.trace)
            if self.cursor and self.error and self.state == folder.ENDED:
                # The last event is the end, and the one before it is where things went wrong.
                self.cursor.go_to(self.cursor.last - self.cursor.trace.finished)
            self.on_change()
        elif self.cursor and not self.live and self.cursor.trace.refresh():
            self.cursor.take_in_growth(is_final=self.cursor.trace.finished)
            self.on_change()

    def close(self) -> None:
        if self.live:
            self.live.close()
        elif self.cursor:
            self.cursor.trace.close()
        self.leftovers.close()

    def _show(self, trace: TraceFile) -> None:
        self.cursor = Cursor(trace, lambda: self.on_change())
        if self.breakpoints.entries:
            self.breakpoints.seek(self.cursor, -1)


def distinct_titles(runs: Sequence[Document]) -> dict[Document, str]:
    """Each with its file, and with what sets it apart from the others of its title."""
    groups: dict[str, list[Document]] = {}
    for run in runs:
        groups.setdefault(run.title, []).append(run)
    titles = {}
    for title, twins in groups.items():
        headers = {run: run.cursor.trace.header for run in twins if run.cursor and twins[1:]}
        for run in twins:
            apart = settings_apart(headers[run], [*headers.values()]) if run in headers else []
            titles[run] = f"{run.file_name}: " * bool(run.file_name) + ", ".join([title, *apart])
    return titles
