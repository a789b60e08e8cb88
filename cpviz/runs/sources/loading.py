"""Turns a request into a model, whatever kind of file its source is."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cpviz.engine.options import Options
from cpviz.engine.settings import OPTIONS
from cpviz.errors import InputError
from cpviz.files import read_text
from cpviz.formats.flatzinc.reader import Context, read_flatzinc
from cpviz.formats.instances.registry import read_instance
from cpviz.formats.minizinc.items import Item
from cpviz.model.analysis.rewriting import with_only
from cpviz.model.analysis.titles import Titles
from cpviz.model.model import Model
from cpviz.model.serial import Json
from cpviz.runs.minizinc.compiler import CannotCompile
from cpviz.runs.minizinc.instance import Instance, warn_of_unchecked_paths
from cpviz.runs.sources.descriptions import from_opening_comment
from cpviz.runs.sources.file_kinds import language_of
from cpviz.runs.sources.model_file import ModelFile
from cpviz.runs.sources.parameters import Parameter, arguments
from cpviz.runs.sources.request import Request
from cpviz.words import listing, suggestion


class Loading(NamedTuple):
    """The callbacks with which `load` reports, and how thorough it has to be."""

    on_parameters: Callable[[list[Parameter]], None] = lambda parameters: None
    on_progress: Callable[[str], None] = lambda words: None
    # False if nobody will read the constraints' names, which take time to get right in MiniZinc.
    needs_names: bool = True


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
        model.describe(from_opening_comment(text))
    else:
        model, values = _load_other(request, kind, text, loading)
        model = _switched_off(model, request.without, path)
    if request.is_for_watching and "search" not in request.options:
        _prefer_the_plain_search(model, request.options)
    if request.without:
        model.name += f" without {listing(request.without, most=2)}"
        if model.description:
            off = listing(f"“{name}”" for name in request.without)
            model.description += f" Switched off in this run: {off}."
    return model, values


def minizinc_instance(request: Request) -> tuple[Instance, set[Item]] | None:
    """For a MiniZinc model with only whole items switched off: its source, and those items."""
    path = request.locate()
    if request.is_trace or (request.format or language_of(path, read_text(path))) != "minizinc":
        return None
    instance = Instance(path, list(map(Path, request.data)), request.parameters)
    left_out, others = instance.items_called(request.without)
    return None if others else (instance, left_out)


def _prefer_the_plain_search(model: Model, given: Json) -> None:
    """An option that the user has given stands either way."""
    plain = {name: value for name, value in model.plain_hint.items() if name not in given}
    usual = {name: getattr(Options, name) for name in plain} | model.search_hint
    model.faster_hint = {name: usual[name] for name in plain if usual[name] != plain[name]}
    model.search_hint = model.search_hint | plain


def _switched_off(model: Model, names: Sequence[str], source: Path) -> Model:
    off = {index for name in names for index in _called(model, name, source)}
    return with_only(model, set(range(len(model.constraints))) - off) if names else model


def _called(model: Model, name: str, source: Path) -> list[int]:
    """The constraints of this name, or else all that `line 9` or `other.mzn line 9` adds."""
    titles = Titles(model)
    named = [c.index for c in model.constraints if name in (c.name, titles.constraint(c))]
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
