"""The variables whose domains differ between a marked event and this one."""

from functools import partial

from cpviz.figures.common.excerpt import excerpt
from cpviz.figures.common.fitting import (
    first_fitting,
)
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.replay.compare.difference import differences
from cpviz.replay.state.replay import ReplayState
from cpviz.words import count

_HEAD, _ROW, _MARGIN, _SIZE = 28, 26, 10, 13
_COLUMNS = {
    "only at the mark": Role.CHANGED_SOFT,
    "in both": Role.SHADE,
    "only here": Role.CHOICE_SOFT,
}
_BRIEF_TITLES = ("mark only", "both", "here only")


def draw_difference(marked: ReplayState, state: ReplayState, view_options: ViewOptions) -> Figure:
    found = differences(marked, state)
    shown = excerpt(view_options, len(found), _ROW, _HEAD + 4)
    height = view_options.height or _HEAD + max(len(shown.numbers), 1) * _ROW + 4
    figure = Figure(view_options.width or 520, height)
    if not found:
        figure.text(
            figure.width / 2, _HEAD, "The domains are the same.", _SIZE, Role.MUTED, "middle"
        )
        return figure
    title = state.names.titles.variable
    names = min(max(text.width(title(d.variable), _SIZE) for d in found), figure.width * 0.34)
    left, width = names + 2 * _MARGIN, (figure.width - names - 3 * _MARGIN) / 3
    for column, whole in enumerate(_COLUMNS):
        heading = first_fitting((whole, _BRIEF_TITLES[column]), width - 4)
        figure.text(left + (column + 0.5) * width, _HEAD / 2, heading, 12, Role.MUTED, "middle")
    for line, (x, *parts) in enumerate(found[number] for number in shown.numbers):
        top = _HEAD + line * _ROW
        figure.text(_MARGIN, top + _ROW / 2, title(x), _SIZE, room=names)
        for column, (part, fill) in enumerate(zip(parts, _COLUMNS.values(), strict=True)):
            if part:
                box = Box(left + column * width, top, width, _ROW).inset(2)
                words = part.text(x.labels, 12)
                figure.rect(box, Style(fill), 4)
                label = first_fitting((words, count(part.size, "value")), box.width - 6, _SIZE)
                figure.text(*box.centre, label, _SIZE, Role.INK, "middle", room=box.width - 6)
                figure.spots.append(Spot(box, Subject("variable", x.index), partial(str, words)))
    shown.draw(figure, _HEAD, _ROW)
    return figure
