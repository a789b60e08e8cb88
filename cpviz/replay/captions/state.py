"""Captions for saving and restoring."""

from collections.abc import Callable

from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes
from cpviz.words import count


def _save(state: ReplayState) -> str:
    return f"Level {state.event.a} begins: what changes from here on can be taken back."


def _trail(state: ReplayState) -> str:
    names, (_, _, cell, owner, old, _) = state.names, state.event
    if cell == codes.DOMAIN_CELL:
        kept = names.domain(owner, state.domains[owner])
        return f"The domain of {names.variable(owner)}, {kept}, is kept for the way back."
    whose = f"“{names.propagator(owner)}”" if owner != codes.NONE else "the search"
    if cell == codes.ACTIVE_CELL:
        return f"That {whose} is {'active' if old else 'asleep'} is kept for the way back."
    return f"A counter of {whose}, now {old}, is kept for the way back."


def _restore(state: ReplayState) -> str:
    entries = count(state.event.b, "entry", "entries")
    if not state.levels:
        return f"Putting back {entries} restores the state from before the search."
    where = "the root" if len(state.levels) == 1 else state.names.node(state.node)
    return f"Putting back {entries} restores the state at {where}."


WRITERS: dict[int, Callable[[ReplayState], str]] = {
    codes.SAVE: _save,
    codes.TRAIL: _trail,
    codes.RESTORE: _restore,
}
