"""Writes a worksheet as PDF or as LaTeX."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack
from pathlib import Path

from cpviz.errors import InputError
from cpviz.export.pictures.images import write_pages
from cpviz.export.request import Progress
from cpviz.export.targets import refuse_trace
from cpviz.export.worksheets.headings import Worksheet
from cpviz.export.worksheets.pages import to_pages
from cpviz.export.worksheets.sheet import Sheet
from cpviz.export.worksheets.tex import to_latex
from cpviz.figures.core.theme import THEMES
from cpviz.files import replacing

THEME = THEMES["print"]


def _write_pdf(sheets: Sequence[Sheet], path: Path) -> Progress:
    return write_pages(to_pages(sheets), lambda page: page, THEME, sheets[0].title, path)


def _write_latex(sheets: Sequence[Sheet], path: Path) -> Progress:
    path.write_text(to_latex(sheets, THEME), encoding="utf-8")
    yield 1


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
