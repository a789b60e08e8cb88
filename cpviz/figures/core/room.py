"""How much room a view needs for one run."""

from typing import NamedTuple


class Size(NamedTuple):
    """A width and a height, in pixels."""

    width: float
    height: float

    def holds(self, other: "Size") -> bool:
        return self.width >= other.width and self.height >= other.height


class Room(NamedTuple):
    """Two sizes of a view, from which the first layout of a window or a slide is worked out.

    They hold for the whole run, so that no panel changes its size while stepping.
    """

    # From this size up it can be read at every step: no text is cut short, covered or outside it.
    # It may scroll, or leave details out.
    least: Size
    # It shows all that it has, at ease. More room adds little.
    wanted: Size


def usual_room(replay: object) -> Room:
    """For a view that looks much the same whatever the run."""
    return Room(Size(300, 170), Size(460, 280))
