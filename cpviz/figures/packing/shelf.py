"""Lists the rectangles that are still to be placed, with their colours and sizes."""

from collections.abc import Collection, Sequence

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.packing.plane import Plane
from cpviz.figures.packing.regions import RectangleState
from cpviz.figures.packing.tips import rectangle_spot
from cpviz.model.domain import Range
from cpviz.replay.state.replay import ReplayState

_SIZE, _ROW, _SAMPLE = text.SMALLEST, 19, 14
_GAP, _HEADING = 44, 210
_TITLE = "to place"
# Of the picture's width or height, the list takes at most this much.
_MOST_SHARE = 0.3


class Shelf:
    """Stands beside the container or under it, whichever leaves that larger, in `rest`.

    It is measured from the rectangles as they are declared, and so stays still while stepping.
    """

    def __init__(
        self, area: Box, declared: Sequence[RectangleState], extents: Sequence[Range]
    ) -> None:
        entries = [text.width(_entry(each), _SIZE, bold=True) for each in declared]
        self._pitch = max(text.width(f"{len(declared)} more", _SIZE), *entries) + _SAMPLE + 14
        cells = len(declared) + 1
        columns = -(-cells // max(1, int(area.height // _ROW)))
        width = min(columns, int(area.width * _MOST_SHARE / self._pitch + 0.2)) * self._pitch
        rows = -(-cells // max(1, int((area.width - 8) // self._pitch)))
        height = min(rows, int(area.height * _MOST_SHARE * 0.7 / _ROW)) * _ROW
        beside = area._replace(width=area.width - width)
        above = area._replace(height=area.height - height)
        if width and Plane(beside, extents).unit >= Plane(above, extents).unit:
            self.rest, self._box = beside, Box(beside.right, area.y + 4, width, area.height - 4)
        else:
            self.rest, self._box = above, Box(area.x + 8, above.bottom, area.width - 8, height)

    def close_in(self, container: Box) -> None:
        """Beside a narrow container it moves nearer, as far as the words above that allow."""
        if self._box.x >= container.right:
            left = min(self._box.x, max(container.right + _GAP, container.x + _HEADING))
            self._box, self.rest = (
                self._box._replace(x=left),
                self.rest._replace(width=left - self.rest.x),
            )

    def draw(
        self,
        figure: Figure,
        state: ReplayState,
        waiting: Sequence[RectangleState],
        in_play: Collection[int],
    ) -> None:
        """Those `in_play`, by their places, are the last to be left out."""
        columns, rows = int(self._box.width / self._pitch + 1e-6), int(self._box.height // _ROW)
        room = columns * rows - 1
        if not waiting or room < 2:
            return
        cells = [
            Box(self._box.x + column * self._pitch, self._box.y + row * _ROW, self._pitch - 4, _ROW)
            for row, column in (
                divmod(number, columns) for number in range(min(room, len(waiting)) + 1)
            )
        ]
        figure.text(cells[0].x, cells[0].centre[1], _TITLE, _SIZE, Role.MUTED)
        shown = list(waiting)
        if len(waiting) > room:
            kept = sorted(waiting, key=lambda each: each.place not in in_play)[: room - 1]
            shown = sorted(kept, key=lambda each: each.place)
            more = f"{len(waiting) - len(shown)} more"
            figure.text(cells[-1].x, cells[-1].centre[1], more, _SIZE, Role.MUTED)
        for each, cell in zip(shown, cells[1:], strict=False):
            y, is_in_play = cell.centre[1], each.place in in_play
            if is_in_play:
                figure.rect(cell._replace(x=cell.x - 2), Style(Role.LIT), 3)
            longest = max(1, *(most for _, most in each.sizes))
            width, height = (max(2, _SAMPLE * most / longest) for _, most in each.sizes)
            sample = Box(cell.x + (_SAMPLE - width) / 2, y - height / 2, width, height)
            figure.rect(sample, Style(series(each.place)))
            figure.text(cell.x + _SAMPLE + 4, y, _entry(each), _SIZE, bold=is_in_play)
            figure.spots.append(rectangle_spot(state, each, cell))


def _entry(rectangle: RectangleState) -> str:
    return f"{rectangle.name}: {rectangle.size_text}"
