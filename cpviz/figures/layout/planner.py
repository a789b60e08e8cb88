"""Chooses a layout from the run: what the run teaches gets the room."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from cpviz.figures.core.room import Room, Size
from cpviz.figures.layout.editing import keeping
from cpviz.figures.layout.fitting import Applicant, best_layout, shared_anew, sizes_in
from cpviz.figures.layout.panes import Layout, Pane, panes_of, split
from cpviz.figures.views import VIEWS, main_view, views_of
from cpviz.replay.presenters import presenter_of
from cpviz.replay.state.replay import Replay

# So many views are shown wherever they fit, and one more where all of them are at ease.
USUAL_VIEWS = 4
# A view is at ease with this share of the width and the height that it wants.
_AT_EASE = 0.8
# What one view asks for leaves each other this share of the width, or all of them half.
_LEAST_SHARE = 0.17
# A tree of more nodes has these as tabs behind it.
_READABLE_NODES, _OVERVIEWS = 3000, ("icicle", "pixels", "repeats")
# A view that is the detail of another comes after that one, and stands beneath it.
_DETAIL_OF = {"theta": "gantt"}


class Planner:
    """Works out layouts for one run, as it stands when the planner is made.

    `ranked` has the views that are worth showing unasked, the most important first. They come from
    the run's presenter, and `lead`, the view that an example is about, goes before them. `heading`
    is the height of the strip of tabs that each pane has above its view.
    """

    def __init__(self, replay: Replay, lead: str = "", heading: float = 0) -> None:
        self._replay, self._heading = replay, heading
        self.views = views_of(replay)
        self.room = cache(self._room)
        self.ranked = self._ranked(lead)

    def first(self, size: Size, most: int = USUAL_VIEWS + 1) -> Layout:
        """The layout to begin with. Views for which there is no room are left out."""
        panes = [self._pane(view) for view in self.ranked]
        layout = self._as_many_as_fit(panes, size, min(most, USUAL_VIEWS))
        if most > USUAL_VIEWS and len(panes_of(layout)) == USUAL_VIEWS < len(panes):
            fuller = self._best(panes[: USUAL_VIEWS + 1], size)
            if fuller and self._is_at_ease(fuller, size):
                return fuller
        return layout

    def fitted(self, layout: Layout, size: Size) -> Layout:
        """`layout` if it fits. Otherwise with other shares, and then with fewer panes.

        The least important go first. One that the user has added is taken to matter more than all
        but the run's first. The others keep their places beside and above each other.
        """
        if self.fits(layout, size):
            return layout

        def rank(pane: Pane) -> float:
            return self.ranked.index(pane.front) if pane.front in self.ranked else 0.5

        panes = sorted(panes_of(layout), key=rank)
        while len(panes) > 1:
            kept = keeping(layout, [view for pane in panes for view in pane.views])
            assert kept
            if shared := shared_anew(kept, self._applicants(panes, size), size):
                return shared
            panes.pop()
        return panes[0]

    def of_all(self, views: Sequence[str], size: Size) -> Layout | None:
        """With every one of these views, the most important first. None if they do not fit."""
        return self._best([Pane.of(view) for view in views], size)

    def in_turns(self, views: Sequence[str], size: Size) -> list[Layout]:
        """As few layouts as it takes to show every one of these views, in their order."""
        layouts: list[Layout] = []
        together: list[str] = []
        for view in views:
            if together and (fuller := self.of_all([*together, view], size)):
                together.append(view)
                layouts[-1] = fuller
            else:
                together = [view]
                layouts.append(Pane.of(view))
        return layouts

    def side_by_side(self, views: Sequence[str]) -> tuple[Layout, Size]:
        """These views in a row, and the size at which each has all that it wants."""
        sizes = [self.room(view).wanted for view in views]
        widths = [size.width for size in sizes]
        layout = split(True, [Pane.of(view) for view in views], widths)
        return layout, Size(sum(widths), max(size.height for size in sizes))

    def fits(self, layout: Layout, size: Size) -> bool:
        sizes = sizes_in(layout, size)
        return all(own.holds(self.room(pane.front).least) for pane, own in sizes.items())

    def _ranked(self, lead: str) -> list[str]:
        picture = next((name for name in self.views if VIEWS[name].place == "picture"), "")
        wanted = [lead, *presenter_of(self._replay.trace).first_views(picture)]
        if lead in _DETAIL_OF:
            wanted = [_DETAIL_OF[lead], lead, "domains", *wanted]
        elif lead and lead != "algorithm":
            # What such a view explains is seen in the picture or the domains, so they come next.
            wanted.insert(1, picture or "domains")
        ranked = [name for name in dict.fromkeys(wanted) if name in self.views]
        return ranked or [main_view(self._replay)]

    def _pane(self, view: str) -> Pane:
        pane = Pane.of(view)
        if view == "tree" and len(self._replay.trace.nodes) > _READABLE_NODES:
            return replace(pane, views=(view, *(name for name in _OVERVIEWS if name in self.views)))
        return pane

    def _room(self, view: str) -> Room:
        least, wanted = self.views[view].room(self._replay)
        return Room(
            Size(least.width, least.height + self._heading),
            Size(wanted.width, wanted.height + self._heading),
        )

    def _as_many_as_fit(self, ranked: list[Pane], size: Size, most: int) -> Layout:
        """The first is shown whatever the size. One that does not fit makes way for the next."""
        chosen = ranked[:1]
        layout: Layout = ranked[0]
        for pane in ranked[1 : max(most, USUAL_VIEWS)]:
            if len(chosen) < most and (fuller := self._best([*chosen, pane], size)):
                chosen.append(pane)
                layout = fuller
        return layout

    def _best(self, ranked: list[Pane], size: Size) -> Layout | None:
        return best_layout(self._applicants(ranked, size), size)

    def _applicants(self, ranked: list[Pane], size: Size) -> list[Applicant]:
        # From the tree, through the model's picture and the tables, to the pseudo-code.
        order = [*(name for name in self.views if name != "algorithm"), "algorithm"]
        for detail, view in _DETAIL_OF.items():
            if detail in order:
                order.remove(detail)
                order.insert(order.index(view) + 1, detail)
        # A large tree could use any room, and would leave the others their least.
        widest = size.width * max(0.5, 1 - _LEAST_SHARE * (len(ranked) - 1))
        applicants = []
        for pane in ranked:
            least, wanted = self.room(pane.front)
            wanted = Size(min(wanted.width, widest), min(wanted.height, size.height))
            if pane == ranked[0]:
                # It is shown even where it is too low, and others may then still stand beside it.
                least = least._replace(height=min(least.height, size.height))
            place = order.index(pane.front), _DETAIL_OF.get(pane.front, "")
            applicants.append(Applicant(pane, Room(least, wanted), *place))
        return applicants

    def _is_at_ease(self, layout: Layout, size: Size) -> bool:
        for pane, own in sizes_in(layout, size).items():
            wanted = self.room(pane.front).wanted
            if not own.holds(Size(wanted.width * _AT_EASE, wanted.height * _AT_EASE)):
                return False
        return True
