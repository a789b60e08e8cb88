"""One open run: where it came from and how it stands. No Qt here: widgets only show this."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from cpviz.diagnose.questions import Inquiry
from cpviz.engine.settings.option import flag_of
from cpviz.files.writing import Stamp
from cpviz.model.analysis.description import problem_statement
from cpviz.replay.compare.run_names import settings_apart
from cpviz.replay.navigation.steps import UNITS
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
    """One run, opened from a `Request`.

    For a model, it starts a child process (`live`), which writes a trace. For a saved trace, it
    only opens the file, and `live` is None. `cursor` is None until there is a trace to show, and
    stays None if the model cannot be loaded.

    The window calls `poll` many times a second, to read what the child has written and to carry on
    the search for a breakpoint. `on_change` is called whenever there is something new to draw.
    Whoever made the document calls `close`, which ends the child. A document never runs twice:
    running again makes a new one.
    """

    def __init__(self, request: Request, on_change: Callable[[], None] = lambda: None) -> None:
        self.request = request
        self.on_change = on_change
        self.cursor: Cursor | None = None
        self.live: LiveRun | None = None
        self.breakpoints = Breakpoints()
        # Temporary files to remove on `close`.
        self.cleanup = ExitStack()
        self.file: SavedFile | None = None
        # The name of the opened file, if that holds a recorded run and not a model.
        self.file_name = ""
        self.can_run_again = not request.is_trace
        # For a trace that another process is writing: whether that process is still there.
        self.has_writer: Callable[[], bool] = lambda: False
        # How far one step goes: a key of `UNITS`.
        self.unit = request.example.unit if request.example else "node"
        # The problem in words. Empty until there is a trace.
        self.statement = ""
        if request.is_trace and not request.is_profile:
            self._show(request.open_trace())
        else:
            self.live = LiveRun(request)

    @property
    def state(self) -> str:
        """Loading, running, paused or ended, as `runs/children/folder.py` names them."""
        if self.live:
            return self.live.state
        is_growing = self.cursor and not self.cursor.trace.finished and self.has_writer()
        return folder.RUNNING if is_growing else folder.ENDED

    @property
    def error(self) -> str:
        return self.live.error if self.live else ""

    @property
    def is_steered(self) -> bool:
        """Whether the user has made some of its decisions by hand."""
        return "steer" in self.request.options

    @property
    def notice(self) -> str:
        """What the user should know that is no error, with a line for each item."""
        if self.live and self.live.notice:
            return self.live.notice
        if self.cursor is None:
            return ""
        trace = self.cursor.trace
        warnings = trace.header.model.warnings
        notes = [f"Warning: {warning}" for warning in warnings[:_MOST_WARNINGS]]
        if more := len(warnings[_MOST_WARNINGS:]):
            notes[-1] += f" `cpviz solve` prints {count(more, 'more warning')}."
        notes.append(self.faster_notice)
        if self.state == folder.ENDED:
            if not self.live:
                notes.append(trace.warning)
            notes.append(trace.summary.caveat)
        return "\n".join(note for note in notes if note)

    @property
    def faster_notice(self) -> str:
        """Names the search that this file gets outside the window. Empty if that is this one."""
        faster = self.cursor.trace.header.model.faster_hint if self.cursor else {}
        if not faster or not self.can_run_again:
            return ""
        flags = " ".join(f"{flag_of(name)} {value}" for name, value in faster.items())
        return f"This search is easy to follow. On hard instances, one with {flags} is faster."

    @property
    def model_title(self) -> str:
        """`queens  n=6`. Parameters are named where they are known to differ from a default."""
        if self.cursor is None:
            return Path(self.request.source).name
        header = self.cursor.trace.header
        if self.live is None:
            return header.model.name
        defaults = {p.name: p.default for p in self.live.parameters}
        shown = [f"{k}={v}" for k, v in header.parameters.items() if v != defaults.get(k)]
        return "  ".join([header.model.name, *shown])

    @property
    def title(self) -> str:
        method = self.cursor.trace.header.method.short_title if self.cursor else ""
        by_hand = ", by hand" if self.is_steered else ""
        return f"{self.model_title} · {method}{by_hand}" if method else self.model_title

    @property
    def has_unsaved_notes(self) -> bool:
        return self.cursor is not None and self.cursor.has_unsaved_notes

    def set_file(self, path: Path) -> None:
        """Record that it was opened from this file of the user's."""
        if not self.can_run_again:
            self.file_name = path.name
        # Another solver's file cannot hold our notes.
        if self.cursor and not self.live:
            self.file = SavedFile(path.absolute(), self.cursor.trace.stamp)

    def discard_notes(self) -> None:
        if self.cursor:
            self.cursor.discard_notes()

    def inherit_settings(self, earlier: "Document") -> None:
        """Keep the step unit and the breakpoints of the run that this one follows."""
        self.unit, self.breakpoints.entries = earlier.unit, dict(earlier.breakpoints.entries)

    def inherit_file(self, earlier: "Document") -> None:
        """For a trace that is read again: take over the earlier document's file."""
        self.file_name, self.has_writer = earlier.file_name, earlier.has_writer
        self.cleanup = earlier.cleanup.pop_all()
        if earlier.file:
            self.set_file(earlier.file.path)

    @property
    def inquiry(self) -> Inquiry:
        """The questions that can be asked about this run in a child process."""
        assert self.cursor
        return Inquiry(self.cursor.trace.path_to_reopen(), self.request)

    def continue_to_breakpoint(self, forwards: bool) -> None:
        """A paused run is resumed if it has yet to get there."""
        if self.cursor:
            self.breakpoints.seek(self.cursor, self.cursor.position, forwards)
            self.breakpoints.advance(self.cursor, self.live)
            if self.live and forwards and self.breakpoints.is_searching:
                self.live.resume()
            self.on_change()

    def poll(self) -> None:
        if self.cursor:
            self.cursor.count_on()
        if self.cursor and self.breakpoints.advance(self.cursor, self.live):
            self.on_change()
        if self.live and self.live.state != folder.ENDED and self.live.poll():
            if self.cursor:
                self.cursor.follow_growth(is_final=self.live.state != folder.RUNNING)
            elif self.live.trace:
                self._show(self.live.trace)
            if self.cursor and self.error and self.state == folder.ENDED:
                # The last event is the end, and the one before it is where things went wrong.
                last = self.cursor.last
                self.cursor.go_to(last - 1 if self.cursor.trace.finished else last)
            self.on_change()
        elif self.cursor and not self.live and self.cursor.trace.refresh():
            self.cursor.follow_growth(is_final=self.cursor.trace.finished)
            self.on_change()

    def close(self) -> None:
        if self.live:
            self.live.close()
        elif self.cursor:
            self.cursor.trace.close()
        self.cleanup.close()

    def _show(self, trace: TraceFile) -> None:
        self.cursor = Cursor(trace, lambda: self.on_change())
        # Another solver tells of variables but of no constraints, which is not its problem.
        if trace.header.has_constraints:
            self.statement = problem_statement(trace.header.model)
        example = self.request.example
        if example and self.unit == example.unit and not UNITS[self.unit].applies(trace):
            self.unit = "node"
        if self.breakpoints.entries:
            self.breakpoints.seek(self.cursor, -1)


def distinct_titles(runs: Sequence[Document]) -> dict[Document, str]:
    """Each run's title, with its file name and the settings in which its namesakes differ."""
    groups: dict[str, list[Document]] = {}
    for run in runs:
        groups.setdefault(run.title, []).append(run)
    titles = {}
    for title, group in groups.items():
        headers = {run: run.cursor.trace.header for run in group if run.cursor}
        for run in group:
            parts = [title]
            if len(group) > 1 and run in headers:
                parts += settings_apart(headers[run], list(headers.values()))
            prefix = f"{run.file_name}: " if run.file_name else ""
            titles[run] = prefix + ", ".join(parts)
    return titles
