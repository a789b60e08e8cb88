"""Sheets as a LaTeX document that a teacher can edit."""

from collections.abc import Iterator, Sequence

from cpviz.export import latex
from cpviz.export.latex import escape
from cpviz.export.pictures.tikz import POINTS_A_PIXEL, Pictures
from cpviz.export.worksheets.sheet import (
    Block,
    Heading,
    Illustrated,
    Sheet,
    SheetTable,
    StatedRule,
    room_to_begin,
    unbreakable,
)
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import Theme

# The height of a row of a table that is not stretched, in pixels.
_ROW_OF_TEX = 16.5
_PREAMBLE = r"""\documentclass{article}
\usepackage[a4paper, hmargin=16mm, top=18mm, bottom=14mm, headsep=3mm]{geometry}
\usepackage{array, longtable, tikz}
\pagestyle{myheadings}\setlength{\parskip}{5pt}\raggedright\raggedbottom
\setlength{\LTpre}{7pt}\setlength{\LTpost}{4pt}
% Begins a new page unless this much room is left.
\newcommand{\needroom}[1]{\par\penalty0
  \ifdim\dimexpr\pagetotal+#1\relax>\pagegoal\newpage\fi}
\newcommand{\heading}[2]{\par\medskip{\large\bfseries #1}\hfill #2\par\nopagebreak}
\newcommand{\sheetrule}[2]{\par\hangindent=25mm\makebox[25mm][l]{\bfseries #1}#2\par}"""


def to_latex(sheets: Sequence[Sheet], theme: Theme) -> str:
    pictures, body = Pictures(theme), list[str]()
    for sheet in sheets:
        body += _head(sheet)
        for number, block in enumerate(sheet.blocks):
            if not isinstance(block, Figure) and (room := room_to_begin(sheet.blocks[number:])):
                body.append(rf"\needroom{{{_length(room)}}}")
            body += _block(block, pictures)
        body.append("\\clearpage\n")
    return latex.document([_PREAMBLE, *pictures.definitions()], body)


def _head(sheet: Sheet) -> Iterator[str]:
    yield r"\setcounter{page}{1}\thispagestyle{empty}"
    yield rf"\markright{{\upshape\small {escape(sheet.running_title)}}}"
    if sheet.course or sheet.label:
        yield rf"\leavevmode {escape(sheet.course)}\hfill\textbf{{{escape(sheet.label)}}}\par"
    yield rf"{{\LARGE\bfseries {escape(sheet.title)}\par}}\medskip\hrule\medskip"
    name = r"Name \rule{8cm}{0.4pt}" if sheet.asks_for_a_name else ""
    if name or sheet.total:
        yield rf"\leavevmode {name}\hfill {escape(sheet.total)}\par"


def _block(block: Block, pictures: Pictures) -> list[str]:
    match block:
        case str():
            return [_prose(block), ""]
        case Heading(words, aside):
            return [rf"\heading{{{escape(words)}}}{{{escape(aside)}}}"]
        case StatedRule(label, words):
            return [rf"\sheetrule{{{escape(label)}}}{{{_prose(words)}}}"]
        case SheetTable(head, rows, shares, height):
            stretch = round(height / _ROW_OF_TEX, 1) if block.is_to_fill_in else 1.2
            return latex.table(head, rows, shares, stretch)
        case Illustrated(paragraphs, picture):
            return [
                rf"\begin{{minipage}}[t]{{{_length(block.text_width)}}}\vspace{{0pt}}\raggedright",
                "\n\n\\medskip\n".join(map(_prose, paragraphs)),
                r"\end{minipage}\hfill",
                rf"\begin{{minipage}}[t]{{{_length(picture.width + 1)}}}\vspace{{0pt}}",
                *pictures.picture(picture),
                r"\end{minipage}",
                "",
            ]
        case Figure():
            return [r"{\centering", *pictures.picture(block), r"\par}"]


def _prose(words: str) -> str:
    return " ".join("~".join(map(escape, piece.split())) for piece in unbreakable(words))


def _length(pixels: float) -> str:
    return f"{pixels * POINTS_A_PIXEL:.0f}bp"
