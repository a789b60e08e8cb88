"""Why is there no solution? A minimal set of the user's constraints that conflict: a core."""

from collections.abc import Collection, Iterable
from time import monotonic

from cpviz.engine.options import Options
from cpviz.engine.propagator import BasePropagator
from cpviz.engine.run import Run
from cpviz.errors import RunError
from cpviz.model.analysis.rewriting import with_only, without_objective
from cpviz.model.hints.flattening import Flattening
from cpviz.model.model import Model
from cpviz.model.statements import Constraint
from cpviz.words import listing

# Values of a wider domain are not tried one by one.
_WIDE = 200


def minimal_conflict(
    model: Model, time_limit: float | None = None, hard: Collection[int] = ()
) -> list[Constraint]:
    """Constraints that have no solution together, but have one without any one of them.

    Each suspect is left out in turn. If the rest then have a solution, it is needed. If not, only
    those that this new proof has used remain suspects. The result is empty if the model has a
    solution. The constraints with the `hard` indices always hold, and are never blamed.
    """
    deadline = monotonic() + (time_limit or float("inf"))
    unblamed = {*model.flattening.definitions, *hard}
    suspects: list[Constraint] = []
    needed: list[Constraint] = []
    try:
        required = [c for c in model.constraints if c.index not in unblamed]
        suspects = used_in_a_proof(model, required, deadline, hard) or []
        while untested := [constraint for constraint in suspects if constraint not in needed]:
            left_out = untested[-1]
            rest = [constraint for constraint in suspects if constraint is not left_out]
            fewer = used_in_a_proof(model, rest, deadline, hard)
            if fewer is None:
                needed.append(left_out)
            else:
                suspects = fewer
    except TimeoutError:
        raise out_of_time(constraint.name for constraint in suspects) from None
    return suspects


def out_of_time(suspects: Iterable[str]) -> RunError:
    message = "The time limit came before the conflict was found."
    if names := listing(suspects):
        message += f" These conflict, but not all may be needed: {names}."
    return RunError(message)


def used_in_a_proof(
    model: Model, constraints: list[Constraint], deadline: float, hard: Collection[int] = ()
) -> list[Constraint] | None:
    """The constraints that prune or fail in a search for a solution. None if there is one."""
    kept = sorted({*model.flattening.definitions, *hard, *(c.index for c in constraints)})
    part = without_objective(with_only(model, set(kept)))
    branching = "split" if any(x.domain.size > _WIDE for x in model.variables) else "binary"
    limit = max(deadline - monotonic(), 1e-3)
    # The model's own search is no use here: it may leave a part of the tree out.
    part.search_first, part.flattening = [], Flattening()
    run = Run(part, Options(var_order="dom/wdeg", branching=branching, time_limit=limit))
    run.solver.observer = pruners = _Pruners()
    status = run.solve().status
    if status == "unknown":
        raise TimeoutError
    if status == "sat":
        return None
    weights = run.context.weights
    # A constraint's weight starts at 1, and grows each time that it fails.
    used = {index for i, index in enumerate(kept) if i in pruners.causes or weights[i] > 1}
    return [constraint for constraint in constraints if constraint.index in used]


class _Pruners:
    """Observes a solver, and gathers the constraints whose propagators remove a value."""

    def __init__(self) -> None:
        self.causes: set[int] = set()

    def before_call(self, propagator: BasePropagator) -> None:
        """A call that fails is counted in the search's weights."""

    def after_pruning(self, propagator: BasePropagator) -> None:
        self.causes.add(propagator.cause)
