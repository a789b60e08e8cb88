"""Opens models, examples and traces, each in a new tab."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from cpviz.diagnose.checking.findings import Finding
from cpviz.errors import CpvizError
from cpviz.files import naming_errors
from cpviz.runs.children.listening import Listening
from cpviz.runs.sources import Request
from cpviz.runs.sources.examples import Example
from cpviz.system.scratch import Scratch
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.run_page import RunPage
from cpviz.ui.state.model_source import ModelSource
from cpviz.ui.widgets.banner import Banner


class Opener:
    """`add_run` makes the tab for a request, and `remember` lists a file among the recent ones."""

    def __init__(
        self,
        add_run: Callable[[Request], RunPage],
        banner: Banner,
        remember: Callable[[Path], None],
    ) -> None:
        self._add_run, self._banner, self._remember = add_run, banner, remember

    def open(self, request: Request, is_remembered: bool = True) -> RunPage | None:
        """Returns None, and says why in the banner, if it cannot be opened."""
        if request.is_for_watching is None:
            request = replace(request, is_for_watching=True)
        try:
            page = self._add_run(request)
        except CpvizError as error:
            self._banner.say(str(error))
            return None
        self._banner.say("")
        path = Path(request.source)
        if is_remembered and path.is_file():
            self._remember(path)
            page.document.set_file(path)
            page.document.on_change()
        return page

    def open_example(self, example: Example) -> None:
        self.open(Request(example.name, example.parameters, example.options))

    def open_received(self, path: Path, listening: Listening) -> None:
        """The trace of another solver, which may still be sending it."""
        if page := self.open(Request(str(path)), is_remembered=False):
            page.document.has_writer = lambda: not listening.has_ended
            page.document.on_change()

    def open_case(self, finding: Finding, source: ModelSource | None) -> None:
        """The small run in which a propagator went wrong, at the step where it did."""
        scratch = Scratch()
        path = scratch.path / "case.cpviz"
        with naming_errors("write", path):
            path.write_bytes(finding.trace)
        page = self.open(Request(str(path)), is_remembered=False)
        if page and page.document.cursor:
            page.document.cleanup.callback(scratch.remove)
            page.document.unit = "call"
            page.document.cursor.go_to(finding.event)
            page.tab.cited_source = source
            page.drawer.open(SourceTool)
