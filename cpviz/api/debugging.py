"""Questions about a model, from Python."""

from collections.abc import Iterable

from cpviz.api.arguments import checked_integer, checked_model, checked_seconds
from cpviz.diagnose.checking.findings import check_propagators
from cpviz.diagnose.conflicts.core import minimal_conflict
from cpviz.diagnose.consistency.encodings import with_inputs
from cpviz.diagnose.consistency.properties import consistency_report
from cpviz.model.expressions import Variable
from cpviz.model.model import Model
from cpviz.model.serial import Json


def unsat_core(model: Model, time_limit: float | None = None) -> list[str]:
    """Find constraints that cannot hold together, though they can without any one of them.

    Args:
        model: The model. Its objective plays no part.
        time_limit: The most seconds to spend. With None, there is no limit.

    Returns:
        The names of those constraints. Empty if the model has a solution.

    Raises:
        CpvizError: If the time runs out first.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> m.add(x != 1)
        >>> m.add(y < x, name="y first")
        >>> cp.unsat_core(m)
        ['x < y', 'y first']
    """
    core = minimal_conflict(checked_model(model), checked_seconds(time_limit))
    return [constraint.name for constraint in core]


def check(model: Model, seed: int = 0) -> list[Json]:
    """Test your own propagators against their definitions, on many small random domains.

    Args:
        model: A model to which a `cp.Propagator` has been added.
        seed: Picks the random cases.

    Returns:
        One case of each kind of fault, as a dictionary with the keys "kind", "constraint", "text",
        "domains", "moves" and "event". Empty if no fault is found.

    Raises:
        InputError: If the model has no propagator of your own.

    Example:
        >>> class Positive(cp.Propagator):
        ...     def __init__(self, x):
        ...         self.x = x
        ...     def holds(self, value):
        ...         return value(self.x) > 0
        ...     def subscribe(self):
        ...         self.x.when_domain_changes(self)
        ...     def propagate(self):
        ...         self.x.remove(1)  # the wrong value
        >>> m = cp.Model()
        >>> m.add(Positive(m.int_var("x", range(3))))
        >>> {fault["constraint"] for fault in cp.check(m)}
        {'Positive(x)'}
    """
    checked = check_propagators(checked_model(model), checked_integer(seed, "A seed"))
    return [finding.to_json() for finding in checked.findings]


def consistency(model: Model, at_most_one: Iterable[Variable] = ()) -> list[Json]:
    """Tell which kinds of consistency a small network has: node, arc, path and others.

    Args:
        model: The model, as it is before any propagation.
        at_most_one: The inputs of an at-most-one encoding of your own, to have that tested too.

    Returns:
        For each kind, a dictionary with its name as "property", with "holds", and with a "witness"
        that says where it fails.

    Raises:
        InputError: If `model` is no model.
        ModelError: If `at_most_one` is no list of its variables.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> report = {entry["property"]: entry for entry in cp.consistency(m)}
        >>> report["arc consistent"]["witness"]
        'x = 2 has no support in “x < y”.'
    """
    inputs = checked_model(model).indices_of(at_most_one, "at_most_one", in_order=False)
    return consistency_report(with_inputs(model, [model.variables[index] for index in inputs]))
