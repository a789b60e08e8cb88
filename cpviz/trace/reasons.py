"""Why a local search makes a move, or makes none. A `move` event gives one of these."""

from typing import Final

# A whole new assignment.
RANDOM_START: Final = "random start"
GREEDY_START: Final = "greedy start"
ANT: Final = "ant"
SHAKE: Final = "shake"
BACK_HOME: Final = "back home"
LAY: Final = "lay"

# One move of the neighbourhood.
BEST: Final = "best"
SIDEWAYS: Final = "sideways"
REPAIR: Final = "repair"
RANDOM_WALK: Final = "random walk"
ALLOWED: Final = "allowed"
ASPIRATION: Final = "aspiration"
ALL_TABU: Final = "all tabu"
NO_WORSE: Final = "no worse"
LUCKY: Final = "lucky"
STEPS: Final = (BEST, SIDEWAYS, REPAIR, RANDOM_WALK, ALLOWED, ASPIRATION, ALL_TABU, NO_WORSE, LUCKY)

# Nothing changes.
STUCK: Final = "stuck"
KEEP: Final = "keep"
REJECTED: Final = "rejected"
LEARN: Final = "learn"
NEW_HOME: Final = "new home"
