"""Trailing: keep the old value of a cell only when it is about to change."""

from cpviz.engine.state.manager import StateManager


class Trail(StateManager):
    """Keeps a cell once between one save or restore and the next, just before it changes."""

    # `keep` also renews the cell's stamp, so its further changes cost nothing.
    before_change = StateManager.keep
