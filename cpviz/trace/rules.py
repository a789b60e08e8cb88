"""The rules that a note can name, each with the numbers that follow it.

A task is given by the index of its start variable, and a stretch as begin, end, height.
"""

from collections.abc import Sequence
from typing import Final

from cpviz.words import listing

# the string that a user's propagator gives as its reason
REMARK: Final = "remark"
# What another solver has sent with a node: the bytes of a text, in UTF-8.
INFO: Final = "info"
NOGOOD: Final = "nogood"
# task, demand, new bound on its start, stretch, capacity, the tasks in the stretch...
PUSH_LATER: Final = "time-table: later"
PUSH_EARLIER: Final = "time-table: earlier"
# stretch, capacity, the tasks in the stretch...
OVERLOAD: Final = "time-table: overload"
# task, demand, capacity
TOO_LARGE: Final = "time-table: too large"

# first task, second task, latest start of the first, earliest end of the second, new bound
MUST_FOLLOW: Final = "pair: must follow"
MUST_LEAD: Final = "pair: must lead"
# one task, the other
NO_ORDER: Final = "pair: no order"

# The propagator and how many of its terms are meant; then their places, and the values that they
# share. For an interval, only its two ends are given.
HALL_SET: Final = "hall set"
HALL_INTERVAL: Final = "hall interval"
# the variable at the end of a path, its place, the path's first place, its length, all places
SUBTOUR: Final = "subtour"
# the variables of the check that is remembered to fail...
KNOWN_FAILURE: Final = "known failure"
# the variable that conflict search picks
RECENT_CONFLICT: Final = "recent conflict"
# the task that was postponed, its earliest start
DOMINATED: Final = "postponed in vain"

# Inequalities that add up to f·x + excess ≤ f·x, where x is the first variable.
# f, excess; then for each inequality, the variable that it leads from, and its propagator
CYCLE: Final = "cycle"
# With no numbers: before it is rounded, the objective cannot beat the best solution's.
NO_BETTER_UNROUNDED: Final = "no better unrounded"
# the causes whose propagators keep waking each other...
CRAWL: Final = "crawl"

# A set is given as the begin and end of its window, its total duration, and its tasks.
# set
MACHINE_OVERLOAD: Final = "machine: overload"
# task, new bound on its start, set
DETECTABLY_AFTER: Final = "detectable: after"
DETECTABLY_BEFORE: Final = "detectable: before"
NOT_LAST: Final = "not last"
NOT_FIRST: Final = "not first"
EDGE_AFTER: Final = "edge finding: after"
EDGE_BEFORE: Final = "edge finding: before"
SET_RULES: Final = (
    DETECTABLY_AFTER,
    DETECTABLY_BEFORE,
    NOT_LAST,
    NOT_FIRST,
    EDGE_AFTER,
    EDGE_BEFORE,
)

# Why a consistency algorithm removes a value: variable, value, the variables to blame...
BREAKS_UNARY: Final = "breaks a unary constraint"
NO_SUPPORT: Final = "no support"
NO_PAIR: Final = "no pair"
FAILED_PROBE: Final = "failed probe"
REMOVALS: Final = (BREAKS_UNARY, NO_SUPPORT, NO_PAIR, FAILED_PROBE)

# The rules of `step` events, with which those algorithms end each unit of their work.
UNARY: Final = "unary"  # variable, constraint
QUEUED: Final = "queued"
REVISED: Final = "revised"  # from, to, the arc's number
SET_UP: Final = "set up"  # the same, on its first visit
TAKEN_IN: Final = "taken in"  # variable
PASSED_ON: Final = "passed on"  # variable, the value that it has lost
ROUND: Final = "round"  # number, whether anything has changed
COMPLETED: Final = "completed"
PATH_REVISED: Final = "path revised"  # from, to, through, how many pairs have gone
PAIR_REMOVED: Final = "pair removed"  # variable, value, variable, value, the third variable
PAIR_PASSED_ON: Final = "pair passed on"  # variable, value, variable, value
PROBED: Final = "probed"  # variable, value, whether it stays, the variables to blame...
FILTERED: Final = "filtered"
# The steps that count as propagations.
REVISIONS: Final = (REVISED, SET_UP, PASSED_ON, PATH_REVISED, PAIR_PASSED_ON, PROBED)

# The optimum of a linear relaxation: its objective, then each variable, all times `PRECISION`.
RELAXED: Final = "relaxed"
PRECISION: Final = 10**6
# Exact arithmetic does not bear out what floating point says, so the node stays open: which of the
# doubts below it is, and the bound on the objective that is proved.
UNCONFIRMED: Final = "unconfirmed"
NO_ANSWER, SEEMS_INFEASIBLE, SEEMS_A_SOLUTION, SEEMS_OPTIMAL, SEEMS_WORSE = range(5)


def crawl_text(names: Sequence[str]) -> str:
    """The solver says this while it runs, and the caption of a `CRAWL` note says it again."""
    waking = "keeps waking itself" if len(names) == 1 else "keep waking each other"
    return (
        f"Propagation is slow: {listing(names, most=12)} {waking}, and each call removes little. "
        "Narrower domains would shorten this."
    )
