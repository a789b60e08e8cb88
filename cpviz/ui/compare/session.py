"""The runs of one comparison, made one after another so that their times are fair. No Qt here."""

from collections.abc import Callable, Sequence

from cpviz.files import naming_errors
from cpviz.replay.compare.comparison import RunComparison
from cpviz.runs.children import folder
from cpviz.runs.children.live import LiveRun
from cpviz.runs.sources import Request
from cpviz.system.scratch import Scratch
from cpviz.trace.reader import TraceFile
from cpviz.ui.state.cursor import Cursor
from cpviz.ui.state.document import Document


class Session:
    title = "Comparison"

    def __init__(
        self,
        traces: Sequence[TraceFile],
        requests: Sequence[Request],
        survey: tuple[Request, int] | None,
        on_change: Callable[[], None],
    ) -> None:
        # Open runs are copied, so that closing their tabs leaves the comparison whole.
        self._copies = Scratch()
        paths = [self._copies.path / f"{number}.cpviz" for number in range(len(traces))]
        for trace, path in zip(traces, paths, strict=True):
            with naming_errors("write", path):
                trace.copy_to(path)
        self._waiting = [*(Request(str(path)) for path in paths), *requests]
        self._total, self._seeds = len(self._waiting), survey
        self._on_change = on_change
        self._documents: list[Document] = []
        self._survey: LiveRun | None = None
        self.comparison: RunComparison | None = None
        self.is_done = False

    @property
    def cursors(self) -> list[Cursor]:
        return [document.cursor for document in self._documents if document.cursor]

    @property
    def errors(self) -> str:
        errors = [*(d.error for d in self._documents), self._survey.error if self._survey else ""]
        return "\n".join(dict.fromkeys(filter(None, errors)))

    @property
    def progress(self) -> str:
        if self._survey and self._seeds:
            return f"Seed {len(self._survey.samples) // 2:,} of {self._seeds[1]:,}…"
        return f"Run {len(self._documents)} of {self._total}…"

    def skip(self) -> None:
        """End the run that is going on, and keep what it has."""
        if live := self._survey or (self._documents and self._documents[-1].live):
            live.stop()

    def poll(self) -> None:
        if self.is_done:
            return
        if self._documents and (current := self._documents[-1]).state != folder.ENDED:
            current.poll()
            if current.state == folder.PAUSED:
                self.skip()
        elif self._waiting:
            self._documents.append(Document(self._waiting.pop(0), self._on_change))
            self._on_change()
        elif self._seeds and self._survey is None:
            self._survey = LiveRun(self._seeds[0], seeds=self._seeds[1])
        elif self._survey and self._survey.state != folder.ENDED:
            if self._survey.poll():
                self._on_change()
        else:
            self._finish()

    def close(self) -> None:
        for document in self._documents:
            document.close()
        if self._survey:
            self._survey.close()
        self._copies.remove()

    def _finish(self) -> None:
        self.is_done = True
        if cursors := self.cursors:
            self.comparison = RunComparison([cursor.trace for cursor in cursors])
            self.comparison.samples = self._survey.samples if self._survey else []
            for cursor in cursors:
                cursor.go_to(cursor.last)
        self._on_change()
