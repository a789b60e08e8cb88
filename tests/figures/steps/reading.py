"""Reads back the marks on a figure, from its shapes and hot spots alone."""

import math
from typing import NamedTuple

from cpviz.figures.core.shapes import Box, Marks, Path, Rect, Segments, Style, Text


def shapes(figure, kind):
    return [shape for shape in figure.shapes if isinstance(shape, kind)]


def texts_in(figure, box):
    """From left to right."""
    inside = [words for words in shapes(figure, Text) if box.contains(words.x, words.y)]
    return sorted(inside, key=lambda words: words.x)


def lines_of(figure):
    """Each straight stroke, as its two ends and its style."""
    for shape in figure.shapes:
        if isinstance(shape, Segments):
            for x1, y1, x2, y2 in shape.ends.tolist():
                yield (x1, y1), (x2, y2), shape.style
        elif isinstance(shape, Path) and len(shape.points) == 2:
            yield *shape.points, shape.style


class Cell(NamedTuple):
    box: Box
    # Of the boxes that are drawn there, from the bottom up.
    styles: list[Style]
    texts: list[Text]
    is_struck: bool

    @property
    def words(self):
        return [words.text for words in self.texts]

    @property
    def fills(self):
        return {style.fill for style in self.styles}

    @property
    def outlines(self):
        return {style.stroke for style in self.styles}


def cell_at(figure, box):
    room = box.inset(-0.01)
    return Cell(
        box,
        [
            rect.style
            for rect in shapes(figure, Rect)
            if math.dist(rect.box.centre, box.centre) < 0.01 and rect.box.width <= room.width
        ],
        texts_in(figure, box),
        any(room.contains(*start) and room.contains(*end) for start, end, _ in lines_of(figure)),
    )


def cells(figure):
    """By variable and value."""
    spots = (spot for spot in figure.spots if spot.value is not None)
    return {(spot.subject.number, spot.value): cell_at(figure, spot.box) for spot in spots}


def boxes_of(figure, kind):
    """By variable or constraint: the hot spot that stands for all of it."""
    spots = (spot for spot in figure.spots if spot.subject and spot.value is None)
    return {spot.subject.number: spot.box for spot in spots if spot.subject.kind == kind}


def marks_in(figure, box):
    return [
        marks
        for marks in shapes(figure, Marks)
        if any(map(box.contains, marks.x.tolist(), marks.y.tolist()))
    ]


class Tree:
    """A drawing of the tree, read by node."""

    def __init__(self, drawing):
        self.drawing, self.figure = drawing, drawing.draw(with_legend=False)
        self._at = {self.place(node): node for node in drawing.visible.nodes.tolist()}

    def place(self, node):
        return float(self.drawing.visible.x(node)), float(self.drawing.visible.y(node))

    def nodes_marked(self, name):
        found = (marks for marks in shapes(self.figure, Marks) if marks.name == name)
        return {self._at[place] for m in found for place in zip(m.x, m.y, strict=True)}

    def edges_in(self, role):
        """The nodes whose own edge has this colour."""
        ends = (end for _, end, style in lines_of(self.figure) if style.stroke == role)
        return {self._at[end] for end in ends if end in self._at}

    def nodes_framed(self, role):
        frames = [rect.box for rect in shapes(self.figure, Rect) if rect.style.stroke == role]
        return {n for place, n in self._at.items() if any(f.contains(*place) for f in frames)}

    def nearest(self, x, y):
        return self._at[min(self._at, key=lambda place: math.dist(place, (x, y)))]


def axis(ticks, coordinate):
    """From a pixel back to a number, by the labels of the ticks."""
    first, *_, last = ticks
    (low, start), (high, end) = ((int(t.text), getattr(t, coordinate)) for t in (first, last))
    return lambda pixel: round(low + (pixel - start) * (high - low) / (end - start), 6)
