"""A figure as SVG. Labels stay text, so that they can be searched and edited."""

from collections.abc import Callable, Iterable
from functools import partial
from xml.sax.saxutils import escape

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import Inset, Marks, Path, Point, Rect, Segments, Shape, Style, Text
from cpviz.figures.core.text import FONTS
from cpviz.figures.core.theme import Role, Theme

Properties = dict[str, str]
# Gives the attributes that colour a shape.
Paint = Callable[[Style | Text], str]

COMMON: Properties = {
    "font-family": f"{', '.join(FONTS)}, sans-serif",
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
}


def to_svg(figure: Figure, theme: Theme) -> str:
    size = _numbers(width=figure.width, height=figure.height)
    paint = partial(_inline, theme)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} {_view_box(figure.width, figure.height)} '
        f'{_attributes(COMMON)} xml:space="preserve">',
        f'<rect {size} fill="{theme[Role.PAPER]}"/>',
        *(element(shape, paint) for shape in figure.shapes),
        "</svg>\n",
    ]
    return "\n".join(lines)


def element(shape: Shape, paint: Paint) -> str:
    match shape:
        case Text():
            place = _numbers(x=shape.x, y=shape.baseline)
            return f"<text {place} {paint(shape)}>{escape(shape.text)}</text>"
        case Rect(box, style, radius):
            size = _numbers(x=box.x, y=box.y, width=max(box.width, 0), height=max(box.height, 0))
            return f"<rect {size} {_numbers(rx=radius)} {paint(style)}/>"
        case Path(points, style, closed):
            return f'<path d="{_path_data(points, closed)}" {paint(style)}/>'
        case Segments(ends, style):
            steps = "".join(
                _path_data([(x1, y1), (x2, y2)], False) for x1, y1, x2, y2 in ends.tolist()
            )
            return f'<path d="{steps}" {paint(style)}/>'
        case Marks():
            return f"<g {paint(shape.style)}>{''.join(_mark_elements(shape))}</g>"
        case Inset(box, scale, shapes, _):
            view = _view_box(box.width / scale, box.height / scale)
            inside = "\n".join(element(part, paint) for part in shapes)
            return f"<svg {_numbers(**box._asdict())} {view}>\n{inside}\n</svg>"


def properties(style: Style | Text, theme: Theme) -> Properties:
    """These serve as attributes and as CSS alike."""
    if isinstance(style, Text):
        found = {"font-size": f"{number(style.size)}px", "text-anchor": style.anchor}
        found["fill"] = theme[style.colour]
        if style.bold:
            found["font-weight"] = "bold"
        return found
    found = {"fill": theme[style.fill] if style.fill else "none"}
    if style.stroke:
        found |= {"stroke": theme[style.stroke], "stroke-width": number(style.line)}
    if style.dashed:
        found["stroke-dasharray"] = number(2.5 * style.line)
    if style.opacity < 1:
        found["opacity"] = number(style.opacity)
    return found


def number(value: float) -> str:
    return f"{value:.2f}".rstrip("0").rstrip(".")


def _inline(theme: Theme, style: Style | Text) -> str:
    return _attributes(properties(style, theme))


def _mark_elements(marks: Marks) -> Iterable[str]:
    radius = marks.radius
    for x, y in zip(marks.x.tolist(), marks.y.tolist(), strict=True):
        if marks.outline:
            corners = [(x + dx * radius, y + dy * radius) for dx, dy in marks.outline]
            yield f'<path d="{_path_data(corners, True)}"/>'
        else:
            yield f"<circle {_numbers(cx=x, cy=y, r=radius)}/>"


def _path_data(points: Iterable[Point], closed: bool) -> str:
    steps = "L".join(f"{number(x)} {number(y)}" for x, y in points)
    return f"M{steps}{'Z' if closed else ''}" if steps else ""


def _view_box(width: float, height: float) -> str:
    return f'viewBox="0 0 {number(width)} {number(height)}"'


def _numbers(**values: float) -> str:
    return _attributes({name: number(value) for name, value in values.items()})


def _attributes(values: Properties) -> str:
    return " ".join(f'{name}="{value}"' for name, value in values.items())
