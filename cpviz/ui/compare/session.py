"""The runs of one comparison, made one after another so that their times are fair. No Qt here."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cpviz.files import naming_errors
from cpviz.replay.compare.comparison import RunComparison
from cpviz.runs.children import folder
from cpviz.runs.children.live import LiveRun
from cpviz.runs.sources import Request
from cpviz.system.scratch import Scratch
from cpviz.trace.reader import TraceFile
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.document import Document


class SeedRuns(NamedTuple):
    """A request to be run with many seeds, for the distribution of its run lengths."""

    request: Request
    seeds: int


class CompareSession:
    """Each `poll` carries on with the runs, and then the seeds, until `comparison` is ready."""

    title = "Comparison"

    def __init__(
        self,
        traces: Sequence[TraceFile],
        requests: Sequence[Request],
        seed_runs: SeedRuns | None,
        on_change: Callable[[], None],
    ) -> None:
        # Open runs are copied, so that closing their tabs leaves the comparison whole.
        self._copies = Scratch()
        paths = [self._copies.path / f"{number}.cpviz" for number in range(len(traces))]
        for trace, path in zip(traces, paths, strict=True):
            with naming_errors("write", path):
                trace.copy_to(path)
        self._waiting = [*(Request(str(path)) for path in paths), *requests]
        self._total, self._seed_runs = len(self._waiting), seed_runs
        self.on_change = on_change
        self._documents: list[Document] = []
        self._sampling: LiveRun | None = None
        self.comparison: RunComparison | None = None
        self.is_done = False

    @property
    def cursors(self) -> list[Cursor]:
        return [document.cursor for document in self._documents if document.cursor]

    @property
    def errors(self) -> str:
        errors = [
            *(d.error for d in self._documents),
            self._sampling.error if self._sampling else "",
        ]
        return "\n".join(dict.fromkeys(error for error in errors if error))

    @property
    def progress(self) -> str:
        if self._sampling and self._seed_runs:
            return f"Seed {len(self._sampling.samples) // 2:,} of {self._seed_runs.seeds:,}…"
        return f"Run {len(self._documents)} of {self._total}…"

    def skip(self) -> None:
        """End the run that is going on, and keep what it has."""
        if self._sampling:
            self._sampling.stop()
        elif self._documents and (live := self._documents[-1].live):
            live.stop()

    def poll(self) -> None:
        if self.is_done:
            return
        current = self._documents[-1] if self._documents else None
        if current and current.state != folder.ENDED:
            current.poll()
            if current.state == folder.PAUSED:
                self.skip()
        elif self._waiting:
            self._documents.append(Document(self._waiting.pop(0), self.on_change))
            self.on_change()
        elif self._seed_runs and self._sampling is None:
            self._sampling = LiveRun(self._seed_runs.request, seeds=self._seed_runs.seeds)
        elif self._sampling and self._sampling.state != folder.ENDED:
            if self._sampling.poll():
                self.on_change()
        else:
            self._finish()

    def close(self) -> None:
        for document in self._documents:
            document.close()
        if self._sampling:
            self._sampling.close()
        self._copies.remove()

    def _finish(self) -> None:
        self.is_done = True
        if cursors := self.cursors:
            self.comparison = RunComparison([cursor.trace for cursor in cursors])
            self.comparison.samples = self._sampling.samples if self._sampling else []
            for cursor in cursors:
                cursor.go_to(cursor.last)
        self.on_change()
