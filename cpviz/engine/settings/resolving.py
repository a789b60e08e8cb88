"""Makes the options of a run: those given, then the model's hint, then the method's defaults."""

from collections.abc import Mapping
from typing import Any

from cpviz.engine.methods import METHODS, Method
from cpviz.engine.options import Options
from cpviz.engine.settings.declarations import OPTIONS, defaults
from cpviz.errors import InputError, ModelError
from cpviz.model.model import Model
from cpviz.words import listing, suggestion


def resolve_options(model: Model, given: Mapping[str, object]) -> Options:
    """A given option that cannot be used is refused. A hinted one is dropped."""
    explicit = checked(given)
    hinted = _hinted_options(model)
    method = METHODS[explicit.get("search") or _hinted_method(hinted, explicit)]
    refuse_conflicts(method, explicit)
    options = _combined(model, method, hinted, explicit)
    solved = model if method.obstacle(model) else method.rewrite(model)
    for name, value in explicit.items():
        option = OPTIONS[name]
        # The method is judged on the user's model, and all else on the one that it solves.
        missing = option.missing_in(model if name == "search" else solved, value)
        if reason := missing or option.clash(model, options, explicit):
            raise InputError(f"{option.spelt(value)} cannot be used: {reason}.")
    return options


def checked(options: Mapping[str, object]) -> dict[str, Any]:
    """The options that have a value, each with the right type."""
    for name in options:
        if name not in OPTIONS:
            raise InputError(f"There is no run option {name!r}.{suggestion(name, OPTIONS)}")
    return {name: OPTIONS[name].checked(v) for name, v in options.items() if v is not None}


def refuse_conflicts(method: Method, explicit: Mapping[str, object]) -> None:
    for name, value in explicit.items():
        if reason := incompatibility(method, name, value):
            raise InputError(
                f"--search {method.name} cannot go with {OPTIONS[name].spelt(value)}: {reason}."
            )


def incompatibility(method: Method, name: str, value: object) -> str:
    """Why `method` cannot run with this value of an option. Empty if it can."""
    only = method.accepts.get(name)
    if only and value not in only.values:
        return only.reason
    if name == "steer" and not method.can_be_steered:
        return "it has to make every decision itself"
    if name in method.lacks:
        return "that option means nothing to it"
    if not has_option(method, name):
        owners = [other.name for other in METHODS.values() if name in other.own_options]
        return f"that option is for {listing(owners)}"
    return ""


def has_option(method: Method, name: str) -> bool:
    is_special = any(name in other.own_options for other in METHODS.values())
    return name in method.own_options or not (is_special or name in method.lacks)


def missing_requirement(model: Model, name: str, value: object) -> str:
    """What `model` is missing for this value of an option. Empty if nothing."""
    return OPTIONS[name].missing_in(model, value)


def _hinted_options(model: Model) -> dict[str, Any]:
    """What the model asks for, by its hint or by what it holds, as far as it can be used."""
    implied: dict[str, object] = {}
    if model.brancher:
        implied["branching"] = "custom"
    if model.relaxer:
        implied["fragment"] = "custom"
    if softness := [c.softness for c in model.constraints if c.softness]:
        has_degrees = any(s.percent or s.row_percents for s in softness)
        implied["search"] = "fuzzy" if has_degrees else "weighted"
    try:
        hinted = checked(implied | model.search_hint)
    except InputError as error:
        raise ModelError(f"The hint of the model {model.name!r} is wrong: {error}") from None
    return {
        name: value for name, value in hinted.items() if not missing_requirement(model, name, value)
    }


def _hinted_method(hinted: Mapping[str, Any], explicit: Mapping[str, Any]) -> str:
    method = METHODS[hinted.get("search", Options.search)]
    fits = not any(incompatibility(method, name, value) for name, value in explicit.items())
    return method.name if fits else Options.search


def _combined(
    model: Model, method: Method, hinted: Mapping[str, Any], explicit: Mapping[str, Any]
) -> Options:
    """Hinted options that clash are dropped one at a time, since that may end other clashes."""
    usable = {
        name: value
        for name, value in hinted.items()
        if name not in explicit and not incompatibility(method, name, value)
    }
    while True:
        options = Options(**{**defaults(method), **usable, **explicit, "search": method.name})
        clashing = [name for name in usable if OPTIONS[name].clash(model, options, explicit)]
        if not clashing:
            return options
        del usable[clashing[0]]
