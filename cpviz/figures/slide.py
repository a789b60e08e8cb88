"""Several figures on one page, as in the window. Each keeps its place from step to step."""

from collections.abc import Sequence
from dataclasses import replace

from cpviz.figures.core import text
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.shapes import FLAG, Box, Style
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import VIEWS, draw_view, views_of
from cpviz.replay.presenters import caption, presenter_of
from cpviz.replay.state.replay import Replay, ReplayState

# Smaller than a screen, so that the type comes out large when it is projected.
WIDTH, HEIGHT = 1120, 630
MAX_VIEWS = 4
_TITLE, _CAPTION, _NOTE, _MARGIN = 34, 66, 58, 18


def usual_views(replay: Replay, with_code: bool = False) -> tuple[str, ...]:
    """What the window shows at first: the tree, a picture if there is one, and the domains."""
    views = views_of(replay)
    firsts = (
        next((name for name, view in views.items() if view.place == place), None)
        for place in ("main", "picture", "tab")
    )
    if presenter_of(replay.trace).main_view == "network":
        # The network shows the domains itself.
        return tuple(name for name in ("network", "relations", "algorithm") if name in views)
    usual = [name for name in firsts if name]
    if with_code and "algorithm" in views:
        usual.append("algorithm")
    return tuple(dict.fromkeys(usual))


def views_height(replay: Replay) -> float:
    """The room that a slide's title, caption and note leave for its views."""
    has_notes = any(replay.trace.bookmarks.values())
    return HEIGHT - _TITLE - _CAPTION - (_NOTE if has_notes else 0)


def draw_views(
    state: ReplayState, views: Sequence[str], view_options: ViewOptions, height: float
) -> Figure:
    """The views beside each other, with no words around them."""
    figure = Figure(WIDTH, height)
    for name, box in _places(views, height).items():
        view = draw_view(name, state, replace(view_options, width=box.width, height=box.height))
        figure.inset(view, box.x, box.y, VIEWS[name].title)
        if box.x:
            figure.line([(box.x, box.y), (box.x, box.bottom)], Style(stroke=Role.RULE))
        if box.y:
            figure.line([(box.x, box.y), (box.right, box.y)], Style(stroke=Role.RULE))
    return figure


def draw_slide(
    state: ReplayState, views: Sequence[str], view_options: ViewOptions, counter: str
) -> Figure:
    """The views under the run's name, and over the caption and the bookmark's note, if any."""
    figure, height = Figure(WIDTH, HEIGHT), views_height(state.replay)
    figure.rect(Box(0, 0, WIDTH, _TITLE), Style(Role.SHADE))
    figure.text(_MARGIN, _TITLE / 2, state.names.run, 15, bold=True, room=WIDTH - 200)
    figure.text(WIDTH - _MARGIN, _TITLE / 2, counter, 14, Role.MUTED, "end")
    figure.inset(draw_views(state, views, view_options, height), 0, _TITLE, "Figures")
    foot = Box(0, _TITLE + height, WIDTH, _CAPTION)
    figure.line([(0, foot.y), (WIDTH, foot.y)], Style(stroke=Role.RULE))
    _write(figure, caption(state), foot, _MARGIN)
    if note := state.trace.bookmarks.get(state.position):
        strip = Box(0, foot.bottom, WIDTH, _NOTE)
        figure.rect(strip, Style(Role.CHANGED_SOFT))
        figure.marks(FLAG, _MARGIN + 7, strip.centre[1], 9, Style(Role.INK), "bookmark")
        _write(figure, note, strip, _MARGIN + 26)
    return figure


def _places(views: Sequence[str], height: float) -> dict[str, Box]:
    """The one that needs most room has a side to itself, and the rest share the other."""
    if len(views) == 1:
        return {views[0]: Box(0, 0, WIDTH, height)}
    # A chart with its profiles needs all the height there is.
    large = "gantt" if "gantt" in views else views[0]
    split = WIDTH * (0.42 if large == "gantt" else 0.64)
    left, right = Box(0, 0, split, height), Box(split, 0, WIDTH - split, height)
    own, shared = (right, left) if large == "gantt" else (left, right)
    rest = [name for name in views if name != large]
    each = height / len(rest)
    return {large: own} | {
        name: shared._replace(y=row * each, height=each) for row, name in enumerate(rest)
    }


def _write(figure: Figure, words: str, box: Box, left: float) -> None:
    """In the largest font that fits. If none does, the last line is cut short."""
    room = box.width - left - _MARGIN
    for size in range(21, 8, -1):
        lines, most = text.wrap(words, room, size), int((box.height - 6) / (size * 1.22))
        if len(lines) <= most:
            break
    else:
        lines = [*lines[: most - 1], " ".join(lines[most - 1 :])]
    for number, line in enumerate(lines):
        y = box.centre[1] + (number - (len(lines) - 1) / 2) * size * 1.22
        figure.text(left, y, line, size, room=room)
