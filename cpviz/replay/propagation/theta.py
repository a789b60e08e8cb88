"""The value of each node of a Theta tree, worked out from the leaves that the trace records."""

from collections.abc import Sequence
from typing import NamedTuple

from cpviz.trace.records.notes import TaskSet
from cpviz.trace.records.rows import LeafColour, ThetaLeaf


class ThetaValues(NamedTuple):
    """Total duration and earliest completion: of the white tasks, and with the worst grey one."""

    total: int
    ect: int | None
    grey_total: int
    grey_ect: int | None


def completion(leaves: Sequence[ThetaLeaf]) -> ThetaValues:
    """Of the node over these leaves."""
    greys = [leaf for leaf in leaves if leaf.colour == LeafColour.GREY]
    options = [_run_in_order(white_leaves(leaves, grey)) for grey in (None, *greys)]
    ects = [ect for _, ect in options if ect is not None]
    return ThetaValues(*options[0], max(total for total, _ in options), max(ects, default=None))


def white_leaves(leaves: Sequence[ThetaLeaf], also: ThetaLeaf | None = None) -> list[ThetaLeaf]:
    return [leaf for leaf in leaves if leaf.colour == LeafColour.WHITE or leaf is also]


def _run_in_order(leaves: list[ThetaLeaf]) -> tuple[int, int | None]:
    """Their total duration, and when they end if each starts as early as it can."""
    ect = None
    for leaf in leaves:
        ect = (leaf.est if ect is None else max(ect, leaf.est)) + leaf.duration
    return sum(leaf.duration for leaf in leaves), ect


def critical_set(leaves: list[ThetaLeaf]) -> TaskSet:
    """Those that give the ECT, which is the set's `end`: all from some earliest start on."""
    _, ect = _run_in_order(leaves)
    work = sum(leaf.duration for leaf in leaves)
    first = 0
    while leaves[first].est + work != ect:
        work -= leaves[first].duration
        first += 1
    begin = leaves[first].est
    return TaskSet(begin, begin + work, work, tuple(leaf.task for leaf in leaves[first:]))


def unmirrored(tasks: TaskSet) -> TaskSet:
    """The mirror turns each time t into -t."""
    return tasks._replace(begin=-tasks.end, end=-tasks.begin)
