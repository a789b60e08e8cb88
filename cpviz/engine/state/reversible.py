"""An integer that takes its old value again on a backtrack."""

from cpviz.engine.state.manager import Cell, StateManager
from cpviz.trace import codes


class ReversibleInt(Cell):
    """Read `value`; write with `set`."""

    __slots__ = ("value",)

    def __init__(
        self,
        state: StateManager,
        value: int,
        owner: int = codes.NONE,
        kind: int = codes.INTEGER_CELL,
    ) -> None:
        super().__init__(state, kind, owner)
        self.value = value

    def set(self, value: int) -> None:
        if value != self.value:
            if self.stamp != self.state.stamp:
                self.state.before_change(self)
            self.value = value

    def snapshot(self) -> tuple[int, ...]:
        return (self.value,)

    def reinstate(self, snapshot: tuple[int, ...]) -> None:
        (self.value,) = snapshot


class ReversibleBits(ReversibleInt):
    """A set as the bits of an integer of any length. The trace shows how many there are."""

    __slots__ = ()

    def snapshot(self) -> tuple[int, ...]:
        return self.value.bit_count(), self.value

    def reinstate(self, snapshot: tuple[int, ...]) -> None:
        _, self.value = snapshot
