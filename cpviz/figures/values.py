"""What has become of each value of a variable. Tables, boards and maps all show this."""

from enum import Enum
from functools import partial

from cpviz.figures.figure import Spot, Subject
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.replay.moment import Moment


class Fate(Enum):
    PRESENT = "possible"
    FIXED = "fixed"
    STEP = "removed by this step"
    NODE = "removed at this node"
    EARLIER = "removed earlier"


# The fill of a value's cell, and the colour of its text.
CELL_STYLES = {
    Fate.PRESENT: (Style(Role.CHOICE_SOFT), Role.INK),
    Fate.FIXED: (Style(Role.CHOICE), Role.ON_STRONG),
    Fate.STEP: (Style(Role.ORANGE, Role.CHANGED, 1.5), Role.ON_SERIES),
    Fate.NODE: (Style(Role.CHANGED_SOFT, Role.CHANGED), Role.MUTED),
    Fate.EARLIER: (Style(Role.SHADE), Role.EDGE),
}


def fate(moment: Moment, variable: int, value: int) -> Fate:
    domain = moment.domains[variable]
    if value in domain:
        return Fate.FIXED if domain.size == 1 else Fate.PRESENT
    if moment.stride:
        return Fate.EARLIER
    if value in moment.before_step.get(variable, ()):
        return Fate.STEP
    return Fate.NODE if value in moment.before_node.get(variable, ()) else Fate.EARLIER


def is_violating(moment: Moment, variable: int, value: int) -> bool:
    """Whether the value is part of the check that has just failed, or of a conflict."""
    if moment.stride:
        return variable in moment.stride.in_conflict and value in moment.domains[variable]
    failed = moment.check is not None and not moment.check.b
    return failed and moment.checked_values.get(variable) == value


def value_spot(moment: Moment, box: Box, variable: int, value: int) -> Spot:
    """Hovering names what removed the value."""
    return Spot(
        box, Subject("variable", variable), partial(tip, moment, variable, value), value=value
    )


def tip(moment: Moment, variable: int, value: int) -> str:
    names, change = moment.names, moment.removal_of(variable, value)
    name, label = names.variable(variable), names.value(variable, value)
    if change is None or moment.stride:
        return f"{name}: {names.domain(variable, moment.domains[variable])}"
    node = next(level.node for level in moment.levels if change.position <= level.last_event)
    where = "the root" if node == moment.levels[0].node else names.node(node)
    removed = f"{label} was removed from {name} by {names.quoted(change.cause)}, at {where}."
    return f"{removed} Click to see why."
