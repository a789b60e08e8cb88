"""A walk from one assignment to the next. A method says where to go; this counts and records."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import NamedTuple

from cpviz.engine.local.core import construction
from cpviz.engine.local.core.landscape import AssignmentCost, Landscape, Move
from cpviz.engine.local.core.move_recorder import MoveRecorder, Neighbour
from cpviz.engine.local.core.neighbourhood import Neighbourhood
from cpviz.engine.search.core.context import SearchContext
from cpviz.engine.signals import Stop
from cpviz.errors import ModelError
from cpviz.trace import reasons
from cpviz.trace.nodes import NodeStatus

# With no limit of the user's, a walk ends after this many moves.
DEFAULT_MOVES = 1000

IsTabu = Callable[[Move], bool]


def _never(move: Move) -> bool:
    return False


class LocalSearchState:
    def __init__(self, tree: SearchContext, default_moves: int = DEFAULT_MOVES) -> None:
        self.model, self.options = tree.inference.model, tree.options
        self.random = tree.brancher.known.random
        self.neighbourhood = Neighbourhood(self.model, self.options.moves, self.random)
        self.landscape = Landscape(self.model, self.neighbourhood.kept)
        self.values = self.landscape.values
        self.journal = MoveRecorder(tree.solver, self.landscape, tree.solutions.sign)
        # The least cost so far.
        self.best = self.landscape.cost
        self._solver, self._solutions, self._stats = tree.solver, tree.solutions, tree.solver.stats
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
            self.journal.iteration(self._stats.restarts + 1, "restart")
        if self.options.start == "greedy":
            choose = partial(construction.cheapest, self.random)
            self.jump(self.construct(choose), reasons.GREEDY_START)
        else:
            self.jump(construction.at_random(self.neighbourhood, self.random), reasons.RANDOM_START)

    def construct(self, choose: construction.Choose) -> Move:
        def attentively(index: int, values: Sequence[int], added: list[AssignmentCost]) -> int:
            self._solver.pulse()
            return choose(index, values, added)

        return construction.guided(self.neighbourhood, self.landscape, attentively)

    def candidates(self, moves: Iterable[Move], is_tabu: IsTabu = _never) -> list[Neighbour]:
        """What each move would lead to."""
        candidates = []
        for move in moves:
            self._solver.pulse()
            candidates.append(Neighbour(self.landscape.weight_after(move), move, is_tabu(move)))
        return candidates

    def weigh(self, moves: Iterable[Move], is_tabu: IsTabu = _never) -> list[Neighbour]:
        """The same, and the trace shows it."""
        self.journal.candidates(candidates := self.candidates(moves, is_tabu))
        return candidates

    def weigh_all(self, is_tabu: IsTabu = _never) -> list[Neighbour]:
        """The whole neighbourhood. If nothing in it is better, the trace says so."""
        candidates = self.weigh(self.neighbourhood.moves(self.values), is_tabu)
        if not candidates:
            raise Stop("only assignment in reach")
        if (least := min(candidates).cost) >= self.landscape.weight:
            self.journal.stuck(least == self.landscape.weight, self.neighbourhood.is_whole)
        return candidates

    def best_of(self, candidates: Sequence[Neighbour]) -> Neighbour:
        """Ties are drawn by lot."""
        least = min(candidates).cost
        return self.random.choice([c for c in candidates if c.cost == least])

    def descend(self) -> None:
        """Takes the best move for as long as that is better. The next one finds it stuck."""
        while (best := self.best_of(self.weigh_all())).cost < self.landscape.weight:
            self.make(best.move, reasons.BEST)

    def in_conflict(self) -> list[int]:
        """The variables that can mend a violation. With none to mend, all that can move."""
        movable = self.neighbourhood.movable
        return sorted(set(self.landscape.in_conflict()).intersection(movable)) or movable

    def is_by_chance(self) -> bool:
        """Whether this move is one of a random walk."""
        return self.random.randrange(100) < self.options.walk

    def jump(self, assignment: Iterable[tuple[int, int]], reason: str) -> None:
        """As `make`, to a whole assignment."""
        is_first = not self.move_count
        self.make(tuple((i, v) for i, v in assignment if is_first or v != self.values[i]), reason)

    def stay(self, reason: str) -> None:
        self.make((), reason)

    def make(self, move: Move, reason: str) -> None:
        self.journal.open(move, reason)
        self.landscape.make(move)
        self.journal.close(reason)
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
    """Makes a method of a function that walks."""

    PSEUDO_CODE: str
    walk: Callable[[LocalSearchState], None]
    default_moves: int = DEFAULT_MOVES

    def search(self, tree: SearchContext) -> bool:
        self.walk(LocalSearchState(tree, self.default_moves))
        return False
