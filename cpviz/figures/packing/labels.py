"""Writes each rectangle's name where it is plain whose it is, or not at all."""

from collections.abc import Sequence
from dataclasses import dataclass

from cpviz.figures.common.placing import Labels, clamp, text_box, text_size
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role, series
from cpviz.figures.packing.plane import Plane
from cpviz.figures.packing.regions import RectangleState
from cpviz.figures.packing.tips import rectangle_spot
from cpviz.replay.state.replay import ReplayState

_TAG_HEIGHT, _MOST_TAGS_IN_A_ROW = 16, 8


@dataclass
class NameWriter:
    """No name is written bare on one of the `overlaps`, where it could be either rectangle's."""

    figure: Figure
    state: ReplayState
    plane: Plane
    labels: Labels
    overlaps: Sequence[Box]

    def write_in_core(self, rectangle: RectangleState, is_marked: bool = False) -> bool:
        """In its middle, or in a corner if a rule's marks may pass there. False with no room."""
        if rectangle.core.is_empty:
            return False
        box, name = self.plane.box_of(rectangle.core), rectangle.name
        fitting = min((box.width - 2) / text.width(name, 1, bold=True), box.height * 0.8)
        size, is_bold = (
            clamp(fitting, text.SMALLEST, text_size(self.figure)),
            fitting >= text.SMALLEST,
        )
        across, up = text.width(name, size, is_bold) / 2 + 5, size / 2 + 4
        corners = [
            (x, y)
            for y in (box.y + up, box.bottom - up)
            for x in (box.x + across, box.right - across)
        ]
        for at in [*corners, box.centre] if is_marked else [box.centre, *corners]:
            ink = text_box(at, name, size, bold=is_bold)
            is_clear = box.inset(-2).holds(ink) and not any(map(ink.overlaps, self.overlaps))
            if is_clear and self.labels.write(at, name, size, Role.ON_SERIES, bold=is_bold):
                return True
        return False

    def write_tag(self, rectangle: RectangleState, box: Box) -> None:
        """On its own colour, at the first free place along the top or the foot of `box`."""
        width = text.width(rectangle.name, text.SMALLEST, bold=True) + 8
        steps = range(max(1, min(_MOST_TAGS_IN_A_ROW, int((box.width - 4) // (width + 2)))))
        for y in (box.y + 3, box.bottom - _TAG_HEIGHT - 3):
            for step in steps:
                tag = Box(box.x + 3 + step * (width + 2), y, width, _TAG_HEIGHT)
                if self.labels.claim(tag):
                    self.figure.rect(tag, Style(series(rectangle.place)), 3)
                    self.figure.text(
                        *tag.centre, rectangle.name, text.SMALLEST, Role.ON_SERIES, "middle", True
                    )
                    self.figure.spots.append(rectangle_spot(self.state, rectangle, tag))
                    return
