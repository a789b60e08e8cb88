"""Lists the public interface, a line for each thing that a program can come to rely on."""

import inspect
import json
from dataclasses import fields

import click

import cpviz as cp
from cpviz.api.traces import Node
from cpviz.cli import commands
from cpviz.cli.subcommands.solver import solve_flatzinc
from cpviz.engine.settings import OPTIONS
from cpviz.export.formats import FORMATS
from cpviz.figures.views import VIEWS
from cpviz.runs.sources.examples import examples
from cpviz.runs.sources.model_file import ModelFile
from cpviz.trace.records.events import KINDS
from cpviz.trace.summary import Stats

# The manual does not name these, so they are not public.
INTERNAL = {
    cp.Model: {"caveat", "indices_of", "own_variables", "picture", "search_order", "task_names"},
    cp.Propagator: {"as_condition", "attach", "cost", "inside", "priority"},
    cp.Expression: {name for name in dir(cp.Expression) if not name.startswith("_")},
}
ATTRIBUTES = (
    "path",
    "nodes",
    "event_count",
    "status",
    "objective",
    "stats",
    "bookmarks",
    "private_notes",
    "warning",
)
ANSWERS = [
    "examples",
    "methods",
    "solve knapsack --trace run.cpviz",
    "info run.cpviz",
    "why cycle --core",
    "why queens -D n=4",
    "why queens -D n=4 --solution 'q = [0, 1, 2, 3]'",
    "why queens -D n=4 --effort",
    "why queens -D n=4 --find failure",
    "why queens -D n=4 --difference 1 4",
    "check own-propagator -D fault=forgetful",
    "consistency triangle",
    "compare queens -D n=4 --methods bt,fc",
    "compare queens -D n=4 --seeds 2",
]


def _callable(name, function):
    yield name
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for place, p in enumerate(parameters):
        where = place if p.kind is p.POSITIONAL_OR_KEYWORD else p.kind.description
        yield f"{name}: {where} {p.name}" + (f" = {p.default!r}" * (p.default is not p.empty))


def python_names(trace):
    for name in cp.__all__:
        thing = getattr(cp, name)
        if not inspect.isclass(thing):
            yield from _callable(f"cp.{name}", thing)
            continue
        yield f"cp.{name}"
        for member in () if issubclass(thing, Exception) else dir(thing):
            if not member.startswith("_") and member not in INTERNAL.get(thing, ()):
                part, full = getattr(thing, member), f"cp.{name}.{member}"
                yield from _callable(full, part) if callable(part) else [full]
    yield from (f"cp.Trace.{name}" for name in ATTRIBUTES if hasattr(trace, name))
    for kind in (cp.Result, Node, Stats):
        yield from (f"{kind.__name__}.{part.name}" for part in fields(kind))


def command_line():
    for option in OPTIONS.values():
        yield f"run option {option.name} {option.flag}"
        yield from (f"run option {option.flag} {v}" for v in (*option.choices, *option.parts))
    for name, command in {**commands.commands, "fzn-cpviz": solve_flatzinc}.items():
        yield f"command {name}"
        for part in command.params:
            if isinstance(part, click.Option) and (name == "fzn-cpviz" or part.name not in OPTIONS):
                yield from (f"command {name} {flag}" for flag in part.opts)
                choices = getattr(part.type, "choices", ())
                yield from (f"flag {part.opts[0]} {choice}" for choice in choices)
    yield from (f"view {name}" for name in VIEWS)
    yield from (f"ending {kind.ending}" for kind in FORMATS.values())
    yield from (f"event {n} {kind.name} {' '.join(kind.fields)}" for n, kind in KINDS.items())
    for name, example in examples().items():
        file = ModelFile(example.path, example.path.read_text(encoding="utf-8"))
        yield f"example {name}"
        yield from (f"example {name} -D {parameter.name}" for parameter in file.parameters)


def json_keys(cpviz):
    def keys(data, path):
        if isinstance(data, list):
            for item in data:
                yield from keys(item, path + "[]")
        elif isinstance(data, dict):
            # Any other key is one of the model's own names.
            is_ours = not path.endswith((".solution", ".labelled", ".domains"))
            for key in (key for key in data if is_ours and key.isidentifier()):
                yield f"{path}.{key}"
                yield from keys(data[key], f"{path}.{key}")

    for line in ANSWERS:
        _, printed, errors = cpviz(f"{line} --json")
        assert printed, errors
        yield from keys(json.loads(printed), f"json {line.split()[0]} ")
