"""The changes that can be made to a layout. Each gives a new one."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Literal

from cpviz.figures.layout.panes import Layout, Pane, Split, pane_with, panes_of, split

# Where a view goes: beside a pane, or into it as a tab.
Side = Literal["left", "right", "top", "bottom", "tab"]


def keeping(layout: Layout, views: Collection[str]) -> Layout | None:
    """With only these views. The neighbours of an empty pane get its room."""

    def thinned(pane: Pane) -> Pane | None:
        kept = tuple(view for view in pane.views if view in views)
        return Pane(kept, pane.front if pane.front in kept else kept[-1]) if kept else None

    return _with_panes_changed(layout, thinned)


def without(layout: Layout, view: str) -> Layout | None:
    return keeping(layout, {v for pane in panes_of(layout) for v in pane.views} - {view})


def with_in_front(layout: Layout, view: str) -> Layout:
    changed = _with_panes_changed(
        layout, lambda pane: replace(pane, front=view) if view in pane.views else pane
    )
    assert changed
    return changed


def docked(layout: Layout, view: str, target: Pane | None, side: Side) -> Layout:
    """With `view` moved to a side of `target`, or of the whole layout if that is None."""
    rest = without(layout, view)
    if rest is None or (target and target.views == (view,)):
        return layout
    if target is None:
        return _beside(rest, view, side, share=0.3)
    neighbour = pane_with(rest, next(other for other in target.views if other != view))

    def change(pane: Pane) -> Layout:
        if pane != neighbour:
            return pane
        return Pane((*pane.views, view), view) if side == "tab" else _beside(pane, view, side, 0.5)

    changed = _with_panes_changed(rest, change)
    assert changed
    return changed


def with_divider_at(layout: Layout, path: tuple[int, ...], after: int, fraction: float) -> Layout:
    """The part before a divider gets `fraction` of the room that it has with the next."""
    assert isinstance(layout, Split)
    if path:
        parts = list(layout.parts)
        parts[path[0]] = with_divider_at(parts[path[0]], path[1:], after, fraction)
        return replace(layout, parts=tuple(parts))
    shares = list(layout.shares)
    both = shares[after] + shares[after + 1]
    shares[after : after + 2] = both * fraction, both * (1 - fraction)
    return replace(layout, shares=tuple(shares))


def _beside(layout: Layout, view: str, side: Side, share: float) -> Layout:
    is_across = side in ("left", "right")
    if side in ("left", "top"):
        return split(is_across, [Pane.of(view), layout], [share, 1 - share])
    return split(is_across, [layout, Pane.of(view)], [1 - share, share])


def _with_panes_changed(layout: Layout, change: Callable[[Pane], Layout | None]) -> Layout | None:
    if isinstance(layout, Pane):
        return change(layout)
    parts, shares = [], []
    for part, share in zip(layout.parts, layout.shares, strict=True):
        if changed := _with_panes_changed(part, change):
            parts.append(changed)
            shares.append(share)
    return split(layout.is_across, parts, shares) if parts else None
