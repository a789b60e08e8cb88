"""A slide drawn whole as one figure, for PDF and GIF."""

from cpviz.export.slides.deck import Deck, Measures, Slide
from cpviz.export.slides.prose import LINE_PITCH, Prose
from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.core.shapes import Box, Style
from cpviz.figures.core.theme import Role

# Ten inches wide, so a figure's smallest text is 9 pt, and 17 px on a projector 1366 px wide.
WIDTH, HEIGHT = 960, 540
_TITLE, _MARGIN = 34, 18
MEASURES = Measures(
    Size(WIDTH, HEIGHT - _TITLE), 2 * _MARGIN, (20, 19, 18, 17, 16, 15), (24, 22, 20, 18, 16)
)


def draw_slide(deck: Deck, slide: Slide) -> Figure:
    width, height = deck.measures.body
    figure = Figure(width, _TITLE + height)
    figure.rect(Box(0, 0, width, _TITLE), Style(Role.SHADE))
    room = width - 3 * _MARGIN - text.width(slide.counter, 15)
    figure.text(_MARGIN, _TITLE / 2, deck.request.heading, 17, bold=True, room=room)
    figure.text(width - _MARGIN, _TITLE / 2, slide.counter, 15, Role.MUTED, "end")
    if slide.words:
        _write(figure, slide.words, Box(0, _TITLE, width, height))
    if not slide.stage:
        return figure
    size = slide.stage.size
    figure.inset(deck.draw(slide.stage), width - size.width, _TITLE, "Figures")
    foot = Box(0, _TITLE + size.height, width, deck.caption_height)
    if slide.caption:
        figure.line([(0, foot.y), (width, foot.y)], Style(stroke=Role.RULE))
        _write(figure, slide.caption, foot)
    if slide.note:
        strip = Box(0, foot.bottom, width, deck.note_height)
        figure.rect(strip, Style(Role.CHANGED_SOFT))
        _write(figure, slide.note, strip)
    return figure


def _write(figure: Figure, prose: Prose, box: Box) -> None:
    """From the left margin, and in the middle of the height of `box`."""
    top = box.centre[1] - prose.height / 2
    for number, line in enumerate(prose.lines):
        figure.text(_MARGIN, top + (number + 0.5) * prose.size * LINE_PITCH, line, prose.size)
