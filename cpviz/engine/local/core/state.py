"""The current assignment of a local search. A method picks each move; this makes it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from cpviz.engine.local.core import construction
from cpviz.engine.local.core.landscape import AssignmentCost, Landscape, Move
from cpviz.engine.local.core.move_recorder import MoveRecorder, Neighbour
from cpviz.engine.local.core.neighbourhood import Neighbourhood
from cpviz.engine.run_context import RunContext
from cpviz.engine.signals import Stop
from cpviz.errors import ModelError
from cpviz.trace import reasons
from cpviz.trace.nodes import NodeStatus

# With no limit of the user's, a search ends after this many moves.
DEFAULT_MOVES = 1000

IsTabu = Callable[[Move], bool]


def _never(move: Move) -> bool:
    return False


class LocalSearchState:
    """A full assignment, its cost, and the moves that lead away from it.

    `LocalSearch` makes one and gives it to the method. That calls `start`, and then again and again
    `weigh` to learn what some moves would cost, and `make` or `stay`. Only these change `values`.
    `make` records the move, reports a better solution, and raises `Stop` at a limit or when nothing
    better can exist, so a method's loop needs no end of its own.
    """

    def __init__(self, run: RunContext, default_moves: int = DEFAULT_MOVES) -> None:
        self.model, self.options, self.random = run.model, run.options, run.random
        self.neighbourhood = Neighbourhood(self.model, self.options.moves, self.random)
        self.landscape = Landscape(self.model, self.neighbourhood.kept)
        self.values = self.landscape.values
        self.recorder = MoveRecorder(run.solver, self.landscape, run.solutions.sign)
        # The least cost so far.
        self.best = self.landscape.cost
        self._solver, self._solutions, self._stats = run.solver, run.solutions, run.solver.stats
        # The start is a node, and no move.
        default = None if self.options.time_limit else default_moves + 1
        self._limit = self.options.node_limit or default
        self._ideal = sum(term.least for term in self.landscape.objective.terms)

    @property
    def move_count(self) -> int:
        return self._stats.nodes

    def start(self) -> None:
        """Begins, or begins again, with a new assignment."""
        if self.move_count:
            self._stats.restarts += 1
            self.recorder.record_iteration(self._stats.restarts + 1, "restart")
        if self.options.start == "greedy":
            choose = partial(construction.cheapest, self.random)
            self.jump(self.construct(choose), reasons.GREEDY_START)
        else:
            self.jump(construction.at_random(self.neighbourhood, self.random), reasons.RANDOM_START)

    def construct(self, choose: construction.Choose) -> Move:
        def choose_and_pulse(index: int, values: Sequence[int], added: list[AssignmentCost]) -> int:
            self._solver.pulse()
            return choose(index, values, added)

        return construction.guided(self.neighbourhood, self.landscape, choose_and_pulse)

    def candidates(self, moves: Iterable[Move], is_tabu: IsTabu = _never) -> list[Neighbour]:
        """What each move would lead to."""
        candidates = []
        for move in moves:
            self._solver.pulse()
            candidates.append(Neighbour(self.landscape.weight_after(move), move, is_tabu(move)))
        return candidates

    def weigh(self, moves: Iterable[Move], is_tabu: IsTabu = _never) -> list[Neighbour]:
        """What each move would lead to, which the trace shows as well."""
        self.recorder.record_candidates(candidates := self.candidates(moves, is_tabu))
        return candidates

    def weigh_all(self, is_tabu: IsTabu = _never) -> list[Neighbour]:
        """The whole neighbourhood. If nothing in it is better, the trace says so."""
        candidates = self.weigh(self.neighbourhood.moves(self.values), is_tabu)
        if not candidates:
            raise Stop("only assignment in reach")
        least = min(candidates).cost
        if least >= self.landscape.weight:
            self.recorder.record_stuck(least == self.landscape.weight, self.neighbourhood.is_whole)
        return candidates

    def best_of(self, candidates: Sequence[Neighbour]) -> Neighbour:
        """Ties are broken at random."""
        least = min(candidates).cost
        return self.random.choice([c for c in candidates if c.cost == least])

    def descend(self) -> None:
        """Takes the best move for as long as that is better, down to a local minimum."""
        while (best := self.best_of(self.weigh_all())).cost < self.landscape.weight:
            self.make(best.move, reasons.BEST)

    def in_conflict(self) -> list[int]:
        """The variables that can mend a violation. With none to mend, all that can move."""
        movable = self.neighbourhood.movable
        return sorted(set(self.landscape.in_conflict()).intersection(movable)) or movable

    def draws_random_walk(self) -> bool:
        """Decide by chance whether the next move is a random one."""
        return self.random.randrange(100) < self.options.walk

    def jump(self, assignment: Iterable[tuple[int, int]], reason: str) -> None:
        """As `make`, to a whole assignment."""
        is_first = not self.move_count
        self.make(tuple((i, v) for i, v in assignment if is_first or v != self.values[i]), reason)

    def stay(self, reason: str) -> None:
        self.make((), reason)

    def make(self, move: Move, reason: str) -> None:
        self.recorder.before_move(move, reason)
        self.landscape.make(move)
        self.recorder.after_move(reason)
        self._stats.nodes += 1
        if self.landscape.cost < self.best or self.move_count == 1:
            self.best = self.landscape.cost
            if not self.best.violation:
                self._report_solution()
        if not self.neighbourhood.movable:
            raise Stop("only assignment in reach")
        if self.move_count == self._limit:
            raise Stop("move limit")
        self._solver.pulse()

    def _report_solution(self) -> None:
        for constraint in self.model.constraints:
            if not constraint.condition.value(self.values):
                raise ModelError(
                    f"“{constraint.name}” held for these values and now does not. "
                    "A predicate must depend on its arguments alone."
                )
        self._solutions.accept(tuple(self.values))
        self._solver.recorder.close_node(NodeStatus.SOLUTION)
        self._solutions.stop_if_enough(self.options)
        if self.best.objective == self._ideal:
            raise Stop("best conceivable value")


class LocalSearch(NamedTuple):
    """The algorithm of a method that moves from one full assignment to the next."""

    pseudo_code: str
    search: Callable[[LocalSearchState], None]
    default_moves: int = DEFAULT_MOVES

    def prepare(self, run: RunContext) -> Callable[[], bool]:
        return partial(self._solve, run)

    def _solve(self, run: RunContext) -> bool:
        self.search(LocalSearchState(run, self.default_moves))
        # A local search proves nothing.
        return False
