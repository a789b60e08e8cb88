"""Finds a smallest part of something that is still enough."""

from collections.abc import Callable, Sequence
from typing import TypeVar

T = TypeVar("T")


def minimal(items: Sequence[T], is_enough: Callable[[list[T]], bool]) -> list[T]:
    """Junker's QuickXplain. All of `items` must be enough. Earlier ones are preferred."""

    def needed(kept: list[T], candidates: list[T], has_grown: bool) -> list[T]:
        if has_grown and is_enough(kept):
            return []
        if len(candidates) <= 1:
            return candidates
        early, late = candidates[: len(candidates) // 2], candidates[len(candidates) // 2 :]
        late = needed(kept + early, late, True)
        return needed(kept + late, early, bool(late)) + late

    return needed([], list(items), True)


def pared(items: Sequence[T], is_enough: Callable[[list[T]], bool]) -> list[T]:
    """Drops each item that is not needed, the last first."""
    kept = list(items)
    for place in reversed(range(len(kept))):
        if is_enough(fewer := kept[:place] + kept[place + 1 :]):
            kept = fewer
    return kept
