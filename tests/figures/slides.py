"""Reads a page that is made of several figures."""

from cpviz.export.pictures.svg import to_svg
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import THEMES
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view
from tests.figures.steps.reading import texts_in


def written_in(figure, box):
    """Line after line."""
    return " ".join(words.text for words in sorted(texts_in(figure, box), key=lambda t: t.y))


def shows(inset, view, state, is_fitted=True):
    """Whether it is what that view draws by itself."""
    *_, width, height = inset.box
    alone = draw_view(view, state, ViewOptions(width, height if is_fitted else 0))
    inside = Figure(width, height, inset.shapes)
    return to_svg(inside, THEMES["light"]) == to_svg(alone, THEMES["light"])
