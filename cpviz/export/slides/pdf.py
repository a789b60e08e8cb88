"""A range of steps as a PDF, with a page for each."""

from pathlib import Path

from cpviz.export.pictures.images import write_pages
from cpviz.export.request import ExportRequest, Progress

MAX_PAGES = 1000


def write_slides(request: ExportRequest, path: Path) -> Progress:
    steps = request.steps(MAX_PAGES)
    return write_pages(
        range(len(steps)), steps.slide, request.colours, request.replay.names.run, path
    )
