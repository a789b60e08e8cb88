"""The arguments about two tasks on a machine for which a trace has no note.

A task is given by the index of its start variable.
"""

from typing import NamedTuple

from cpviz.replay.meaning.wording.scheduling import other_order_text, setup_text
from cpviz.replay.names import Names


class OnlyOrder(NamedTuple):
    """`first` goes first, since the other order does not fit."""

    first: int
    second: int
    latest_start_of_first: int
    # With the set-up time that would follow it.
    earliest_end_of_second: int

    def clause(self, names: Names) -> str:
        return other_order_text(names, *self)


class KnownOrder(NamedTuple):
    """`first` is known to go first. Each time is given only if it has pushed the other task."""

    first: int
    second: int
    earliest_end_of_first: int | None
    latest_start_of_second: int | None

    def clause(self, names: Names) -> str:
        first, second = names.task(self.first), names.task(self.second)
        end, start = self.earliest_end_of_first, self.latest_start_of_second
        ends = "" if end is None else f", which cannot end before {end},"
        starts = "" if start is None else f", which must start by {start}"
        setup = setup_text(names, self.first, self.second)
        gap = f", with {setup} between them" if setup else ""
        return f"{first}{ends} goes before {second}{starts}{gap}"
