"""Items stacked in their bins, over those that are still to be packed."""

from dataclasses import dataclass
from functools import partial

from cpviz.figures.common.picture_keys import OUTLINE_KEYS, outline_key
from cpviz.figures.common.picture_legend import PictureLegend
from cpviz.figures.common.placing import Labels, clamp, picture_room, stride, text_size
from cpviz.figures.common.values import step_outline
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.model.hints.pictures import Bins
from cpviz.replay.state.replay import Replay, ReplayState

_LOSS = Style(Role.FAILURE_SOFT, Role.FAILURE, dashed=True)
_MOST_BINS = 300
# The model has its own word for an item, such as an order or a file.
_ITEM_KEY = swatch("a thing to pack: its size and colour", Style(series(0)))
_LOSS_KEY = swatch("room left unused", _LOSS)
_NEW_KEY = swatch("just packed", Style(None, Role.INK, 1.5))
_STUCK_KEY = swatch("fits nowhere", Style(Role.FAILURE))


def room(replay: Replay) -> Room:
    hint, count = _hint(replay), len(_bins(replay))
    # Of the tallest bin, in items of the smallest size.
    levels = max(1, *hint.capacities, *hint.sizes) / max(1, min(hint.sizes))
    least = Size(max(40 + 24 * count, 64 + 18 * len(hint.sizes)), 76 + 12 * min(levels, 12))
    return picture_room(least, Size(max(440, least.width * 1.5), max(300, 100 + 24 * levels)))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    domains, hint, bins = state.domains, _hint(state.replay), _bins(state.replay)
    figure = Figure(view_options.width or 620, view_options.height or 380)
    usual = [_ITEM_KEY, _LOSS_KEY] if hint.capacities else [_ITEM_KEY]
    legend = PictureLegend(figure, usual, [_NEW_KEY, *OUTLINE_KEYS, _STUCK_KEY])
    legend.use(_ITEM_KEY)
    contents: dict[int, list[int]] = {}
    for item, x in enumerate(hint.variables):
        if domains[x].size == 1:
            contents.setdefault(domains[x].min, []).append(item)
    loads = (sum(hint.sizes[item] for item in items) for items in contents.values())
    tallest, size = max(1, *hint.capacities, *hint.sizes, *loads), text_size(figure)
    shelf = Box(0, legend.area.bottom - size * 1.5, figure.width, size * 1.5)
    floor, margin = shelf.y - size - 6, text.width(str(tallest), size) + 12
    height = Scale(0, tallest, floor, size / 2 + 2)
    pitch = clamp((figure.width - margin - 8) / len(bins), 1e-3, size * 10)
    right, labels = margin + len(bins) * pitch, Labels(figure, legend.area)
    for capacity in reversed(hint.capacities or height.ticks(24)):
        y = height(capacity)
        figure.line([(margin, y), (right, y)], Style(stroke=Role.RULE))
        labels.write((margin - 5, y), str(capacity), size, Role.MUTED, "end")

    items = _ItemDrawing(figure, state, hint, legend, view_options.lit_variables(state), size)
    every = stride(pitch, max(text.width(str(end), size) for end in (bins[0], bins[-1])) + 6)
    for column, number in enumerate(bins):
        left, width, base = margin + (column + 0.1) * pitch, pitch * 0.8, 0
        for item in contents.get(number, ()):
            top = base + hint.sizes[item]
            items.draw(item, Box(left, height(top), width, height(base) - height(top)))
            base = top
        capacity = min((c for c in hint.capacities if c >= base), default=base)
        if base and capacity > base:
            figure.rect(Box(left, height(capacity), width, height(base) - height(capacity)), _LOSS)
            legend.use(_LOSS_KEY)
        if column % every == 0:
            labels.write((left + width / 2, floor + size / 2 + 3), str(number), size, Role.MUTED)
    figure.line([(margin, floor), (right, floor)], Style(stroke=Role.EDGE))
    if waiting := [item for item, x in enumerate(hint.variables) if domains[x].size != 1]:
        figure.text(8, shelf.centre[1], "to pack", size, Role.MUTED)
        left = text.width("to pack", size) + 16
        width = min((figure.width - left - 8) / len(hint.variables), size * 2.6)
        for place, item in enumerate(waiting):
            items.draw(item, shelf._replace(x=left + place * width, width=width))
    legend.draw()
    return figure


def _hint(replay: Replay) -> Bins:
    return replay.model.picture(Bins) or Bins((), (), (), ())


def _bins(replay: Replay) -> range:
    domains = [replay.model.variables[x].domain for x in _hint(replay).variables]
    return range(min(d.min for d in domains), max(d.max for d in domains) + 1)[:_MOST_BINS]


@dataclass
class _ItemDrawing:
    figure: Figure
    state: ReplayState
    hint: Bins
    legend: PictureLegend
    lit: set[int]
    size: float

    def draw(self, item: int, box: Box) -> None:
        state, x, amount = self.state, self.hint.variables[item], self.hint.sizes[item]
        is_new = x in state.before_node and state.domains[x].size == 1
        fill = series(self.hint.groups[item]) if state.domains[x] else Role.FAILURE
        edge = Role.INK if (is_new or x in self.lit) and len(self.lit) < 2 else Role.PAPER
        if outline := step_outline(state, x):
            self.legend.use(outline_key(state, outline))
        elif is_new and edge == Role.INK:
            self.legend.use(_NEW_KEY)
        if not state.domains[x]:
            self.legend.use(_STUCK_KEY)
        line = min(2.5 if outline else 1.5, box.width / 8)
        self.figure.rect(box, Style(fill, outline or edge, line), 2)
        size = clamp(box.height * 0.8, text.SMALLEST, self.size)
        if box.height >= size - 1 and text.width(str(amount), size) < box.width - 1:
            ink = Role.ON_SERIES if state.domains[x] else Role.ON_STRONG
            self.figure.text(*box.centre, str(amount), size, ink, "middle")
        tip = partial(str, f"{state.replay.model.variables[x].name} has size {amount}.")
        self.figure.spots.append(Spot(box, Subject("variable", x), tip))
