"""One small case: some domains, then decisions and undos. Brute force judges each node."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from cpviz.diagnose.common.facts import Fact
from cpviz.engine.builder import Builder
from cpviz.engine.inference.full import FullPropagation
from cpviz.engine.propagator import Strength
from cpviz.engine.root import unrecorded_solver
from cpviz.engine.signals import Failure
from cpviz.model.constraints.general import Propagated
from cpviz.model.domain import Domain
from cpviz.model.expressions import Variable
from cpviz.model.model import Model
from cpviz.runs.user_code import describe_error, place_of_error

# For each variable, its values in order.
Domains = tuple[tuple[int, ...], ...]
# A decision, or None to undo the latest one.
Move = Fact | None

# The kinds of fault. It loses a solution:
UNSOUND = "unsound"
# It accepts a full assignment that is no solution:
ACCEPTS = "accepts"
# It keeps a value that the strength it claims would remove:
WEAK = "weak"
# It keeps state across a backtrack:
STALE = "stale"
# Its code raises an exception:
RAISES = "raises"
KINDS = UNSOUND, ACCEPTS, WEAK, STALE, RAISES

# Supports between bounds are looked for among no more tuples than this.
_MOST_IN_A_BOX = 5000


class Case(NamedTuple):
    """The domains at the root, and the moves that a search makes from there."""

    domains: Domains
    moves: tuple[Move, ...] = ()

    @property
    def size(self) -> tuple[int, ...]:
        """To compare cases by: fewer moves, then fewer values, then values nearer to 0."""
        values = [value for domain in self.domains for value in domain]
        return len(self.moves), len(values), sum(map(abs, values))


class Fault(NamedTuple):
    """What a propagator does wrong in a case. Which fields are set depends on the kind."""

    kind: str
    # With only the moves that were made, up to the one that shows it.
    case: Case
    # The variable and value that are wrongly gone, or wrongly there.
    variable: int = 0
    value: int = 0
    # A solution that is lost, or the assignment that is accepted.
    witness: tuple[int, ...] = ()
    # What the propagator leaves, and for stale state what a fresh one does. None is a failure.
    left: Domains | None = None
    fresh: Domains | None = None
    error: str = ""


def case_model(constraint: Propagated, domains: Domains, name: str = "") -> Model:
    """A model of this constraint alone, with a variable of its own for each of its items."""
    model = Model(f"a case of {constraint.name}")
    names = [str(item) for item in constraint.items]
    for number, (item, values) in enumerate(zip(constraint.items, domains, strict=True)):
        own = names[number]
        if names.count(own) > 1:
            own += f" ({number})"
        model.variables.append(
            Variable(number, own, Domain.of(values), getattr(item, "labels", {}))
        )
    model.add(replace(constraint, items=tuple(model.variables)), name or None)
    return model


class _CaseSolver:
    """Runs a new instance of the user's propagator, one node at a time."""

    def __init__(self, constraint: Propagated, domains: Domains) -> None:
        self._solver = unrecorded_solver()
        self._inference = FullPropagation(Builder(self._solver, case_model(constraint, domains)))

    def enter(self, move: Move) -> Domains | None:
        """Propagates at the root, or after a decision. Gives the domains, or None on a failure."""
        self._solver.state.save()
        try:
            if move:
                move.impose(self._solver.variables)
                self._solver.fixpoint()
            else:
                self._inference.at_root(None)
        except Failure:
            self._solver.clear_queue()
            return None
        return tuple(tuple(x) for x in self._solver.variables)

    def undo(self) -> None:
        self._solver.state.restore()


class _Node(NamedTuple):
    # None at the root.
    decision: Fact | None
    # After propagation. None if that fails.
    domains: Domains | None


class Judge:
    """Runs a user's propagator on cases, and compares what it does with its definition."""

    def __init__(self, constraint: Propagated) -> None:
        assert constraint.function
        self._constraint, self.holds = constraint, lru_cache(2**16)(constraint.function)
        self._strength = getattr(constraint.propagator, "strength", Strength.SOUND)

    def faults(self, case: Case) -> dict[str, Fault]:
        """The first fault of each kind. The case goes on past weakness, and ends at any other."""
        found: dict[str, Fault] = {}
        made: list[Move] = []
        try:
            for fault in self._faults_along(case, made):
                if fault is None:
                    continue
                found.setdefault(fault.kind, fault)
                if fault.kind != WEAK:
                    break
        except Exception as error:
            found[RAISES] = _raised(error, Case(case.domains, tuple(made)))
        return found

    def _faults_along(self, case: Case, made: list[Move]) -> Iterator[Fault | None]:
        """What is wrong at each node, or None. The moves are added to `made` as they are made.

        A move that makes no sense where it comes is passed over.
        """
        solver = _CaseSolver(self._constraint, case.domains)
        root = _Node(None, solver.enter(None))
        yield self._fault_at(Case(case.domains), case.domains, root.domains)
        path = [root]
        for move in case.moves:
            if move is None:
                if len(path) > 1:
                    solver.undo()
                    path.pop()
                    made.append(None)
                continue
            here = path[-1].domains
            before = _narrowed(here, move) if here else None
            if before is None:
                continue
            made.append(move)
            left = solver.enter(move)
            path.append(_Node(move, left))
            so_far = Case(case.domains, tuple(made))
            if None in made:
                fresh = self._without_undos(case.domains, [node.decision for node in path])
                if fresh != left:
                    yield Fault(STALE, so_far, left=left, fresh=fresh)
            yield self._fault_at(so_far, before, left)

    def _without_undos(self, domains: Domains, moves: list[Move]) -> Domains | None:
        """What a new instance of the propagator leaves, if it goes straight down this path."""
        solver, left = _CaseSolver(self._constraint, domains), None
        for move in moves:
            if (left := solver.enter(move)) is None:
                break
        return left

    def _fault_at(self, case: Case, before: Domains, left: Domains | None) -> Fault | None:
        """Judges one node by its domains `before` propagation, and those that are `left`."""
        solutions = [row for row in product(*before) if self.holds(*row)]
        for row in solutions:
            for x, value in enumerate(row):
                if left is None or value not in left[x]:
                    return Fault(UNSOUND, case, x, value, row, left)
        if left is None:
            return None
        if not solutions and all(len(values) == 1 for values in left):
            return Fault(ACCEPTS, case, witness=tuple(values[0] for values in left), left=left)
        for x, value in self._unsupported(left, solutions):
            return Fault(WEAK, case, x, value, left=left)
        return None

    def _unsupported(
        self, left: Domains, solutions: list[tuple[int, ...]]
    ) -> Iterator[tuple[int, int]]:
        """The values that the strength claimed would have removed."""
        claimed: Sequence[Sequence[int]] = left
        if self._strength == Strength.BOUNDS:
            box = [range(values[0], values[-1] + 1) for values in left]
            if prod(side.stop - side.start for side in box) > _MOST_IN_A_BOX:
                return
            claimed = [(values[0], values[-1]) for values in left]
            solutions = [row for row in product(*box) if self.holds(*row)]
        elif self._strength != Strength.DOMAIN:
            return
        for x, values in enumerate(claimed):
            supported = {row[x] for row in solutions}
            yield from ((x, value) for value in values if value not in supported)


def _narrowed(domains: Domains, move: Fact) -> Domains | None:
    """None unless the move takes some of its variable's values, and leaves some."""
    old = domains[move.variable]
    new = tuple(move.narrow(Domain.of(old)))
    if not 0 < len(new) < len(old):
        return None
    return (*domains[: move.variable], new, *domains[move.variable + 1 :])


def _raised(error: Exception, case: Case) -> Fault:
    """An exception from the user's code is a fault. Any other is ours, and is raised again."""
    if not (where := place_of_error(error)):
        raise error
    return Fault(RAISES, case, error=f"{where}: {describe_error(error)}")
