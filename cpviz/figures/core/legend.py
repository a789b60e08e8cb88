"""The key to a figure, in lines along its foot."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role

_SIZE, _LINE, _SAMPLE, _MARGIN = 12, 20, 21, 12
# A figure can spare a line for its legend for every so many pixels of its height.
_HEIGHT_A_LINE = 150
# The heights of a legend.
ONE_LINE, TWO_LINES = _LINE + 8, 2 * _LINE + 8


class Key(NamedTuple):
    """One entry of a legend."""

    name: str
    # Draws a sample around a point.
    sample: Callable[[Figure, float, float], None]
    # Whether this step's picture has such a mark. A legend that is short of room shows only those.
    is_in_use: bool = True


def swatch(name: str, style: Style) -> Key:
    """An entry whose sample is a small box."""
    return Key(name, lambda figure, x, y: figure.rect(Box(x - 7, y - 5.5, 14, 11), style, 2))


def stroke(name: str, style: Style) -> Key:
    """An entry whose sample is a short line."""
    half = 9 - style.line / 2
    return Key(name, lambda figure, x, y: figure.line([(x - half, y), (x + half, y)], style))


class _PlacedKey(NamedTuple):
    key: Key
    x: float
    line: int


def _wrapped(keys: Sequence[Key], width: float) -> list[_PlacedKey]:
    placed = []
    x, line = float(_MARGIN), 0
    for key in keys:
        needed = _SAMPLE + text.width(key.name, _SIZE)
        if x > _MARGIN and x + needed > width - _MARGIN / 2:
            x, line = _MARGIN, line + 1
        placed.append(_PlacedKey(key, x, line))
        x += needed + 13
    return placed


class Legend:
    """The entries that explain a figure, wrapped into lines along its foot.

    A view uses it in two steps. It makes the legend first, since `height` depends on how the
    entries wrap at that width, and the picture gets what is left. It calls `draw` last, so that the
    legend covers whatever has run into its strip. With no entries, it takes no room.

    Given the figure's `height`, it keeps to the lines that the figure can spare. If not all entries
    fit there, those not in use are left out, and then the first ones, so the plainest come first.
    Its own height does not depend on which are in use, and so stays the same while stepping.
    """

    def __init__(
        self,
        keys: Sequence[Key],
        width: float,
        height: float = 0,
        spare: float = 0,
        *,
        only_in_use: bool = False,
    ) -> None:
        """It may take more lines than usual, as long as they fit into `spare` pixels."""
        self._placed = _wrapped(keys, width)
        lines = self._placed[-1].line + 1 if keys else 0
        allowed = max(1, int(height / _HEIGHT_A_LINE), int(spare - 8) // _LINE)
        most = min(lines, allowed) if height else lines
        if lines > most or only_in_use:
            lines, shown = most, [key for key in keys if key.is_in_use]
            while shown and _wrapped(shown, width)[-1].line >= most:
                del shown[0]
            self._placed = _wrapped(shown, width)
        self.height = lines * _LINE + 8 if keys else 0

    def room_above(self, figure: Figure) -> Box:
        """What is left of the figure. In a tiny panel the legend may cover all of it."""
        return Box(0, 0, figure.width, max(1, figure.height - self.height))

    def draw(self, figure: Figure) -> None:
        figure.legend_height = self.height
        top = figure.height - self.height
        figure.rect(Box(0, top, figure.width, self.height), Style(Role.PAPER))
        for key, x, line in self._placed:
            y = top + 4 + (line + 0.5) * _LINE
            key.sample(figure, x + 8, y)
            figure.text(x + _SAMPLE, y, key.name, _SIZE, Role.MUTED)


def draw_column(figure: Figure, keys: Sequence[Key], left: float, top: float = 0) -> None:
    """The entries one under another, beside a picture whose panel is too low to spare its foot.

    Short of room it leaves out what `Legend` does: those not in use, and then the first ones.
    """
    room, leading = figure.width - left - _SAMPLE - 2, _SIZE + 2
    entries = [(key, text.wrap(key.name, room, _SIZE)) for key in keys]

    def spare_height() -> float:
        return figure.height - top - sum(_LINE + (len(lines) - 1) * leading for _, lines in entries)

    if spare_height() < 0:
        entries = [(key, lines) for key, lines in entries if key.is_in_use]
    while entries and spare_height() < 0:
        del entries[0]
    y = top + (spare_height() + _LINE) / 2
    for key, lines in entries:
        key.sample(figure, left + 8, y)
        for line in lines:
            figure.text(left + _SAMPLE, y, line, _SIZE, Role.MUTED)
            y += leading
        y += _LINE - leading
