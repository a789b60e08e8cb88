"""The rows of the tables in which methods and propagators keep their working data.

A row is set under a key, which each class explains. It holds until it is set again, or deleted.
"""

from enum import IntEnum
from typing import Any, ClassVar, Final, NamedTuple

from cpviz.trace.records.layout import Counted, Record
from cpviz.trace.records.work import VariableValue

# The key of a table that has one row.
ONLY: Final = 0
# The level of pheromone that no value exceeds.
FULL_PHEROMONE: Final = 1000


class TableRow(Record):
    """The base of all rows. Its `name` is that of its table."""

    registry: ClassVar[dict[tuple[str, int | None], type[Any]]] = {}


# Tree search.


class PathRow(TableRow):
    """By the depth of a node on the path. It lapses when the search leaves that node."""


class ConflictSet(PathRow, name="conflict set"):
    # The variable that the node branches on.
    variable: int
    culprits: tuple[int, ...]


class DiscrepanciesLeft(PathRow, name="discrepancies"):
    amount: int


class CreditLeft(PathRow, name="credit"):
    amount: int


class Score(NamedTuple):
    variable: int
    numerator: int
    denominator: int


class VariableScores(PathRow, name="scores"):
    """What the variable order makes of the open variables."""

    best_first: tuple[Score, ...]


class ValueMark(TableRow, name="marks"):
    """What backmarking remembers of a value. The key stands for the variable and the value."""

    variable: int
    value: int
    # How deep its checks got.
    depth: int
    has_failed: bool


class Elimination(TableRow, name="explanations"):
    """Why dynamic backtracking rules a value out. The key stands for the variable and the value."""

    variable: int
    value: int
    culprits: tuple[int, ...]


class ChangedFrom(TableRow, name="changed from"):
    """By variable: the shallowest depth that has changed since its last turn, or 0 at its first."""

    depth: int


class ChecksSaved(TableRow, name="checks saved"):
    """One row."""

    in_all: int
    at_this_node: int


class BacktracksUsed(TableRow, name="backtracks"):
    """One row."""

    made: int
    allowed: int


class FailureLimit(TableRow, name="failure limit"):
    """One row, which is set just before the root of the tree that it holds for."""

    failures: int


class OpenNode(TableRow, name="open nodes"):
    """By node: one that waits to be divided, with the objective of its relaxation."""

    objective_millionths: int


# Inside propagators and variables.


class LeafColour(IntEnum):
    OUT = 0
    WHITE = 1
    GREY = 2


class ThetaLeaf(NamedTuple):
    task: int
    est: int
    duration: int
    colour: LeafColour


class ThetaLeaves(TableRow, name="theta tree"):
    """One row: the Theta tree of the rule that is running."""

    propagator: int
    is_mirrored: bool
    # The place of the leaf that has just changed.
    changed: int
    leaves: tuple[ThetaLeaf, ...]


class MatchedTerm(NamedTuple):
    is_matched: bool
    value: int
    # Its strongly connected component, which is 0 if it can reach a free value.
    component: int


class CurrentMatching(TableRow, name="matching"):
    """By propagator."""

    terms: tuple[MatchedTerm, ...]


class WatchedLiterals(TableRow, name="watches"):
    """By propagator: the places of the two literals that a clause watches."""

    places: tuple[int, ...]


class SparseArray(TableRow, name="sparse set"):
    """By variable: the array of its sparse set."""

    values: tuple[int, ...]


# Consistency algorithms. Each key is a number that stands for the row's subject.


class QueueItem(TableRow):
    """The rows of the queue, which is in the order in which they were set."""

    name = "queue"


class QueuedArc(QueueItem, name="queue", tag=0):
    x: int
    y: int
    arc: int


class QueuedValue(QueueItem, name="queue", tag=1):
    """A value that has been removed."""

    variable: int
    value: int


class QueuedArcAndValue(QueueItem, name="queue", tag=2):
    x: int
    y: int
    arc: int
    # The value that `y` has lost.
    lost: int


class QueuedPath(QueueItem, name="queue", tag=3):
    x: int
    y: int
    through: int


class QueuedPair(QueueItem, name="queue", tag=4):
    """A pair that has been removed."""

    first: VariableValue
    second: VariableValue


class SupportRow(TableRow):
    """About the supports that a value of `variable` has in `other`."""

    variable: int
    value: int
    other: int


class SupportCount(SupportRow, name="counters"):
    count: int


class CurrentSupport(SupportRow, name="supports"):
    support: int


class Partners(SupportRow, name="relations"):
    """All the values of `other` that go with it."""

    values: tuple[int, ...]


class Probe(TableRow, name="probe"):
    """One row: the value that is being probed, and the values that were found to go with it."""

    variable: int
    value: int
    witnesses: tuple[VariableValue, ...]


# Local search.


class MoveRow(TableRow):
    """One row, which a local search writes whole and often. An empty one is a row too."""


class MoveCost(NamedTuple):
    violation: int
    objective: int


class WeighedMove(NamedTuple):
    variable: int
    value: int
    cost: MoveCost
    is_tabu: bool


class CandidateMoves(MoveRow, name="candidates"):
    weighed: int
    # The cost with no move. Like those of the moves, it includes any penalties.
    staying: MoveCost
    # A swap comes twice, once for each of its variables.
    best_first: tuple[WeighedMove, ...]


class ViolatedConstraint(NamedTuple):
    constraint: int
    variables: Counted[int]


# A row of violations lists no more than so many.
MOST_VIOLATIONS = 200


class CurrentViolations(MoveRow, name="conflicts"):
    violated: tuple[ViolatedConstraint, ...]


class TabuEntry(NamedTuple):
    variable: int
    value: int
    moves_left: int


class TabuList(MoveRow, name="tabu list"):
    entries: tuple[TabuEntry, ...]


class AnnealingOdds(MoveRow, name="temperature"):
    """Whether a move that adds `rise` to the cost is made. The other fields are in millionths."""

    rise: int
    temperature: int
    odds: int
    draw: int


class PenalisedFeature(NamedTuple):
    """Values of a few variables that have been penalised, for a constraint or the objective."""

    cause: int
    times: int
    values: Counted[VariableValue]


class PenaltyList(MoveRow, name="penalties"):
    # So many of the features, which come first, have just been raised by `amount`.
    raised: int
    amount: int
    features: tuple[PenalisedFeature, ...]


class ShakeSize(MoveRow, name="neighbourhood"):
    random_moves: int


class PheromoneLevel(NamedTuple):
    variable: int
    value: int
    level: int


class PheromoneLevels(MoveRow, name="pheromones"):
    # The level of all values but the `others`.
    usual: int
    others: tuple[PheromoneLevel, ...]
