"""The ways of taking state back, by name."""

from typing import NamedTuple

from cpviz.engine.state.copier import Copier
from cpviz.engine.state.manager import StateManager
from cpviz.engine.state.trail import Trail


class StateKind(NamedTuple):
    summary: str
    manager: type[StateManager]


STATES = {
    "trail": StateKind("keep an old value when it changes", Trail),
    "copy": StateKind("keep every value at every node", Copier),
}
