"""The tree with all but its largest subtrees folded, each into a triangle with its size."""

from dataclasses import replace

from cpviz.figures.core.figure import Figure
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.tree.drawing import TreeDrawing
from cpviz.replay.state.replay import ReplayState
from cpviz.replay.tree.statistics import TreeStatistics


def sketch(state: ReplayState, view_options: ViewOptions) -> TreeDrawing:
    layout = TreeStatistics.of(state.trace.nodes).folded
    whole = replace(view_options, layout=layout, future=view_options.spoilers, is_paged=False)
    return TreeDrawing(state, whole)


def draw(state: ReplayState, view_options: ViewOptions) -> Figure:
    return sketch(state, view_options).draw()
