"""The working data of the consistency algorithms, which any method may run as preprocessing."""

from collections.abc import Iterator

from cpviz.replay.meaning.wording.network import item_text
from cpviz.replay.presenters.presenter import DataLine, Section
from cpviz.replay.state.replay import ReplayState
from cpviz.trace.records.rows import (
    CurrentSupport,
    Partners,
    QueueItem,
    SupportCount,
    SupportRow,
)

_QUEUED_BESIDE_SUPPORTS = 4


def queue(state: ReplayState) -> list[QueueItem]:
    """First come first."""
    return [stored.row for stored in sorted(state.rows(QueueItem).values())]


def relations(state: ReplayState) -> dict[tuple[int, int], dict[int, tuple[int, ...]]]:
    """For two variables, the first with the lower index: the partners of each of its values."""
    found: dict[tuple[int, int], dict[int, tuple[int, ...]]] = {}
    for _, row in state.rows(Partners).values():
        found.setdefault((row.variable, row.other), {})[row.value] = row.values
    return found


def _is_still_there(state: ReplayState, row: SupportRow) -> bool:
    return row.value in state.before_step.get(row.variable, state.domains[row.variable])


def _queue_lines(state: ReplayState) -> Iterator[DataLine]:
    items = queue(state)
    # A long queue would push the supports out of sight.
    has_supports = len(state.rows(SupportCount)) + len(state.rows(CurrentSupport)) > 0
    shown = items[:_QUEUED_BESIDE_SUPPORTS] if has_supports else items
    for place, item in enumerate(shown, 1):
        yield DataLine(item_text(state.names, item), str(place), place == 1)
    if len(shown) < len(items):
        yield DataLine(f"and {len(items) - len(shown):,} more", "")


def _counter_lines(state: ReplayState) -> Iterator[DataLine]:
    for position, row in sorted(state.rows(SupportCount).values(), reverse=True):
        if _is_still_there(state, row):
            subject = state.names.assignment(row.variable, row.value)
            count = f"{row.count} in {state.names.variable(row.other)}"
            yield DataLine(subject, count, position >= state.step_start)


def _support_lines(state: ReplayState) -> Iterator[DataLine]:
    for position, row in sorted(state.rows(CurrentSupport).values(), reverse=True):
        if _is_still_there(state, row):
            subject = state.names.assignment(row.variable, row.value)
            support = state.names.assignment(row.other, row.support)
            yield DataLine(subject, support, position >= state.step_start)


SECTIONS: dict[str, Section] = {
    "Queue": _queue_lines,
    "Supports counted": _counter_lines,
    "Supports": _support_lines,
}
