"""The legend of a picture whose marks come and go while stepping."""

from collections.abc import Sequence

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.legend import Key, Legend, draw_column
from cpviz.figures.core.shapes import Box
from cpviz.figures.core.theme import Role

_COLUMN_WIDTH, _GAP = 136, 5
# The marks of one step fill two lines at most, or three narrow ones. Such heights can spare them.
_TWO_LINES, _THREE_LINES, _NARROW = 300, 450, 480


def written(name: str, sample: str, ink: Role = Role.INK) -> Key:
    """An entry whose sample is a short text."""
    return Key(name, lambda figure, x, y: figure.text(x, y, sample, text.SMALLEST, ink, "middle"))


class PictureLegend:
    """Keeps the same room at every step, so that the picture in `area` stays still.

    The `usual` entries are listed whenever there is room, and the `occasional` ones only at a step
    that has their mark. The picture tells which it has with `use`, as it draws them.

    It stands beside a picture of this `aspect`, its width over its height, where that leaves the
    picture at least as large. Else it lies along the foot. Above `top`, the figure is another's.
    """

    def __init__(
        self,
        figure: Figure,
        usual: Sequence[Key],
        occasional: Sequence[Key] = (),
        aspect: float | None = None,
        top: float = 0,
    ) -> None:
        self._figure, self._usual, self._occasional = figure, usual, occasional
        self._used: set[str] = set()
        width, height = figure.width, max(1, figure.height - top)
        self._height = min(figure.height, _THREE_LINES if width < _NARROW else _TWO_LINES)
        self._foot = Legend([*usual, *occasional], width, self._height).height
        self._is_beside = aspect is not None and (width - _COLUMN_WIDTH) / aspect >= min(
            width / aspect, height - self._foot
        )
        if self._is_beside:
            self.area = Box(0, top, max(1, width - _COLUMN_WIDTH), height)
        else:
            self.area = Box(0, top, width, max(1, height - self._foot))

    def use(self, *keys: Key) -> None:
        self._used.update(key.name for key in keys)

    def draw(self) -> None:
        figure = self._figure
        keys = [key._replace(is_in_use=key.name in self._used) for key in self._usual]
        keys += [key for key in self._occasional if key.name in self._used]
        if self._is_beside:
            draw_column(figure, keys, self.area.right + _GAP, self.area.y)
        else:
            Legend(keys, figure.width, self._height).draw(figure)
            figure.legend_height = self._foot
