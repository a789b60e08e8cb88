"""Search and restart annotations, as phases and run options."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from cpviz.formats.flatzinc.parsing.items import Call, Program, Unknown
from cpviz.model.expressions import Variable
from cpviz.model.hints.flattening import ANNOTATED, Phase
from cpviz.model.model import Model

_VARIABLE_CHOICES = {
    "input_order": "input",
    "first_fail": "dom",
    "anti_first_fail": "max-dom",
    "smallest": "smallest",
    "largest": "largest",
    "occurrence": "deg",
    "most_constrained": "dom+deg",
    "max_regret": "max-regret",
    "dom_w_deg": "dom/wdeg",
    "random": "random",
}
# The value order and the branching.
_VALUE_CHOICES = {
    "indomain": ("min", "enumerate"),
    "indomain_min": ("min", "binary"),
    "indomain_max": ("max", "binary"),
    "indomain_median": ("middle", "binary"),
    "indomain_middle": ("centre", "binary"),
    "indomain_random": ("random", "binary"),
    "indomain_split": ("min", "split"),
    "indomain_split_random": ("random", "split"),
    "indomain_reverse_split": ("max", "split"),
    "indomain_interval": ("min", "interval"),
    # What is excluded first is tried last.
    "outdomain_min": ("max", "exclude"),
    "outdomain_max": ("min", "exclude"),
    "outdomain_median": ("ends", "exclude"),
    "outdomain_random": ("random", "exclude"),
}
# The search where no annotation says otherwise.
_FREE_ORDER, _FREE_VALUES = "dom/wdeg", ("min", "binary")
# The values of a wider domain are not tried one by one, unless the annotation says so.
_WIDE = 10_000


class Settings(NamedTuple):
    """How one search annotation picks a variable and a value, in the names of run options."""

    var_order: str
    val_order: str
    branching: str
    # A sentence for each part of the annotation that is not followed.
    warnings: tuple[str, ...] = ()


class Annotated(NamedTuple):
    """One search annotation. If it is ignored, it has no variables, and only its warning counts."""

    unknowns: list[Unknown]
    settings: Settings


def annotated(calls: Iterable[Any]) -> Iterator[Annotated]:
    for call in _in_order(calls):
        match call:
            case Call("int_search" | "bool_search", [xs, Call(choice, _), Call(values, _), *rest]):
                items = xs if type(xs) is list else [xs]
                unknowns = [x for x in items if type(x) is Unknown]
                yield Annotated(unknowns, _settings(choice, values, rest))
            case _ if _restarts(call) is not None:
                continue
            case Call(name, _):
                warning = f"The annotation {name} is not followed: the search ignores it."
                yield Annotated([], Settings(_FREE_ORDER, *_FREE_VALUES, (warning,)))


def _in_order(calls: Iterable[Any]) -> Iterator[Call]:
    for call in calls:
        match call:
            case Call("seq_search" | "warm_start_array", [list(inner)]):
                yield from _in_order(inner)
            case Call():
                yield call


def _settings(choice: str, values: str, explorations: list[Any]) -> Settings:
    replaced = []
    if choice not in _VARIABLE_CHOICES:
        replaced.append((choice, "dom_w_deg"))
    if values not in _VALUE_CHOICES:
        replaced.append((values, "indomain_min"))
    for call in explorations:
        if isinstance(call, Call) and call.name != "complete":
            replaced.append((call.name, "complete"))
    warnings = tuple(
        f"The annotation {name} is not followed: the search uses {other} in its place."
        for name, other in replaced
    )
    order = _VARIABLE_CHOICES.get(choice, _FREE_ORDER)
    return Settings(order, *_VALUE_CHOICES.get(values, _FREE_VALUES), warnings)


def _restarts(call: Call) -> dict[str, object] | None:
    """The run options that it asks for. None if it is no restart annotation that we can follow."""
    match call:
        case Call("restart_none", _):
            return {}
        case Call("restart_constant" | "restart_linear" | "restart_luby", [int(scale)]):
            kind: dict[str, object] = {"restarts": call.name.removeprefix("restart_")}
        case Call("restart_geometric", [1, int(scale)]):
            kind = {"restarts": "constant"}
        case Call("restart_geometric", [int(base) | float(base), int(scale)]) if 1 < base < 1e9:
            kind = {"restarts": "geometric", "restart_growth": base}
        case _:
            return None
    return kind | {"restart_scale": max(1, scale)}


def phases(
    model: Model, given: list[tuple[list[Variable], Settings]], defined: set[int]
) -> tuple[Phase, ...]:
    """The annotation's, then those that see to all the variables which it leaves out.

    Whatever is not followed is added to the model's warnings.
    """
    model.warnings += dict.fromkeys(text for _, settings in given for text in settings.warnings)
    found: list[Phase] = []
    left = dict.fromkeys(range(len(model.variables)))

    def add(variables: Iterable[Variable], *settings: str) -> None:
        if indices := tuple(dict.fromkeys(x.index for x in variables if x.index in left)):
            found.append(Phase(indices, *settings))
            for index in indices:
                del left[index]

    def add_rest(wanted: Callable[[Variable], bool], order: str) -> None:
        rest = [x for x in model.variables if wanted(x) and x is not goal]
        add((x for x in rest if x.domain.size <= _WIDE), order, *_FREE_VALUES)
        add(rest, order, "min", "split")

    goal = model.objective.expression if model.objective else None
    own = len(model.own_variables)
    for variables, settings in given:
        add(variables, settings.var_order, settings.val_order, settings.branching)
    add_rest(lambda x: x.index < own and x.index not in defined and x.domain.size > 1, _FREE_ORDER)
    add_rest(lambda x: x.index not in defined and x.domain.size > 1, _FREE_ORDER)
    if model.objective and isinstance(goal, Variable) and goal.index not in defined:
        add(
            [goal],
            found[0].var_order if found else _FREE_ORDER,
            "max" if model.objective.maximize else "min",
            "binary",
        )
    # Propagation fixes what is left, so it may as well share the settings of the first phase.
    if found:
        add(model.variables, found[0].var_order, found[0].val_order, found[0].branching)
    else:
        add(model.variables, _FREE_ORDER, *_FREE_VALUES)
    return tuple(found)


def hint(program: Program, found: tuple[Phase, ...]) -> dict[str, object]:
    options: dict[str, object] = {}
    for name in ("var_order", "val_order", "branching"):
        settings = {getattr(phase, name) for phase in found}
        options[name] = ANNOTATED if len(settings) > 1 else next(iter(settings), None)
    # Where the annotation asks for nothing special, each method branches in its own way.
    if options["branching"] == "binary":
        del options["branching"]
    for call in _in_order(program.search):
        options |= _restarts(call) or {}
    return options
