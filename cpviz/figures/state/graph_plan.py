"""Where the variables and the constraints of the constraint graph lie on a figure."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cpviz.figures.common.placing import fitting_or_nothing, short_forms
from cpviz.figures.core import text
from cpviz.figures.core.figure import Subject
from cpviz.figures.core.geometry import between
from cpviz.figures.core.shapes import Box, Point
from cpviz.replay.state.replay import Replay


class Graph(NamedTuple):
    """The name of each variable, and the variables of each constraint."""

    names: tuple[str, ...]
    scopes: tuple[tuple[int, ...], ...]


def graph_of(replay: Replay) -> Graph:
    model = replay.model
    scopes = (tuple(x.index for x in c.condition.variables) for c in model.constraints)
    return Graph(tuple(map(replay.names.titles.variable, model.variables)), tuple(scopes))


class GraphPlan:
    """By variable: `names`, their `boxes`, and the variables whose boxes are `overlapping` it.

    By constraint: its `middles` and its `lines`. `squares` are the constraints that are no edge.
    """

    def __init__(self, graph: Graph, area: Box, size: float) -> None:
        self.size = size
        self.names = [
            fitting_or_nothing(short_forms(n), area.width / 2.5, size) for n in graph.names
        ]
        widths, height = [text.width(name, size) + size for name in self.names], size * 1.5
        reach_x = (area.width - max(widths, default=0)) / 2 - 5
        reach_y, (cx, cy) = (area.height - height) / 2 - 5, area.centre
        places = {
            subject: (cx + x * reach_x, cy + y * reach_y)
            for subject, (x, y) in _placed(len(graph.names), graph.scopes).items()
        }
        centres = [places[Subject("variable", x)] for x in range(len(widths))]
        self.boxes = [
            Box(x - width / 2, y - height / 2, width, height)
            for (x, y), width in zip(centres, widths, strict=True)
        ]
        self.overlapping = [
            {x for x, other in enumerate(self.boxes) if box.overlaps(other)} for box in self.boxes
        ]
        self.squares = {number for number, scope in enumerate(graph.scopes) if len(scope) != 2}
        self.middles: list[Point] = []
        self.lines: list[list[tuple[float, ...]]] = []
        for number, scope in enumerate(graph.scopes):
            ends = [centres[x] for x in scope]
            if number in self.squares:
                self.middles.append(places[Subject("constraint", number)])
                self.lines.append([(*self.middles[-1], *end) for end in ends])
            else:
                self.middles.append(between(ends[0], ends[1], 0.5))
                self.lines.append([(*ends[0], *ends[1])])


# The same plan serves at every step.
plan_of = lru_cache(8)(GraphPlan)


@lru_cache(4)
def _placed(variables: int, scopes: tuple[tuple[int, ...], ...]) -> dict[Subject, Point]:
    """Positions from -1 to 1, which all runs of a model share. A dense graph is a circle."""
    # Imported here, because it takes longer to load than all of the rest.
    import networkx

    graph = networkx.Graph()
    graph.add_nodes_from(Subject("variable", index) for index in range(variables))
    for constraint, indices in enumerate(scopes):
        scope = [Subject("variable", index) for index in indices]
        if len(scope) == 2:
            graph.add_edge(*scope)
        else:
            square = Subject("constraint", constraint)
            graph.add_node(square)
            graph.add_edges_from((square, variable) for variable in scope)
    places = networkx.circular_layout(graph)
    if networkx.density(graph) < 0.5 and networkx.is_connected(graph):
        places = networkx.spring_layout(graph, pos=places, iterations=200, seed=1)
    points = np.array(list(places.values()))
    points -= (points.min(0) + points.max(0)) / 2
    points /= np.maximum(np.abs(points).max(0), 1e-3)
    return dict(zip(places, map(tuple, points.tolist()), strict=True))
