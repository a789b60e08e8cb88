"""Trailing: keep the old value of a cell only when it is about to change."""

from cpviz.engine.state.manager import StateManager


class Trail(StateManager):
    # That also renews the stamp, so further changes before the next save or restore cost nothing.
    before_change = StateManager.keep
