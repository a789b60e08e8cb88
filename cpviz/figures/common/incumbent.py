"""How an optimisation stands at the cursor, which is not how it will end."""

from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.events import End
from cpviz.words import capital


def incumbent_text(state: ReplayState) -> str:
    """`Best so far: value = 33`."""
    best = state.trace.landmarks.latest_solution(state.position)
    if best is None:
        return "No solution so far"
    title = "Proved optimal" if _is_proved(state) else "Best so far"
    return f"{title}: {state.names.objective} = {best.objective}"


def bound_text(state: ReplayState) -> str:
    """`Bound: at least 34`. Empty while there is none, and once the run is over.

    At a solution it is empty too: that has met the old bound, and the new one is yet to be set.
    """
    if state.bound is None or isinstance(state.event, End) or state.has_met_its_bound:
        return ""
    return f"{capital(presenter_of(state.trace).bound_title)}: {state.names.bound(state.bound)}"


def _is_proved(state: ReplayState) -> bool:
    return isinstance(state.event, End) and state.trace.summary.status == "optimal"
