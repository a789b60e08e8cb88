"""A model with soft constraints as an optimisation problem, and back."""

from cpviz.model.analysis.rewriting import with_only, without_objective
from cpviz.model.constraints.soft import SEMIRINGS, Valuation
from cpviz.model.model import Model
from cpviz.model.statements import Constraint, Objective, Place, Softness


def why_not_soft(model: Model) -> str:
    """Why its soft constraints cannot be made its objective. Empty if they can."""
    return "the model has an objective of its own" if model.objective else ""


def as_optimisation(semiring: str, model: Model) -> Model:
    """A copy whose objective combines the soft constraints. If none is soft, all are."""
    soft = [c for c in model.constraints if c.softness] or model.constraints
    other = with_only(model, {c.index for c in model.constraints} - {c.index for c in soft})
    goal = Valuation(
        semiring,
        tuple(c.condition for c in soft),
        tuple(c.name for c in soft),
        tuple(c.softness or Softness() for c in soft),
    )
    other.objective = Objective(goal, SEMIRINGS[semiring].is_maximised, str(goal))
    return other


def as_stated(model: Model) -> Model:
    """Undoes `as_optimisation`, but for the order of the constraints."""
    if not (model.objective and isinstance(soft := model.objective.expression, Valuation)):
        return model
    other = without_objective(model)
    named = zip(soft.conditions, soft.names, strict=True)
    other.constraints = model.constraints + [
        Constraint(index, condition, name, Place())
        for index, (condition, name) in enumerate(named, len(model.constraints))
    ]
    return other
