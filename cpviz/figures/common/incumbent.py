"""How an optimisation stands at the cursor, which is not how it will end."""

from cpviz.replay.state.replay import ReplayState


def incumbent_text(state: ReplayState) -> str:
    """`Best so far: value = 33`."""
    best = state.trace.landmarks.latest_solution(state.position)
    if best is None:
        return "No solution so far"
    return f"Best so far: {state.names.objective} = {best.objective}"


def bound_text(state: ReplayState) -> str:
    """`Bound: at least 34`. Empty while there is none."""
    return "" if state.bound is None else f"Bound: {state.names.bound(state.bound)}"
