"""Arcs, pairs and paths of a constraint network, in words."""

from cpviz.replay.names import Names
from cpviz.trace.records.rows import (
    QueuedArc,
    QueuedArcAndValue,
    QueuedPair,
    QueuedPath,
    QueuedValue,
    QueueItem,
)
from cpviz.trace.records.work import VariableValue


def arc_text(names: Names, x: int, y: int) -> str:
    return f"{names.variable(x)} → {names.variable(y)}"


def distinct_arc_text(names: Names, x: int, y: int, arc: int) -> str:
    """With its constraint, if another arc goes from x to y as well."""
    link = names.links[arc // 2]
    if (link.x, link.y) not in names.shared_pairs:
        return arc_text(names, x, y)
    return f"{arc_text(names, x, y)} under {names.quoted(link.causes[0])}"


def pair_text(names: Names, first: VariableValue, second: VariableValue) -> str:
    return f"({names.assignment(*first)}, {names.assignment(*second)})"


def path_text(names: Names, x: int, y: int, through: int) -> str:
    return f"({names.variable(x)}, {names.variable(y)}) through {names.variable(through)}"


def item_text(names: Names, item: QueueItem) -> str:
    match item:
        case QueuedArc(x, y, arc):
            return distinct_arc_text(names, x, y, arc)
        case QueuedArcAndValue(x, y, arc, lost):
            loss = names.assignment(y, lost)
            return f"{distinct_arc_text(names, x, y, arc)} (for the loss of {loss})"
        case QueuedValue(variable, value):
            return names.assignment(variable, value)
        case QueuedPair(first, second):
            return pair_text(names, first, second)
        case QueuedPath(x, y, through):
            return path_text(names, x, y, through)
    return "an item"
