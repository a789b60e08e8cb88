"""One line of the Algorithm panel's working data."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from cpviz.replay.state.replay_state import ReplayState


class Fact(NamedTuple):
    label: str
    value: str
    is_current: bool = False


Section = Callable[[ReplayState], Iterator[Fact]]
