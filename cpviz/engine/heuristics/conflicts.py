"""Going back to the variables whose decisions failed, before asking the variable order."""

from collections.abc import Callable

from cpviz.engine.variable import SolverVariable

CONFLICT_SEARCHES = {
    "none": "always follow the variable order",
    "last": "first the variable of the latest failed decision",
    "ordering": "first all variables of failed decisions, the latest leading",
}


class RecentConflicts:
    """Last conflict (Lecoutre et al., 2009) and conflict ordering (Gay et al., 2015)."""

    def __init__(self, kind: str) -> None:
        self._kind = kind
        # A dict keeps the order of insertion, so the latest conflict is last.
        self._variables: dict[SolverVariable, None] = {}

    def record(self, x: SolverVariable) -> None:
        if self._kind == "last":
            self._variables.clear()
        if self._kind != "none":
            self._variables.pop(x, None)
            self._variables[x] = None

    def latest(self, is_open: Callable[[SolverVariable], bool]) -> SolverVariable | None:
        return next(filter(is_open, reversed(self._variables)), None)
