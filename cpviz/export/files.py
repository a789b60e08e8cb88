"""Picks the writer by a file's ending. An export that fails leaves an existing file as it was."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from cpviz.errors import InputError, RunError
from cpviz.export.qt_libraries import library_problem
from cpviz.export.svg import to_svg
from cpviz.figures.figure import Figure
from cpviz.figures.look import Look
from cpviz.figures.theme import THEMES
from cpviz.figures.views import draw_view
from cpviz.files import replacing
from cpviz.replay.moment import Moment
from cpviz.replay.records import record
from cpviz.words import listing

# Yields the share of the work that is done, so that a caller can show it, or give up.
Progress = Iterator[float]

_EVENTS_AT_A_TIME = 5000


@dataclass(frozen=True)
class Order:
    """What to export."""

    moment: Moment
    view: str = "tree"
    look: Look = field(default_factory=Look)
    theme: str = "light"
    # For a figure that is not a view of one moment.
    draw: Callable[[], Figure] | None = None

    def figure(self) -> Figure:
        return self.draw() if self.draw else draw_view(self.view, self.moment, self.look)


class Format(NamedTuple):
    title: str
    write: Callable[[Order, Path], Progress]
    is_figure: bool


def _svg(order: Order, path: Path) -> Progress:
    path.write_text(to_svg(order.figure(), THEMES[order.theme]), encoding="utf-8")
    yield 1


def _png(order: Order, path: Path) -> Progress:
    if problem := library_problem():
        raise RunError(problem)
    # Imported here, so that the other formats do not load Qt.
    from cpviz.export.painter import write_png

    write_png(order.figure(), THEMES[order.theme], path)
    yield 1


def _json_lines(order: Order, path: Path) -> Progress:
    names, events = order.moment.names, order.moment.trace.events
    total = len(events)
    with path.open("w", encoding="utf-8", newline="\n") as file:
        for start in range(0, total, _EVENTS_AT_A_TIME):
            for event in events.between(start, min(start + _EVENTS_AT_A_TIME, total)):
                file.write(json.dumps(record(names, event)) + "\n")
            yield start / total


def _trace(order: Order, path: Path) -> Progress:
    order.moment.trace.copy_to(path)
    yield 1


FORMATS = {
    ".svg": Format("SVG image", _svg, True),
    ".png": Format("PNG image", _png, True),
    ".jsonl": Format("Events as JSON Lines", _json_lines, False),
    ".cpviz": Format("cpviz trace", _trace, False),
}


def format_of(path: Path) -> Format:
    if path.suffix.lower() not in FORMATS:
        endings = listing(FORMATS, "or", most=30)
        raise InputError(f"Cannot tell the format of {path.name}. End its name with {endings}.")
    return FORMATS[path.suffix.lower()]


def export(order: Order, path: Path) -> Progress:
    """Nothing is written unless the result is run to its end."""
    write = format_of(path).write
    with replacing(path) as draft:
        yield from write(order, draft)


def write(order: Order, path: Path) -> None:
    for _ in export(order, path):
        pass
