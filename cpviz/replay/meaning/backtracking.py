"""The steps by which a search turns back: dead ends, backtracks and jumps."""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from cpviz.model.domain import Domain
from cpviz.replay.meaning.propagation import StateRestored
from cpviz.replay.meaning.step import Step
from cpviz.replay.names import Names
from cpviz.trace import codes
from cpviz.words import count, listing

_MOST_GROUPS = 4
_MOST_VALUES = 5


class Trial(Enum):
    """What came of trying a value."""

    # A check failed, against earlier variables or on its own.
    CLASHED = auto()
    # Propagation or the bound failed it.
    FAILED = auto()
    # It survived, and the search has been below it.
    EXPLORED = auto()
    SOLUTION = auto()


class TriedValue(NamedTuple):
    value: int
    outcome: Trial
    # NONE if it was ruled out on an earlier turn of its variable.
    node: int
    # For a clash: the earlier variables in the check, in the order of their assignment.
    clashes_with: tuple[int, ...] = ()
    # For a failure: the variable that was left with no value, if any.
    emptied: int = codes.NONE
    # For a failure: whether the objective could not reach the bound.
    misses_the_bound: bool = False

    @property
    def culprit(self) -> int:
        """The latest variable that it clashes with, or NONE."""
        return self.clashes_with[-1] if self.clashes_with else codes.NONE


def _trials_text(names: Names, variable: int, tried: Sequence[TriedValue]) -> str:
    """`0 and 2 clash with q[0]; 1 leads to a dead end`. Empty if that would be long."""
    groups: dict[tuple[Trial, tuple[int, ...], int, bool], list[int]] = {}
    # Dynamic backtracking remembers who rules a value out, but not whether by a clash.
    is_from_memory = any(each.node == codes.NONE for each in tried)
    for each in sorted(tried, key=lambda each: each.value):
        key = each.outcome, each.clashes_with, each.emptied, each.misses_the_bound
        groups.setdefault(key, []).append(each.value)
    parts = []
    for (outcome, others, emptied, misses_the_bound), values in groups.items():
        one, many = "fails", "fail"
        if others:
            whom = listing(map(names.variable, others), most=3)
            one, many = f"clashes with {whom}", f"clash with {whom}"
            if is_from_memory:
                one, many = f"is ruled out by {whom}", f"are ruled out by {whom}"
        elif emptied != codes.NONE:
            one, many = (f"{verb} {names.variable(emptied)}" for verb in ("empties", "empty"))
        elif misses_the_bound:
            one, many = "misses the bound", "miss the bound"
        elif outcome is Trial.EXPLORED:
            one, many = "fails further down", "fail further down"
        subject = listing(names.value(variable, value) for value in values)
        if len(values) > _MOST_VALUES:
            subject = f"all of {names.domain(variable, Domain.of(values))}"
        parts.append(f"{subject} {one if len(values) == 1 else many}")
    return "; ".join(parts) if len(parts) <= _MOST_GROUPS else ""


class NoJump(Enum):
    """Why a method that can jump only steps back from a dead end."""

    NOT_AT_A_LEAF = "A value has passed its checks, so this method cannot jump from here."
    CULPRIT_IS_NEXT = (
        "The latest culprit is the previous variable, so there is nothing to jump over."
    )


class DeadEnd(Step):
    """Every value of `variable` has been tried in vain: no solution that is wanted lies below."""

    node: int
    variable: int
    tried: tuple[TriedValue, ...]
    # How many values propagation had removed before the variable's turn.
    pruned: int = 0
    no_jump: NoJump | None = None

    def sentence(self, names: Names) -> str:
        if names.is_root(self.node):
            return f"{self._statement(names)} There is no earlier variable to change."
        if self.no_jump:
            return f"{self._statement(names)} {self.no_jump.value}"
        return self._statement(names)

    def _statement(self, names: Names) -> str:
        why = _trials_text(names, self.variable, self.tried) or "each has been tried"
        if self.pruned:
            why += f"; propagation had removed {'the other' if self.pruned == 1 else 'the others'}"
        return f"Dead end. No value is left for {names.variable(self.variable)}: {why}."


class CulpritRule(Enum):
    """How a method finds the culprits of a dead end."""

    LATEST_CLASH = auto()
    NEIGHBOURS = auto()
    CONFLICT_SET = auto()


class Jump(DeadEnd):
    """A dead end that the decisions after the latest culprit have no part in.

    So no alternative of theirs holds a solution that is wanted, and the search skips them.
    """

    # In the order of their assignment. With none, the tree holds nothing more.
    culprits: tuple[int, ...]
    blame: CulpritRule
    # The node that assigns the latest culprit, or NONE.
    landing: int
    # The variables that are jumped over, and how many of their values are now never tried.
    jumped: tuple[int, ...]
    spared: int
    # Dynamic backtracking takes back the culprit alone.
    keeps_the_others: bool

    def sentence(self, names: Names) -> str:
        dead_end = f"Dead end. No value is left for {names.variable(self.variable)}"
        if not self.culprits:
            return f"{dead_end}, and no decision is to blame, so this tree holds nothing more."
        return f"{dead_end}. {self._argument(names)}, so the search {self._move(names)}."

    def _argument(self, names: Names) -> str:
        latest = names.variable(self.culprits[-1])
        if self.blame is CulpritRule.LATEST_CLASH:
            if len({x for each in self.tried for x in each.clashes_with}) == 1:
                return f"The earliest clash of each value is with {latest}"
            rule = "Each value is blamed on its earliest clash"
            return f"{rule}, and the latest of those is with {latest}"
        everyone = listing(map(names.variable, self.culprits))
        # These sets also hold what deeper dead ends have handed up.
        if self.blame is CulpritRule.NEIGHBOURS:
            if len(self.culprits) == 1:
                return f"The only earlier neighbour of it, or of a dead end below it, is {latest}"
            argument = f"Its earlier neighbours, with those handed up from below, are {everyone}"
        else:
            is_inherited = any(each.outcome is Trial.EXPLORED for each in self.tried)
            source = ", with the culprits handed up from below," if is_inherited else ""
            members = ", ".join(map(names.variable, self.culprits))
            argument = f"Its conflict set{source} is {{{members}}}"
        return f"{argument}, and the latest is {latest}" if len(self.culprits) > 1 else argument

    def _move(self, names: Names) -> str:
        culprit = names.node(self.landing)
        if self.keeps_the_others:
            return f"takes back {culprit} alone"
        over = listing(map(names.variable, self.jumped), most=4)
        if not self.spared:
            return f"jumps back to {culprit}, over {over}, where no value was left to try anyway"
        tries = count(self.spared, "try", "tries")
        below = "its subtree" if self.spared == 1 else "their subtrees"
        return f"jumps back to {culprit}, over {over}, which spares {tries} and {below}"


class Backtrack(StateRestored):
    """The decision of a node that has branched is undone, with all that followed from it."""

    # Whether its parent has another alternative.
    has_alternatives: bool
    is_a_landing: bool
    # Whether the model's own function gives the alternatives, and so may leave values out.
    has_own_branching: bool = False
    # Whether values are tried in turn. Those that come back then stay struck out.
    is_by_value: bool = False

    def sentence(self, names: Names) -> str:
        undone, variable = names.node(self.left), names.choice(names.decided_by(self.left))
        move = "The jump lands" if self.is_a_landing else "The search backtracks"
        if not self.has_alternatives:
            # With more, the sentence would be about them. The domains show them all.
            is_worth_saying = len(self.changes) == 1 and not self.is_by_value
            back = self._regained(names, ", which restores") if is_worth_saying else ""
            offered = " that the model's own branching offers" if self.has_own_branching else ""
            last = f"That was the last alternative{offered} for {variable}."
            return f"{move}: {undone} is undone{back}. {last}"
        if names.is_order(names.decided_by(self.left)):
            return f"{move}: {undone} is undone, so that the other order can be tried."
        return f"{move}: {undone} is undone, so that {variable} can try something else."
