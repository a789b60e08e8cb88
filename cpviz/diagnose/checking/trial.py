"""One small case: some domains, and a walk through the tree. Brute force judges each node."""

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
from cpviz.replay.state.levels import APPLY
from cpviz.runs.user_code import describe_error, place_of_error

Values = tuple[tuple[int, ...], ...]
# None is an undo.
Move = Fact | None

KINDS = UNSOUND, ACCEPTS, WEAK, STALE, RAISES = "unsound", "accepts", "weak", "stale", "raises"
# Supports between bounds are looked for among no more tuples than this.
_MOST_IN_A_BOX = 5000


class Case(NamedTuple):
    domains: Values
    moves: tuple[Move, ...] = ()

    @property
    def size(self) -> tuple[int, ...]:
        values = [value for domain in self.domains for value in domain]
        return len(self.moves), len(values), sum(map(abs, values))


class Fault(NamedTuple):
    kind: str
    # With only the moves that were made, up to the guilty one.
    case: Case
    # The variable and value that are wrongly gone, or wrongly there.
    variable: int = 0
    value: int = 0
    # A solution that is lost, or the assignment that is accepted.
    witness: tuple[int, ...] = ()
    # What the propagator leaves, and for stale state what a fresh one does. None is a failure.
    left: Values | None = None
    fresh: Values | None = None
    error: str = ""


def case_model(constraint: Propagated, domains: Values, name: str = "") -> Model:
    model = Model(f"a case of {constraint.name}")
    names = [str(item) for item in constraint.items]
    for number, (item, values) in enumerate(zip(constraint.items, domains, strict=True)):
        own = names[number] + f" ({number})" * (names.count(names[number]) > 1)
        model.variables.append(
            Variable(number, own, Domain.of(values), getattr(item, "labels", {}))
        )
    model.add(replace(constraint, items=tuple(model.variables)), name or None)
    return model


class _Walk:
    def __init__(self, constraint: Propagated, domains: Values) -> None:
        self._solver = unrecorded_solver()
        self._inference = FullPropagation(Builder(self._solver, case_model(constraint, domains)))

    def go(self, move: Move) -> Values | None:
        """Enter the root, or the node that `move` leads to."""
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


class Judge:
    def __init__(self, constraint: Propagated) -> None:
        assert constraint.function
        self._constraint, self.holds = constraint, lru_cache(2**16)(constraint.function)
        self._strength = getattr(constraint.propagator, "strength", Strength.SOUND)

    def faults(self, case: Case) -> dict[str, Fault]:
        """The first of each kind. The walk goes on past weakness, and ends at any other."""
        found: dict[str, Fault] = {}
        made: list[Move] = []
        try:
            for fault in filter(None, self._walk(case, made)):
                found.setdefault(fault.kind, fault)
                if fault.kind != WEAK:
                    break
        except Exception as error:
            found[RAISES] = _raised(error, Case(case.domains, tuple(made)))
        return found

    def _walk(self, case: Case, made: list[Move]) -> Iterator[Fault | None]:
        """A move that makes no sense where it comes is passed over."""
        walk = _Walk(self._constraint, case.domains)
        path: list[tuple[Move, Values | None]] = [(None, walk.go(None))]
        yield self._judge(Case(case.domains), case.domains, path[-1][1])
        for move in case.moves:
            here = path[-1][1]
            if move is None and len(path) > 1:
                walk.undo()
                path.pop()
                made.append(None)
            elif move and here and (before := _narrowed(here, move)):
                made.append(move)
                path.append((move, left := walk.go(move)))
                so_far = Case(case.domains, tuple(made))
                fresh = self._fresh(case.domains, [m for m, _ in path]) if None in made else left
                if fresh != left:
                    yield Fault(STALE, so_far, left=left, fresh=fresh)
                yield self._judge(so_far, before, left)

    def _fresh(self, domains: Values, moves: list[Move]) -> Values | None:
        walk, left = _Walk(self._constraint, domains), None
        for move in moves:
            if (left := walk.go(move)) is None:
                break
        return left

    def _judge(self, case: Case, before: Values, left: Values | None) -> Fault | None:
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
        self, left: Values, solutions: list[tuple[int, ...]]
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


def _narrowed(domains: Values, move: Fact) -> Values | None:
    """None unless the move takes some of its variable's values, and leaves some."""
    old = domains[move.variable]
    new = tuple(APPLY[move.kind](Domain.of(old), move.value))
    return (
        (*domains[: move.variable], new, *domains[move.variable + 1 :])
        if 0 < len(new) < len(old)
        else None
    )


def _raised(error: Exception, case: Case) -> Fault:
    if not (where := place_of_error(error)):
        raise error
    return Fault(RAISES, case, error=f"{where}: {describe_error(error)}")
