"""The trail as a stack: the newest level on top, each over the entries that undo it."""

from bisect import bisect_right
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import (
    domain_forms,
    first_fitting,
    propagator_forms,
    widest,
)
from cpviz.figures.common.sizes import bounded
from cpviz.figures.core import text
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

_HEAD, _MARGIN, _INDENT, _SIZE = 27, 10, 14, 12.5
_LOW_ROW, _ROW = 18, 22


class _Action(NamedTuple):
    """What this step does with an entry."""

    words: str
    fill: Role
    ink: Role


_SAVED = _Action("saved", Role.CHANGED_SOFT, Role.INK)
_PUT_BACK = _Action("put back", Role.TEAL, Role.ON_SERIES)


def room(replay: Replay) -> Room:
    header, names = replay.trace.header, replay.names
    owners = [propagator_forms(names, n)[-1] for n in range(min(len(header.propagators), 200))]
    owners += [names.variable(x.index) for x in header.variables[:200]]
    return bounded(Size(300, 170), Size(max(380, widest(owners, _SIZE) + 190), 340))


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
    pitch = _LOW_ROW if 0 < view_options.height < 260 else _ROW
    # However many entries the newest level has, its own row stays in view.
    part = excerpt(view_options, starts[-1], pitch, _HEAD + 2, [0, *sizes[-1:]])
    figure = Figure(
        view_options.width or 460, view_options.height or _HEAD + len(part.numbers) * pitch + 8
    )
    _draw_heading(figure, state, total, standing)
    lit = view_options.lit_variables(state)
    for line, row in enumerate(part.numbers):
        box = Box(_MARGIN, _HEAD + line * pitch, figure.width - 2 * _MARGIN, pitch)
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
    part.draw(figure, _HEAD, pitch)
    return figure


def _draw_heading(figure: Figure, state: ReplayState, entries: int, levels: int) -> None:
    way = "Copying" if state.trace.header.options.get("state") == "copy" else "Trailing"
    total = f"{way}: {count(entries, 'entry', 'entries')}"
    step = step_of(state)
    undone = f"{step.entries:,} put back" if isinstance(step, StateRestored) else ""
    room = figure.width - 2 * _MARGIN - text.width(undone, 13, True) - 6
    total = first_fitting((f"{total} on {count(levels, 'level')}", total), room, 13, True)
    figure.text(_MARGIN, _HEAD / 2, total, 13, bold=True, room=room)
    figure.text(figure.width - _MARGIN, _HEAD / 2, undone, 13, Role.CHOICE, "end", True)


def _draw_level(
    figure: Figure, state: ReplayState, box: Box, level: Level, size: int, fill: Role | None
) -> None:
    """With no `fill`, it is the level that has been taken off."""
    nodes, middle = state.trace.nodes, box.centre[1]
    figure.rect(box.inset(1), Style(fill) if fill else Style(stroke=Role.CHOICE, dashed=True), 4)
    number = f"Level {nodes.depth[level.node] + 1}"
    remarks = (
        [f"{count(size, 'entry', 'entries')} above", f"{size:,} above"] if size else ["no entry"]
    )
    remarks = [*remarks, ""] if fill else ["taken off"]
    room = box.width - 20 - text.width(remarks[-1], 12)
    title = first_fitting((f"{number}: {state.names.node(level.node)}", number), room, _SIZE, True)
    figure.text(box.x + 6, middle, title, _SIZE, bold=True)
    remark = first_fitting(remarks, box.width - 20 - text.width(title, _SIZE, True))
    figure.text(box.right - 6, middle, remark, 12, Role.MUTED, "end")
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
        owners = [names.variable(owner)]
        unnamed = [] if names.is_own(owner) else ["a helper variable"]
        whole, *briefer = domain_forms(names, owner, entry.domain)
        contents = [f"was {whole}", *(f"had {words}" for words in briefer)]
        subject = Subject("variable", owner)
    else:
        owners, unnamed = ["the search"], []
        if owner != codes.NONE:
            owners, unnamed = propagator_forms(names, owner), ["a propagator"]
        contents = [f"was counter {old}"]
        if saved.cell == codes.ACTIVE_CELL:
            contents = ["was active" if old else "was asleep"]
    ink, middle = Role.INK if subject else Role.MUTED, box.centre[1]
    left, right = box.x + _INDENT, box.right - 6
    # The name matters most, then what was saved, and then the action, which also has a colour.
    room = right - left - text.width(contents[-1], _SIZE) - 8
    beside = room - text.width(action.words, 12, True) - 8 if action else room
    name = first_fitting(owners, beside, _SIZE)
    if text.width(name, _SIZE) > beside:
        name = text.fit(first_fitting([*owners, *unnamed], room, _SIZE), room, _SIZE)
    after_name = left + text.width(name, _SIZE) + 8
    content = first_fitting(contents, right - after_name, _SIZE)
    needed = text.width(content, _SIZE)
    if action:
        ink = action.ink
        figure.rect(box.inset(1), Style(action.fill), 4)
        if after_name + needed <= (end := right - text.width(action.words, 12, True) - 8):
            figure.text(right, middle, action.words, 12, ink, "end", True)
            right = end
    elif subject and owner in lit:
        figure.rect(box.inset(1), Style(Role.LIT), 4)
    figure.text(left, middle, name, _SIZE, ink)
    # In one column, as far as there is room.
    split = max(after_name, min(box.x + min(box.width * 0.5, 320), right - needed))
    figure.text(split, middle, content, _SIZE, ink)
    tip = partial(str, f"{owners[0]} {contents[0]}")
    figure.spots.append(Spot(box, subject, tip, partial(int, position)))
