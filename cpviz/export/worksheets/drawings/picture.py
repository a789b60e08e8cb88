"""The model's own picture, at the smallest size at which it can be read in print."""

import math
from collections.abc import Iterator
from itertools import combinations

from cpviz.export.worksheets.drawings.tasks import draw_windows
from cpviz.export.worksheets.sheet import WIDTH
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Inset, Marks, Path, Rect, Segments, Shape, Style, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, views_of
from cpviz.model.hints.pictures import Knapsack
from cpviz.model.model import Model
from cpviz.replay.state.replay import ReplayState

# 8 pt, in pixels.
SMALLEST = 8 * 96 / 72
_SIZES = (250, 200), (320, 250), (400, 300), (450, 360), (WIDTH, 460)
# A ruler is long and low, and a map's borders must show between its names.
_OWN_SIZES = {"ruler": ((WIDTH, 90), (WIDTH, 160)), "map": _SIZES[2:]}
# A Gantt chart would give the mandatory parts away, and the knapsack's view is about a search.
_VIEWS = "board", "map", "grid", "tour", "sites", "bins", "ruler"


def problem_picture(start: ReplayState) -> Figure | None:
    """Before any work is done. None if the model has no picture, or one that cannot be read."""
    model = start.replay.model
    if bag := model.picture(Knapsack):
        figure = _draw_knapsack(model, bag)
    elif picture := state_picture(start):
        return picture
    elif start.replay.schedule.tasks:
        figure = draw_windows(start)
    else:
        return _smallest_legible("graph", start) if _is_a_graph(model) else None
    return figure if _is_legible(figure) else None


def state_picture(state: ReplayState) -> Figure | None:
    """The picture with the domains and the marks of this step."""
    view = next((name for name in _VIEWS if name in views_of(state.replay)), None)
    return _smallest_legible(view, state) if view else None


def _is_a_graph(model: Model) -> bool:
    """Whether the constraints are binary, and so many that their graph helps."""
    is_binary = all(len(c.condition.variables) == 2 for c in model.constraints)
    return is_binary and len(model.constraints) >= len(model.variables) > 2


def _smallest_legible(view: str, state: ReplayState) -> Figure | None:
    if view not in views_of(state.replay):
        return None
    # A view leaves out what has no room, and these two are useless without their names.
    hints = [hint for hint in state.replay.model.pictures if hint.kind == view]
    named = getattr(hints[0], "variables", ()) if view in ("board", "map") else ()
    names = {text.printable(state.names.variable(x)) for x in named}
    for width, height in _OWN_SIZES.get(view, _SIZES):
        figure = draw_view(view, state, ViewOptions(width, height, spoilers=False))
        if figure.rows and figure.rows.shown < figure.rows.total:
            continue
        if view == "board":
            _block_squares(figure)
        still = _without_legend(figure)
        if _is_legible(still) and names <= {label.text for label in _texts(still)}:
            return _cropped(still)
    return None


def _block_squares(board: Figure) -> None:
    """Fills the squares that are in no domain, which the view draws like any other."""
    allowed = [spot.box for spot in board.spots if spot.value is not None]
    for x in {box.x for box in allowed}:
        for y in {box.y for box in allowed}:
            if (square := allowed[0]._replace(x=x, y=y)) not in allowed:
                board.rect(square.inset(1), Style(Role.MUTED))


def _without_legend(figure: Figure) -> Figure:
    """A legend is about a search under way. The hot spots go too, as they hold on to the trace."""
    height = figure.height - figure.legend_height
    return Figure(figure.width, height, [s for s in figure.shapes if _span(s)[0] < height - 0.5])


def _cropped(figure: Figure) -> Figure:
    """With no blank strip above or below."""
    tops, bottoms = zip(*map(_span, figure.shapes), strict=True)
    top, bottom = max(0, min(tops) - 3), min(figure.height, max(bottoms) + 3)
    cropped = Figure(figure.width, bottom - top)
    cropped.inset(figure, 0, -top, "view")
    return cropped


def _span(shape: Shape) -> tuple[float, float]:
    """Its top and its bottom."""
    match shape:
        case Rect(box) | Inset(box):
            return box.y, box.bottom
        case Text(y=y, size=size):
            return y - size / 2, y + size / 2
        case Marks(y=ys, radius=radius):
            return ys.min() - radius, ys.max() + radius
        case Segments(ends):
            return ends[:, 1::2].min(), ends[:, 1::2].max()
        case Path(points):
            heights = [y for _, y in points]
            return min(heights, default=math.inf), max(heights, default=0)


def _texts(figure: Figure) -> Iterator[Text]:
    return (shape for shape in figure.shapes if isinstance(shape, Text))


def _is_legible(figure: Figure) -> bool:
    whole, boxes = Box(0, 0, figure.width, figure.height), []
    for label in _texts(figure):
        width = text.width(label.text, label.size, label.bold)
        left = label.x - width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
        box = Box(left, label.y - label.size * 0.4, width, label.size * 0.85)
        is_inside = whole.contains(box.x, box.y) and whole.contains(box.right, box.bottom)
        if label.size < SMALLEST or label.text.endswith("…") or not is_inside:
            return False
        boxes.append(box.inset(0.5))
    return not any(one.overlaps(other) for one, other in combinations(boxes, 2))


def _draw_knapsack(model: Model, bag: Knapsack) -> Figure:
    """The bag and the items as bars on one scale, each with its numbers."""
    row, size = 20, 13
    figure = Figure(340, (len(bag.variables) + 2) * row + 6)
    items = [model.variables[x].name for x in bag.variables]
    rows = [*zip(items, bag.weights, map(str, bag.values), strict=True), ("bag", bag.capacity, "")]
    figure.text(140, row / 2, "value", size, anchor="end", bold=True)
    figure.text(200, row / 2, "weight", size, anchor="end", bold=True)
    unit = 126 / max(1, bag.capacity, *bag.weights)
    for number, (name, weight, value) in enumerate(rows, 1):
        is_the_bag = number == len(rows)
        y = (number + 0.5) * row + (4 if is_the_bag else 0)
        figure.text(4, y, name, size, bold=is_the_bag, room=96)
        figure.text(140, y, value, size, anchor="end")
        figure.text(200, y, str(weight), size, anchor="end", bold=is_the_bag)
        style = Style(stroke=Role.INK, line=1.5) if is_the_bag else Style(Role.EDGE)
        figure.rect(Box(210, y - 6, max(0, weight) * unit, 12), style, 2)
    return figure
