"""What to export, whatever the format."""

import re
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

from cpviz.errors import InputError
from cpviz.figures import slide
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Size
from cpviz.figures.core.theme import THEMES, Theme
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.layout.panes import Layout, Pane, Split
from cpviz.figures.layout.planner import Planner
from cpviz.figures.views import draw_view, main_view, view_named
from cpviz.replay.navigation.numbering import StepNumbering, numbering_of
from cpviz.replay.navigation.steps import stops, unit_title
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree import excerpts
from cpviz.replay.tree.layout import TreeLayout
from cpviz.words import capital

T = TypeVar("T")

_STILL_SIZE = Size(slide.WIDTH, slide.HEIGHT)
_SECONDS_TO_COUNT = 1

# Yields the share of the work that is done, so that a caller can show it, or give up.
Progress = Generator[float, None, None]


@dataclass(frozen=True)
class ExportRequest:
    """What is to be exported from a run: which views, at which event or over which range.

    `cpviz export` makes one from its flags, and the window from what it shows. `formats.export`
    hands it to the writer of a format, together with a path. It names no format itself, and each
    writer reads only the fields that concern it, which its `FormatFamily` lists. A writer of one
    picture calls `figure`, a writer of slides or of a table calls `steps`, and a writer of data
    reads `events`. Nothing is drawn or checked before then. The trace has to stay open until the
    writer has finished.
    """

    replay: Replay
    # With none, each format has its own choice.
    views: tuple[str, ...] = ()
    # For where there are none: the window's layout with its size, or else the view that an example
    # is about.
    layout: Layout | None = None
    layout_size: Size = _STILL_SIZE
    lead: str = ""
    view_options: ViewOptions = field(default_factory=ViewOptions)
    theme: str = "light"
    # What a deck calls the problem. With none, that is the model's name.
    problem: str = ""
    # In place of the problem and the method, at the top of each slide.
    title: str = ""
    # For one picture: its event, the node at the top of a subtree, and whether to ring its node.
    at: int = -1
    subtree: int | None = None
    cursor: bool = False
    # For a range: what one step is, and the first and last event.
    unit: str = "node"
    first: int = 0
    last: int | None = None
    # For data: "events", "nodes" or "solutions".
    data: str = "events"
    # For a figure that is not a view of this run.
    draw: Callable[[], Figure] | None = None

    @property
    def colours(self) -> Theme:
        return THEMES[self.theme]

    @property
    def events(self) -> range:
        end = len(self.replay.trace.events) if self.last is None else self.last + 1
        if self.first >= end:
            raise InputError("The range ends before it begins.")
        return range(self.first, end)

    @property
    def heading(self) -> str:
        """`N-queens · Backtracking`. The parameters are for the problem's own words to tell."""
        name = self.replay.model.name
        if re.fullmatch("[a-z]+([-_][a-z]+)*", name):
            name = capital(re.sub("[-_]", " ", name))
        return self.title or f"{self.problem or name} · {self.replay.trace.header.method.title}"

    def checked_views(self) -> tuple[str, ...]:
        """Refuses any that this run does not have."""
        for name in self.views:
            view_named(name, self.replay)
        return self.views

    def figure(self) -> Figure:
        """One view at the size that it needs, or several on one page."""
        if self.draw:
            return self.draw()
        state = self.replay.at(self.at)
        view_options = replace(self.view_options, cursor=self.cursor)
        if self.subtree is not None:
            nodes = self.replay.trace.nodes
            folded = view_options.layout.collapsed.tolist() if view_options.layout else []
            layout = TreeLayout(nodes, folded, excerpts.subtree(nodes, self.subtree))
            view_options = replace(view_options, layout=layout, camera=None)
        if isinstance(self.layout, Split) and not self.views:
            return slide.draw_layout(state, self.layout, self.layout_size, view_options)
        view_options = replace(view_options, camera=None, may_use_a_lens=False)
        if len(self.views) > 1:
            planner, size = Planner(self.replay), _STILL_SIZE
            placed = planner.of_all(self.checked_views(), size)
            if placed is None:
                placed, size = planner.side_by_side(self.views)
            return slide.draw_layout(state, placed, size, view_options)
        usual = self.layout.front if isinstance(self.layout, Pane) else main_view(self.replay)
        return draw_view(self.views[0] if self.views else usual, state, view_options)

    def steps(self, most: int) -> "Steps":
        """The range's stops, and any bookmarks among them. More than `most` are refused."""
        trace, events = self.replay.trace, self.events
        unit = unit_title(trace, self.unit)
        found = set(islice(stops(trace, self.unit, events[0], events[-1]), most + 1))
        if not found:
            raise InputError(f"There is no {unit} from event {events[0]} to event {events[-1]}.")
        if self.unit in ("call", "effect", "node"):
            # The first picture shows the state before the first step.
            found.add(events[0])
        positions = sorted(found | {event for event in trace.bookmarks if event in events})
        if len(positions) > most:
            raise InputError(
                f"By {unit} this is more than {most:,} steps, which is the limit for this format. "
                f"Take larger steps, or a shorter range (--to {positions[most - 1]})."
            )
        return Steps(self, positions)


class Steps:
    """The steps of a range. They share one layout of the tree, as far as it has room."""

    def __init__(self, request: ExportRequest, positions: list[int]) -> None:
        self.positions = positions
        self.replay = request.replay
        self._view_options, self._unit = request.view_options, request.unit

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def view_options(self) -> ViewOptions:
        first, last = self.positions[0], self.positions[-1]
        layout = excerpts.during(self.replay.trace.nodes, first, last, self.replay.at(first).node)
        # Unless what is to come is asked for, no figure may give it away.
        return replace(self._view_options, layout=layout, spoilers=self._view_options.future)

    def counter(self, position: int) -> str:
        """What the window's counter says at that event."""
        return self._numbering.words(position)

    @cached_property
    def _numbering(self) -> StepNumbering:
        """By event in a run so long that counting its steps would hold the export up."""
        numbering = numbering_of(self.replay.trace, self._unit)
        is_counted = numbering.count_on(_SECONDS_TO_COUNT)
        return numbering if is_counted else numbering_of(self.replay.trace, "event")

    def state(self, number: int) -> ReplayState:
        return self.replay.at(self.positions[number])


def with_progress(items: Sequence[T], work: Callable[[T], object]) -> Progress:
    """Calls `work` on each item, and yields the share that is done."""
    for done, item in enumerate(items, 1):
        work(item)
        yield done / len(items)
