"""Reads a tree from a figure alone, by following its edges and reading their labels."""

import math
from collections import defaultdict
from typing import NamedTuple

from cpviz.figures.core import text
from cpviz.figures.core.shapes import Marks, Text
from cpviz.figures.core.theme import Role
from cpviz.figures.core.view_options import ViewOptions
from tests.figures.read_back import legend, look, without_legend
from tests.figures.steps.reading import lines_of, shapes

# With room for every label in full.
ROOMY = ViewOptions(12_000, 2000)
_EDGES = Role.EDGE, Role.RULE
# These lie beside a node.
_NO_NODES = ("bookmark",)


class DrawnNode(NamedTuple):
    place: tuple[float, float]
    # The place of its parent, and its own edge. None for a root.
    above: tuple[float, float] | None
    edge: object
    label: list[Text]
    marks: list[Marks]
    # The entries of the legend that explain its marks.
    keys: set[str]
    # What is written on it.
    inscription: str


def _marks_by_place(figure):
    found = defaultdict(list)
    for marks in shapes(figure, Marks):
        if marks.name not in _NO_NODES:
            for place in zip(marks.x.tolist(), marks.y.tolist(), strict=True):
                found[place].append(marks)
    return found


def drawn_nodes(figure):
    """From left to right."""
    samples = {
        name: set(map(look, sample))
        for name, sample in legend(figure).items()
        if sample and isinstance(sample[0], Marks)
    }
    figure = without_legend(figure)
    marks_at, texts = _marks_by_place(figure), defaultdict(list)
    for words in shapes(figure, Text):
        texts[round(words.x, 3)].append(words)
    upwards = {end: (start, s) for start, end, s in lines_of(figure) if s.stroke in _EDGES}
    nodes = []
    for (x, y), marks in sorted(marks_at.items()):
        top, edge, above = (x, y), None, None
        while top in upwards and (edge is None or top not in marks_at):
            top, edge = upwards[top]
        if edge:
            above = min(marks_at, key=lambda place, top=top: math.dist(place, top))
        in_line = texts[round(x, 3)]
        # What is written just under the level above belongs to that level.
        label = [t for t in in_line if above and 0.7 * above[1] + 0.3 * y < t.y < y]
        keys = {name for name, looks in samples.items() if looks <= set(map(look, marks))}
        inscription = "".join(t.text for t in in_line if t.y == y)
        nodes.append(DrawnNode((x, y), above, edge, label, marks, keys, inscription))
    return nodes


def by_path(figure):
    """Each node by the number of its tree, and then the labels on the way down to it."""
    nodes = {node.place: node for node in drawn_nodes(figure)}
    roots = [place for place, node in nodes.items() if node.above is None]

    def path(node):
        if node.above is None:
            return (roots.index(node.place),)
        return (*path(nodes[node.above]), " ".join(words.text for words in node.label))

    found = {path(node): node for node in nodes.values()}
    assert len(found) == len(nodes)
    return found


def path_of(replay, node):
    """The same name for a node of the trace."""
    nodes = replay.trace.nodes
    root, *below = nodes.path_to(node)
    return (int((nodes.parent[:root] < 0).sum()), *map(replay.names.node, below))


def having(tree, key):
    return {path for path, node in tree.items() if key in node.keys}


def tried_nodes(replay):
    return list(filter(replay.trace.nodes.was_tried, range(len(replay.trace.nodes))))


def subtree(replay, top):
    """The nodes that are tried at or below `top`."""
    return [node for node in tried_nodes(replay) if top in replay.trace.nodes.path_to(node)]


def decision_read_at(tree, node, variables):
    """A node's label as a reader completes it, without spaces. Empty if it has none.

    A bare value takes the variable that stands nearest on the line above it. With none there, it
    takes the one at the left of its own line.
    """
    (x, y), level = tree.place(node), tree.drawing.viewport.level
    band = [t for t in shapes(tree.figure, Text) if y - level * 0.8 < t.y < y - 3]
    over_it = [t for t in band if abs(t.x - x) < 0.01]
    for words in band:
        # At the edge of the figure, a whole label may have moved in.
        half = text.width(words.text, words.size, True) / 2
        is_at_the_edge = min(words.x, tree.figure.width - words.x) <= half + 4
        if is_at_the_edge and words.text not in variables and abs(words.x - x) <= half / 2 + 2:
            over_it.append(words)
    own = max(over_it, key=lambda t: t.y, default=None)
    if own is None or own.text in variables:
        return ""
    words = own.text
    if not any(words.startswith(name) for name in variables):
        names = [t for t in band if t.text in variables]
        above = [t for t in names if t.y < own.y]
        name = min(above, key=lambda t: abs(t.x - x)) if above else min(names, key=lambda t: t.x)
        words = name.text + (words if words[0] in "=≠≤≥" else f"={words}")
    return words.replace(" ", "")
