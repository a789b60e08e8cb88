"""Solving and propagating from Python."""

import os
from dataclasses import dataclass

from cpviz.api.arguments import checked_model, checked_path
from cpviz.api.values import as_lists
from cpviz.engine import root
from cpviz.engine.consistency.filters import FILTERS
from cpviz.engine.run import Run
from cpviz.engine.settings import resolve_options
from cpviz.engine.variable import SolverVariable
from cpviz.errors import InputError
from cpviz.model.model import Model
from cpviz.trace.summary import Stats
from cpviz.words import listing


@dataclass(frozen=True)
class Result:
    """`status` is "sat", "unsat", "optimal" or "unknown". "unsat" and "optimal" are proofs."""

    status: str
    complete: bool
    objective: int | None
    solutions: list[dict[str, int]]
    stats: Stats
    # The same as `solution`, but with a label for each value that has one.
    labelled: dict[str, int | str] | None = None

    @property
    def solution(self) -> dict[str, int] | None:
        """The last solution found, which is the best one when optimising."""
        return self.solutions[-1] if self.solutions else None


def solve(
    model: Model, *, trace: str | os.PathLike[str] | None = None, **options: object
) -> Result:
    """Search with these run options, and record the run in the file `trace` if one is named."""
    path = None if trace is None else checked_path(trace, "trace=")
    run = Run(checked_model(model), resolve_options(model, options))
    solutions: list[dict[str, int]] = []
    run.on_solution = lambda values: solutions.append(run.named(values))
    summary = run.solve(path)
    return Result(
        summary.status,
        summary.complete,
        summary.objective,
        solutions,
        summary.stats,
        summary.labelled(model),
    )


def propagate(model: Model, method: str = "full", **options: object) -> dict[str, list[int]] | None:
    """The values that each variable keeps, or None if propagation fails.

    `method` is "full", or a consistency algorithm such as "ac3", which may take `same_pair`.
    """
    known = ["full", *FILTERS, "up"]
    if not isinstance(method, str) or method not in known:
        raise InputError(f"propagate() has no method {method!r}. Write {listing(known, 'or', 30)}.")
    variables: list[SolverVariable] | None
    if method == "full" and options:
        raise InputError(f'With method="full", propagate() takes no {next(iter(options))}.')
    if method == "full":
        variables = root.fixpoint(checked_model(model))
    else:
        run = Run(checked_model(model), resolve_options(model, options | {"search": method}))
        variables = None if run.solve().status == "unsat" else run.solver.variables
    if variables is None:
        return None
    return as_lists(model, [(x.size, x) for x in variables])
