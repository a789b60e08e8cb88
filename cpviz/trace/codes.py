"""The plain numbers of a trace: the codes of events, causes, relations and outcomes.

The solver writes millions of events a second, each as four of these integers, so they are no enums.
`records/events.py` says what each event holds, and is how every reader sees it.
"""

from typing import Final, NamedTuple

# The search.
ENTER: Final = 1
DECIDE: Final = 2
BRANCH: Final = 3
FAIL: Final = 4
SOLUTION: Final = 5
LEAVE: Final = 6
BOUND: Final = 7
CUTOFF: Final = 8
SKIP: Final = 9
ITERATION: Final = 10
END: Final = 11
PROVED: Final = 12
KEEP: Final = 13
RESUME: Final = 14
# Domain changes.
REMOVE: Final = 16
FIX: Final = 17
RAISE_MIN: Final = 18
LOWER_MAX: Final = 19
ASSIGN: Final = 20
# Local search.
MOVE: Final = 24
STUCK: Final = 25
# Saving and restoring state.
SAVE: Final = 32
TRAIL: Final = 33
RESTORE: Final = 34
# Propagation.
SCHEDULE: Final = 40
CALL: Final = 41
RETURN: Final = 42
# From here up, an event has a payload: a list of integers, whose length is `c`.
FIRST_WITH_PAYLOAD: Final = 64
CHECK: Final = 64
NOTE: Final = 65
BACKJUMP: Final = 66
DATA: Final = 67
STEP: Final = 68
SNAPSHOT: Final = 69

NARROWINGS: Final = (REMOVE, FIX, RAISE_MIN, LOWER_MAX)
CHANGES: Final = (*NARROWINGS, ASSIGN)
# Copied beside the nodes, so that the tree and the timeline need no events.
LANDMARKS: Final = (SOLUTION, BOUND, PROVED, ITERATION, BACKJUMP, END, MOVE, STUCK)

# A cause is the index of a user's constraint, or one of these.
BY_DECISION: Final = -1
BY_BOUND: Final = -2
BY_FREEZING: Final = -3
BY_SOLVER: Final = -4  # another solver, which does not say more
BY_CONSISTENCY: Final = -5  # several constraints together
BY_RELAXATION: Final = -6
# Stands for no node, variable or propagator.
NONE: Final = -1

# How a propagator call ended.
IDLE, PRUNED, ENTAILED, FAILED = range(4)
OUTCOMES: Final = ("idle", "pruned", "entailed", "failed")

# What a trail entry holds.
DOMAIN_CELL, INTEGER_CELL, ACTIVE_CELL = range(3)
CELLS: Final = ("domain", "integer", "active")

# How a decision relates its variable to its value.
EQUAL, NOT_EQUAL, AT_MOST, AT_LEAST, OTHERS, POSTPONED = range(6)
# For another solver's node, the value is the string of its label, or else its rank.
LABELLED, UNLABELLED = 6, 7
RELATIONS: Final = ("=", "≠", "≤", "≥", "…", "postponed at", "labelled", "unlabelled")


class RawEvent(NamedTuple):
    """An event as the file holds it. Only this package looks inside one."""

    position: int
    kind: int
    a: int
    b: int
    c: int
    payload: tuple[int, ...] = ()
