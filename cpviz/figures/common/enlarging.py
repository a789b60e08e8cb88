"""Lets a drawing of a fixed size use a large box."""

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box, Path, Point, Rect, Shape, Text

_MOST = 1.8


def enlargement(drawing: Size, room: Size) -> float:
    """The factor by which it can grow."""
    return max(1.0, min(_MOST, room.width / drawing.width, room.height / max(1, drawing.height)))


def add_enlarged(figure: Figure, drawing: Figure, factor: float, corner: Point = (0, 0)) -> None:
    """Adds the boxes, lines, text and hot spots of `drawing`. Unlike an inset, lines stay thin."""

    def moved(x: float, y: float) -> Point:
        return corner[0] + x * factor, corner[1] + y * factor

    def grown(box: Box) -> Box:
        return Box(*moved(box.x, box.y), box.width * factor, box.height * factor)

    def enlarged(shape: Shape) -> Shape:
        match shape:
            case Rect():
                return shape._replace(box=grown(shape.box))
            case Path():
                return shape._replace(points=[moved(*point) for point in shape.points])
            case Text():
                x, y = moved(shape.x, shape.y)
                return shape._replace(x=x, y=y, size=shape.size * factor)
        raise TypeError(f"A {type(shape).__name__} cannot be enlarged.")

    figure.shapes += map(enlarged, drawing.shapes)
    figure.spots += (spot._replace(box=grown(spot.box)) for spot in drawing.spots)
