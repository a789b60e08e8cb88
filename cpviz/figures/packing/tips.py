"""What a rectangle says when the pointer is on it, and where a click on it leads."""

from functools import partial

from cpviz.figures.common import values
from cpviz.figures.core.figure import Spot, Subject
from cpviz.figures.core.shapes import Box
from cpviz.figures.packing.regions import RectangleState
from cpviz.replay.meaning.wording.rectangles import rectangle_text, region_text
from cpviz.replay.presenters.local_search.moves import move_at
from cpviz.replay.state.levels import DomainChange
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.words import listing


def rectangle_spot(state: ReplayState, rectangle: RectangleState, box: Box) -> Spot:
    """It stands for the value that was last inferred away from the rectangle, if one was."""
    latest = state.derived(_latest_inferences)
    changes = [latest[x] for x in rectangle.variables if x in latest]
    if not changes:
        subject = Subject("variable", rectangle.variables[0]) if rectangle.variables else None
        return Spot(box, subject, partial(_description, state, rectangle))
    change = max(changes, key=lambda change: change.position)
    lost = change.before.minus(change.after)
    # Of those that are lost, the one next to what is left needs the whole of the push.
    value = lost.max if change.after and lost.max < change.after.min else lost.min

    def tip() -> str:
        return f"{_description(state, rectangle)} {values.tip(state, change.variable, value)}"

    return Spot(box, Subject("variable", change.variable), tip, value=value)


def _latest_inferences(state: ReplayState) -> dict[int, DomainChange]:
    """By variable: its last change on the path that was no decision."""
    if move_at(state):
        return {}
    return {
        change.variable: change
        for level in state.levels
        for change in level.changes
        if change.position <= state.position
        and change.cause not in (codes.BY_DECISION, codes.BY_FREEZING)
    }


def _description(state: ReplayState, rectangle: RectangleState) -> str:
    name = rectangle_text(rectangle.name)
    origins = listing(
        f"{axis} = {domain.min}" if domain.size == 1 else f"{axis} in {domain.text({}, 6)}"
        for axis, domain in zip("xy", rectangle.origins, strict=True)
    )
    whole = f"The size of {name} is {rectangle.size_text}, with {origins}."
    if rectangle.is_fixed:
        return whole
    if rectangle.core.is_empty:
        return f"{whole} It has no core."
    return f"{whole} Its core is {region_text(*rectangle.core)}."
