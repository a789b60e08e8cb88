"""Settles the options of a run: those given, then the model's hint, then the method's defaults."""

from collections.abc import Mapping
from typing import Any

from cpviz.engine.methods import METHODS, Method
from cpviz.engine.options import OPTIONS, Options
from cpviz.errors import InputError, ModelError
from cpviz.model.model import Model
from cpviz.words import listing, suggestion


def settle(model: Model, given: Mapping[str, object]) -> Options:
    """A given option that cannot be used is refused. A hinted one is dropped."""
    explicit = checked(given)
    try:
        hinted = checked(model.search_hint)
    except InputError as error:
        raise ModelError(f"The hint of the model {model.name!r} is wrong: {error}") from None
    method = METHODS[explicit.get("search") or _hinted_method(hinted, explicit)]
    refuse_conflicts(method, explicit)
    usable = {name: value for name, value in hinted.items() if not objection(method, name, value)}
    return Options(**{**defaults(method), **usable, **explicit, "search": method.name})


def checked(options: Mapping[str, object]) -> dict[str, Any]:
    """The options that have a value, each with the right type."""
    for name in options:
        if name not in OPTIONS:
            raise InputError(f"There is no run option {name!r}.{suggestion(name, OPTIONS)}")
    return {name: OPTIONS[name].checked(v) for name, v in options.items() if v is not None}


def defaults(method: Method) -> dict[str, Any]:
    return {**{name: only.values[0] for name, only in method.accepts.items()}, **method.defaults}


def refuse_conflicts(method: Method, explicit: Mapping[str, object]) -> None:
    for name, value in explicit.items():
        if reason := objection(method, name, value):
            raise InputError(
                f"--search {method.name} cannot go with {OPTIONS[name].spelt(value)}: {reason}."
            )


def objection(method: Method, name: str, value: object) -> str:
    """Why `method` cannot run with this value of an option. Empty if it can."""
    only = method.accepts.get(name)
    if only and value not in only.values:
        return only.reason
    if not has_option(method, name):
        owners = [other.name for other in METHODS.values() if name in other.own_options]
        return f"that option is for {listing(owners)}"
    return ""


def has_option(method: Method, name: str) -> bool:
    is_special = any(name in other.own_options for other in METHODS.values())
    return name in method.own_options or not is_special


def _hinted_method(hinted: Mapping[str, Any], explicit: Mapping[str, Any]) -> str:
    method = METHODS[hinted.get("search", Options.search)]
    fits = not any(objection(method, name, value) for name, value in explicit.items())
    return method.name if fits else Options.search
