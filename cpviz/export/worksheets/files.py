"""Writes a worksheet as PDF or as LaTeX."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from cpviz.errors import InputError
from cpviz.export import latex
from cpviz.export.pictures.images import write_pages
from cpviz.export.pictures.tikz import Pictures
from cpviz.export.request import Progress
from cpviz.export.targets import refuse_trace
from cpviz.export.worksheets.pages import to_pages
from cpviz.export.worksheets.sheet import Block, Heading, Sheet, SheetTable, Space
from cpviz.export.worksheets.worksheet import Worksheet
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import THEMES
from cpviz.files import replacing

THEME = THEMES["print"]


def _write_pdf(sheets: Sequence[Sheet], path: Path) -> Progress:
    return write_pages(to_pages(sheets), lambda page: page, THEME, sheets[0].title, path)


def _write_latex(sheets: Sequence[Sheet], path: Path) -> Progress:
    pictures, body = Pictures(THEME), []
    for sheet in sheets:
        body.append(rf"\section*{{{latex.escape(sheet.title)}}}")
        if sheet.asks_for_a_name:
            body.append(r"Name \rule{8cm}{0.4pt}\par")
        body += [line for block in sheet.blocks for line in _latex(block, pictures)]
        body.append("\\clearpage\n")
    preamble = [
        r"\documentclass{article}",
        r"\usepackage[a4paper, margin=16mm]{geometry}",
        r"\usepackage{array, longtable, tikz}",
        r"\pagestyle{empty}\setlength{\parindent}{0pt}\setlength{\parskip}{6pt}\raggedright",
        *pictures.definitions(),
    ]
    path.write_text(latex.document(preamble, body), encoding="utf-8")
    yield 1


def _latex(block: Block, pictures: Pictures) -> list[str]:
    match block:
        case str():
            return [latex.escape(block), ""]
        case Heading(words):
            return [rf"\subsection*{{{latex.escape(words)}}}"]
        case SheetTable(head, rows, shares):
            return latex.table(head, rows, shares, 2 if block.is_to_fill_in else 1.2)
        case Space(height):
            return [rf"\par\rule{{0pt}}{{{height * 0.375:.0f}bp}}", ""]
        case Figure():
            return [*pictures.picture(block), ""]


WRITERS: dict[str, Callable[[Sequence[Sheet], Path], Progress]] = {
    ".pdf": _write_pdf,
    ".tex": _write_latex,
}


def check_names(path: Path, key: Path | None) -> None:
    for name in (path, key):
        if name and name.suffix.lower() not in WRITERS:
            raise InputError(f"Cannot tell the format of {name.name}. End it with .pdf or .tex.")
    if key and key.resolve() == path.resolve():
        raise InputError("The key needs a file of its own. Without one, it follows the questions.")


def write_worksheet(worksheet: Worksheet, path: Path, key: Path | None) -> Progress:
    """Neither file is touched until both are written."""
    check_names(path, key)
    questions, keys = worksheet
    files = {path: questions, key: keys} if key else {path: questions + keys}
    with ExitStack() as stack:
        for done, (name, sheets) in enumerate(files.items()):
            refuse_trace(name)
            draft = stack.enter_context(replacing(name))
            for share in WRITERS[name.suffix.lower()](sheets, draft):
                yield (done + share) / len(files)
