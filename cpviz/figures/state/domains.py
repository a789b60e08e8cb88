"""The domain table: which variables have a row, which of those are on show, and its legend."""

from collections.abc import Container

from cpviz.figures.common.excerpt import NOTE_HEIGHT, excerpt
from cpviz.figures.common.sizes import bounded
from cpviz.figures.common.status_bar import draw_status_bar
from cpviz.figures.common.step_marks import marks_of, shows_tries
from cpviz.figures.common.values import CELL_STYLES, ValueStatus
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import ONE_LINE, TWO_LINES, Key, Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.state.domain_layout import MARGIN, DomainLayout, title, usual_rows
from cpviz.figures.state.domain_rows import FROZEN, DomainRows
from cpviz.model.expressions import Variable
from cpviz.replay.meaning.failures import Wipeout
from cpviz.replay.meaning.propagation import CallFails
from cpviz.replay.meaning.search import NodeFails
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.method_info import Trait

_STATUS_BAR = 29
_LOWEST_ROW, _EASY_ROW, _HIGHEST_ROW = 18, 25, 56


def room(replay: Replay) -> Room:
    rows = usual_rows(replay)
    # The fifth row is for the objective, for a helper that has been emptied, or for the note.
    least = min(len(rows) + 1, 5) * _LOWEST_ROW + _STATUS_BAR + _legend_room(replay)
    layout = DomainLayout(replay, rows[:16], 900, _EASY_ROW)
    width = max(380, layout.width_at_ease(rows[:16], 13))
    height = _STATUS_BAR + min(len(rows), 17) * _EASY_ROW + TWO_LINES
    if len(rows) > 17:
        height += NOTE_HEIGHT
    return bounded(Size(290, least), Size(width, height))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    replay, variables = state.replay, _listed(state, view_options)
    width = view_options.width or 520
    free = view_options.height - _STATUS_BAR
    # A second line of the legend must not cost the table its last rows.
    least = _legend_room(replay) if free >= TWO_LINES + 3 * _LOWEST_ROW else ONE_LINE
    spare = max(least, free - len(variables) * 21)
    legend_height = Legend(_keys(state, width), width, view_options.height, spare).height
    reserved = _STATUS_BAR + legend_height
    fitting = view_options.row_height(len(variables), reserved, usual=28)
    height = min(max(fitting, _LOWEST_ROW), _HIGHEST_ROW, max(34, width / 14))
    part = excerpt(view_options, len(variables), height, reserved, _in_focus(state, variables))
    shown = [variables[row] for row in part.numbers]
    figure = Figure(width, view_options.height or reserved + len(shown) * height)
    draw_status_bar(figure, state, Box(MARGIN, 3, width - 2 * MARGIN, _STATUS_BAR - 6))
    layout = DomainLayout(replay, shown, width, height)
    rows, lit = DomainRows(figure, state, layout), view_options.lit_variables(state)
    for row, variable in enumerate(shown):
        rows.draw(variable, _STATUS_BAR + row * height, variable.index in lit)
    rows.finish()
    part.draw(figure, _STATUS_BAR, height)
    keys = _keys(state, width, rows.used, not rows.hides_clashes)
    Legend(keys, width, view_options.height, spare).draw(figure)
    return figure


def _legend_room(replay: Replay) -> float:
    """What the legend gets at the least. Some methods have more marks than a line can explain."""
    has_more = shows_tries(replay.trace) or replay.trace.header.has_trait(Trait.FREEZES_VARIABLES)
    return TWO_LINES if has_more else ONE_LINE


def _keys(
    state: ReplayState, width: float, used: Container[ValueStatus] = (), names_clashes: bool = True
) -> list[Key]:
    """All that this run can show, so that the legend stays still while stepping.

    Those that a reader can best do without come first.
    """
    header = state.trace.header
    names = {ValueStatus.PRESENT: "possible", ValueStatus.FIXED: "fixed"}
    is_plain = header.propagation == "none" and not header.is_preprocessed
    freezes = header.has_trait(Trait.FREEZES_VARIABLES)
    if freezes or not (is_plain and shows_tries(state.trace)):
        names |= {ValueStatus.EARLIER: "earlier", ValueStatus.NODE: "at this node"}
    names[ValueStatus.STEP] = "removed now"
    if header.has_tree and header.has_details:
        names[ValueStatus.RESTORED] = "restored"
    if shows_tries(state.trace):
        names[ValueStatus.UNTRIED] = "not tried"
        names[ValueStatus.SEARCHED] = "searched"
        names[ValueStatus.FAILED] = "failed"
        if is_plain and names_clashes:
            whom = "the variable named" if width >= 420 else "whom"
            names[ValueStatus.FAILED] = f"failed, against {whom}"
    keys = []
    for status, name in names.items():
        style = CELL_STYLES[status].box
        key = swatch(name, style._replace(stroke=style.stroke or Role.RULE))
        keys.append(key._replace(is_in_use=status in used))
    if freezes:
        keys.append(swatch("frozen", FROZEN)._replace(is_in_use=bool(state.frozen)))
    return keys


def _listed(state: ReplayState, view_options: ViewOptions) -> list[Variable]:
    """Helpers stay hidden, but for the objective and one whose emptying fails this node."""
    header = state.trace.header
    own = header.model.own_variables
    step = marks_of(state).step
    # Any other reason is told without the helper, so its row would be a riddle.
    is_named = not isinstance(step, NodeFails | CallFails) or isinstance(step.reason, Wipeout)
    helpers = [
        x
        for x in header.variables[len(own) :]
        if view_options.helpers
        or x.index == header.objective_helper
        or (is_named and not state.domains[x.index])
    ]
    if wanted := view_options.name_filter.casefold():
        return [x for x in (*own, *helpers) if wanted in title(state.replay, x).casefold()]
    return [*own, *helpers]


def _in_focus(state: ReplayState, variables: list[Variable]) -> list[int]:
    """The rows that the step is about: first the one that has failed, or else was last changed."""
    marks = marks_of(state)
    changed = [*reversed(marks.removed), *marks.restored]
    if not marks.step.changes:
        changed = [change.variable for change in state.node_changes[:1]] + changed
    failed = [state.failure.variable] if state.failure else []
    named = [marks.dead_end, marks.saved, marks.latest_culprit, *reversed(marks.tested)]
    if state.node != codes.NONE:
        # The decision of this node, and the variable that is branched on next.
        changed = [state.names.decided_by(state.node), *changed[:1], marks.in_turn, *changed[1:]]
    rows = {x.index: row for row, x in enumerate(variables)}
    return [rows[x] for x in (*failed, *named, *changed, *reversed(marks.culprits)) if x in rows]
