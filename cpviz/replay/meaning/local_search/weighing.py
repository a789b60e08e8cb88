"""The steps that lead up to a move: the moves that are weighed, and the method's tables."""

from typing import NamedTuple

from cpviz.replay.meaning.local_search.words import cost_text, odds_text, penalty_text
from cpviz.replay.meaning.step import Delta, Step
from cpviz.replay.names import Names
from cpviz.trace.records import rows
from cpviz.trace.records.rows import MoveCost, MoveRow, WeighedMove
from cpviz.words import capital, count, listing


class LocalMinimum(NamedTuple):
    """None of the moves that were weighed is better."""

    # Whether one of them is as good.
    is_a_plateau: bool
    # False if they were only a sample.
    is_certain: bool


class Weighing(NamedTuple):
    """What each move would lead to, from the assignment before the move."""

    moves: int
    # The cost with no move.
    staying: MoveCost
    best_first: tuple[WeighedMove, ...]
    # Whether these costs include penalties.
    has_penalties: bool
    minimum: LocalMinimum | None

    @property
    def moves_text(self) -> str:
        """`the 56 moves`."""
        penalties = ", counting the penalties" if self.has_penalties else ""
        return f"the {count(self.moves, 'move')}{penalties}"

    def minimum_text(self) -> str:
        assert self.minimum
        penalties = "counting the penalties, " if self.has_penalties else ""
        if not self.minimum.is_certain:
            return f"{penalties}no move is better in a sample of {self.moves:,}"
        if self.moves == 1:
            verdict = "as good, but no better" if self.minimum.is_a_plateau else "worse"
            return f"this is a local minimum: {penalties}the only move is {verdict}"
        if self.minimum.is_a_plateau:
            return (
                f"this is a local minimum on a plateau: {penalties}none of the {self.moves:,} "
                "moves is better, though at least one is as good"
            )
        return f"this is a local minimum: {penalties}all {self.moves:,} moves are worse"


def listed_under(move: tuple[Delta, ...]) -> set[tuple[int, int]]:
    """Its variables and values in `best_first`: both of a swap, but only the first of a 2-opt."""
    listed = move if len(move) <= 2 else move[:1]
    return {(change.variable, change.after.min) for change in listed}


class PartOfAMove(Step):
    """The base of the steps from the beginning of a move to its end."""

    # That of the iteration. The start is 0.
    number: int
    # None until moves are weighed, and again once a whole new assignment leaves nothing of that.
    weighing: Weighing | None = None
    # What one move of the neighbourhood has changed so far. Empty for a whole new assignment.
    moved: tuple[Delta, ...] = ()


class MoveBegins(PartOfAMove):
    # None for the start.
    cost: MoveCost | None

    def sentence(self, names: Names) -> str:
        if self.cost is None:
            return "A local search needs a value for every variable before it can begin."
        return f"Iteration {self.number:,} begins at {cost_text(names, self.cost)}."


class ValuesNoted(PartOfAMove):
    def sentence(self, names: Names) -> str:
        return "Nothing changes: the trace notes all values, so that seeking is quick."


class PhaseBegins(PartOfAMove):
    """A restart, a reheating, or a new round of ants."""

    title: str

    def sentence(self, names: Names) -> str:
        return {
            "restart": "The search gives this climb up, and restarts.",
            "reheating": "The temperature has fallen as far as it goes, so it is raised again.",
        }.get(self.title, f"{capital(self.title)} begins.")


class MovesWeighed(PartOfAMove):
    """Each cost in `weighing` is the one that the move would lead to."""

    weighing: Weighing

    def sentence(self, names: Names) -> str:
        weighing = self.weighing
        if not weighing.best_first:
            return "There is no move to weigh."
        best = weighing.best_first[0]
        move, cost = names.assignment(best.variable, best.value), cost_text(names, best.cost)
        penalties = ", counting the penalties" if weighing.has_penalties else ""
        if weighing.moves == 1:
            return f"One move is weighed. With {move}, it would lead to {cost}{penalties}."
        tabu = ", which is tabu" if best.is_tabu else ""
        return (
            f"{weighing.moves:,} moves are weighed. At best they lead to {cost}{penalties}, "
            f"as the one with {move} does{tabu}."
        )


class NoMoveIsBetter(PartOfAMove):
    weighing: Weighing

    def sentence(self, names: Names) -> str:
        return f"{capital(self.weighing.minimum_text())}."


class ValueAssigned(PartOfAMove):
    """One variable of a move gets its value."""

    variable: int
    value: int

    def sentence(self, names: Names) -> str:
        return f"{names.variable(self.variable)} becomes {names.value(self.variable, self.value)}."


class MoveRowSet(PartOfAMove):
    """The method notes one of its tables, other than the moves that it has weighed."""

    row: MoveRow

    def sentence(self, names: Names) -> str:
        match self.row:
            case rows.CurrentViolations(violated):
                broken = dict.fromkeys(names.quoted(each.constraint) for each in violated)
                return f"Now violated: {listing(broken, most=4) or 'nothing'}."
            case rows.TabuList(entries=()):
                return "Nothing is tabu."
            case rows.TabuList(entries):
                tabu = listing((names.assignment(x, value) for x, value, _ in entries), most=5)
                return f"Given up lately, and so tabu: {tabu}."
            case rows.AnnealingOdds():
                return f"This random move {odds_text(self.row)}."
            case rows.PenaltyList():
                return f"{capital(penalty_text(names, self.row))}."
            case rows.ShakeSize(random_moves):
                return f"The next shake makes {count(random_moves, 'random move')}."
            case rows.PheromoneLevels():
                return "All pheromone evaporates a little, and the best ant of the round lays more."
        return f"The table “{self.row.name}” changes."
