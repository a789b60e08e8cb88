"""What a run's tab holds. No Qt here."""

from time import monotonic

from cpviz.runs.children import folder
from cpviz.runs.sources import Request
from cpviz.ui.state.document import Document
from cpviz.ui.state.draft import Draft
from cpviz.ui.state.model_source import ModelSource

# A model that takes longer than this is shown loading, so that it can be stopped.
_SECONDS_TO_LOAD = 2


class TabState:
    """The run that a tab shows, the model file behind it, and the settings for the next run.

    A tab outlives its runs: reloading, saving the model or steering puts a new `Document` in it. So
    tools and bars keep this object, and read `document` from it each time.
    """

    def __init__(self, document: Document) -> None:
        self.document = document
        self.draft = Draft(document)
        # None for a saved trace.
        self.source = ModelSource(document.request) if document.can_run_again else None
        # For the case of a faulty propagator: the file that its bookmark points into.
        self.cited_source: ModelSource | None = None
        # The run that will replace `document`, once there is something of it to show.
        self._successor: Document | None = None
        self._deadline = 0.0

    def reset_draft(self) -> None:
        self.draft = Draft(self.document)

    def run_in_place(self, request: Request) -> None:
        """Start a run to replace this one, which stays in sight while the new one loads."""
        successor = Document(request)
        successor.inherit_settings(self.document)
        if not successor.can_run_again:
            successor.inherit_file(self.document)
        if self._successor:
            self._successor.close()
        self._successor, self._deadline = successor, monotonic() + _SECONDS_TO_LOAD

    def poll(self) -> Document | None:
        """Returns the successor once it is ready. The caller passes it to `show`, or closes it."""
        self.document.poll()
        successor = self._successor
        if successor is None:
            return None
        successor.poll()
        if successor.cursor or successor.state == folder.ENDED or monotonic() > self._deadline:
            self._successor = None
            return successor
        return None

    def show(self, successor: Document) -> None:
        successor.on_change = self.document.on_change
        self.document = successor
        self.reset_draft()

    def close(self) -> None:
        self.document.close()
        if self._successor:
            self._successor.close()
