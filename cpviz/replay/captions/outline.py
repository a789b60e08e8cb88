"""Captions for a run of which only the tree was recorded, where the usual ones would guess."""

from collections.abc import Callable

from cpviz.replay.captions.search import here
from cpviz.replay.state.replay_state import ReplayState
from cpviz.trace import codes


def _branch(state: ReplayState) -> str:
    names = state.names
    place = "At the root" if len(state.levels) == 1 else f"After {here(state)}"
    return f"{place}, the search branches on {names.variable(state.event.a)}."


def _fail(state: ReplayState) -> str:
    return f"{here(state)} fails on {state.names.quoted(state.event.a)}."


def _value(state: ReplayState) -> str:
    return f"In this solution, {state.names.decision(state.event.a, codes.EQUAL, state.event.b)}."


WRITERS: dict[int, Callable[[ReplayState], str]] = {
    codes.BRANCH: _branch,
    codes.FAIL: _fail,
    codes.FIX: _value,
}
