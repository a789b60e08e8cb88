"""Captions for saving and restoring."""

from collections.abc import Callable

from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.words import count


def _save(moment: Moment) -> str:
    return f"Level {moment.event.a} begins: what changes from here on can be taken back."


def _trail(moment: Moment) -> str:
    names, (_, _, cell, owner, old, _) = moment.names, moment.event
    if cell == ev.DOMAIN_CELL:
        kept = names.domain(owner, moment.domains[owner])
        return f"The domain of {names.variable(owner)}, {kept}, is kept for the way back."
    whose = f"“{names.propagator(owner)}”" if owner != ev.NONE else "the search"
    if cell == ev.ACTIVE_CELL:
        return f"That {whose} is {'active' if old else 'asleep'} is kept for the way back."
    return f"A counter of {whose}, now {old}, is kept for the way back."


def _restore(moment: Moment) -> str:
    entries = count(moment.event.b, "entry", "entries")
    if not moment.levels:
        return f"Putting back {entries} restores the state from before the search."
    where = "the root" if len(moment.levels) == 1 else moment.names.node(moment.node)
    return f"Putting back {entries} restores the state at {where}."


WRITERS: dict[int, Callable[[Moment], str]] = {
    ev.SAVE: _save,
    ev.TRAIL: _trail,
    ev.RESTORE: _restore,
}
