"""The needs that the declarations of the options name. Each gives the reason why it is unmet."""

from collections.abc import Callable, Collection
from typing import TypeVar

from cpviz.engine.builder import DECOMPOSITIONS
from cpviz.engine.consistency.filters import FILTERS, SamePair
from cpviz.engine.local.core.neighbourhood import why_no_moves
from cpviz.engine.methods import METHODS
from cpviz.engine.options import Options
from cpviz.engine.settings.option import ModelNeed, OptionsNeed, flag_of
from cpviz.model.analysis.schedule import Schedule
from cpviz.model.constraints.scheduling import Cumulative, Disjunctive
from cpviz.model.expressions import KINDS, And
from cpviz.model.model import Model
from cpviz.trace.method_info import Family
from cpviz.words import listing

T = TypeVar("T")


def _constraints(model: Model, kind: type[T]) -> list[T]:
    parts = (part for c in model.constraints for part in And.flatten(c.condition))
    return [part for part in parts if isinstance(part, kind)]


# Of the model.


def _model_has(find: Callable[[Model], object], reason: str) -> ModelNeed:
    return ModelNeed(lambda model, value: "" if find(model) else reason)


OBJECTIVE = _model_has(lambda model: model.objective, "the model has no objective")
TASKS = _model_has(lambda model: Schedule(model).task_of, "the model has no tasks")
DISJUNCTIVE = _model_has(
    lambda model: _constraints(model, Disjunctive), "the model has no disjunctive constraint"
)
CUMULATIVE = _model_has(
    lambda model: _constraints(model, Cumulative), "the model has no cumulative constraint"
)
ANNOTATION = _model_has(lambda model: model.flattening.phases, "the model has no search annotation")
OWN_BRANCHING = _model_has(lambda model: model.brancher, "the model does not call branch_with()")
OWN_FRAGMENTS = _model_has(lambda model: model.relaxer, "the model does not call relax_with()")
VALUE_COSTS = _model_has(lambda model: model.costs, "the model does not call hint_costs()")
SHIFTABLE_TASKS = ModelNeed(lambda model, value: Schedule(model).unshiftable(model))
SUCH_MOVES = ModelNeed(lambda model, kind: why_no_moves(model, str(kind)))


def _method_fits(model: Model, name: object) -> str:
    method = METHODS[str(name)]
    if method.needs_objective and (reason := OBJECTIVE.unmet(model, name)):
        return reason
    return method.obstacle(model)


def _filter_fits(model: Model, name: object) -> str:
    algorithm = FILTERS.get(str(name))
    return algorithm.obstacle(model) if algorithm else ""


def _kinds_are_there(model: Model, kinds: object) -> str:
    """Each kind that is named must be there. With none named, any one will do."""
    wanted = str(kinds).split(",") if kinds else list(DECOMPOSITIONS)
    missing = [kind for kind in wanted if not _constraints(model, KINDS[kind])]
    if missing and (kinds or missing == wanted):
        return f"the model has no {listing(missing, 'or')} constraint"
    return ""


METHOD_FITS = ModelNeed(_method_fits)
FILTER_FITS = ModelNeed(_filter_fits)
SUCH_CONSTRAINTS = ModelNeed(_kinds_are_there)


# Of the other options.


def _options_have(holds: Callable[[Options], bool], reason: str) -> OptionsNeed:
    return OptionsNeed(lambda model, options, given: "" if holds(options) else reason)


RESTARTS = _options_have(lambda options: options.restarts != "none", "it needs --restarts")
GEOMETRIC_RESTARTS = _options_have(
    lambda options: options.restarts == "geometric", "it needs --restarts geometric"
)
DISCREPANCY_LIMIT = _options_have(
    lambda options: options.discrepancy_limit is not None or not options.single_pass,
    "it needs --discrepancy-limit",
)
FULL_PROPAGATION = _options_have(
    lambda options: options.propagation == "full", "it needs --propagation full"
)
PAIRS_BRANCHING = _options_have(
    lambda options: options.branching == "pairs", "it needs --branching pairs"
)
NO_STEERING = _options_have(
    lambda options: options.steer is None, "below decisions made by hand, it could prove nothing"
)
BUILT_IN_FRAGMENTS = _options_have(
    lambda options: options.fragment != "custom", "the model's own function picks the fragment"
)


def _filter_of_pairs(model: Model, options: Options, given: Collection[str]) -> str:
    if METHODS[options.search].family is Family.CONSISTENCY:
        return ""
    algorithm = FILTERS.get(options.preprocess)
    if algorithm is None or algorithm.same_pair is SamePair.IGNORED:
        return "it needs a consistency algorithm, as the method or as --preprocess"
    if algorithm.same_pair is SamePair.TOGETHER and options.same_pair == "apart":
        return f"{options.preprocess} always takes them together"
    return ""


def _pairwise_rule(model: Model, options: Options, given: Collection[str]) -> str:
    for machine in _constraints(model, Disjunctive):
        if "pairwise" not in (options.disjunctive_rules or machine.rules):
            return "it needs the disjunctive rule pairwise"
    return ""


def _no_order_given(model: Model, options: Options, given: Collection[str]) -> str:
    for name in ("var_order", "val_order", "ties"):
        if name in given:
            return f"it picks tasks in its own way, so {flag_of(name)} would mean nothing"
    return ""


FILTER_OF_PAIRS = OptionsNeed(_filter_of_pairs)
PAIRWISE_RULE = OptionsNeed(_pairwise_rule)
NO_ORDER_GIVEN = OptionsNeed(_no_order_given)
