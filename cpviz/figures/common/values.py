"""What has become of each value of a variable. Tables, boards and maps all show this."""

from enum import Enum
from functools import partial
from typing import NamedTuple

from cpviz.figures.common.step_marks import marks_of
from cpviz.figures.core import text
from cpviz.figures.core.figure import Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.replay.meaning.backtracking import Trial, TriedValue
from cpviz.replay.names import Names
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.words import listing


class ValueStatus(Enum):
    """Whether a value is still in its domain, and if not, how long ago it went.

    Where a variable takes its values in turn, it tells how far that has got with this one.
    """

    PRESENT = "possible"
    FIXED = "fixed"
    STEP = "removed by this step"
    NODE = "removed at this node"
    EARLIER = "removed earlier"
    RESTORED = "put back by this step"
    FAILED = "tried, and failed at once"
    SEARCHED = "tried, and searched below"
    UNTRIED = "set aside while another is tried"


TRIED = (ValueStatus.FAILED, ValueStatus.SEARCHED)


class CellStyle(NamedTuple):
    """How a cell is drawn, and the colour of its text."""

    box: Style
    ink: Role


CELL_STYLES = {
    ValueStatus.PRESENT: CellStyle(Style(Role.CHOICE_SOFT), Role.INK),
    ValueStatus.FIXED: CellStyle(Style(Role.CHOICE), Role.ON_STRONG),
    ValueStatus.STEP: CellStyle(Style(Role.ORANGE, Role.CHANGED, 1.5), Role.ON_SERIES),
    ValueStatus.NODE: CellStyle(Style(Role.CHANGED_SOFT, Role.CHANGED), Role.MUTED),
    ValueStatus.EARLIER: CellStyle(Style(Role.SHADE), Role.EDGE),
    ValueStatus.RESTORED: CellStyle(Style(Role.TEAL, Role.CHOICE, 1.5), Role.ON_SERIES),
    ValueStatus.FAILED: CellStyle(Style(Role.FAILURE_SOFT), Role.INK),
    ValueStatus.SEARCHED: CellStyle(Style(Role.RULE), Role.MUTED),
    ValueStatus.UNTRIED: CellStyle(Style(Role.PAPER, Role.RULE), Role.MUTED),
}
# Around the latest culprit of a dead end, and the values that it rules out. A jump has this colour.
CULPRIT = Style(stroke=Role.BOUND, line=2.5)


def value_status(state: ReplayState, variable: int, value: int) -> ValueStatus:
    domain, marks = state.domains[variable], marks_of(state)
    if tried := marks.tried(variable).get(value):
        has_failed = tried.outcome in (Trial.CLASHED, Trial.FAILED)
        return ValueStatus.FAILED if has_failed else ValueStatus.SEARCHED
    if value in marks.restored.get(variable, ()):
        return ValueStatus.RESTORED
    if value in domain:
        return ValueStatus.FIXED if domain.size == 1 else ValueStatus.PRESENT
    if move_at(state):
        # A move replaces values, and removes none.
        return ValueStatus.EARLIER
    if value in marks.removed.get(variable, ()):
        return ValueStatus.STEP
    if value in marks.set_aside.get(variable, ()):
        return ValueStatus.UNTRIED
    return ValueStatus.NODE if value in state.before_node.get(variable, ()) else ValueStatus.EARLIER


def is_violating(state: ReplayState, variable: int, value: int) -> bool:
    """Whether the value is part of the check that has just failed, or of a conflict."""
    if move := move_at(state):
        return variable in move.in_conflict and value in state.domains[variable]
    marks = marks_of(state)
    return marks.is_violated and marks.tested.get(variable) == value


def step_outline(state: ReplayState, variable: int) -> Role | None:
    """For a picture that shows a variable as one thing: the colour of what this step did to it."""
    marks = marks_of(state)
    if variable == marks.dead_end or (marks.is_violated and variable in marks.tested):
        return Role.FAILURE
    if variable == marks.latest_culprit:
        return Role.BOUND
    if variable in marks.restored:
        return Role.CHOICE
    return Role.CHANGED if variable in marks.removed else None


def clash_note(names: Names, tried: TriedValue, room: float, size: float) -> tuple[str, float]:
    """What a tried value clashes with, and the font size at which that has room.

    Short of room it is only the latest variable, then only its index, and then nothing.
    """
    if not tried.clashes_with:
        return "", size
    latest = names.variable(tried.culprit)
    everyone = ", ".join(map(names.variable, tried.clashes_with))
    _, bracket, index = latest.partition("[")
    for words in (everyone, latest, bracket + index):
        fitting = room / text.width(words, 1, True) if words else 0
        if fitting >= text.SMALLEST:
            return words, min(fitting, max(size, text.SMALLEST))
    return "", size


def value_spot(state: ReplayState, box: Box, variable: int, value: int) -> Spot:
    """A hot spot whose tooltip names what removed the value."""
    return Spot(
        box, Subject("variable", variable), partial(tip, state, variable, value), value=value
    )


def variable_spot(state: ReplayState, box: Box, variable: int) -> Spot:
    """A hot spot whose tooltip gives the domain."""
    return Spot(box, Subject("variable", variable), partial(_domain_text, state, variable))


def _domain_text(state: ReplayState, variable: int) -> str:
    names = state.names
    return f"{names.variable(variable)}: {names.domain(variable, state.domains[variable])}"


def _outcome_text(names: Names, tried: TriedValue) -> str:
    if tried.clashes_with:
        return f": it clashes with {listing(map(names.variable, tried.clashes_with))}"
    if tried.emptied != codes.NONE:
        return f": it leaves no value for {names.variable(tried.emptied)}"
    return {
        Trial.EXPLORED: ", and the search has been below it",
        Trial.SOLUTION: ": it completes a solution",
    }.get(tried.outcome, ", and fails")


def tip(state: ReplayState, variable: int, value: int) -> str:
    names = state.names
    if tried := marks_of(state).tried(variable).get(value):
        return f"{names.assignment(variable, value)} has been tried{_outcome_text(names, tried)}."
    change = state.removal_of(variable, value)
    name, label = names.variable(variable), names.value(variable, value)
    if change is None or move_at(state):
        return _domain_text(state, variable)
    node = next(level.node for level in state.levels if change.position <= level.last_event)
    where = "the root" if node == state.levels[0].node else names.node(node)
    removed = f"{label} was removed from {name} by {names.quoted(change.cause)}, at {where}."
    return f"{removed} Click to see why."
