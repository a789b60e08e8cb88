"""The working data of the consistency algorithms, in words."""

from collections.abc import Iterator

from cpviz.replay.names import Names
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes, tables
from cpviz.trace.codes import RawEvent


def choice(names: Names, variable: int, value: int) -> str:
    return names.decision(variable, codes.EQUAL, value)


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


def queue(state: ReplayState) -> list[RawEvent]:
    """First come first."""
    return sorted(state.data.get(tables.QUEUE, {}).values())


def kept(state: ReplayState, table: str) -> Iterator[RawEvent]:
    """The counters or supports of the values that are still there, the latest first."""
    for event in sorted(state.data.get(table, {}).values(), reverse=True):
        if event.payload[1] in state.before_step.get(
            event.payload[0], state.domains[event.payload[0]]
        ):
            yield event


def relations(state: ReplayState) -> dict[tuple[int, int], dict[int, tuple[int, ...]]]:
    """For two variables, the first with the lower index: the partners of each of its values."""
    found: dict[tuple[int, int], dict[int, tuple[int, ...]]] = {}
    for x, a, y, *partners in (e.payload for e in state.data.get(tables.RELATIONS, {}).values()):
        found.setdefault((x, y), {})[a] = tuple(partners)
    return found
