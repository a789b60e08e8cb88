"""What to export, whatever the format."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import TypeVar

from cpviz.errors import InputError
from cpviz.figures import slide
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.theme import THEMES, Theme
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.views import draw_view, main_view
from cpviz.replay.navigation.steps import stops, unit_title
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.replay.tree import excerpts
from cpviz.replay.tree.layout import TreeLayout

T = TypeVar("T")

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
    view_options: ViewOptions = field(default_factory=ViewOptions)
    theme: str = "light"
    # For one picture: its event, and the node at the top of a subtree.
    at: int = -1
    subtree: int | None = None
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

    def figure(self) -> Figure:
        """One view at the size that it needs, or several side by side."""
        if self.draw:
            return self.draw()
        state, view_options = self.replay.at(self.at), self.view_options
        if self.subtree is not None:
            nodes = self.replay.trace.nodes
            folded = view_options.layout.collapsed.tolist() if view_options.layout else []
            layout = TreeLayout(nodes, folded, excerpts.subtree(nodes, self.subtree))
            view_options = replace(view_options, layout=layout)
        if len(self.views) > 1:
            return slide.draw_views(state, self.views, view_options, slide.HEIGHT)
        return draw_view(
            self.views[0] if self.views else main_view(self.replay), state, view_options
        )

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
                f"Take larger steps, or end the range at step {positions[most - 1] + 1:,} "
                f"(--to {positions[most - 1]})."
            )
        return Steps(self, positions)


class Steps:
    """The steps of a range. They share one layout of the tree, so no node moves between them."""

    def __init__(self, request: ExportRequest, positions: list[int]) -> None:
        self.positions = positions
        self.replay = request.replay
        self.views = request.views or slide.usual_views(request.replay)
        self._view_options = request.view_options

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def view_options(self) -> ViewOptions:
        first, last = self.positions[0], self.positions[-1]
        layout = excerpts.during(self.replay.trace.nodes, first, last, self.replay.at(first).node)
        return replace(self._view_options, layout=layout)

    def state(self, number: int) -> ReplayState:
        return self.replay.at(self.positions[number])

    def slide(self, number: int) -> Figure:
        counter = f"{number + 1:,} of {len(self):,}"
        return slide.draw_slide(self.state(number), self.views, self.view_options, counter)


def with_progress(items: Sequence[T], work: Callable[[T], object]) -> Progress:
    """Calls `work` on each item, and yields the share that is done."""
    for done, item in enumerate(items, 1):
        work(item)
        yield done / len(items)
