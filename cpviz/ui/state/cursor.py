"""The one position in a trace that every panel shows, and the ways to move it. No Qt here."""

from collections.abc import Callable, Iterable
from time import perf_counter

from cpviz.figures.core.figure import Subject
from cpviz.model.serial import Json
from cpviz.replay.navigation.numbering import StepNumbering, numbering_of
from cpviz.replay.navigation.steps import UNITS, past_subtree
from cpviz.replay.state.replay import Replay
from cpviz.replay.tree.layout import TreeLayout
from cpviz.trace import codes
from cpviz.trace.lesson import Bookmarks
from cpviz.trace.nodes import NodeStatus
from cpviz.trace.reader import TraceFile
from cpviz.ui.state.memory import release_freed_memory

# A growing tree is laid out again only after this many times as long as it last took.
_LAYOUT_PATIENCE = 6
_SECONDS_TO_COUNT = 0.015


class Cursor:
    """The position in a trace that every panel shows.

    `state` is the solver's state after the event at `position`, replayed from the trace. The cursor
    also holds what else the panels must agree on: the layout of the tree, its collapsed subtrees,
    and what is highlighted. A `Document` makes one as soon as its run has a trace.

    Commands, panels and tools move it with `go_to`, `step` and the like. Each of these calls
    `on_change`, upon which the window redraws; no panel tells another. While the run goes on, the
    document calls `follow_growth` whenever the trace has grown.
    """

    def __init__(self, trace: TraceFile, on_change: Callable[[], None]) -> None:
        self.trace = trace
        self.replay = Replay(trace)
        self.state = self.replay.at(0)
        # The variable or constraint under the pointer.
        self.highlighted: Subject | None = None
        # The task that has been clicked on, by its number in the schedule.
        self.selected_task: int | None = None
        self.saved_bookmarks = trace.whole_bookmarks()
        # While the note dialog is open: its bookmark with the text so far, for the recovery copy.
        self.note_being_typed: Bookmarks = {}
        self.collapsed: set[int] = set()
        # The nodes whose decisions the Why tool has found responsible.
        self.blamed: set[int] = set()
        # For bookmarks: the workspace tells its layout here, and takes on the one to recall.
        self.layout_on_show: Callable[[], Json] = dict
        self.layout_to_recall: Json | None = None
        self._numberings: dict[str, StepNumbering] = {}
        # The unit whose stops are being counted in a long run.
        self._counting: StepNumbering | None = None
        self.on_change = on_change
        self._lay_out()

    @property
    def position(self) -> int:
        return self.state.position

    @property
    def last(self) -> int:
        return len(self.trace.events) - 1

    def go_to(self, position: int | None) -> bool:
        """Says whether the cursor moved."""
        if position is None:
            return False
        position = min(max(position, 0), self.last)
        if position == self.position:
            return False
        self.state = self.replay.at(position)
        self.on_change()
        return True

    def step(self, unit: str, forwards: bool) -> bool:
        position = UNITS[unit].step(self.trace, self.position, forwards)
        if unit == "bookmark" and position is not None:
            self.go_to_bookmark(position)
            return True
        return self.go_to(position)

    def go_to_bookmark(self, position: int) -> None:
        """Unlike a step that happens to land on it, this brings its layout back."""
        self.layout_to_recall = self.trace.bookmark_layouts.get(position, {})
        self.state = self.replay.at(position)
        self.on_change()

    def numbering(self, unit: str) -> StepNumbering:
        """By event while the stops of `unit` are still being counted."""
        if unit not in self._numberings:
            self._numberings[unit] = numbering_of(self.trace, unit)
        numbering = self._numberings[unit]
        if numbering is self._counting or not numbering.count_on(_SECONDS_TO_COUNT):
            self._counting = numbering
            return self.numbering("event")
        return numbering

    def count_on(self) -> None:
        """Called many times a second, to go on with that."""
        if self._counting and self._counting.count_on(_SECONDS_TO_COUNT):
            self._counting = None
            release_freed_memory()
            self.on_change()

    def go_to_node(self, node: int | None) -> None:
        if node is not None and node != codes.NONE:
            self.go_to(int(self.trace.nodes.last_event[node]))

    def step_over(self, levels_up: int = 0) -> None:
        """Past this node's subtree, or past that of an ancestor."""
        if levels := self.state.levels:
            node = levels[max(0, len(levels) - 1 - levels_up)].node
            self.go_to(past_subtree(self.trace, node, self.position))

    def blame(self, nodes: set[int]) -> None:
        if nodes != self.blamed:
            self.blamed = nodes
            self.on_change()

    def go_to_root(self) -> None:
        if self.state.levels:
            self.go_to_node(self.state.levels[0].node)
        elif len(self.trace.nodes):
            self.go_to_node(0)

    def go_up(self) -> None:
        if (node := self._shown_node) != codes.NONE:
            self.go_to_node(int(self.trace.nodes.parent[node]))

    def go_down(self) -> None:
        if self._shown_node == codes.NONE or not self.layout.is_collapsed[self._shown_node]:
            self.go_to_node(next(iter(self._tried_children(self._shown_node)), None))

    def go_sideways(self, right: bool) -> None:
        if (node := self._shown_node) != codes.NONE:
            siblings = self._tried_children(int(self.trace.nodes.parent[node]))
            place = siblings.index(node) + (1 if right else -1)
            self.go_to_node(siblings[place] if 0 <= place < len(siblings) else None)

    def toggle_bookmark(self) -> None:
        if self.position in self.trace.bookmarks:
            self.remove_bookmark(self.position)
        else:
            self.set_note(self.position, "")

    def remove_bookmark(self, position: int) -> None:
        """Its notes and its layout go with it."""
        bookmarks = self.trace.whole_bookmarks()
        bookmarks.pop(position, None)
        self.trace.set_bookmarks(bookmarks)
        self.on_change()

    def set_note(self, position: int, note: str, private_note: str | None = None) -> None:
        """Sets a bookmark if there is none. A private note of None leaves that one as it is."""
        if position not in self.trace.bookmarks and (layout := self.layout_on_show()):
            self.trace.bookmark_layouts[position] = layout
        self.trace.bookmarks[position] = note
        if private_note:
            self.trace.private_notes[position] = private_note
        elif private_note is not None:
            self.trace.private_notes.pop(position, None)
        self.on_change()

    def keep_layout(self) -> None:
        """The bookmark at the cursor remembers the layout on show."""
        self.trace.bookmark_layouts[self.position] = self.layout_on_show()

    @property
    def unsaved_bookmarks(self) -> Bookmarks:
        """Those that are new or changed."""
        now = self.trace.whole_bookmarks()
        return {event: b for event, b in now.items() if b != self.saved_bookmarks.get(event)}

    @property
    def has_unsaved_notes(self) -> bool:
        """Bookmarks with no note do not count: they are only kept in a recovery copy."""
        return any(bookmark.has_text for bookmark in self.unsaved_bookmarks.values())

    def mark_as_saved(self) -> None:
        self.saved_bookmarks = self.trace.whole_bookmarks()

    def discard_notes(self) -> None:
        self.trace.set_bookmarks(self.saved_bookmarks)

    def highlight(self, subject: Subject | None) -> None:
        if subject != self.highlighted:
            self.highlighted = subject
            self.on_change()

    def toggle_task(self, task: int) -> None:
        """Selects it, or lets it go if it is selected."""
        is_selected = self.selected_task in self.replay.schedule.alternatives_of(task)
        self.selected_task = None if is_selected else task
        self.on_change()

    def toggle_subtree(self, node: int | None = None) -> None:
        node = self._shown_node if node is None else node
        if node != codes.NONE and self.trace.nodes.status[node] == NodeStatus.BRANCH:
            self.collapse(self.collapsed ^ {node})

    def hide_failed(self) -> None:
        self.collapse({*self.collapsed, *self.layout.failed_subtrees()})

    def collapse(self, nodes: Iterable[int]) -> None:
        self.collapsed = set(nodes)
        self._lay_out()
        self.on_change()

    def follow_growth(self, is_final: bool) -> None:
        self.state = self.replay.at(self.position)
        if is_final or perf_counter() > self._next_layout:
            self._lay_out()

    @property
    def _shown_node(self) -> int:
        return self.layout.shown_for(self.state.node)

    def _tried_children(self, node: int) -> list[int]:
        return [child for child in self.layout.children(node) if self.trace.nodes.was_tried(child)]

    def _lay_out(self) -> None:
        started = perf_counter()
        self.layout = TreeLayout(self.trace.nodes, self.collapsed)
        if self.trace.finished:
            release_freed_memory()
        self._next_layout = perf_counter() + _LAYOUT_PATIENCE * (perf_counter() - started)
