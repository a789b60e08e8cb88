"""Finds the text of a figure that a reader cannot read."""

from itertools import combinations

from cpviz.figures.core import text
from cpviz.figures.core.shapes import Box, Inset, Rect, Text

_SHIFTS = {"start": 0, "middle": 0.5, "end": 1}


def ink(label):
    """The box of a text's letters, from the top of a capital to just under the baseline."""
    width = text.width(label.text, label.size, label.bold)
    left = label.x - width * _SHIFTS[label.anchor]
    return Box(left, label.y - label.size * 0.4, width, label.size * 0.85)


def faults(figure, smallest=text.SMALLEST):
    """A line for each text that is too small, cut short, off the edge, covered or overprinted."""
    return list(_faults(figure.shapes, Box(0, 0, figure.width, figure.height), smallest))


def _faults(shapes, page, smallest):
    seen = []
    for shape in shapes:
        if isinstance(shape, Inset):
            inside = Box(0, 0, shape.box.width / shape.scale, shape.box.height / shape.scale)
            found = _faults(shape.shapes, inside, smallest / shape.scale)
            yield from (f"{shape.name}: {fault}" for fault in found)
        elif isinstance(shape, Text) and shape.text.strip():
            if page.overlaps(ink(shape)):
                seen.append((shape, ink(shape).inset(0.5)))
        elif isinstance(shape, Rect) and shape.style.fill and shape.style.opacity == 1:
            # Text that is wholly covered is not on show, like that of a row scrolled away.
            seen = [(label, box) for label, box in seen if not _holds(shape.box, box)]
            for label, box in seen:
                if shape.box.overlaps(box.inset(0.5)):
                    yield f"{label.text!r} is partly covered"
    for label, box in seen:
        if label.size < smallest - 1e-6:
            yield f"{label.text!r} is {label.size:.1f} px"
        if label.text.endswith("…"):
            yield f"{label.text!r} is cut short"
        if not _holds(page, box):
            yield f"{label.text!r} runs off the edge"
    for (one, box), (other, other_box) in combinations(seen, 2):
        if box.overlaps(other_box):
            yield f"{one.text!r} overlaps {other.text!r}"


def _holds(outer, inner):
    return outer.contains(inner.x, inner.y) and outer.contains(inner.right, inner.bottom)
