"""The steps that end a move, and above all why it was this move."""

from cpviz.replay.meaning.local_search.weighing import PartOfAMove, Weighing
from cpviz.replay.meaning.local_search.words import (
    cost_change_text,
    cost_text,
    odds_text,
    penalty_text,
)
from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.trace.records.rows import AnnealingOdds, MoveCost, PenaltyList, WeighedMove
from cpviz.words import capital, count, listing


class MoveEnds(PartOfAMove):
    """The base of the steps that sum up a move. Its costs are those of the assignments, bare."""

    # The start has the same for both.
    cost_before: MoveCost
    cost: MoveCost


class FirstAssignment(MoveEnds):
    is_greedy: bool
    # How many constraints it violates. None if the trace does not list them all.
    violated: int | None

    def sentence(self, names: Names) -> str:
        way = "greedy" if self.is_greedy else "random"
        again = " again" if self.number else ""
        sentence = (
            f"The search starts{again} from a {way} assignment, with {cost_text(names, self.cost)}."
        )
        if self.number or not self.cost.violation:
            return sentence
        if self.violated == self.cost.violation:
            broken = (
                f"{self.violated:,} of {count(len(names.header.model.constraints), 'constraint')}"
            )
            return f"{sentence} It violates {broken}, and each adds 1 to the violation."
        return f"{sentence} The violation adds up how far each constraint is from holding."


def _best(is_tied: bool, best: str = "best") -> str:
    return f"ties for the {best}" if is_tied else f"is the {best}"


class NeighbourTaken(MoveEnds):
    """The base of the steps that make one move of the neighbourhood."""

    def _told(self, names: Names, why: str) -> str:
        change = cost_change_text(names, self.cost_before, self.cost)
        return f"{self._what(names)}: {why}. {capital(change)}."

    def _what(self, names: Names) -> str:
        if not self.changes:
            return "Nothing can change"
        if len(self.changes) == 1:
            ((x, before, after),) = self.changes
            old, new = names.value(x, before.min), names.value(x, after.min)
            return f"{names.variable(x)} goes from {old} to {new}"
        new_values = listing(names.assignment(x, after.min) for x, _, after in self.changes[:2])
        if len(self.changes) == 2:
            return f"A swap gives {new_values}"
        return f"A stretch of {len(self.changes) - 1} places is reversed, by {new_values}"


class BestMove(NeighbourTaken):
    """No move that was weighed leads to a lower cost than this one."""

    weighing: Weighing
    # Whether another is as good, so that chance has picked this one.
    is_tied: bool

    def sentence(self, names: Names) -> str:
        moves, minimum = self.weighing.moves_text, self.weighing.minimum
        if minimum is None:
            return self._told(names, f"that {_best(self.is_tied)} of {moves}")
        least_bad = "one of the least bad" if self.is_tied else "the least bad"
        verdict = "moves along the plateau" if minimum.is_a_plateau else f"takes {least_bad}"
        return self._told(names, f"none of {moves} is an improvement, so the search {verdict}")


class Repair(NeighbourTaken):
    """The best of the moves of one variable, the first in `changes`. It is no worse."""

    weighing: Weighing
    # One that the variable was in conflict with, if it was.
    violated: int | None
    is_tied: bool

    def sentence(self, names: Names) -> str:
        subject = "it" if len(self.changes) == 1 else names.variable(self.changes[0].variable)
        moves = count(self.weighing.moves, "move")
        best = f"{_best(self.is_tied)} of its {moves}"
        if self.weighing.moves == 1:
            best = "is its only move"
        if self.weighing.has_penalties:
            best += ", counting the penalties"
        if self.violated is None:
            return self._told(names, f"{subject} was picked, and that {best}")
        conflict = f"{subject} was violating {names.quoted(self.violated)}"
        return self._told(names, f"{conflict}, and that {best}")


class RandomWalk(NeighbourTaken):
    def sentence(self, names: Names) -> str:
        return self._told(names, "this is a random walk, so chance picks the move, at any cost")


class BestMoveNotTabu(NeighbourTaken):
    """It is not tabu, and every better move is."""

    weighing: Weighing
    # The best move of all, if that is better than this one.
    forbidden: WeighedMove | None
    # Whether another that is not tabu is as good.
    is_tied: bool

    def sentence(self, names: Names) -> str:
        why = f"of {self.weighing.moves_text}, that {_best(self.is_tied)} that is not tabu"
        if self.weighing.minimum:
            why = (
                f"none of {self.weighing.moves_text} is an improvement, "
                f"and that {_best(self.is_tied, 'least bad')} that is not tabu"
            )
        sentence = self._told(names, why)
        if tabu := self.forbidden:
            move, cost = names.assignment(tabu.variable, tabu.value), cost_text(names, tabu.cost)
            sentence += f" Going back to {move} would give {cost}, but is tabu."
        return sentence


class Aspiration(NeighbourTaken):
    """It is tabu, and leads to a lower cost than any assignment so far."""

    best_so_far: MoveCost

    def sentence(self, names: Names) -> str:
        best = cost_text(names, self.best_so_far)
        return self._told(names, f"that is tabu, but it beats the best so far, {best}")


class AllMovesTabu(NeighbourTaken):
    def sentence(self, names: Names) -> str:
        return self._told(names, "every move is tabu, so chance picks one")


class MoveAccepted(NeighbourTaken):
    """Simulated annealing makes a random move. Its probability is exp(−Δ / T), and at most 1."""

    odds: AnnealingOdds

    def sentence(self, names: Names) -> str:
        luck = ", and it is lucky" if self.odds.rise > 0 else ""
        return self._told(names, f"this random move {odds_text(self.odds)}{luck}")


class MoveRejected(MoveEnds):
    weighing: Weighing
    odds: AnnealingOdds

    def sentence(self, names: Names) -> str:
        candidates = self.weighing.best_first
        target = listing(names.assignment(each.variable, each.value) for each in candidates)
        return (
            f"A random move to {target} would lead to {cost_text(names, candidates[0].cost)}. "
            f"That {odds_text(self.odds)}. It is unlucky, so nothing changes."
        )


class VariableStays(MoveEnds):
    """Each move that was weighed for the variable is worse than staying."""

    weighing: Weighing

    def sentence(self, names: Names) -> str:
        if not self.weighing.best_first:
            return "The variable that was picked has no move."
        best = self.weighing.best_first[0]
        which = "its only move"
        if self.weighing.moves > 1:
            which = f"even the best of its {self.weighing.moves:,} moves"
        return (
            f"{names.variable(best.variable)} is picked, and stays as it is: {which} would lead "
            f"from {cost_text(names, self.cost)} to {cost_text(names, best.cost)}."
        )


class ClimbEnds(MoveEnds):
    weighing: Weighing

    def sentence(self, names: Names) -> str:
        minimum = capital(self.weighing.minimum_text())
        return f"{minimum}. So the climb ends, with {cost_text(names, self.cost)}."


class Penalising(MoveEnds):
    """The penalties go on values that the assignment has."""

    penalties: PenaltyList

    def sentence(self, names: Names) -> str:
        stuck = "no variable in conflict has found a better value"
        if self.weighing and self.weighing.minimum:
            stuck = self.weighing.minimum_text()
        return f"{capital(stuck)}. So {penalty_text(names, self.penalties)}."


class MinimumKept(MoveEnds):
    """It is better than every minimum before it."""

    weighing: Weighing

    def sentence(self, names: Names) -> str:
        minimum, cost = capital(self.weighing.minimum_text()), cost_text(names, self.cost)
        return f"{minimum}. With {cost}, it is the best minimum so far, and is kept."


class BackToTheKeptMinimum(MoveEnds):
    def sentence(self, names: Names) -> str:
        if not self.changes:
            cost = cost_text(names, self.cost)
            return f"The descent has only led back to the minimum that was kept, with {cost}."
        return (
            f"The descent has ended at {cost_text(names, self.cost_before)}. "
            "That is no better than the minimum that was kept, "
            f"with {cost_text(names, self.cost)}, "
            "so the search goes back there."
        )


class Shake(MoveEnds):
    random_moves: int

    def sentence(self, names: Names) -> str:
        moves = count(self.random_moves, "random move")
        change = capital(cost_change_text(names, self.cost_before, self.cost))
        return f"To get away from the minimum, a shake makes {moves}. {change}."


class AntArrives(MoveEnds):
    def sentence(self, names: Names) -> str:
        return (
            "An ant draws a value for each variable, favouring much pheromone and a low cost. "
            f"It arrives at {cost_text(names, self.cost)}."
        )


class PheromoneLaid(MoveEnds):
    """No ant of the round has ended at a lower cost."""

    # By variable.
    values: tuple[int, ...]

    def sentence(self, names: Names) -> str:
        return (
            "All pheromone evaporates a little, and the best ant of the round, with "
            f"{cost_text(names, self.cost)}, lays more on its own values."
        )


class LocalSearchEnds(Step):
    """It proves nothing, unless the objective has the best value that the domains allow."""

    # Why it has ended, as the trace says it: `move limit`.
    reason: str
    # How the run stands, in a few words.
    outcome: str
    has_a_solution: bool
    objective: int | None
    # How many assignments it has started from.
    climbs: int

    def sentence(self, names: Names) -> str:
        last = "only climb" if self.climbs == 1 else f"last of the {self.climbs:,} climbs"
        ended = {
            "last climb": f"That was the {last} allowed",
            "move limit": "The limit on iterations is reached",
            "only assignment in reach": "There is no move to make",
        }.get(self.reason, capital(self.outcome))
        if not self.has_a_solution:
            return f"{ended}, and no solution was found. That does not prove that there is none."
        if self.objective is None:
            return "No constraint is violated, so the search ends with this solution."
        best = f"{names.objective} {self.objective}"
        if self.reason == "best conceivable value":
            return f"The domains allow nothing better than {best}, so the search ends here."
        return f"{ended}. The best solution, with {best}, is shown; it is not proved optimal."
