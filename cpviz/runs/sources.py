"""What a user can open: an example, a model, an instance file, a trace or another solver's run."""

from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from cpviz.engine.options import OPTIONS
from cpviz.errors import InputError
from cpviz.files import naming_errors, read_text
from cpviz.formats.flatzinc.reader import Context, read_flatzinc
from cpviz.formats.instances.registry import FORMATS, read_instance
from cpviz.formats.minizinc.items import Item
from cpviz.formats.minizinc.source import included_files
from cpviz.formats.profiler import files as profiles
from cpviz.model.analysis.rewriting import with_only
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.examples import examples
from cpviz.runs.file_kinds import DATA_ENDINGS, holds_minizinc_data, language_of
from cpviz.runs.minizinc.compiler import CannotCompile
from cpviz.runs.minizinc.instance import Instance, warn_of_unchecked_paths
from cpviz.runs.model_file import ModelFile
from cpviz.runs.parameters import Parameter, arguments
from cpviz.trace.blocks import MAGIC
from cpviz.trace.reader import TraceFile
from cpviz.words import listing, suggestion

FORMAT_NAMES = ("python", "minizinc", "flatzinc", "trace", "cp-profiler", *FORMATS)


@dataclass(frozen=True)
class Request:
    """All that is needed to make a run again."""

    source: str
    parameters: Json = field(default_factory=dict)
    options: Json = field(default_factory=dict)
    format: str | None = None
    # The names of constraints to switch off.
    without: Sequence[str] = ()
    # The data files of a MiniZinc model.
    data: Sequence[str] = ()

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
        return (
            self.format == "cp-profiler" if self.format else profiles.is_profile(self._beginning())
        )

    def refuse_changes(self) -> None:
        if self.parameters or self.options or self.without or self.data:
            raise InputError(
                f"{self.source} is a run that has been made, so run options, parameters and data "
                "cannot change it. Leave them out, or open the model."
            )

    def open_trace(self) -> TraceFile:
        self.refuse_changes()
        return (profiles.open_profile if self.is_profile else TraceFile)(self.locate())

    def _beginning(self) -> bytes:
        with naming_errors("read", path := self.locate()), path.open("rb") as file:
            return file.read(64)


class Loading(NamedTuple):
    """Who wants to know how it is going."""

    on_parameters: Callable[[list[Parameter]], None] = lambda parameters: None
    on_progress: Callable[[str], None] = lambda words: None
    # False if nobody will read the constraints' names, which take time to get right in MiniZinc.
    needs_names: bool = True


def is_data(name: str) -> bool:
    """By its ending, or with no telling one, by how it begins."""
    path = Path(name)
    if path.suffix.lower() in DATA_ENDINGS:
        return True
    with suppress(InputError, OSError):
        return path.is_file() and not Request(name).is_trace and holds_minizinc_data(path)
    return False


def load(request: Request, loading: Loading | None = None) -> tuple[Model, Json]:
    """The model, and the values that its parameters were given."""
    loading = loading or Loading()
    path = request.locate()
    text = read_text(path)
    kind = request.format or language_of(path, text)
    if kind != "python" and not text.strip():
        raise InputError(f"{path} is empty.")
    if kind == "minizinc":
        model, values = _load_minizinc(request, loading), request.parameters
    else:
        model, values = _load_other(request, kind, text, loading)
        model = _switched_off(model, request.without, path)
    if request.without:
        model.name += f" without {listing(request.without, most=2)}"
    return model, values


def minizinc_instance(request: Request) -> tuple[Instance, set[Item]] | None:
    """For a MiniZinc model with only whole items switched off: its source, and those items."""
    path = request.locate()
    if request.is_trace or (request.format or language_of(path, read_text(path))) != "minizinc":
        return None
    instance = Instance(path, list(map(Path, request.data)), request.parameters)
    left_out, others = instance.items_called(request.without)
    return None if others else (instance, left_out)


def _switched_off(model: Model, names: Sequence[str], source: Path) -> Model:
    off = {index for name in names for index in _called(model, name, source)}
    return with_only(model, set(range(len(model.constraints))) - off) if names else model


def _called(model: Model, name: str, source: Path) -> list[int]:
    """The constraints of this name, or else all that `line 9` or `other.mzn line 9` adds."""
    named = [c.index for c in model.constraints if c.name == name]
    # What defines a variable says nothing by itself, and other lines may need it.
    definitions = set(model.flattening.definitions)
    on_the_line = [
        c.index
        for c in model.constraints
        if name in c.place.names(source.name) and c.index not in definitions
    ]
    if not (named or on_the_line):
        hint = suggestion(name, (c.name for c in model.constraints))
        raise InputError(f"{model.name} has no constraint {name!r}.{hint}")
    return named or on_the_line


def _load_other(
    request: Request, kind: str | None, text: str, loading: Loading
) -> tuple[Model, Json]:
    path = request.locate()
    if request.data:
        raise InputError(
            f"{request.source} takes no data file, so {request.data[0]} cannot be used."
        )
    if kind == "python":
        file = ModelFile(path, text)
        loading.on_parameters(file.parameters)
        values = arguments(file.parameters, request.parameters, request.source)
        return file.build(values), values
    values = arguments([], request.parameters, request.source)
    if kind == "flatzinc":
        model = read_flatzinc(path, text, Context(on_progress=loading.on_progress)).model
        model.source_format = "FlatZinc"
        if loading.needs_names:
            warn_of_unchecked_paths(model, text)
        return model, values
    return read_instance(path, text, kind), values


def _load_minizinc(request: Request, loading: Loading) -> Model:
    """The form offers the parameters that were given, and those that MiniZinc finds missing."""
    path, names = request.locate(), list(request.parameters)
    data = list(map(Path, request.data))
    try:
        instance = Instance(path, data, request.parameters, loading.on_progress)
        left_out, others = instance.items_called(request.without)
        model = instance.read(
            left_out, "if small" if loading.needs_names or others else "never"
        ).model
    except CannotCompile as error:
        names += error.missing
        raise
    finally:
        loading.on_parameters([Parameter(name, "str", None) for name in dict.fromkeys(names)])
    if others:
        model.warnings.append(
            f"{listing(f'“{name}”' for name in others)} is switched off after compiling, so what "
            'MiniZinc has concluded from it stays. --without "line N" deletes a whole constraint '
            "item from the source."
        )
    return _switched_off(model, others, path)


def model_of(request: Request) -> Model:
    """From any source. A trace's model has the options of its run as its hint."""
    if not request.is_trace:
        return load(request)[0]
    with closing(replace(request, options={}).open_trace()) as trace:
        model, options = trace.header.own_model, trace.header.options
    model.search_hint = {name: value for name, value in options.items() if name in OPTIONS}
    model.search_hint.pop("steer", None)
    return model
