"""A range of steps as a Beamer deck. Captions and notes are ordinary text, to be edited."""

from pathlib import Path

from cpviz.export import latex
from cpviz.export.pictures.tikz import Pictures
from cpviz.export.request import ExportRequest, Progress, with_progress
from cpviz.export.slides.deck import Deck, Measures, Slide
from cpviz.export.slides.prose import LINE_PITCH, Prose
from cpviz.figures.core import text
from cpviz.figures.core.room import Size
from cpviz.figures.core.theme import Role

MAX_FRAMES = 200
# Beamer's page is 160 by 90 mm. At this scale, a figure's smallest text is just over 8 pt.
_WIDTH_MM, _HEIGHT_MM, _PIXELS_A_MM = 154, 78.4, 4.1
_POINTS_A_MM = 72.27 / 25.4
# TeX sets the words itself, in a font that runs a little wider than ours. The margin allows for it.
MEASURES = Measures(
    Size(_WIDTH_MM * _PIXELS_A_MM, _HEIGHT_MM * _PIXELS_A_MM),
    50,
    (14, 13, 12),
    (16, 15, 14, 13, 12),
)


def write_deck(request: ExportRequest, path: Path) -> Progress:
    deck, pictures = Deck(request, MAX_FRAMES, MEASURES), Pictures(request.colours)
    frames: list[str] = []
    yield from with_progress(
        deck.slides, lambda slide: frames.extend(_frame(deck, slide, pictures))
    )
    roles = Role.PAPER, Role.INK, Role.CHANGED_SOFT
    paper, ink, shade = (request.colours[role][1:].upper() for role in roles)
    preamble = [
        r"\documentclass[aspectratio=169, t]{beamer}",
        r"\usepackage{tikz}",
        rf"\definecolor{{paper}}{{HTML}}{{{paper}}}\definecolor{{ink}}{{HTML}}{{{ink}}}",
        rf"\definecolor{{note}}{{HTML}}{{{shade}}}",
        r"\setbeamercolor{normal text}{fg=ink, bg=paper}\setbeamercolor{frametitle}{fg=ink}",
        r"\setbeamerfont{frametitle}{size=\normalsize, series=\bfseries}",
        r"\setbeamertemplate{frametitle}{\vskip2mm\insertframetitle\vskip-1mm}",
        r"\setbeamersize{text margin left=3mm, text margin right=3mm}",
        r"\setbeamertemplate{navigation symbols}{}",
        r"\setlength{\fboxsep}{0pt}",
        *pictures.definitions(),
    ]
    path.write_text(latex.document(preamble, frames), encoding="utf-8")


def _frame(deck: Deck, slide: Slide, pictures: Pictures) -> list[str]:
    width, height = MEASURES.body
    heading = latex.escape(
        text.fit(deck.request.heading, width - 60 - text.width(slide.counter, 17), 17, bold=True)
    )
    lines = [rf"\begin{{frame}}{{{heading}\hskip 0pt plus 1filll\textmd{{{slide.counter}}}}}"]
    if slide.words:
        beside = slide.stage.size.width + 8 if slide.stage else 0
        lines.append(_box(slide.words, width - beside, height) + r"\hfill")
    if slide.stage:
        lines.append(rf"\resizebox{{{_length(slide.stage.size.width)}}}{{!}}{{%")
        lines += [*pictures.picture(deck.draw(slide.stage)), r"}\par\nointerlineskip"]
    if slide.caption:
        lines.append(_box(slide.caption, width, deck.caption_height) + r"\par\nointerlineskip")
    if slide.note:
        inside = _box(slide.note, width - 8, deck.note_height)
        lines.append(
            rf"\colorbox{{note}}{{\hspace{{{_length(4)}}}{inside}\hspace{{{_length(3)}}}}}"
        )
    return [*lines, "\\end{frame}\n"]


def _box(prose: Prose, width: float, height: float) -> str:
    """The words, in the middle of a box of that size."""
    size = prose.size / _PIXELS_A_MM * _POINTS_A_MM
    font = rf"\fontsize{{{size:.1f}}}{{{size * LINE_PITCH:.1f}}}\selectfont\raggedright"
    words = r"\par ".join(latex.escape(" ".join(lines)) for lines in prose.paragraphs)
    return rf"\parbox[b][{_length(height)}][c]{{{_length(width)}}}{{{font} {words}}}"


def _length(pixels: float) -> str:
    return f"{pixels / _PIXELS_A_MM:.2f}mm"
