"""The trail as a stack: the newest level on top, each over the entries that undo it."""

from bisect import bisect_right
from functools import partial
from itertools import accumulate

from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.state.levels import SavedCell
from cpviz.replay.state.replay import ReplayState
from cpviz.trace import codes
from cpviz.trace.records.events import Enter, Restore
from cpviz.words import count

_HEAD, _ROW, _MARGIN = 30, 22, 10


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    # A node's level begins with the save that follows its first event.
    levels = state.levels[:-1] if isinstance(state.event, Enter) else state.levels
    sizes = [len(level.entries) for level in levels]
    if levels:
        sizes[-1] = sum(entry.event.position <= state.position for entry in levels[-1].entries)
    # Counted from the bottom of the stack, each level has its own row and then its entries.
    starts = [0, *accumulate(size + 1 for size in sizes)]
    rows = view_options.rows(starts[-1], _ROW, _HEAD + 4, focus=0)
    figure = Figure(
        view_options.width or 460, view_options.height or _HEAD + rows.shown * _ROW + 8, rows=rows
    )
    _draw_heading(figure, state, sum(sizes), len(levels))
    lit = view_options.lit_variables(state)
    for line, row in enumerate(rows.numbers):
        box = Box(_MARGIN, _HEAD + line * _ROW, figure.width - 2 * _MARGIN, _ROW)
        height = starts[-1] - 1 - row
        depth = bisect_right(starts, height) - 1
        if height == starts[depth]:
            _draw_level(figure, state, box, depth, sizes[depth])
        else:
            _draw_entry(figure, state, box, levels[depth].entries[height - starts[depth] - 1], lit)
    return figure


def _draw_heading(figure: Figure, state: ReplayState, entries: int, levels: int) -> None:
    way = "Copying" if state.trace.header.options.get("state") == "copy" else "Trailing"
    total = f"{way}: {count(entries, 'entry', 'entries')} on {count(levels, 'level')}"
    figure.text(_MARGIN, _HEAD / 2, total, 13, bold=True)
    if isinstance(state.event, Restore):
        undone = f"{state.event.entries:,} put back"
        figure.text(figure.width - _MARGIN, _HEAD / 2, undone, 13, Role.CHANGED, "end", True)


def _draw_level(figure: Figure, state: ReplayState, box: Box, depth: int, size: int) -> None:
    node, middle = state.levels[depth].node, box.centre[1]
    saved = int(state.trace.nodes.first_event[node]) + 1
    is_now = saved == state.position
    figure.rect(box.inset(1), Style(Role.CHANGED_SOFT if is_now else Role.CHOICE_SOFT), 4)
    title = f"Level {depth + 1}: {state.names.node(node)}"
    figure.text(box.x + 8, middle, title, 12.5, bold=True, room=box.width - 100)
    figure.text(box.right - 8, middle, count(size, "entry", "entries"), 12, Role.MUTED, "end")
    figure.spots.append(Spot(box, event=partial(int, saved)))


def _draw_entry(
    figure: Figure, state: ReplayState, box: Box, entry: SavedCell, lit: set[int]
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
    if position == state.position:
        figure.rect(box.inset(1), Style(Role.CHANGED_SOFT), 4)
    elif subject and owner in lit:
        figure.rect(box.inset(1), Style(Role.LIT), 4)
    ink = Role.INK if subject else Role.MUTED
    middle = box.centre[1]
    split = box.width * 0.56
    figure.text(box.x + 20, middle, name, 12.5, ink, room=split - 26)
    figure.text(box.x + split, middle, f"was {kept}", 12.5, ink, room=box.width - split - 4)
    figure.spots.append(
        Spot(box, subject, partial(str, f"{name} was {kept}"), partial(int, position))
    )
