"""What has become of each value of a variable. Tables, boards and maps all show this."""

from enum import Enum
from functools import partial

from cpviz.figures.core.figure import Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState


class ValueStatus(Enum):
    PRESENT = "possible"
    FIXED = "fixed"
    STEP = "removed by this step"
    NODE = "removed at this node"
    EARLIER = "removed earlier"


# The fill of a value's cell, and the colour of its text.
CELL_STYLES = {
    ValueStatus.PRESENT: (Style(Role.CHOICE_SOFT), Role.INK),
    ValueStatus.FIXED: (Style(Role.CHOICE), Role.ON_STRONG),
    ValueStatus.STEP: (Style(Role.ORANGE, Role.CHANGED, 1.5), Role.ON_SERIES),
    ValueStatus.NODE: (Style(Role.CHANGED_SOFT, Role.CHANGED), Role.MUTED),
    ValueStatus.EARLIER: (Style(Role.SHADE), Role.EDGE),
}


def fate(state: ReplayState, variable: int, value: int) -> ValueStatus:
    domain = state.domains[variable]
    if value in domain:
        return ValueStatus.FIXED if domain.size == 1 else ValueStatus.PRESENT
    if move_at(state):
        return ValueStatus.EARLIER
    if value in state.before_step.get(variable, ()):
        return ValueStatus.STEP
    return ValueStatus.NODE if value in state.before_node.get(variable, ()) else ValueStatus.EARLIER


def is_violating(state: ReplayState, variable: int, value: int) -> bool:
    """Whether the value is part of the check that has just failed, or of a conflict."""
    if move := move_at(state):
        return variable in move.in_conflict and value in state.domains[variable]
    failed = state.check is not None and not state.check.holds
    return failed and state.checked_values.get(variable) == value


def value_spot(state: ReplayState, box: Box, variable: int, value: int) -> Spot:
    """Hovering names what removed the value."""
    return Spot(
        box, Subject("variable", variable), partial(tip, state, variable, value), value=value
    )


def tip(state: ReplayState, variable: int, value: int) -> str:
    names, change = state.names, state.removal_of(variable, value)
    name, label = names.variable(variable), names.value(variable, value)
    if change is None or move_at(state):
        return f"{name}: {names.domain(variable, state.domains[variable])}"
    node = next(level.node for level in state.levels if change.position <= level.last_event)
    where = "the root" if node == state.levels[0].node else names.node(node)
    removed = f"{label} was removed from {name} by {names.quoted(change.cause)}, at {where}."
    return f"{removed} Click to see why."
