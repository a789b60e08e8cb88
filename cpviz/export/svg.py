"""A figure as SVG. Labels stay text, so that they can be searched and edited."""

from collections.abc import Iterable
from xml.sax.saxutils import escape

from cpviz.figures.figure import Figure
from cpviz.figures.shapes import Marks, Path, Point, Rect, Segments, Shape, Style, Text
from cpviz.figures.text import FONTS
from cpviz.figures.theme import Role, Theme


def to_svg(figure: Figure, theme: Theme) -> str:
    width, height = _number(figure.width), _number(figure.height)
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{", ".join(FONTS)}, sans-serif" '
        'stroke-linejoin="round" stroke-linecap="round" xml:space="preserve">',
        f'<rect width="{width}" height="{height}" fill="{theme[Role.PAPER]}"/>',
        *(_element(shape, theme) for shape in figure.shapes),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _element(shape: Shape, theme: Theme) -> str:
    match shape:
        case Text():
            weight = ' font-weight="bold"' if shape.bold else ""
            return (
                f"<text {_numbers(x=shape.x, y=shape.baseline, font_size=shape.size)} "
                f'text-anchor="{shape.anchor}" fill="{theme[shape.colour]}"{weight}>'
                f"{escape(shape.text)}</text>"
            )
        case Rect(box, style, radius):
            size = _numbers(x=box.x, y=box.y, width=max(box.width, 0), height=max(box.height, 0))
            return f"<rect {size} {_numbers(rx=radius)} {_paint(style, theme)}/>"
        case Path(points, style, closed):
            return f'<path d="{_trace(points, closed)}" {_paint(style, theme)}/>'
        case Segments(ends, style):
            steps = "".join(_trace([(a, b), (c, d)], False) for a, b, c, d in ends.tolist())
            return f'<path d="{steps}" {_paint(style, theme)}/>'
        case Marks():
            return f"<g {_paint(shape.style, theme)}>{''.join(_stamps(shape))}</g>"


def _stamps(marks: Marks) -> Iterable[str]:
    radius = marks.radius
    for x, y in zip(marks.x.tolist(), marks.y.tolist(), strict=True):
        if marks.outline:
            corners = [(x + dx * radius, y + dy * radius) for dx, dy in marks.outline]
            yield f'<path d="{_trace(corners, True)}"/>'
        else:
            yield f"<circle {_numbers(cx=x, cy=y, r=radius)}/>"


def _trace(points: Iterable[Point], closed: bool) -> str:
    steps = "L".join(f"{_number(x)} {_number(y)}" for x, y in points)
    return f"M{steps}{'Z' if closed else ''}" if steps else ""


def _paint(style: Style, theme: Theme) -> str:
    parts = [f'fill="{theme[style.fill] if style.fill else "none"}"']
    if style.stroke:
        parts.append(f'stroke="{theme[style.stroke]}" {_numbers(stroke_width=style.line)}')
    if style.dashed:
        parts.append(f'stroke-dasharray="{_number(2.5 * style.line)}"')
    if style.opacity < 1:
        parts.append(_numbers(opacity=style.opacity))
    return " ".join(parts)


def _numbers(**attributes: float) -> str:
    return " ".join(f'{name.replace("_", "-")}="{_number(n)}"' for name, n in attributes.items())


def _number(number: float) -> str:
    return f"{number:.2f}".rstrip("0").rstrip(".")
