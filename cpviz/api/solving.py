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
    """What `solve` has found.

    Attributes:
        status: "sat" if there is a solution, "optimal" if none is better, "unsat" if there is none,
            or "unknown" if the search ended before it could tell. "optimal" and "unsat" are proofs.
        complete: Whether the search has covered every possibility.
        objective: Its value in the best solution. None if there is no objective or no solution.
        solutions: Each one that was found, in order, as a value for each variable's name.
        stats: The counts of nodes, failures and so on.
        labelled: The same as `solution`, but with a label for each value that has one.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> result = cp.solve(m, all_solutions=True)
        >>> result.status, result.complete, len(result.solutions)
        ('sat', True, 3)
    """

    status: str
    complete: bool
    objective: int | None
    solutions: list[dict[str, int]]
    stats: Stats
    # The same as `solution`, but with a label for each value that has one.
    labelled: dict[str, int | str] | None = None

    @property
    def solution(self) -> dict[str, int] | None:
        """The last solution found, which is the best when optimising. None if there is none.

        Example:
            >>> result.solution  # of the example in `Result`
            {'x': 1, 'y': 2}
        """
        return self.solutions[-1] if self.solutions else None


def solve(
    model: Model, *, trace: str | os.PathLike[str] | None = None, **options: object
) -> Result:
    """Search for a solution, or for the best one if the model has an objective.

    Args:
        model: The model, which is left as it is.
        trace: A file in which to record the run, for `open_trace`, `show` or the window.
        options: Run options, such as `search="fc"`, `all_solutions=True` or `time_limit=10`. The
            manual's page on search lists them all.

    Returns:
        A `Result`.

    Raises:
        InputError: If an option is unknown or does not suit the method or the model, or if the file
            cannot be written.
        ModelError: If its hint has an unknown option, or it compares labels whose order no list
            gives.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> cp.solve(m, val_order="max").solution
        {'x': 1, 'y': 2}
    """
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
    """Propagate to a fixpoint, without searching.

    Args:
        model: The model, which is left as it is.
        method: "full" for each constraint's own propagator, "up" for unit propagation, or a
            consistency algorithm such as "ac3".
        options: Run options of that algorithm, such as `same_pair`. "full" takes none.

    Returns:
        For each variable's name, the values that it keeps. None if propagation fails.

    Raises:
        InputError: If the method is unknown or does not suit the model or the options, or if a
            domain is too large to list.

    Example:
        >>> m = cp.Model()
        >>> x, y = m.int_var("x", range(3)), m.int_var("y", range(3))
        >>> m.add(x < y)
        >>> cp.propagate(m)
        {'x': [0, 1], 'y': [1, 2]}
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
