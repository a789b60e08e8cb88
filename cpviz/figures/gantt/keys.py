"""The legend of the Gantt chart."""

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import TWO_LINES, Key, Legend, stroke, swatch
from cpviz.figures.core.shapes import Marks, Path, Rect, Segments, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt.capacity import OPEN_CAPACITY
from cpviz.figures.gantt.machine_order import IN_ORDER, PLACE_OPEN
from cpviz.figures.gantt.moves import FORMER
from cpviz.figures.gantt.overview import THIN_FIXED
from cpviz.figures.gantt.packing import TRIAL
from cpviz.figures.gantt.resources import SETUP
from cpviz.figures.gantt.tasks import (
    CRITICAL,
    DURATION,
    FIXED,
    IF_PRESENT,
    INCUMBENT,
    MANDATORY,
    WINDOW,
)
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.rows import ThetaLeaves

BOUND = Style(stroke=Role.BOUND, line=2, dashed=True)
# A key, and the style of the shapes that it explains.
Entry = tuple[Key, Style]


def _box(name: str, style: Style) -> Entry:
    return swatch(name, style), style


_USUAL = [
    _box("fixed", FIXED),
    _box("window", WINDOW),
    (stroke("duration", Style(stroke=Role.INK, line=3)), DURATION),
    _box("mandatory", MANDATORY),
    _box("before this step", FORMER),
]


def legend_entries(
    state: ReplayState, view_options: ViewOptions, has_packing: bool, has_overview: bool
) -> list[Entry]:
    """The decision, the pushes and an overrun have notes beside them, and need no key."""
    entries, schedule = [*_USUAL], state.replay.schedule
    if any(resource.is_machine for resource in schedule.resources):
        entries.append(_box("in order", IN_ORDER))
        entries.append((stroke("place open", PLACE_OPEN), PLACE_OPEN))
    if any(task.present is not None for task in schedule.tasks):
        entries.append(_box("window if present", IF_PRESENT))
    if any(resource.capacity.variables for resource in schedule.resources):
        entries.append(_box("capacity still open", OPEN_CAPACITY))
    if has_overview:
        thin = Style(stroke=THIN_FIXED, line=2.5)
        entries.insert(1, (stroke("fixed, in a thin row", thin), FIXED))
    if view_options.incumbent:
        entries.append(_box("incumbent", INCUMBENT))
    if schedule.has_makespan:
        entries += [_box("critical path", CRITICAL), (stroke("bound", BOUND), BOUND)]
    if state.names.task_times.has_setups:
        entries.append(_box("set-up", SETUP))
    # With trees, nearly every step has a packing, and a legend that came and went would jolt.
    if has_packing or ThetaLeaves.name in state.trace.strings:
        entries.append(_box("if run back to back", TRIAL))
    return entries


def legend_of(
    entries: list[Entry], width: float, view_options: ViewOptions, chart: Figure | None = None
) -> Legend:
    """A key is in use if a shape of `chart` has its style, in the colour of whichever task."""
    shapes = chart.shapes if chart else []
    styles = {shape.style for shape in shapes if isinstance(shape, Rect | Path | Marks | Segments)}
    styles |= {s._replace(stroke=Role.BLUE) for s in styles if s.line == PLACE_OPEN.line}
    styles |= {style._replace(fill=Role.BLUE) for style in styles if style.fill}
    keys = [key._replace(is_in_use=style in styles) for key, style in entries]
    # Up to this height it keeps to two lines, since the rows need the room more.
    height = view_options.height if view_options.height > 600 else min(view_options.height, 300)
    return Legend(keys, width, height, TWO_LINES)
