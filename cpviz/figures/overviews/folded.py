"""The tree with all but its largest subtrees folded, each into a triangle with its size."""

from dataclasses import replace

from cpviz.figures.figure import Figure
from cpviz.figures.look import Look
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.anatomy import Anatomy
from cpviz.replay.moment import Moment


def sketch(moment: Moment, look: Look) -> TreeDrawing:
    layout = Anatomy.of(moment.trace.nodes).folded
    return TreeDrawing(moment, replace(look, layout=layout, future=look.spoilers))


def draw(moment: Moment, look: Look) -> Figure:
    return sketch(moment, look).draw()
