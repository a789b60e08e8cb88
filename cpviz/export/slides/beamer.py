"""A range of steps as a Beamer deck. Captions and notes are ordinary text, to be edited."""

from pathlib import Path

from cpviz.export import latex
from cpviz.export.pictures.tikz import Pictures
from cpviz.export.request import ExportRequest, Progress, Steps, with_progress
from cpviz.figures import slide
from cpviz.figures.core.theme import Role
from cpviz.replay.presenters import caption

MAX_FRAMES = 200
# A caption and note with this many characters get smaller type.
_LONG = 200


def write_deck(request: ExportRequest, path: Path) -> Progress:
    steps, pictures = request.steps(MAX_FRAMES), Pictures(request.colours)
    frames: list[str] = []
    yield from with_progress(
        range(len(steps)), lambda number: frames.extend(_frame(steps, number, pictures))
    )
    roles = Role.PAPER, Role.INK, Role.CHANGED_SOFT
    paper, ink, shade = (request.colours[role][1:].upper() for role in roles)
    preamble = [
        r"\documentclass[aspectratio=169, t]{beamer}",
        r"\usepackage{tikz}",
        rf"\definecolor{{paper}}{{HTML}}{{{paper}}}\definecolor{{ink}}{{HTML}}{{{ink}}}",
        rf"\definecolor{{note}}{{HTML}}{{{shade}}}",
        r"\setbeamercolor{normal text}{fg=ink, bg=paper}\setbeamercolor{frametitle}{fg=ink}",
        r"\setbeamercolor{note}{bg=note}",
        r"\setbeamerfont{frametitle}{size=\small, series=\bfseries}",
        r"\setbeamersize{text margin left=4mm, text margin right=4mm}",
        r"\setbeamertemplate{navigation symbols}{}",
        *pictures.definitions(),
    ]
    path.write_text(latex.document(preamble, frames), encoding="utf-8")


def _frame(steps: Steps, number: int, pictures: Pictures) -> list[str]:
    state = steps.state(number)
    stage = slide.draw_views(
        state, steps.views, steps.view_options, slide.views_height(steps.replay)
    )
    words, note = caption(state), state.trace.bookmarks.get(state.position, "")
    size = r"\footnotesize" if len(words) + len(note) < _LONG else r"\tiny"
    box = (
        rf"\begin{{beamercolorbox}}[sep=3pt]{{note}}{{}}{latex.escape(note)}\end{{beamercolorbox}}"
    )
    counter = rf"\hskip 0pt plus 1filll\textmd{{{number + 1} of {len(steps)}}}"
    title = latex.escape(state.names.run) + counter
    return [
        rf"\begin{{frame}}{{{title}}}",
        r"\vspace{-1mm}\resizebox{\linewidth}{!}{%",
        *pictures.picture(stage),
        r"}\par",
        f"{size} {latex.escape(words)}\\par",
        *([rf"\smallskip{box}"] if note else []),
        "\\end{frame}\n",
    ]
