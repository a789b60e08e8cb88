"""The trail as a stack: the newest level on top, each over the entries that undo it."""

from bisect import bisect_right
from functools import partial
from itertools import accumulate

from cpviz.figures.figure import Figure, Spot, Subject
from cpviz.figures.look import Look
from cpviz.figures.shapes import Box, Style
from cpviz.figures.theme import Role
from cpviz.replay.levels import Entry
from cpviz.replay.moment import Moment
from cpviz.trace import events as ev
from cpviz.words import count

_HEAD, _ROW, _MARGIN = 30, 22, 10


def draw(moment: Moment, look: Look) -> Figure:
    # A node's level begins with the save that follows its first event.
    levels = moment.levels[:-1] if moment.event.kind == ev.ENTER else moment.levels
    sizes = [len(level.entries) for level in levels]
    if levels:
        sizes[-1] = sum(entry.event.position <= moment.position for entry in levels[-1].entries)
    # Counted from the bottom of the stack, each level has its own row and then its entries.
    starts = [0, *accumulate(size + 1 for size in sizes)]
    rows = look.rows(starts[-1], _ROW, _HEAD + 4, focus=0)
    figure = Figure(look.width or 460, look.height or _HEAD + rows.shown * _ROW + 8, rows=rows)
    _draw_heading(figure, moment, sum(sizes), len(levels))
    lit = look.lit_variables(moment)
    for line, row in enumerate(rows.numbers):
        box = Box(_MARGIN, _HEAD + line * _ROW, figure.width - 2 * _MARGIN, _ROW)
        height = starts[-1] - 1 - row
        depth = bisect_right(starts, height) - 1
        if height == starts[depth]:
            _draw_level(figure, moment, box, depth, sizes[depth])
        else:
            _draw_entry(figure, moment, box, levels[depth].entries[height - starts[depth] - 1], lit)
    return figure


def _draw_heading(figure: Figure, moment: Moment, entries: int, levels: int) -> None:
    way = "Copying" if moment.trace.header.options.get("state") == "copy" else "Trailing"
    total = f"{way}: {count(entries, 'entry', 'entries')} on {count(levels, 'level')}"
    figure.text(_MARGIN, _HEAD / 2, total, 13, bold=True)
    if moment.event.kind == ev.RESTORE:
        undone = f"{moment.event.b:,} put back"
        figure.text(figure.width - _MARGIN, _HEAD / 2, undone, 13, Role.CHANGED, "end", True)


def _draw_level(figure: Figure, moment: Moment, box: Box, depth: int, size: int) -> None:
    node, middle = moment.levels[depth].node, box.centre[1]
    saved = int(moment.trace.nodes.first_event[node]) + 1
    is_now = saved == moment.position
    figure.rect(box.inset(1), Style(Role.CHANGED_SOFT if is_now else Role.CHOICE_SOFT), 4)
    title = f"Level {depth + 1}: {moment.names.node(node)}"
    figure.text(box.x + 8, middle, title, 12.5, bold=True, room=box.width - 100)
    figure.text(box.right - 8, middle, count(size, "entry", "entries"), 12, Role.MUTED, "end")
    figure.spots.append(Spot(box, event=partial(int, saved)))


def _draw_entry(figure: Figure, moment: Moment, box: Box, entry: Entry, lit: set[int]) -> None:
    names, (position, _, cell, owner, old, _) = moment.names, entry.event
    subject = None
    if entry.domain is not None:
        name, kept = names.variable(owner), names.domain(owner, entry.domain)
        subject = Subject("variable", owner)
    else:
        name = "the search" if owner == ev.NONE else names.propagator(owner)
        kept = ("active" if old else "asleep") if cell == ev.ACTIVE_CELL else f"counter {old}"
    if position == moment.position or (subject and owner in lit):
        figure.rect(
            box.inset(1), Style(Role.CHANGED_SOFT if position == moment.position else Role.LIT), 4
        )
    ink, middle, split = Role.INK if subject else Role.MUTED, box.centre[1], box.width * 0.56
    figure.text(box.x + 20, middle, name, 12.5, ink, room=split - 26)
    figure.text(box.x + split, middle, f"was {kept}", 12.5, ink, room=box.width - split - 4)
    figure.spots.append(
        Spot(box, subject, partial(str, f"{name} was {kept}"), partial(int, position))
    )
