"""The trail as a stack: the newest level on top, each over the entries that undo it."""

from bisect import bisect_right
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.meaning.propagation import CellKept, DomainKept, StateRestored, StateSaved
from cpviz.replay.presenters import step_of
from cpviz.replay.state.levels import Level, SavedCell
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.trace import codes
from cpviz.trace.records.events import Enter
from cpviz.words import count

_HEAD, _ROW, _MARGIN = 30, 22, 10
_ACTION_WIDTH = 64


class _Action(NamedTuple):
    """What this step does with an entry."""

    words: str
    fill: Role
    ink: Role


_SAVED = _Action("saved", Role.CHANGED_SOFT, Role.INK)
_PUT_BACK = _Action("put back", Role.TEAL, Role.ON_SERIES)


def room(replay: Replay) -> Room:
    return Room(Size(300, 170), Size(380, 340))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    step = step_of(state)
    # A node's level begins with the save that follows its first event.
    levels = list(state.levels[:-1] if isinstance(state.event, Enter) else state.levels)
    sizes = [len(level.entries) for level in levels]
    if levels:
        sizes[-1] = sum(entry.event.position <= state.position for entry in levels[-1].entries)
    total, standing = sum(sizes), len(levels)
    if isinstance(step, StateRestored):
        # The level that has just been taken off is shown once more, on top.
        levels.append(state.replay.at_node(step.left).levels[-1])
        sizes.append(len(levels[-1].entries))
    # Counted from the bottom of the stack, each level has its own row and then its entries.
    starts = [0, *accumulate(size + 1 for size in sizes)]
    rows = view_options.rows(starts[-1], _ROW, _HEAD + 4, focus=0)
    figure = Figure(
        view_options.width or 460, view_options.height or _HEAD + rows.shown * _ROW + 8, rows=rows
    )
    _draw_heading(figure, state, total, standing)
    lit = view_options.lit_variables(state)
    for line, row in enumerate(rows.numbers):
        box = Box(_MARGIN, _HEAD + line * _ROW, figure.width - 2 * _MARGIN, _ROW)
        height = starts[-1] - 1 - row
        depth = bisect_right(starts, height) - 1
        if height == starts[depth]:
            is_new = isinstance(step, StateSaved) and depth == standing - 1
            fill = Role.CHANGED_SOFT if is_new else Role.CHOICE_SOFT
            _draw_level(
                figure, state, box, levels[depth], sizes[depth], fill if depth < standing else None
            )
        else:
            entry = levels[depth].entries[height - starts[depth] - 1]
            is_new = isinstance(step, DomainKept | CellKept) and row == 0
            action = _PUT_BACK if depth == standing else _SAVED if is_new else None
            _draw_entry(figure, state, box, entry, action, lit)
    return figure


def _draw_heading(figure: Figure, state: ReplayState, entries: int, levels: int) -> None:
    way = "Copying" if state.trace.header.options.get("state") == "copy" else "Trailing"
    total = f"{way}: {count(entries, 'entry', 'entries')} on {count(levels, 'level')}"
    figure.text(_MARGIN, _HEAD / 2, total, 13, bold=True)
    if isinstance(step := step_of(state), StateRestored):
        undone = f"{step.entries:,} put back"
        figure.text(figure.width - _MARGIN, _HEAD / 2, undone, 13, Role.CHOICE, "end", True)


def _draw_level(
    figure: Figure, state: ReplayState, box: Box, level: Level, size: int, fill: Role | None
) -> None:
    """With no `fill`, it is the level that has been taken off."""
    nodes, middle = state.trace.nodes, box.centre[1]
    figure.rect(box.inset(1), Style(fill) if fill else Style(stroke=Role.CHOICE, dashed=True), 4)
    title = f"Level {nodes.depth[level.node] + 1}: {state.names.node(level.node)}"
    figure.text(box.x + 8, middle, title, 12.5, bold=True, room=box.width - 125)
    remark = f"{count(size, 'entry', 'entries')} above" if size else "no entry"
    remark = remark if fill else "taken off"
    figure.text(box.right - 8, middle, remark, 12, Role.MUTED, "end")
    figure.spots.append(Spot(box, event=partial(int, nodes.first_event[level.node] + 1)))


def _draw_entry(
    figure: Figure,
    state: ReplayState,
    box: Box,
    entry: SavedCell,
    action: _Action | None,
    lit: set[int],
) -> None:
    names, saved = state.names, entry.event
    position, owner, old = saved.position, saved.owner, saved.old
    subject = None
    if entry.domain is not None:
        name, kept = names.variable(owner), names.domain(owner, entry.domain)
        subject = Subject("variable", owner)
    else:
        name = "the search" if owner == codes.NONE else names.propagator(owner)
        kept = f"counter {old}"
        if saved.cell == codes.ACTIVE_CELL:
            kept = "active" if old else "asleep"
    ink, middle = Role.INK if subject else Role.MUTED, box.centre[1]
    if action:
        ink = action.ink
        figure.rect(box.inset(1), Style(action.fill), 4)
        figure.text(box.right - 8, middle, action.words, 12, ink, "end", True)
    elif subject and owner in lit:
        figure.rect(box.inset(1), Style(Role.LIT), 4)
    split = box.width * 0.5
    room = box.width - split - (_ACTION_WIDTH if action else 4)
    figure.text(box.x + 20, middle, name, 12.5, ink, room=split - 26)
    figure.text(box.x + split, middle, f"was {kept}", 12.5, ink, room=room)
    figure.spots.append(
        Spot(box, subject, partial(str, f"{name} was {kept}"), partial(int, position))
    )
