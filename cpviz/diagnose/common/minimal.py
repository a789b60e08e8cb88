"""Two ways to find a minimal subset: one that is enough, and from which no item can be dropped."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def quickxplain(items: Sequence[T], is_enough: Callable[[list[T]], bool]) -> list[T]:
    """Junker's QuickXplain, which halves the candidates. Earlier items are preferred.

    All of `items` together must be enough, and adding an item must never spoil a set that is.
    """

    def needed(kept: list[T], candidates: list[T], has_grown: bool) -> list[T]:
        """The candidates that `kept` needs. Unless it has grown, it is known not to be enough."""
        if has_grown and is_enough(kept):
            return []
        if len(candidates) <= 1:
            return candidates
        middle = len(candidates) // 2
        early, late = candidates[:middle], candidates[middle:]
        needed_late = needed(kept + early, late, has_grown=True)
        needed_early = needed(kept + needed_late, early, has_grown=bool(needed_late))
        return needed_early + needed_late

    return needed([], list(items), has_grown=True)


def drop_unneeded(items: Sequence[T], is_enough: Callable[[list[T]], bool]) -> list[T]:
    """Tries to do without each item in turn, the last first."""
    kept = list(items)
    for place in reversed(range(len(kept))):
        fewer = kept[:place] + kept[place + 1 :]
        if is_enough(fewer):
            kept = fewer
    return kept
