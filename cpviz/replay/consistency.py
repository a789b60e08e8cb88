"""The working data of the consistency algorithms, in words."""

from collections.abc import Iterator

from cpviz.replay.moment import Moment
from cpviz.replay.names import Names
from cpviz.trace import events as ev
from cpviz.trace import tables
from cpviz.trace.events import Event


def choice(names: Names, variable: int, value: int) -> str:
    return names.decision(variable, ev.EQUAL, value)


def arc_text(names: Names, x: int, y: int) -> str:
    return f"{names.variable(x)} → {names.variable(y)}"


def item_text(names: Names, kind: int, *row: int) -> str:
    """Of an item in the queue."""
    if kind == tables.A_VALUE:
        return choice(names, *row)
    if kind == tables.A_PAIR:
        return f"({choice(names, *row[:2])}, {choice(names, *row[2:])})"
    if kind == tables.A_PATH:
        return "{}, {} through {}".format(*map(names.variable, row))
    lost = (
        f", which has lost {names.value(row[1], row[3])}" if kind == tables.AN_ARC_AND_VALUE else ""
    )
    return arc_text(names, *row[:2]) + lost


def queue(moment: Moment) -> list[Event]:
    """First come first."""
    return sorted(moment.data.get(tables.QUEUE, {}).values())


def kept(moment: Moment, table: str) -> Iterator[Event]:
    """The counters or supports of the values that are still there, the latest first."""
    for event in sorted(moment.data.get(table, {}).values(), reverse=True):
        if event.payload[1] in moment.before_step.get(
            event.payload[0], moment.domains[event.payload[0]]
        ):
            yield event


def relations(moment: Moment) -> dict[tuple[int, int], dict[int, tuple[int, ...]]]:
    """For two variables, the first with the lower index: the partners of each of its values."""
    found: dict[tuple[int, int], dict[int, tuple[int, ...]]] = {}
    for x, a, y, *partners in (e.payload for e in moment.data.get(tables.RELATIONS, {}).values()):
        found.setdefault((x, y), {})[a] = tuple(partners)
    return found
