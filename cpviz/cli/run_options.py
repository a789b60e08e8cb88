"""The arguments that every command with a SOURCE takes, made from the registry of options."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import click

from cpviz.engine.methods import METHODS
from cpviz.engine.settings import OPTIONS, Option, checked, refuse_conflicts
from cpviz.errors import InputError
from cpviz.model.serial import Json
from cpviz.runs.sources import FORMAT_NAMES, Request, is_data

Command = Callable[..., Any]


def takes_request(required: bool = True, several: bool = False) -> Callable[[Command], Command]:
    """Gives a command SOURCE and the run options, gathered into its argument `request`.

    With `several`, each further argument is a SOURCE too, and the command gets a list.
    """

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def gather(source: str | None, data: Sequence[str], **given: Any) -> Any:
            options = checked({name: given.pop(name) for name in OPTIONS})
            parameters, kind = _parameters(given.pop("definitions")), given.pop("format")
            common = Request("", parameters, options, kind, given.pop("without"))
            if source is None:
                if common != Request(""):
                    raise InputError(
                        "Run options need a SOURCE to apply to. `cpviz examples` lists some."
                    )
                return command([], **given)
            if several:
                return command(_several([source, *data], common), **given)
            return command(_request(source, data, common), **given)

        decorators = [
            click.argument("source", required=required),
            click.argument("data", nargs=-1),
            click.option(
                "-D",
                "definitions",
                multiple=True,
                metavar="NAME=VALUE",
                help="A parameter of the model.",
            ),
            click.option("--format", type=click.Choice(FORMAT_NAMES), help="The kind of SOURCE."),
            click.option(
                "--without",
                multiple=True,
                metavar="NAME",
                help="Switch off a constraint, or 'line N'.",
            ),
            *map(_flag, OPTIONS.values()),
        ]
        wrapped: Command = gather
        for decorator in reversed(decorators):
            wrapped = decorator(wrapped)
        return wrapped

    return decorate


def _flag(option: Option) -> Callable[[Command], Command]:
    if option.kind is bool:
        return click.option(option.flag, option.name, is_flag=True, default=None, help=option.help)
    kind = click.Choice(list(option.choices)) if option.choices else option.kind
    return click.option(option.flag, option.name, type=kind, help=option.help)


def _parameters(definitions: Sequence[str]) -> Json:
    parameters = {}
    for definition in definitions:
        name, equals, value = definition.partition("=")
        if not equals:
            raise InputError(f"-D {definition} gives no value. Write -D {definition}=VALUE.")
        parameters[name.strip()] = value.strip()
    return parameters


def _request(source: str, data: Sequence[str], common: Request) -> Request:
    if "search" in common.options:
        refuse_conflicts(METHODS[common.options["search"]], common.options)
    return replace(common, source=source, data=tuple(data))


def _several(names: Sequence[str], common: Request) -> list[Request]:
    """A data file goes with the model before it."""
    groups: list[list[str]] = []
    for name in names:
        if groups and is_data(name):
            groups[-1].append(name)
        else:
            groups.append([name])
    return [_request(source, data, common) for source, *data in groups]
