"""How the viewer wants a figure: its size, what is lit, and the switches of the window."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from cpviz.errors import InputError
from cpviz.figures.core.camera import Camera
from cpviz.figures.core.figure import Rows, Subject
from cpviz.replay.navigation.event_filter import FilteredEvents
from cpviz.replay.navigation.numbering import StepNumbering
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.layout import TreeLayout

MAX_EXPORTED_ROWS = 2000


@dataclass(frozen=True)
class ViewOptions:
    """All that a view needs to know besides the state: how the viewer wants it shown.

    A panel makes one for each drawing, from its size, its scroll position, the pointer and the
    window's switches. An export makes one from the command line. A figure depends on the state and
    on this alone, so the same two always give the same picture.

    Each view reads the fields that concern it, and ignores the rest. The defaults suit an export:
    with a width and height of 0, a view takes the room that it needs to show everything.
    """

    width: float = 0
    height: float = 0
    # What the pointer is on, in any panel. Every view highlights it.
    lit: Subject | None = None
    # Off in a quiz and in presentation mode, when nothing may tell what comes next.
    spoilers: bool = True
    # Lists: where they are scrolled to, and whether to bring this step's row into view.
    first_row: int = 0
    follow: bool = True
    name_filter: str = ""
    # Whether to list the variables that the solver has added.
    helpers: bool = False
    events: FilteredEvents | None = None
    # The timeline's axis. With none, it counts events.
    numbering: StepNumbering | None = None
    # What the rows of a Gantt chart are.
    rows_by: str = "task"
    # Whether the best schedule so far lies faintly behind the chart's tasks.
    incumbent: bool = False
    # The task that has been clicked on, by its number in the schedule.
    selected_task: int | None = None
    # The tree.
    layout: TreeLayout | None = None
    camera: Camera | None = None
    labels: bool = True
    # Whether the node of this step has its ring.
    cursor: bool = True
    # For an audience, which cannot pan: a tree that is too large to read shows only the part
    # around this step, with what is finished folded. It then takes no camera.
    is_paged: bool = False
    # Whether a deep tree may show its shape, with only the levels around this step at full height.
    may_use_a_lens: bool = False
    # Whether to draw the nodes that are still to come, faintly.
    future: bool = False
    # The nodes whose decisions are to blame, in the answer to a "why".
    blamed: Collection[int] = ()
    # The constraint graph: for each constraint and variable, its share of the greatest effort.
    heat: Mapping[Subject, float] | None = None
    # The part of a plot's horizontal axis that is in view, as fractions of the whole.
    span: tuple[float, float] = (0.0, 1.0)
    # Which of a plot's axes, "x" and "y", have a log scale. None leaves that to the plot.
    log_axes: frozenset[str] | None = None

    def rows(
        self, total: int, row_height: float, reserved: float, focus: int | None = None
    ) -> Rows:
        """The rows of a list that fit beside `reserved` pixels, scrolled to show row `focus`."""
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

    def row_height(self, count: float, reserved: float, usual: float) -> float:
        """The height at which `count` rows would fill the figure, or `usual` if it has no size."""
        return (self.height - reserved) / max(1, count) if self.height else usual

    def lit_variables(self, state: ReplayState) -> set[int]:
        """The variable that the pointer is on, or those of the constraint that it is on."""
        if self.lit is None or self.lit.kind == "node":
            return set()
        if self.lit.kind == "variable":
            return {self.lit.number}
        constraint = state.trace.header.model.constraints[self.lit.number]
        return {variable.index for variable in constraint.condition.variables}

    def lights_constraint(self, state: ReplayState, index: int) -> bool:
        """Whether the pointer is on this constraint, or on one of its variables."""
        if self.lit and self.lit.kind == "variable":
            scope = state.trace.header.model.constraints[index].condition.variables
            return any(variable.index == self.lit.number for variable in scope)
        return self.lit == Subject("constraint", index)
