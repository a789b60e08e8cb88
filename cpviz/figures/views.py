"""The registry of figures. The window's panels and `cpviz export --view` are made from it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from cpviz.errors import InputError
from cpviz.figures import (
    algorithm,
    board,
    constraint_list,
    domains,
    event_list,
    grid,
    network,
    objective,
    regions,
    theta_tree,
    timeline,
    trail,
)
from cpviz.figures.figure import Figure
from cpviz.figures.gantt import chart
from cpviz.figures.look import Look
from cpviz.figures.tree import drawing, iterations
from cpviz.replay.moment import Moment
from cpviz.replay.replay import Replay
from cpviz.words import listing


class View(NamedTuple):
    title: str
    # Where the window puts it.
    place: Literal["main", "picture", "tab", "foot"]
    draw: Callable[[Moment, Look], Figure]
    applies: Callable[[Replay], object] = lambda replay: True


VIEWS = {
    "tree": View("Search tree", "main", drawing.draw),
    "iterations": View("Iterations overlaid", "main", iterations.draw, iterations.applies),
    "grid": View("Grid", "picture", grid.draw, lambda r: grid.hint(r.model)),
    "board": View("Board", "picture", board.draw, lambda r: board.hint(r.model)),
    "map": View("Map", "picture", regions.draw, lambda r: regions.hint(r.model)),
    "gantt": View("Gantt chart", "picture", chart.draw, lambda r: r.schedule.tasks),
    "domains": View("Domains", "tab", domains.draw),
    "algorithm": View("Algorithm", "tab", algorithm.draw, lambda r: r.trace.header.pseudo_code),
    "theta": View("Theta tree", "tab", theta_tree.draw, theta_tree.applies),
    "objective": View("Objective", "tab", objective.draw, lambda r: r.model.objective),
    "trail": View("Trail", "tab", trail.draw),
    "events": View("Events", "tab", event_list.draw),
    "constraints": View("Constraints", "tab", constraint_list.draw, lambda r: r.model.constraints),
    "graph": View("Graph", "tab", network.draw, lambda r: network.is_drawable(r.model)),
    "timeline": View("Timeline", "foot", timeline.draw),
}


def views_of(replay: Replay) -> dict[str, View]:
    return {name: view for name, view in VIEWS.items() if view.applies(replay)}


def draw_view(name: str, moment: Moment, look: Look) -> Figure:
    available = views_of(moment.replay)
    if name not in available:
        raise InputError(f"This run has no {name} view. It has {listing(available, most=20)}.")
    return available[name].draw(moment, look)
