"""Settles the options of a run: those given, then the model's hint, then the method's defaults."""

from collections.abc import Mapping
from typing import Any, TypeVar

from cpviz.engine.builder import DECOMPOSITIONS
from cpviz.engine.consistency.filters import FILTERS, takes_pairs_together
from cpviz.engine.local.core.neighbourhood import not_for
from cpviz.engine.methods import METHODS, Method
from cpviz.engine.options import OPTIONS, Options
from cpviz.errors import InputError, ModelError
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.constraints.scheduling import Cumulative, Disjunctive
from cpviz.model.expressions import KINDS, And
from cpviz.model.hints.flattening import ANNOTATED
from cpviz.model.model import Model
from cpviz.words import listing, suggestion

FOR_AN_OBJECTIVE = ("optimize", "initial_bound", "good_enough")
_ORDERS = ("var_order", "val_order", "ties")
T = TypeVar("T")


def resolve_options(model: Model, given: Mapping[str, object]) -> Options:
    """A given option that cannot be used is refused. A hinted one is dropped."""
    explicit = checked(given)
    own: dict[str, object] = {
        "branching": model.brancher and "custom",
        "fragment": model.relaxer and "custom",
    }
    if softness := [c.softness for c in model.constraints if c.softness]:
        own["search"] = (
            "fuzzy" if any(s.percent or s.row_percents for s in softness) else "weighted"
        )
    try:
        hinted = checked(own | model.search_hint)
    except InputError as error:
        raise ModelError(f"The hint of the model {model.name!r} is wrong: {error}") from None
    hinted = {
        name: value for name, value in hinted.items() if not missing_requirement(model, name, value)
    }
    method = METHODS[explicit.get("search") or _hinted_method(hinted, explicit)]
    refuse_conflicts(method, explicit)
    usable = {
        name: value for name, value in hinted.items() if not incompatibility(method, name, value)
    }
    while True:
        options = Options(**{**defaults(method), **usable, **explicit, "search": method.name})
        clashes = (n for n in usable if n not in explicit and _clash(model, options, n, explicit))
        if (dropped := next(clashes, None)) is None:
            break
        del usable[dropped]
    solved = method.rewrite(model) if not method.obstacle(model) else model
    for name, value in explicit.items():
        if reason := missing_requirement(
            model if name == "search" else solved, name, value
        ) or _clash(model, options, name, explicit):
            raise InputError(f"{OPTIONS[name].spelt(value)} cannot be used: {reason}.")
    return options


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


def missing_requirement(model: Model, name: str, value: object) -> str:
    """What `model` is missing for this value of an option. Empty if nothing."""
    optimises = name in FOR_AN_OBJECTIVE or (
        name == "search" and METHODS[str(value)].needs_objective
    )
    if optimises and not model.objective:
        return "the model has no objective"
    if name == "search" or (name == "preprocess" and value in FILTERS):
        return METHODS[str(value)].obstacle(model)
    if name == "moves":
        return not_for(model, str(value))
    if (name, value) == ("branching", "postpone"):
        return Schedule(model).unshiftable(model)
    if (name, value) == ("fragment", "window") and not Schedule(model).task_of:
        return "the model has no tasks"
    on_machines = (name, value) in (("branching", "pairs"), ("fragment", "machine"))
    if (on_machines or name == "disjunctive") and not _parts(model, Disjunctive):
        return "the model has no disjunctive constraint"
    if name == "decompose":
        wanted = str(value).split(",") if value else DECOMPOSITIONS
        missing = [kind for kind in wanted if not _parts(model, KINDS[kind])]
        if missing and (value or len(missing) == len(wanted)):
            return f"the model has no {listing(missing, 'or')} constraint"
    if value == ANNOTATED and not model.flattening.phases:
        return "the model has no search annotation"
    if name == "cumulative" and not _parts(model, Cumulative):
        return "the model has no cumulative constraint"
    call = {
        ("branching", "custom"): not model.brancher and "branch_with",
        ("fragment", "custom"): not model.relaxer and "relax_with",
        ("val_order", "cheapest"): not model.costs and "hint_costs",
    }.get((name, str(value)))
    return f"the model does not call {call}()" if call else ""


def has_option(method: Method, name: str) -> bool:
    is_special = any(name in other.own_options for other in METHODS.values())
    return name in method.own_options or not (is_special or name in method.lacks)


def _clash(model: Model, options: Options, name: str, explicit: Mapping[str, object]) -> str:
    """Why the other options would leave this one with no effect, or make it wrong."""
    is_on_tasks = name == "branching" and options.branching in ("pairs", "postpone")
    if name == "restart_scale" and options.restarts == "none":
        return "it needs --restarts"
    if name == "same_pair" and options.search not in FILTERS:
        if options.preprocess in ("none", "nc"):
            return "it needs a consistency algorithm, as the method or as --preprocess"
        if (
            takes_pairs_together(options.preprocess, options.same_pair)
            and options.same_pair == "apart"
        ):
            return f"{options.preprocess} always takes them together"
    if name == "restart_growth" and options.restarts != "geometric":
        return "it needs --restarts geometric"
    if name == "optimize" and options.optimize != "bnb" and options.steer is not None:
        return "below decisions made by hand, it could prove nothing"
    if name == "relax" and options.fragment == "custom":
        return "the model's own function picks the fragment"
    if name == "fragment" and options.fragment == "machine" and options.branching != "pairs":
        return "it needs --branching pairs"
    if (
        is_on_tasks or name in ("cumulative", "disjunctive", "decompose")
    ) and options.propagation != "full":
        return "it needs --propagation full"
    if is_on_tasks and not all(
        "pairwise" in (options.filtering.disjunctive or machine.rules)
        for machine in _parts(model, Disjunctive)
    ):
        return "it needs the disjunctive rule pairwise"
    if is_on_tasks and (orders := [n for n in _ORDERS if n in explicit]):
        return f"it picks tasks in its own way, so {OPTIONS[orders[0]].flag} would mean nothing"
    return ""


def _parts(model: Model, kind: type[T]) -> list[T]:
    parts = (part for c in model.constraints for part in And.flatten(c.condition))
    return [part for part in parts if isinstance(part, kind)]


def _hinted_method(hinted: Mapping[str, Any], explicit: Mapping[str, Any]) -> str:
    method = METHODS[hinted.get("search", Options.search)]
    fits = not any(incompatibility(method, name, value) for name, value in explicit.items())
    return method.name if fits else Options.search
