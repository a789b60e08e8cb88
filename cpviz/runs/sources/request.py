"""What a user asks to open or run: a source, with its data, parameters and run options."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from cpviz.errors import InputError
from cpviz.files import naming_errors, read_text
from cpviz.formats.instances.registry import FORMATS
from cpviz.formats.minizinc.source import included_files
from cpviz.formats.profiler import files as profiles
from cpviz.model.serial import Json
from cpviz.runs.sources.examples import Example, examples
from cpviz.runs.sources.file_kinds import DATA_ENDINGS, holds_minizinc_data, language_of
from cpviz.trace.blocks import MAGIC
from cpviz.trace.reader import TraceFile
from cpviz.words import suggestion

FORMAT_NAMES = ("python", "minizinc", "flatzinc", "trace", "cp-profiler", *FORMATS)


@dataclass(frozen=True)
class Request:
    """What to open and how to run it: all that is needed to make a run, or to make it again.

    The command line makes one from its arguments, and the window keeps one for each tab. `source`
    is the name of a file or of an example, `parameters` are the `-D` values, `options` are the run
    options that the user gave, and `format` overrides what the file looks like.

    It is plain data that never changes, so it can be sent to a child process as JSON, and a changed
    run is `replace(request, ...)`. Making one checks nothing: `locate` finds the file. If that
    `is_trace`, `open_trace` opens it. Otherwise `load` turns the request into a model.
    """

    source: str
    parameters: Json = field(default_factory=dict)
    options: Json = field(default_factory=dict)
    format: str | None = None
    # The names of constraints to switch off.
    without: Sequence[str] = ()
    # The data files of a MiniZinc model.
    data: Sequence[str] = ()
    # Whether an instance file gets a search that a person can follow, and not its fastest one.
    # With None, the window says yes and everything else no.
    is_for_watching: bool | None = None

    @property
    def example(self) -> Example | None:
        """The example that the source names. A file comes before one of the same name."""
        example = examples().get(self.source)
        return example if example and not Path(self.source).is_file() else None

    @property
    def first_panel(self) -> str:
        """The example's own choice, if this run has the options that its card makes it for."""
        example = self.example
        if example and example.options.items() <= self.options.items():
            return example.panel
        return ""

    def locate(self) -> Path:
        """The file that the source names."""
        if example := self.example:
            return example.path
        path = Path(self.source)
        with naming_errors("read", path):
            if not path.exists():
                hint = suggestion(self.source, examples())
                raise InputError(f"There is no file or example called {self.source}.{hint}")
            if not path.is_file():
                raise InputError(f"{path} is a folder or a device, not a file.")
        return path

    def protect(self, output: Path) -> None:
        """Refuse to write over the source, its data or a file that it includes, by any name."""
        source = self.locate()
        with naming_errors("write", output):
            if not output.is_file():
                return
        inputs = {Path(name): "data of the model" for name in self.data}
        with suppress(InputError):
            kind = None if self.is_trace else self.format or language_of(source, read_text(source))
            if kind == "minizinc":
                inputs |= dict.fromkeys(included_files(source), "included by the model")
        for path, role in {**inputs, source: "the source"}.items():
            if path.exists() and output.samefile(path):
                raise InputError(f"{output} is {role}, and would be overwritten. Name another.")

    @property
    def is_trace(self) -> bool:
        """Whether it is a run that has been made, by cpviz or by another solver."""
        if self.format:
            return self.format in ("trace", "cp-profiler")
        is_ours = self._beginning().startswith(MAGIC) or self.locate().suffix.lower() == ".cpviz"
        return is_ours or self.is_profile

    @property
    def is_profile(self) -> bool:
        """Whether it is another solver's run, in one of CP-Profiler's formats."""
        if self.format:
            return self.format == "cp-profiler"
        return profiles.is_profile(self._beginning())

    def refuse_changes(self) -> None:
        if self.parameters or self.options or self.without or self.data:
            raise InputError(
                f"{self.source} is a run that has been made, so run options, parameters and data "
                "cannot change it. Leave them out, or open the model."
            )

    def open_trace(self) -> TraceFile:
        self.refuse_changes()
        path = self.locate()
        return profiles.open_profile(path) if self.is_profile else TraceFile(path)

    def _beginning(self) -> bytes:
        path = self.locate()
        with naming_errors("read", path), path.open("rb") as file:
            return file.read(64)


def is_data(name: str) -> bool:
    """By its ending, or with no telling one, by how it begins."""
    path = Path(name)
    if path.suffix.lower() in DATA_ENDINGS:
        return True
    with suppress(InputError, OSError):
        return path.is_file() and not Request(name).is_trace and holds_minizinc_data(path)
    return False
