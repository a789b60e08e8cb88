"""What a user can open: an example, a model file, an instance file or a trace."""

import re
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

from cpviz.engine.options import OPTIONS
from cpviz.errors import InputError, ModelError
from cpviz.files import naming_errors, read_text
from cpviz.formats.registry import FORMATS, read_instance
from cpviz.model.model import Model
from cpviz.model.rewriting import with_only
from cpviz.model.serial import Json
from cpviz.runs.examples import examples
from cpviz.runs.model_file import ModelFile
from cpviz.runs.parameters import Parameter, arguments
from cpviz.trace.blocks import MAGIC
from cpviz.trace.reader import TraceFile
from cpviz.words import listing, suggestion

FORMAT_NAMES = ("python", "trace", *FORMATS)
_DEFINES_BUILD = re.compile(r"^(def\s+build\s*\(|(import|from)\s+cpviz\b)", re.MULTILINE)


@dataclass(frozen=True)
class Request:
    """All that is needed to make a run again."""

    source: str
    parameters: Json = field(default_factory=dict)
    options: Json = field(default_factory=dict)
    format: str | None = None
    # The names of constraints to switch off.
    without: Sequence[str] = ()

    def locate(self) -> Path:
        """The file that the source names. A file comes before an example of the same name."""
        path = Path(self.source)
        if self.source in examples() and not path.is_file():
            return examples()[self.source].path
        with naming_errors("read", path):
            if not path.exists():
                hint = suggestion(self.source, examples())
                raise InputError(f"There is no file or example called {self.source}.{hint}")
            if not path.is_file():
                raise InputError(f"{path} is a folder or a device, not a file.")
        return path

    def protect(self, output: Path) -> None:
        """Refuse to write over the source."""
        if output.exists() and output.samefile(self.locate()):
            raise InputError(f"{output} is the source, and would be overwritten. Name another.")

    @property
    def is_trace(self) -> bool:
        path = self.locate()
        if self.format:
            return self.format == "trace"
        with naming_errors("read", path), path.open("rb") as file:
            return file.read(len(MAGIC)) == MAGIC or path.suffix.lower() == ".cpviz"

    def open_trace(self) -> TraceFile:
        if self.parameters or self.options or self.without:
            raise InputError(
                f"{self.source} is a run that has been made, so run options and parameters "
                "cannot change it. Leave them out, or open the model."
            )
        return TraceFile(self.locate())


def load(
    request: Request, on_parameters: Callable[[list[Parameter]], None] = lambda _: None
) -> tuple[Model, Json]:
    """The model, and the values that its parameters were given."""
    model, values = _load(request, on_parameters)
    names = [constraint.name for constraint in model.constraints]
    for name in request.without:
        if name not in names:
            raise InputError(f"{model.name} has no constraint {name!r}.{suggestion(name, names)}")
    if not request.without:
        return model, values
    model = with_only(model, {i for i, name in enumerate(names) if name not in request.without})
    model.name += f" without {listing(request.without, most=2)}"
    return model, values


def _load(request: Request, on_parameters: Callable[[list[Parameter]], None]) -> tuple[Model, Json]:
    path = request.locate()
    text = read_text(path)
    looks_like_python = path.suffix.lower() == ".py" or _DEFINES_BUILD.search(text)
    if request.format == "python" or (not request.format and looks_like_python):
        file = ModelFile(path, text)
        on_parameters(file.parameters)
        values = arguments(file.parameters, request.parameters, request.source)
        return file.build(values), values
    return _instance(path, text, request.format), arguments([], request.parameters, request.source)


def model_of(request: Request) -> Model:
    """From any source. A trace's model has the options of its run as its hint."""
    if not request.is_trace:
        return load(request)[0]
    with closing(replace(request, options={}).open_trace()) as trace:
        model, options = trace.header.model, trace.header.options
    model.search_hint = {name: value for name, value in options.items() if name in OPTIONS}
    model.search_hint.pop("steer", None)
    return model


def _instance(path: Path, text: str, name: str | None) -> Model:
    if not text.strip():
        raise InputError(f"{path} is empty.")
    try:
        model = FORMATS[name].read(path, text) if name else read_instance(path, text)
    except ModelError as error:
        raise InputError(f"{path}: {error}") from None
    if model is None:
        kinds = ["a Python model", "a trace", *(kind.title for kind in FORMATS.values())]
        raise InputError(
            f"Cannot tell what kind of file {path} is. cpviz reads: {listing(kinds, most=30)}. "
            "If it is one of these, name it with --format."
        )
    return model
