"""What stands on each slide of a deck. PDF, GIF and Beamer then only put it on their pages."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from cpviz.export.request import ExportRequest
from cpviz.export.slides.prose import LINE_PITCH, Prose, in_pages, largest_that_fits, set_words
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.layout.editing import keeping
from cpviz.figures.layout.panes import Layout, Pane, from_json, pane_with
from cpviz.figures.layout.planner import Planner
from cpviz.figures.slide import draw_layout
from cpviz.figures.views import VIEWS
from cpviz.model.analysis.description import problem_statement
from cpviz.replay.presenters import caption

_MOST_VIEWS = 3
# More of a caption or a note than this goes on a slide of its own.
_MOST_CAPTION_LINES, _MOST_NOTE_LINES = 4, 3
_OVERLEAF = "(On the next slide.)"
# The room around a caption or a note, above and below together.
PADDING = 10


class Measures(NamedTuple):
    """A kind of page, in the pixels of its figures."""

    # All that lies under the title.
    body: Size
    # How much narrower than the body a line of words is.
    margins: float
    # For captions and notes, and for the problem. The largest come first.
    caption_sizes: tuple[float, ...]
    problem_sizes: tuple[float, ...]


class SlideStage(NamedTuple):
    """The figures of a slide: which event they show, where they stand, and in what size."""

    position: int
    layout: Layout
    size: Size


class Slide(NamedTuple):
    """`words` stand to the left of the stage, or alone. The caption and the note stand under it."""

    counter: str
    stage: SlideStage | None = None
    words: Prose | None = None
    caption: Prose | None = None
    note: Prose | None = None


class Deck:
    """The slides for a range of steps, after one that states the problem.

    Every caption gets the room that the longest needs, so the figures stay where they are, and so
    does every note. Nothing is shrunk below the smallest size of `measures`. A view that has no
    room is left out, unless it was asked for by name: then each step takes several slides.
    """

    def __init__(self, request: ExportRequest, most_steps: int, measures: Measures) -> None:
        self.request, self.measures, self.replay = request, measures, request.replay
        self.steps = request.steps(most_steps)
        self._planner = Planner(self.replay, request.lead)
        self._line = measures.body.width - measures.margins
        bookmarks = self.replay.trace.bookmarks
        self._captions = [caption(self.replay.at(event)) for event in self.steps.positions]
        self._notes = [bookmarks.get(event, "") for event in self.steps.positions]
        self.caption_height = self._height_for(self._captions, _MOST_CAPTION_LINES)
        self.note_height = self._height_for(self._notes, _MOST_NOTE_LINES)
        stage_height = measures.body.height - self.caption_height - self.note_height
        self._size = Size(measures.body.width, stage_height)
        self.layouts = self._layouts()
        self.slides = [*self._opening(), *self._step_slides()]

    def draw(self, stage: SlideStage) -> Figure:
        view_options = replace(self.steps.view_options, is_paged=True, camera=None)
        return draw_layout(self.replay.at(stage.position), stage.layout, stage.size, view_options)

    def _height_for(self, texts: list[str], most_lines: int) -> float:
        """Two lines get large type if that is all that the longest needs."""
        sizes = self.measures.caption_sizes
        smallest = max(set_words(words, self._line, sizes[-1]).height for words in texts)
        if not smallest:
            return 0
        largest = max(set_words(words, self._line, sizes[0]).height for words in texts)
        at_ease = min(largest, 2 * sizes[0] * LINE_PITCH)
        return max(at_ease, min(smallest, most_lines * sizes[-1] * LINE_PITCH)) + PADDING

    def _layouts(self) -> list[Layout]:
        """One for each slide of a step."""
        request, planner = self.request, self._planner
        if request.views:
            return planner.in_turns(request.checked_views(), self._size)
        if request.layout:
            return [planner.fitted(request.layout, self._size)]
        first = planner.first(self._size, _MOST_VIEWS)
        if request.lead in planner.views and not pane_with(first, request.lead):
            # What the example is about has no room beneath the view whose detail it is.
            return [first, Pane.of(request.lead)]
        return [first]

    def _layouts_at(self, position: int) -> list[Layout]:
        """A lesson is shown as its bookmarks were laid out."""
        if self.request.unit == "bookmark" and not self.request.views:
            saved = self.replay.trace.bookmark_layouts.get(position, {})
            if saved.get("maximised") in list(self._planner.views):
                return [Pane.of(saved["maximised"])]
            layout = from_json(saved.get("layout"))
            if layout and (usable := keeping(layout, self._planner.views)):
                return [self._planner.fitted(usable, self._size)]
        return self.layouts

    def _opening(self) -> Iterator[Slide]:
        """The problem in words, beside its picture."""
        header, (width, height) = self.replay.trace.header, self.measures.body
        statement = problem_statement(header.model) if header.has_constraints else ""
        if not statement:
            return
        views, sizes = self._planner.views, self.measures.problem_sizes
        pictures = [
            name for name in views if VIEWS[name].place == "picture" and name != "relations"
        ]
        pictures += [name for name in ("network", "graph", "domains") if name in views]
        stage = SlideStage(0, Pane.of(pictures[0]), Size(width, height)) if pictures else None
        if stage:
            picture_width = max(width * 0.56, self._planner.room(pictures[0]).least.width)
            line = width - picture_width - self.measures.margins
            if words := largest_that_fits(statement, line, height - PADDING, sizes):
                yield Slide("The problem", stage._replace(size=Size(picture_width, height)), words)
                return
        yield from self._words_alone("The problem", statement)
        if stage:
            yield Slide("The problem", stage)

    def _step_slides(self) -> Iterator[Slide]:
        steps = zip(self.steps.positions, self._captions, self._notes, strict=True)
        for position, words, note in steps:
            counter = self.steps.counter(position)
            strips, overleaf = [], []
            for own, height in ((words, self.caption_height), (note, self.note_height)):
                prose = self._in_a_strip(own, height)
                if own and prose is None:
                    prose = self._in_a_strip(_OVERLEAF, height)
                    overleaf += self._words_alone(counter, own)
                strips.append(prose)
            height = self._size.height + (0 if note else self.note_height)
            for layout in self._layouts_at(position):
                stage = SlideStage(position, layout, self._size._replace(height=height))
                yield Slide(counter, stage, None, *strips)
            yield from overleaf

    def _in_a_strip(self, words: str, height: float) -> Prose | None:
        if not words:
            return None
        return largest_that_fits(words, self._line, height - PADDING, self.measures.caption_sizes)

    def _words_alone(self, counter: str, words: str) -> list[Slide]:
        height, size = self.measures.body.height - PADDING, self.measures.caption_sizes[0]
        return [Slide(counter, words=page) for page in in_pages(words, self._line, height, size)]
