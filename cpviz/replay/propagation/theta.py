"""A Theta tree as a trace records it, with the value of each node worked out from its leaves."""

from typing import NamedTuple

from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import tables
from cpviz.trace.tables import GREY, WHITE


class Leaf(NamedTuple):
    task: int
    est: int
    duration: int
    colour: int


class Values(NamedTuple):
    """Total duration and earliest completion: of the white tasks, and with the worst grey one."""

    total: int
    ect: int | None
    grey_total: int
    grey_ect: int | None


class Theta(NamedTuple):
    propagator: int
    is_mirrored: bool
    changed: int
    leaves: list[Leaf]
    position: int

    @staticmethod
    def at(state: ReplayState) -> "Theta | None":
        if (event := state.data.get(tables.THETA_TREE, {}).get(0)) is None:
            return None
        propagator, is_mirrored, changed, *numbers = event.payload
        leaves = [Leaf(*numbers[at : at + 4]) for at in range(0, len(numbers), 4)]
        return Theta(propagator, bool(is_mirrored), changed, leaves, event.position)

    def values(self, first: int, stop: int) -> Values:
        """Of the node over these leaves."""
        leaves = self.leaves[first:stop]
        options = [
            _completion([leaf for leaf in leaves if leaf.colour == WHITE or leaf is grey])
            for grey in (None, *(leaf for leaf in leaves if leaf.colour == GREY))
        ]
        ects = [ect for _, ect in options if ect is not None]
        return Values(*options[0], max(total for total, _ in options), max(ects, default=None))


def _completion(leaves: list[Leaf]) -> tuple[int, int | None]:
    ect = None
    for leaf in leaves:
        ect = (leaf.est if ect is None else max(ect, leaf.est)) + leaf.duration
    return sum(leaf.duration for leaf in leaves), ect
