"""A figure as an SVG, PNG or PDF file.

The painter is imported where it is used, so that the other formats do not load Qt.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from cpviz.export.pictures.svg import to_svg
from cpviz.export.qt_libraries import require_qt
from cpviz.export.request import ExportRequest, Progress, with_progress
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import Theme

T = TypeVar("T")


def write_svg(request: ExportRequest, path: Path) -> Progress:
    path.write_text(to_svg(request.figure(), request.colours), encoding="utf-8")
    yield 1


def write_png(request: ExportRequest, path: Path) -> Progress:
    require_qt()
    from cpviz.export import painter

    painter.write_png(request.figure(), request.colours, path)
    yield 1


def write_pdf(request: ExportRequest, path: Path) -> Progress:
    return write_pages(
        [request], ExportRequest.figure, request.colours, request.replay.names.run, path
    )


def write_pages(
    pages: Sequence[T], draw: Callable[[T], Figure], theme: Theme, title: str, path: Path
) -> Progress:
    """A PDF with the figure that `draw` gives for each of `pages`."""
    require_qt()
    from cpviz.export import painter

    with painter.pdf(path, theme, title) as add_page:
        yield from with_progress(pages, lambda page: add_page(draw(page)))
