"""Reads a figure as a person does: by its legend, the labels of its axes, and its headings."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

import pytest

from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import Box, Marks, Path, Rect, Segments, Text
from cpviz.figures.core.theme import Role
from tests.figures.steps.reading import lines_of, shapes, texts_in


def states_across(replay, count):
    """From the first event to the last but one, evenly spread."""
    last = len(replay.trace.events) - 2
    return [replay.at(last * step // (count - 1)) for step in range(count)]


def events_until(state, *kinds):
    return list(state.trace.events.within(0, state.position + 1, *kinds))


def events_of(replay, *kinds):
    return events_until(replay.at(-1), *kinds)


def number(words):
    return float(words.replace(",", "").removesuffix("%"))


def is_number(words):
    return words.lstrip("-").replace(",", "").replace(".", "").removesuffix("%").isdigit()


def _legend_start(figure):
    def is_the_strip(box):
        """It may be lower than the room that is kept for it."""
        spans_the_foot = box == Box(0, figure.height - box.height, figure.width, box.height)
        return spans_the_foot and box.height <= figure.legend_height

    starts = (
        at for at, s in enumerate(figure.shapes) if isinstance(s, Rect) and is_the_strip(s.box)
    )
    return max(starts, default=len(figure.shapes))


def without_legend(figure):
    return replace(figure, shapes=figure.shapes[: _legend_start(figure)])


def legend(figure):
    """For each name: the shapes of its sample."""
    keys, sample = {}, []
    for shape in figure.shapes[_legend_start(figure) + 1 :]:
        if isinstance(shape, Text) and shape.colour == Role.MUTED:
            keys[shape.text], sample = sample, []
        else:
            sample.append(shape)
    return keys


def look(shape):
    """What tells one mark from another at a glance. Size does not."""
    style, outline = shape.style, tuple(shape.outline) if isinstance(shape, Marks) else None
    return outline, style.fill, style.stroke, style.dashed


def explained_by(figure, name):
    """The shapes that look like this entry of the legend."""
    sample = look(legend(figure)[name][0])
    drawn = shapes(without_legend(figure), Rect | Path | Marks | Segments)
    return replace(figure, shapes=[shape for shape in drawn if look(shape) == sample])


def places(figure):
    """Of all its marks."""
    return [p for m in shapes(figure, Marks) for p in zip(m.x.tolist(), m.y.tolist(), strict=True)]


def lines_in(figure, role):
    return [(start, end) for start, end, style in lines_of(figure) if style.stroke == role]


def _grouped(texts, coordinate):
    groups = defaultdict(list)
    for words in texts:
        groups[round(getattr(words, coordinate), 3)].append(words)
    return [groups[at] for at in sorted(groups)]


def text_rows(figure):
    """The texts above the legend, from the top down and from left to right."""
    rows = _grouped(shapes(without_legend(figure), Text), "y")
    return [sorted(row, key=lambda words: words.x) for row in rows]


def words_at(figure, box):
    return [words.text for words in texts_in(figure, box)]


def under(headings, row):
    """Each text of a row, by the heading that is nearest to being above it."""
    return {min(headings, key=lambda h: abs(h.x - words.x)).text: words for words in row}


def behind(figure, words):
    """The boxes that a text is written on, from the bottom up."""
    return [rect for rect in shapes(figure, Rect) if rect.box.contains(words.x, words.y)]


def scale(ticks, coordinate, value=number):
    """From a pixel back to a number. Every label must agree with it."""
    (low, start), *_, (high, end) = labels = [
        (value(t.text), getattr(t, coordinate)) for t in ticks
    ]

    def read(pixel):
        return round(low + (pixel - start) * (high - low) / (end - start), 6)

    assert [read(at) for _, at in labels] == pytest.approx([n for n, _ in labels], abs=1e-5)
    return read


def ticks(figure, coordinate):
    """The numbers along the foot of a plot, for `x`, or down its left side, for `y`."""
    numbers = [t for t in shapes(without_legend(figure), Text) if is_number(t.text)]
    return _grouped(numbers, "y")[-1] if coordinate == "x" else _grouped(numbers, "x")[0]


def axes(figure, value=number):
    """From a point of a plot back to its two numbers."""
    x, y = (scale(ticks(figure, coordinate), coordinate, value) for coordinate in "xy")
    return lambda point: (x(point[0]), y(point[1]))


def staircase(steps, end):
    """The corners of a line on which each value holds up to the next, and the last up to `end`."""
    stops = [*(at for at, _ in steps[1:]), end]
    return [(x, y) for (at, y), stop in zip(steps, stops, strict=False) for x in (at, stop)]


def points_of(figure):
    """The corners of its lines, the ends of its segments and the centres of its marks."""
    ends = (end for s in shapes(figure, Segments) for end in s.ends.reshape(-1, 2).tolist())
    corners = [point for path in shapes(figure, Path) for point in path.points]
    return corners + list(map(tuple, ends)) + places(figure)


def along(path):
    """Points close together on a line."""
    return [between(a, b, n / 60) for a, b in pairwise(path.points) for n in range(61)]


def arrows(figure):
    """The tail, the tip and the style of each line that ends in a head of its own colour."""
    return [
        (shaft.points[0], head.points[0], shaft.style)
        for shaft, head in pairwise(shapes(without_legend(figure), Path))
        if not shaft.closed and head.closed and head.style.fill is shaft.style.stroke
    ]


def nearest(labels, x=None, y=None):
    """The label that is nearest to a column, to a row, or to a point."""

    def distance(label):
        return math.hypot(0 if x is None else label.x - x, 0 if y is None else label.y - y)

    return min(labels, key=distance)
