"""The bounds on what a view may ask for, however large its model."""

from cpviz.figures.core.room import Room, Size

# Every view can be read in the first, which a slide has room for. None asks for over the second.
_MOST_NEEDED, _MOST_WANTED = Size(460, 290), Size(900, 720)


def bounded(least: Size, wanted: Size) -> Room:
    """Both sizes within those bounds, and `wanted` no smaller than `least`."""
    least = Size(*map(min, least, _MOST_NEEDED))
    return Room(least, Size(*map(max, least, map(min, wanted, _MOST_WANTED))))
