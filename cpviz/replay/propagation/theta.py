"""The value of each node of a Theta tree, worked out from the leaves that the trace records."""

from collections.abc import Sequence
from typing import NamedTuple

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
    options = [
        _run_in_order([leaf for leaf in leaves if leaf.colour == LeafColour.WHITE or leaf is grey])
        for grey in (None, *greys)
    ]
    ects = [ect for _, ect in options if ect is not None]
    return ThetaValues(*options[0], max(total for total, _ in options), max(ects, default=None))


def _run_in_order(leaves: list[ThetaLeaf]) -> tuple[int, int | None]:
    """Their total duration, and when they end if each starts as early as it can."""
    ect = None
    for leaf in leaves:
        ect = (leaf.est if ect is None else max(ect, leaf.est)) + leaf.duration
    return sum(leaf.duration for leaf in leaves), ect
