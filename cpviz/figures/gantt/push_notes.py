"""The words for the pushes of one task, each at its own arrow or else joined into one note."""

from functools import partial
from typing import NamedTuple

from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role
from cpviz.figures.gantt.labels import PlannedNote
from cpviz.figures.gantt.scene import ChartScene
from cpviz.replay.task_times import Presence
from cpviz.replay.windows.causes import rule_name
from cpviz.replay.windows.pushes import WindowPush, WindowSide
from cpviz.trace import codes
from cpviz.trace.records.notes import PairOrder
from cpviz.words import listing

_REACH = 80


class _PushWords(NamedTuple):
    """What can be said of one side of a window, from the fullest form to the briefest."""

    forms: list[str]
    # In pixels: the ends of its arrow, the left one first, and where the note should be.
    arrow: tuple[float, float]
    near: float


def shift_text(push: WindowPush) -> str:
    """`+3`, or `−2`."""
    return f"{push.now - push.was:+}".replace("-", "−")


def note_pushes(scene: ChartScene, pushes: list[WindowPush], y: float, is_shared: bool) -> None:
    """They are those of one operation. Words that have no room are left out."""
    by_side = ([push for push in pushes if push.side is side] for side in WindowSide)
    sides = [_words(scene, own, is_shared) for own in by_side if own]
    if not (sides := [side for side in sides if side.forms]):
        return
    notes = _apart(scene, sides[0], sides[1], y) if len(sides) == 2 else []
    if not notes:
        first, plan = sides[0], scene.labels.plan
        if len(sides) == 2:
            note = plan([", ".join(side.forms[-1] for side in sides)], first.near, y)
        else:
            note = plan(first.forms, first.near, y, partial(_is_at, first))
            if not (note or is_shared):
                # The row has no other arrow that the words could be taken to mean.
                note = plan(first.forms[-1:], first.near, y)
        notes = [note] if note else []
    for note in notes:
        scene.labels.write(note, Role.INK)


def _apart(scene: ChartScene, start: _PushWords, end: _PushWords, y: float) -> list[PlannedNote]:
    """A note for each, or none. The start's is made briefer where that leaves room for both."""
    plan = scene.labels.plan
    for forms in (start.forms, start.forms[-1:]):
        first = plan(forms, start.near, y, partial(_belongs_to, start, end))
        if first and (
            second := plan(end.forms, end.near, y, partial(_belongs_to, end, start), beside=[first])
        ):
            return [first, second]
    return []


def _belongs_to(own: _PushWords, other: _PushWords, box: Box) -> bool:
    """Whether a note there is off the other arrow, and nearer to its own."""
    return _is_at(own, box) and _gap(box, *own.arrow) < _gap(box, *other.arrow)


def _is_at(side: _PushWords, box: Box) -> bool:
    """At the arrow, or just past the task's duration, which lies at the tip of a start's arrow."""
    return _gap(box, side.arrow[0], max(side.arrow[1], side.near)) <= _REACH


def _gap(box: Box, left: float, right: float) -> float:
    return max(left - box.right, box.x - right, 0)


def _words(scene: ChartScene, pushes: list[WindowPush], is_shared: bool) -> _PushWords:
    """Several are those of an operation's alternatives. The one that can end first is told."""
    push = min(pushes, key=lambda push: scene.windows[push.task].earliest_end)
    is_start, presence = push.side is WindowSide.START, scene.presences[push.task]
    side = f"{'start' if is_start else 'end'} {shift_text(push)}"
    if presence is Presence.UNDECIDED:
        ways = [w for w in scene.schedule.alternatives_of(push.task) if not scene.is_absent(w)]
        is_common = [(p.was, p.now) for p in pushes] == [(push.was, push.now)] * len(ways)
        if len(scene.schedule.alternatives_of(push.task)) == 1:
            side = f"if present: {side}"
        elif not is_common:
            side = f"on {scene.index.way(push.task)}: {side}"
    whole = f"{side} ({push.was} to {push.now})"
    # The reason is that of the last part alone.
    whys = [f"finally {why}" if push.is_in_parts else why for why in _why(scene, push)]
    forms = [*(f"{what}, {why}" for what in (whole, side) for why in whys), whole, side]
    if is_shared:
        name = scene.schedule.tasks[push.task].name
        forms = [f"{name} {side}"] if presence is Presence.PRESENT else []
    ends = [scene.time.clamped(time) for p in pushes for time in (p.was, p.now)]
    near = max(scene.windows[p.task].earliest_end for p in pushes) if is_start else push.now
    return _PushWords(forms, (min(ends), max(ends)), scene.time.clamped(near))


def _why(scene: ChartScene, push: WindowPush) -> list[str]:
    """From the fullest form to the briefest."""
    names = scene.state.names
    blockers = [scene.schedule.tasks[task].name for task in push.blockers]
    resources = scene.index.resources.get(push.cause)
    if push.cause == codes.BY_BOUND:
        return ["by the bound" if push.bound is not None else f"by {names.objective}"]
    where = f" on {resources[0].name}" if resources and len(scene.schedule.resources) > 1 else ""
    if blockers and (push.is_by_an_order or isinstance(push.rule, PairOrder)):
        order = f"{'after' if push.side is WindowSide.START else 'before'} {blockers[0]}"
        return [order + where, order]
    if rule := rule_name(push.rule):
        against = f", against {listing(blockers, most=3)}" if blockers else ""
        return [f"by {rule}{where}{against}", f"by {rule}{where}", f"by {rule}"]
    if resources and blockers:
        return [f"by {listing(blockers, most=3)}{where}", f"by {resources[0].name}"]
    return [f"by {names.quoted(push.cause)}"]
