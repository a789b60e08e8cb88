"""Where the panels of one run stand. No Qt here: `docking` shows it, and reports the mouse."""

from collections.abc import Callable

from cpviz.figures.core.room import Size
from cpviz.figures.layout import editing
from cpviz.figures.layout.editing import Side
from cpviz.figures.layout.panes import (
    Divider,
    Layout,
    Pane,
    from_json,
    pane_with,
    panes_of,
    to_json,
)
from cpviz.figures.layout.planner import USUAL_VIEWS, Planner
from cpviz.model.serial import Json
from cpviz.replay.state.replay import Replay
from cpviz.ui.state.appearance import Appearance

# The height of the strip of tabs above each pane. Presentation mode has none.
HEADING = 26
_MOST_WHEN_PRESENTING = 3
# A banner or the quiz takes a little height. For less than this share, the panels stay in order.
_SLIGHT_CHANGE = 0.15


class Arrangement:
    """The layout of one run's panels, and every change that the user can make to it.

    Until the user changes something, the layout is the planner's choice for the size at hand. After
    that it is the user's own, and is kept in the preferences for all runs of this kind: those that
    begin with the same views. A bookmark's layout takes its place until the next change.

    Presentation mode shows as much of that layout as fits at its larger size. What is changed there
    lasts until the mode ends. Each change calls `on_change`.
    """

    def __init__(self, replay: Replay, lead: str, appearance: Appearance) -> None:
        self._replay, self._lead, self._appearance = replay, lead, appearance
        self.on_change: Callable[[], None] = lambda: None
        # The view that has all the room for now, if any.
        self.maximised = ""
        self._recalled: Layout | None = None
        self._presented: Layout | None = None
        # Of all the panes together, in the pixels of their figures. The dock area sets it.
        self.size = Size(1366, 500)
        self.replan()

    def replan(self) -> None:
        """Look at the run again. Once it has ended, more is known of what it has to show."""
        self._planner = Planner(self._replay, self._lead, HEADING)
        self._presenter = Planner(self._replay, self._lead)
        self._kind = " ".join(self._planner.ranked[:USUAL_VIEWS])
        # By whether it is for presenting: the planner's last choice, and the size that it was for.
        self._planned: dict[bool, tuple[Layout, Size]] = {}
        self.views = {n: view for n, view in self._planner.views.items() if view.place != "foot"}

    @property
    def shown(self) -> Layout:
        return Pane.of(self.maximised) if self.maximised else self._whole

    def bring_to_front(self, view: str) -> None:
        """A view that is closed opens as a tab, in the pane that suits it best."""
        pane = pane_with(self._whole, view)
        if self.maximised not in ("", view):
            self.toggle_maximised(self.maximised)
        if pane is None:
            self.dock(view, self._home_for(view), "tab")
        elif pane.front != view:
            self._change(editing.with_in_front(self._whole, view))

    def show_beside(self, view: str, other: str) -> None:
        """As `bring_to_front`, but `other` stays in sight."""
        pane = pane_with(self._whole, view) or self._home_for(view)
        if other in pane.views:
            self.dock(view, pane, "right")
        else:
            self.bring_to_front(view)

    def dock(self, view: str, target: Pane | None, side: Side) -> None:
        """Move or open a view at a side of `target`, or of all the panes if that is None."""
        if self.maximised and target:
            target = pane_with(self._whole, target.front)
        self.maximised = ""
        self._change(editing.docked(self._whole, view, target, side))

    def can_close(self, view: str) -> bool:
        """The last view stays."""
        return editing.without(self._whole, view) is not None

    def close(self, view: str) -> None:
        if rest := editing.without(self._whole, view):
            self.maximised = ""
            self._change(rest)

    def move_divider(self, divider: Divider, fraction: float) -> None:
        self._change(editing.with_divider_at(self._whole, divider.path, divider.after, fraction))

    def toggle_maximised(self, view: str) -> None:
        self.maximised = "" if self.maximised else view
        self.on_change()

    def reset(self) -> None:
        self._appearance.preferences.layouts.pop(self._kind, None)
        self.maximised, self._recalled, self._presented = "", None, None
        self._planned.clear()
        self.on_change()

    def to_json(self) -> Json:
        """What is on show, for a bookmark."""
        return {"layout": to_json(self._whole), "maximised": self.maximised}

    def recall(self, saved: Json) -> None:
        """Show what `to_json` gave. Anything else brings the usual layout back."""
        self._recalled, self._presented = self._usable(saved.get("layout")), None
        maximised = saved.get("maximised")
        self.maximised = maximised if maximised in list(self.views) else ""

    @property
    def _whole(self) -> Layout:
        """The layout, whether or not one of its views is maximised."""
        own = self._usable(self._appearance.preferences.layouts.get(self._kind))
        if not self._appearance.is_presenting:
            self._presented = None
            if self._recalled:
                # It may have been made on a larger screen.
                return self._planner.fitted(self._recalled, self.size)
            return own or self._first(self._planner, USUAL_VIEWS + 1)
        if self._presented:
            return self._presented
        if chosen := self._recalled or own:
            return self._presenter.fitted(chosen, self.size)
        return self._first(self._presenter, _MOST_WHEN_PRESENTING)

    def _first(self, planner: Planner, most: int) -> Layout:
        mode = self._appearance.is_presenting
        if mode in self._planned:
            layout, size = self._planned[mode]
            changes = (abs(now / then - 1) for now, then in zip(self.size, size, strict=True))
            is_slight = max(changes) < _SLIGHT_CHANGE and planner.fits(layout, self.size)
            if is_slight or size == self.size:
                return layout
        layout = planner.first(self.size, most)
        self._planned[mode] = layout, self.size
        return layout

    def _usable(self, saved: object) -> Layout | None:
        layout = from_json(saved)
        return editing.keeping(layout, self.views) if layout else None

    def _home_for(self, view: str) -> Pane:
        """Another picture of the search joins the tree. Any other view covers the least needed."""
        panes, ranked = panes_of(self._whole), self._planner.ranked
        if self.views[view].place in ("main", "overview"):
            for pane in panes:
                if any(self.views[other].place == "main" for other in pane.views):
                    return pane
        return max(panes, key=lambda p: ranked.index(p.front) if p.front in ranked else len(ranked))

    def _change(self, layout: Layout) -> None:
        if self._appearance.is_presenting:
            self._presented = layout
        else:
            self._recalled = None
            self._appearance.preferences.layouts[self._kind] = to_json(layout)
        self.on_change()
