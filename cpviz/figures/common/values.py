"""What has become of each value of a variable. Tables, boards and maps all show this."""

from enum import Enum
from functools import partial
from typing import NamedTuple

from cpviz.figures.core.figure import Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState


class ValueStatus(Enum):
    """Whether a value is still in its domain, and if not, how long ago it went."""

    PRESENT = "possible"
    FIXED = "fixed"
    STEP = "removed by this step"
    NODE = "removed at this node"
    EARLIER = "removed earlier"


class CellStyle(NamedTuple):
    """How a cell is drawn, and the colour of its text."""

    box: Style
    ink: Role


CELL_STYLES = {
    ValueStatus.PRESENT: CellStyle(Style(Role.CHOICE_SOFT), Role.INK),
    ValueStatus.FIXED: CellStyle(Style(Role.CHOICE), Role.ON_STRONG),
    ValueStatus.STEP: CellStyle(Style(Role.ORANGE, Role.CHANGED, 1.5), Role.ON_SERIES),
    ValueStatus.NODE: CellStyle(Style(Role.CHANGED_SOFT, Role.CHANGED), Role.MUTED),
    ValueStatus.EARLIER: CellStyle(Style(Role.SHADE), Role.EDGE),
}


def value_status(state: ReplayState, variable: int, value: int) -> ValueStatus:
    domain = state.domains[variable]
    if value in domain:
        return ValueStatus.FIXED if domain.size == 1 else ValueStatus.PRESENT
    if move_at(state):
        # A move replaces values, and removes none.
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
    """A hot spot whose tooltip names what removed the value."""
    return Spot(
        box, Subject("variable", variable), partial(tip, state, variable, value), value=value
    )


def variable_spot(state: ReplayState, box: Box, variable: int) -> Spot:
    """A hot spot whose tooltip gives the domain."""
    return Spot(box, Subject("variable", variable), partial(_domain_text, state, variable))


def _domain_text(state: ReplayState, variable: int) -> str:
    names = state.names
    return f"{names.variable(variable)}: {names.domain(variable, state.domains[variable])}"


def tip(state: ReplayState, variable: int, value: int) -> str:
    names = state.names
    change = state.removal_of(variable, value)
    name, label = names.variable(variable), names.value(variable, value)
    if change is None or move_at(state):
        return _domain_text(state, variable)
    node = next(level.node for level in state.levels if change.position <= level.last_event)
    where = "the root" if node == state.levels[0].node else names.node(node)
    removed = f"{label} was removed from {name} by {names.quoted(change.cause)}, at {where}."
    return f"{removed} Click to see why."
