"""Items stacked in their bins, over those that are still to be packed."""

import math
from functools import partial

from cpviz.figures.common.values import step_outline
from cpviz.figures.core import text
from cpviz.figures.core.axes import Scale
from cpviz.figures.core.figure import Figure, Spot, Subject
from cpviz.figures.core.legend import Legend, swatch
from cpviz.figures.core.room import Room, Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.pictures.labels import outline_keys
from cpviz.model.hints.pictures import Bins
from cpviz.replay.state.replay import Replay, ReplayState

_LOSS = Style(Role.FAILURE_SOFT, Role.FAILURE, dashed=True)
_AXIS, _WAITING, _LEFT = 18, 26, 30
_MOST_BINS = 300


def room(replay: Replay) -> Room:
    return Room(Size(280, 170), Size(480, 320))


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    model, domains = state.replay.model, state.domains
    hint = model.picture(Bins) or Bins((), (), (), ())
    figure = Figure(view_options.width or 620, view_options.height or 380)

    def is_new(x: int) -> bool:
        return x in state.before_node and domains[x].size == 1

    # The model has its own word for an item, such as an order or a file.
    keys = [swatch("a thing to pack: its size and colour", Style(series(0)))]
    if hint.capacities:
        keys.append(swatch("room left unused", _LOSS))
    if state.trace.header.has_tree:
        keys += outline_keys(state, hint.variables)
    if any(is_new(x) and not step_outline(state, x) for x in hint.variables):
        keys.append(swatch("just packed", Style(None, Role.INK, 1.5)))
    if not all(domains[x] for x in hint.variables):
        keys.append(swatch("fits nowhere", Style(Role.FAILURE)))
    legend = Legend(keys, figure.width)
    contents: dict[int, list[int]] = {}
    for item, x in enumerate(hint.variables):
        if domains[x].size == 1:
            contents.setdefault(domains[x].min, []).append(item)
    first = min(model.variables[x].domain.min for x in hint.variables)
    count = min(max(model.variables[x].domain.max for x in hint.variables) - first + 1, _MOST_BINS)
    loads = {place: sum(hint.sizes[item] for item in items) for place, items in contents.items()}
    floor = figure.height - legend.height - _WAITING - _AXIS
    height = Scale(0, max(1, *hint.capacities, *hint.sizes, *loads.values()), floor, 10)
    pitch = min((figure.width - _LEFT - 8) / count, 80)
    lit = view_options.lit_variables(state)

    right, last_label = _LEFT + count * pitch, math.inf
    for capacity in hint.capacities or height.ticks(24):
        y = height(capacity)
        figure.line([(_LEFT, y), (right, y)], Style(stroke=Role.RULE))
        if last_label - y > 11:
            figure.text(_LEFT - 5, y, str(capacity), 11, Role.MUTED, "end")
            last_label = y

    def draw_item(item: int, box: Box) -> None:
        x, size = hint.variables[item], hint.sizes[item]
        is_marked = x in lit or is_new(x)
        fill = series(hint.groups[item]) if domains[x] else Role.FAILURE
        edge = Role.INK if is_marked and len(lit) < 2 else Role.PAPER
        outline = step_outline(state, x)
        figure.rect(
            box, Style(fill, outline or edge, min(2.5 if outline else 1.5, box.width / 8)), 2
        )
        if box.height > 10 and text.width(str(size), 12) < box.width:
            figure.text(*box.centre, str(size), 12, Role.ON_SERIES, "middle")
        tip = partial(str, f"{model.variables[x].name} has size {size}.")
        figure.spots.append(Spot(box, Subject("variable", x), tip))

    for column in range(count):
        left, width, base = _LEFT + (column + 0.1) * pitch, pitch * 0.8, 0
        for item in contents.get(first + column, ()):
            top = base + hint.sizes[item]
            draw_item(item, Box(left, height(top), width, height(base) - height(top)))
            base = top
        capacity = min((c for c in hint.capacities if c >= base), default=base)
        if base and capacity > base:
            figure.rect(Box(left, height(capacity), width, height(base) - height(capacity)), _LOSS)
        if column % math.ceil(24 / pitch) == 0:
            figure.text(left + width / 2, floor + 10, str(first + column), 11, Role.MUTED, "middle")
    figure.line([(_LEFT, floor), (right, floor)], Style(stroke=Role.EDGE))
    if waiting := [item for item, x in enumerate(hint.variables) if domains[x].size != 1]:
        figure.text(8, floor + _AXIS + 12, "to pack", 12, Role.MUTED)
        width = min((figure.width - 68) / len(hint.variables), 28)
        for place, item in enumerate(waiting):
            draw_item(item, Box(60 + place * width, floor + _AXIS + 2, width, 20))
    legend.draw(figure)
    return figure
