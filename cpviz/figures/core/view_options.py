"""How the viewer wants a figure: its size, what is lit, and the switches of the window."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from cpviz.errors import InputError
from cpviz.figures.core.figure import Rows, Subject
from cpviz.replay.navigation.event_filter import FilteredEvents
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.layout import TreeLayout

if TYPE_CHECKING:
    from cpviz.figures.tree.camera import Camera

MAX_EXPORTED_ROWS = 2000


@dataclass(frozen=True)
class ViewOptions:
    # With no size, a figure takes the room that it needs to show everything.
    width: float = 0
    height: float = 0
    lit: Subject | None = None
    # Off during a quiz, when nothing may tell what comes next.
    spoilers: bool = True
    # Lists: where they are scrolled to, and whether to bring this step's row into sight.
    first_row: int = 0
    follow: bool = True
    name_filter: str = ""
    helpers: bool = False
    events: FilteredEvents | None = None
    # What the rows of a Gantt chart are.
    rows_by: str = "task"
    # The tree.
    layout: TreeLayout | None = None
    camera: Camera | None = None
    labels: bool = True
    future: bool = False
    # The nodes whose decisions a "why" comes down to.
    blamed: Collection[int] = ()
    # The constraint graph: for each constraint and variable, its share of the greatest effort.
    heat: Mapping[Subject, float] | None = None
    # The stretch of a plot's horizontal axis that is in sight, as fractions of the whole.
    span: tuple[float, float] = (0.0, 1.0)

    def rows(
        self, total: int, row_height: float, reserved: float, focus: int | None = None
    ) -> Rows:
        """The rows that fit beside `reserved` pixels of headings."""
        if not self.height:
            if total > MAX_EXPORTED_ROWS:
                raise InputError(
                    f"This figure has {total:,} rows, and an export holds {MAX_EXPORTED_ROWS:,}. "
                    "Filter it in the window and export it from there, or export the events."
                )
            return Rows(0, total, total)
        shown = min(total, max(1, int((self.height - reserved) / row_height + 1e-6)))
        first = self.first_row
        if self.follow and focus is not None:
            first = min(focus, max(first, focus - shown + 1))
        return Rows(max(0, min(first, total - shown)), shown, total)

    def lit_variables(self, state: ReplayState) -> set[int]:
        if self.lit is None or self.lit.kind == "node":
            return set()
        if self.lit.kind == "variable":
            return {self.lit.number}
        constraint = state.trace.header.model.constraints[self.lit.number]
        return {variable.index for variable in constraint.condition.variables}

    def lights_constraint(self, state: ReplayState, index: int) -> bool:
        if self.lit and self.lit.kind == "variable":
            scope = state.trace.header.model.constraints[index].condition.variables
            return any(variable.index == self.lit.number for variable in scope)
        return self.lit == Subject("constraint", index)
