"""The rules that a note can name, each with the numbers that follow it.

A task is given by the index of its start variable, and a stretch as begin, end, height.
"""

from typing import Final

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

# the variables of the check that is remembered to fail...
KNOWN_FAILURE: Final = "known failure"
# the variable that conflict search picks
RECENT_CONFLICT: Final = "recent conflict"
