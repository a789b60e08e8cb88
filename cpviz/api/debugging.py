"""Questions about a model, from Python."""

from cpviz.api.solving import checked_model
from cpviz.diagnose.checking.findings import check_propagators
from cpviz.diagnose.core import conflicting
from cpviz.model.model import Model
from cpviz.model.serial import Json


def unsat_core(model: Model, time_limit: float | None = None) -> list[str]:
    """The names of constraints that conflict, with none to spare. Empty if there is a solution."""
    return [constraint.name for constraint in conflicting(checked_model(model), time_limit)]


def check(model: Model, seed: int = 0) -> list[Json]:
    """Hold the model's own propagators to their definitions. Gives a case of each kind of fault."""
    return [finding.to_json() for finding in check_propagators(checked_model(model), seed).findings]
