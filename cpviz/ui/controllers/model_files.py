"""Opens the files that the user picks or drops, and writes new model files."""

from dataclasses import replace
from pathlib import Path

from cpviz.errors import CpvizError
from cpviz.files import bundled, replacing
from cpviz.files.text import TextFile
from cpviz.runs.sources import Request, is_data
from cpviz.ui.controllers.file_dialogs import FileDialogs
from cpviz.ui.controllers.opener import Opener
from cpviz.ui.controllers.rerunner import Rerunner
from cpviz.ui.debug.source import SourceTool
from cpviz.ui.pages.tabs import Tabs
from cpviz.ui.widgets.banner import Banner


class ModelFiles:
    """Open, New model and Copy this example."""

    def __init__(
        self, tabs: Tabs, dialogs: FileDialogs, opener: Opener, rerunner: Rerunner, banner: Banner
    ) -> None:
        self._tabs, self._dialogs, self._banner = tabs, dialogs, banner
        self._opener, self._rerunner = opener, rerunner

    @property
    def has_example(self) -> bool:
        page = self._tabs.current_run
        return bool(page and page.tab.source and page.tab.source.is_example)

    def ask_and_open(self) -> None:
        self.open_files(self._dialogs.ask_to_open())

    def open_files(self, names: list[str]) -> None:
        """Data files go with the models among them, or else with the model in front."""
        data = [name for name in names if is_data(name)]
        models = [name for name in names if name not in data]
        for name in models:
            self._opener.open(Request(name, data=data))
        if models or not data:
            return
        page = self._tabs.current_run
        if page and page.document.can_run_again:
            self._rerunner.run_again(page, replace(page.tab.draft.request(), data=data))
        else:
            self._banner.say(
                f"{Path(data[0]).name} holds data. Open its model first, or both at once."
            )

    def new_model(self) -> None:
        self._copy_and_edit(bundled("resources") / "new_model.py.txt", "my_model", Request(""))

    def copy_example(self) -> None:
        page = self._tabs.current_run
        if page and page.tab.source:
            path = page.tab.source.path
            self._copy_and_edit(path, f"my_{path.stem}", page.document.request)

    def save_source_as(self, tool: SourceTool) -> None:
        """Write the editor's text to a new file. The editor then shows its own file again."""
        file = tool.file
        if file is None:
            return
        text = tool.editor.text
        path = self._dialogs.ask_to_save(f"{file.path.stem} copy", {file.path.suffix: "Model"})
        if path is None:
            return
        try:
            self._dialogs.protect_sources(path)
            TextFile(path, file.data).save(text, overwrite=True)
        except CpvizError as error:
            tool.message.setText(str(error))
        else:
            tool.discard()
            self._banner.mention(f"Wrote {path}.")

    def _copy_and_edit(self, original: Path, name: str, like: Request) -> None:
        document = self._tabs.current_document
        unit = document.unit if document else "node"
        with self._banner.reporting_errors():
            if path := self._dialogs.ask_to_save(name, {".py": "Python model"}):
                self._dialogs.protect_sources(path)
                with replacing(path) as draft:
                    draft.write_bytes(original.read_bytes())
                if page := self._opener.open(replace(like, source=str(path))):
                    page.drawer.open(SourceTool)
                    page.document.unit = unit
