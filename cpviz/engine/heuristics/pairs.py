"""Branches on the order of two tasks on a machine: the pair with the least room first."""

from cpviz.engine.builder import TaskPair
from cpviz.engine.heuristics.choice import Choice, Decision
from cpviz.engine.heuristics.context import HeuristicContext
from cpviz.trace import codes


class PairOrdering:
    """After Grimes and Hebrard: room is divided by how often deciding the pair has failed."""

    def __init__(self, context: HeuristicContext, pairs: list[TaskPair]) -> None:
        self._context = context
        self.pairs = {pair.order.index: pair for pair in pairs}
        self._weights = dict.fromkeys(self.pairs, 1)
        # By each optional task's presence: the model's variables that decide it.
        self._choosers = {
            present: [x.index for x in condition.variables]
            for pair in pairs
            for present, condition in zip(pair.presences, pair.conditions, strict=True)
        }

    def undecided(self) -> set[int]:
        """The variables of the presences that are still open. These come before any order."""
        return {x for present, xs in self._choosers.items() if not present.is_fixed for x in xs}

    def tightest(self) -> TaskPair | None:
        weights, machines = self._weights, self._context.weights
        return min(
            (pair for pair in self.pairs.values() if pair.is_open),
            key=lambda p: (
                (p.a.size + p.b.size) / (weights[p.order.index] * machines[p.cause] ** 0.5)
            ),
            default=None,
        )

    def divide(self, pair: TaskPair) -> Choice:
        """The order of the best solution leads. With none yet, the order that leaves more room."""
        best = self._context.solutions.last
        if best is not None and pair.takes_place_in(best):
            first = pair.one.value(best) < pair.other.value(best)
        else:
            first = pair.a.min + pair.a.max <= pair.b.min + pair.b.max
        return Choice.of(
            [(pair.order.index, codes.EQUAL, int(value)) for value in (first, not first)]
        )

    def learn(self, failed: Decision) -> None:
        if failed.variable in self._weights:
            self._weights[failed.variable] += 1
