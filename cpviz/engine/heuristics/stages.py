"""Cuts the search order into stages. One is all fixed before the search turns to the next."""

from itertools import accumulate
from typing import NamedTuple

from cpviz.engine.heuristics.branchings import BRANCHINGS, Branching
from cpviz.engine.heuristics.value_orders import VALUE_ORDERS, ValueOrder
from cpviz.engine.heuristics.variable_orders import VARIABLE_ORDERS, VariableOrder
from cpviz.engine.options import Options
from cpviz.model.hints.flattening import ANNOTATED, Phase
from cpviz.model.model import Model


class Stage(NamedTuple):
    """Variables that follow each other in the search order, and how to branch on them."""

    # Where it ends, in the model's search order.
    end: int
    order: VariableOrder
    values: ValueOrder
    branching: Branching
    has_random_ties: bool


def stages(model: Model, options: Options) -> list[Stage]:
    if phases := model.flattening.phases:
        ends = accumulate(len(phase.variables) for phase in phases)
        return [_stage(end, options, phase) for end, phase in zip(ends, phases, strict=True)]
    # The variables that the model's hint names all come before the rest.
    return [_stage(end, options) for end in (len(model.search_first), len(model.variables))]


def _stage(end: int, options: Options, phase: Phase | None = None) -> Stage:
    order, values, branching = (
        getattr(phase if getattr(options, name) == ANNOTATED else options, name)
        for name in ("var_order", "val_order", "branching")
    )
    has_random_ties = "random" in (options.ties, order)
    return Stage(
        end, VARIABLE_ORDERS[order], VALUE_ORDERS[values], BRANCHINGS[branching], has_random_ties
    )
