"""What the consistency algorithms work on. It does their counting and recording."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.analysis import network as binary_network
from cpviz.model.model import Model
from cpviz.trace import codes
from cpviz.trace.records.notes import NoSupport, Removal
from cpviz.trace.records.rows import CurrentSupport, SupportCount
from cpviz.trace.records.work import ArcRevised, ArcWork, Work


class Arc(NamedTuple):
    """Revising it looks for a support in `y` for each value of `x`."""

    number: int
    x: SolverVariable
    y: SolverVariable


class Network:
    """A model as a binary constraint network: two arcs for each constraint on two variables.

    With `together`, all constraints on one pair of variables share their two arcs. An algorithm
    tests values with `check` and removes them with `remove`, both of which are counted and
    recorded. It calls `record_work` or `record_revision` after each unit of its work, which is
    where a step in the window stops; those two change no domain.
    """

    def __init__(self, solver: Solver, model: Model, together: bool) -> None:
        self.solver, self.model = solver, model
        self.variables = [solver.variables[x.index] for x in model.search_order]
        self._links = binary_network.links(model, together)
        # Link n gives the arc 2n and its reverse, 2n + 1.
        self.arcs: list[Arc] = []
        for n, link in enumerate(self._links):
            x, y = solver.variables[link.x], solver.variables[link.y]
            self.arcs += Arc(2 * n, x, y), Arc(2 * n + 1, y, x)
        # For each variable: the arcs that look for their supports in it.
        self.into: dict[SolverVariable, list[Arc]] = {x: [] for x in self.variables}
        for arc in self.arcs:
            self.into[arc.y].append(arc)
        self._between = {(arc.x, arc.y): arc for arc in self.arcs}
        self._keys: dict[Hashable, int] = {}
        self._checked: dict[tuple[int, int, int], bool] = {}
        # Each variable, value and cause, so that a later root need not work it out again.
        self.removed: list[tuple[SolverVariable, int, int]] = []

    def reverse(self, arc: Arc) -> Arc:
        return self.arcs[arc.number ^ 1]

    def arcs_affected_by(self, arc: Arc) -> list[Arc]:
        """The arcs to revise again once revising `arc` has removed values of its `x`.

        The reverse arc is not among them: a value with no support in `y` supported nothing there.
        """
        reverse = self.reverse(arc)
        return [other for other in self.into[arc.x] if other is not reverse]

    def neighbours(self, y: SolverVariable) -> list[SolverVariable]:
        return list(dict.fromkeys(arc.x for arc in self.into[y]))

    def check(self, arc: Arc, a: int, b: int) -> bool:
        """Whether x = a and y = b go together. Each constraint that is tested counts."""
        values = {arc.x.index: a, arc.y.index: b}
        for cause, condition in self._links[arc.number // 2].parts:
            if not self.solver.check(cause, condition, values):
                return False
        return True

    def allows(self, x: SolverVariable, a: int, y: SolverVariable, b: int) -> bool:
        """For a network taken together: any two variables, and no pair of values checked twice."""
        if (arc := self._between.get((x, y))) is None:
            return True
        key = (arc.number, a, b) if arc.number % 2 == 0 else (arc.number - 1, b, a)
        if key not in self._checked:
            self._checked[key] = self.check(arc, a, b)
        return self._checked[key]

    def first_support(self, arc: Arc, a: int, among: Iterable[int] | None = None) -> int | None:
        """The first value of y, or of those in `among`, that goes with x = a."""
        candidates = arc.y if among is None else among
        for b in candidates:
            if self.check(arc, a, b):
                return b
        return None

    def remove_unsupported(self, arc: Arc, a: int) -> None:
        causes = {part.cause for part in self._links[arc.number // 2].parts}
        cause = causes.pop() if len(causes) == 1 else codes.BY_CONSISTENCY
        if arc.x.size == 1:
            self.count_failing_revision()
        self.remove(NoSupport(arc.x.index, a, (arc.y.index,)), cause)

    def remove(self, removal: Removal, cause: int = codes.BY_CONSISTENCY) -> None:
        """Remove the value that this note is about. Raises `Failure` if it is the last."""
        x = self.solver.variables[removal.variable]
        self.solver.cause = cause
        self.solver.record_note(removal, cause)
        self.removed.append((x, removal.value, cause))
        x.remove(removal.value)

    def record_work(self, work: Work) -> None:
        if work.is_a_revision:
            self.solver.stats.propagations += 1
        self.solver.record_work(work)

    def record_revision(self, arc: Arc, kind: type[ArcWork] = ArcRevised) -> None:
        self.record_work(kind(arc.x.index, arc.y.index, arc.number))

    def record_support(
        self, kind: type[SupportCount | CurrentSupport], arc: Arc, a: int, number: int
    ) -> None:
        """Show what the algorithm keeps for x = a on this arc: a counter, or its support."""
        row = kind(arc.x.index, a, arc.y.index, number)
        self.solver.record_row(row, self.row_key((arc.number, a)))

    def count_failing_revision(self) -> None:
        """Count a revision that is about to fail, and so never gets to `record_work`."""
        self.solver.stats.propagations += 1

    def row_key(self, item: Hashable) -> int:
        """A number that stands for `item`, as the key of its row in the trace."""
        return self._keys.setdefault(item, len(self._keys))
