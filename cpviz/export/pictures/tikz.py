"""A figure as TikZ for people to edit: colours, styles and marks have names, a shape is a line."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path as FilePath

from cpviz.errors import InputError
from cpviz.export import latex
from cpviz.export.pictures.svg import number
from cpviz.export.request import ExportRequest, Progress
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import (
    Box,
    Inset,
    Marks,
    Path,
    Point,
    Rect,
    Segments,
    Shape,
    Style,
    Text,
)
from cpviz.figures.core.theme import Role, Theme

# Past these, TeX runs out of memory, or out of numbers.
MAX_LINES, MAX_SIDE = 12_000, 16_000
POINTS_A_PIXEL = 0.75
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


class Pictures:
    """Writes the pictures of one document. Ask for `definitions` last: it has what they used."""

    def __init__(self, theme: Theme) -> None:
        self._theme = theme
        self._roles: dict[Role, None] = {}
        # The name of each style and mark, by its definition.
        self._names: dict[str, str] = {}

    def picture(self, figure: Figure) -> list[str]:
        whole = Box(0, 0, figure.width, figure.height)
        body = [
            rf"\clip {_rectangle(whole)};",
            rf"\path[{self._style(Style(Role.PAPER))}] {_rectangle(whole)};",
            *islice(self._lines(figure.shapes), MAX_LINES),
        ]
        if len(body) > MAX_LINES or max(figure.width, figure.height) > MAX_SIDE:
            raise InputError(
                "This figure is too large for TeX. Export a subtree (--subtree) or an earlier "
                "moment (--at), or export it as PDF and include that."
            )
        return [r"\begin{tikzpicture}[cpviz]", *_indented(body), r"\end{tikzpicture}%"]

    def definitions(self) -> list[str]:
        unit = POINTS_A_PIXEL
        common = (
            f"cpviz/.style={{x={unit}bp, y=-{unit}bp, line cap=round, line join=round, "
            "inner sep=0pt, transform shape}"
        )
        colours = [
            rf"\definecolor{{{_colour_name(role)}}}{{HTML}}{{{self._theme[role][1:].upper()}}}%"
            for role in self._roles
        ]
        named = sorted(f"{name}/{definition}," for definition, name in self._names.items())
        return [*colours, r"\tikzset{", *_indented([f"{common},", *named]), "}%"]

    def _lines(self, shapes: Sequence[Shape]) -> Iterator[str]:
        for shape in shapes:
            match shape:
                case Text():
                    yield self._label(shape)
                case Rect(box, style, radius):
                    corner = min(radius, box.width / 2, box.height / 2)
                    yield rf"\path[{self._style(style, corner)}] {_rectangle(box)};"
                case Path(points, style, closed) if points:
                    yield rf"\path[{self._style(style)}] {_path_through(points, closed)};"
                case Segments(ends, style):
                    start = rf"\path[{self._style(style)}]"
                    for x1, y1, x2, y2 in ends.tolist():
                        yield f"{start} {_path_through([(x1, y1), (x2, y2)])};"
                case Marks():
                    name = self._mark(shape)
                    for place in zip(shape.x.tolist(), shape.y.tolist(), strict=True):
                        yield rf"\pic at {_point(place)} {{{name}}};"
                case Inset(box, scale, inside, name):
                    options = f"shift={{{_point((box.x, box.y))}}}"
                    if scale != 1:
                        options += f", scale={scale:.3f}"
                    yield rf"\begin{{scope}}[{options}] % {name}"
                    edge = Box(0, 0, box.width / scale, box.height / scale)
                    yield from _indented([rf"\clip {_rectangle(edge)};", *self._lines(inside)])
                    yield r"\end{scope}"

    def _label(self, label: Text) -> str:
        size = _length(label.size)
        font = rf"\sffamily\fontsize{{{size}}}{{{size}}}\selectfont"
        if label.bold:
            font += r"\bfseries"
        options = f"text={self._colour(label.colour)}, anchor={_ANCHORS[label.anchor]}, font={font}"
        # Computer Modern runs a little wider than the font whose widths figures use.
        definition = f".style={{{options}, xscale=0.94}}"
        kind = "bold text" if label.bold else "text"
        name = self._name(f"{label.colour} {kind}", definition)
        if missing := sum(map(latex.is_unprintable, label.text)):
            # A code point is far wider than the character that the figure left room for.
            room = text.width(label.text, 1)
            name += f", xscale={max(0.4, room / (room + 3.5 * missing)):.2f}"
        place = _point((label.x, label.baseline))
        return rf"\node[{name}] at {place} {{{latex.escape(label.text)}}};"

    def _mark(self, marks: Marks) -> str:
        radius = marks.radius
        corners = [(x * radius, y * radius) for x, y in marks.outline]
        route = (
            _path_through(corners, True) if corners else f"(0,0) circle[radius={_length(radius)}]"
        )
        wanted_name = marks.name or f"{marks.style.fill or marks.style.stroke} mark"
        return self._name(wanted_name, rf".pic={{\path[{self._options(marks.style)}] {route};}}")

    def _style(self, style: Style, corner: float = 0) -> str:
        options = self._options(style)
        if corner > 0:
            options += f", rounded corners={_length(corner)}"
        wanted_name = f"{style.fill} area" if style.fill else f"{style.stroke} line"
        if style.dashed:
            wanted_name = f"dashed {wanted_name}"
        return self._name(wanted_name, f".style={{{options}}}")

    def _options(self, style: Style) -> str:
        options = [f"fill={self._colour(style.fill)}"] if style.fill else []
        if style.stroke:
            options += [f"draw={self._colour(style.stroke)}", f"line width={_length(style.line)}"]
        if style.dashed:
            dash = _length(2.5 * style.line)
            options.append(f"dash pattern=on {dash} off {dash}")
        if style.opacity < 1:
            options.append(f"opacity={number(style.opacity)}")
        return ", ".join(options)

    def _name(self, wanted_name: str, definition: str) -> str:
        """The name of this definition. It gets a number if another one has the name already."""
        if definition not in self._names:
            stem = " ".join(wanted_name.replace("_", " ").replace(",", "").split()) or "mark"
            alike = sum(name.rstrip(" 0123456789") == stem for name in self._names.values())
            self._names[definition] = f"{stem} {alike + 1}" if alike else stem
        return self._names[definition]

    def _colour(self, role: Role) -> str:
        self._roles[role] = None
        return _colour_name(role)


def to_fragment(figure: Figure, theme: Theme) -> str:
    """Its definitions stay inside it, so that several can go in one document."""
    pictures = Pictures(theme)
    picture = pictures.picture(figure)
    advice = r"% Needs \usepackage{tikz}. To fit it: \resizebox{\linewidth}{!}{\input{...}}"
    return "\n".join([advice, r"\begingroup", *pictures.definitions(), *picture, "\\endgroup\n"])


def write_fragment(request: ExportRequest, path: FilePath) -> Progress:
    path.write_text(to_fragment(request.figure(), request.colours), encoding="utf-8")
    yield 1


def write_document(request: ExportRequest, path: FilePath) -> Progress:
    figure, pictures = request.figure(), Pictures(request.colours)
    picture = pictures.picture(figure)
    paper = f"{_length(figure.width + 1)},{_length(figure.height + 1)}"
    preamble = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{paper}}}, margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\pagestyle{empty}\setlength{\topskip}{0pt}",
        *pictures.definitions(),
    ]
    path.write_text(latex.document(preamble, [r"\noindent", *picture]), encoding="utf-8")
    yield 1


def _colour_name(role: Role) -> str:
    return "cp" + role.title().replace("_", "")


def _length(pixels: float) -> str:
    return f"{number(pixels * POINTS_A_PIXEL)}bp"


def _point(point: Point) -> str:
    x, y = (number(round(min(max(n, -MAX_SIDE), MAX_SIDE), 1)) for n in point)
    return f"({x},{y})"


def _rectangle(box: Box) -> str:
    return f"{_point((box.x, box.y))} rectangle {_point((box.right, box.bottom))}"


def _path_through(points: Iterable[Point], closed: bool = False) -> str:
    corners = [_point(point) for point in points]
    if closed:
        corners.append("cycle")
    return " -- ".join(corners)


def _indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
