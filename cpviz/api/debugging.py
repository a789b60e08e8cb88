"""Questions about a model, from Python."""

from collections.abc import Iterable

from cpviz.api.arguments import checked_integer, checked_model, checked_seconds
from cpviz.diagnose.checking.findings import check_propagators
from cpviz.diagnose.core import conflicting
from cpviz.diagnose.encodings import with_inputs
from cpviz.diagnose.properties import report
from cpviz.model.expressions import Variable
from cpviz.model.model import Model
from cpviz.model.serial import Json


def unsat_core(model: Model, time_limit: float | None = None) -> list[str]:
    """The names of constraints that conflict, with none to spare. Empty if there is a solution."""
    core = conflicting(checked_model(model), checked_seconds(time_limit))
    return [constraint.name for constraint in core]


def check(model: Model, seed: int = 0) -> list[Json]:
    """Hold the model's own propagators to their definitions. Gives a case of each kind of fault."""
    checked = check_propagators(checked_model(model), checked_integer(seed, "A seed"))
    return [finding.to_json() for finding in checked.findings]


def consistency(model: Model, at_most_one: Iterable[Variable] = ()) -> list[Json]:
    """Which kinds of consistency a small network has, with a witness for each that it lacks.

    `at_most_one` names the inputs of an encoding of your own, to have that tested too.
    """
    inputs = checked_model(model).indices_of(at_most_one, "at_most_one", in_order=False)
    return report(with_inputs(model, [model.variables[index] for index in inputs]))
