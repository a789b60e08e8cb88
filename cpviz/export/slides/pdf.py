"""A range of steps as a PDF, with a page for each slide."""

from functools import partial
from pathlib import Path

from cpviz.export.pictures.images import write_pages
from cpviz.export.request import ExportRequest, Progress
from cpviz.export.slides.deck import Deck
from cpviz.export.slides.drawn import MEASURES, draw_slide

MAX_PAGES = 1000


def write_slides(request: ExportRequest, path: Path) -> Progress:
    deck = Deck(request, MAX_PAGES, MEASURES)
    return write_pages(
        deck.slides, partial(draw_slide, deck), request.colours, request.heading, path
    )
