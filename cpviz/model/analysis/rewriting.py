"""Copies of a model with other domains, or with fewer constraints."""

from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import fields, replace
from typing import Any

from cpviz.model.domain import Domain
from cpviz.model.expressions import Expression
from cpviz.model.model import Model


def with_domains(model: Model, domains: Mapping[int, Domain]) -> Model:
    """A copy with these domains, by variable index. It has new variables, so the model's own search
    functions, which refer to the old ones, are left out. So is its description.
    """
    variables = [replace(x, domain=domains.get(x.index, x.domain)) for x in model.variables]
    made: dict[Expression, Expression] = dict(zip(model.variables, variables, strict=True))

    def rewrite(part: Any) -> Any:
        if type(part) is tuple:
            return tuple(map(rewrite, part))
        if not isinstance(part, Expression):
            return part
        if part not in made:
            contents = {field.name: rewrite(getattr(part, field.name)) for field in fields(part)}
            made[part] = replace(part, **contents)
        return made[part]

    other = copy(model)
    other.variables, other.search_first = variables, list(map(rewrite, model.search_first))
    other.constraints = [replace(c, condition=rewrite(c.condition)) for c in model.constraints]
    if model.objective:
        other.objective = replace(model.objective, expression=rewrite(model.objective.expression))
    other.brancher = other.relaxer = None
    other.description = ""
    return other


def with_only(model: Model, constraints: Collection[int]) -> Model:
    """A copy with only the constraints of these indices, which are numbered afresh."""
    other, kept = copy(model), [c for c in model.constraints if c.index in constraints]
    other.constraints = [replace(c, index=index) for index, c in enumerate(kept)]
    old = set(model.flattening.definitions)
    definitions = tuple(index for index, c in enumerate(kept) if c.index in old)
    other.flattening = replace(model.flattening, definitions=definitions)
    return other


def without_objective(model: Model) -> Model:
    other = copy(model)
    other.objective = None
    return other
