"""The registry of figures. The window's panels and `cpviz export --view` are made from it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from cpviz.errors import InputError
from cpviz.figures.consistency import network, relations
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.gantt import chart
from cpviz.figures.inside import view as inside
from cpviz.figures.local_search import curve, moves, pheromones
from cpviz.figures.lp import polygon, relaxation
from cpviz.figures.overviews import counts, folded, icicle, pixels, repeats
from cpviz.figures.pictures import bins, board, grid, map, ruler, sites, tour
from cpviz.figures.state import (
    algorithm,
    constraints,
    domains,
    events,
    graph,
    report,
    sparse_set,
    theta_tree,
    trail,
)
from cpviz.figures.summary import objective, timeline
from cpviz.figures.tree import drawing, iterations
from cpviz.model.hints.pictures import Bins, Board, Grid, Map, Picture, Ruler, Sites, Tour
from cpviz.replay.presenters import PRESENTERS, presenter_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.words import listing


class View(NamedTuple):
    title: str
    # Where the window puts it.
    place: Literal["main", "overview", "picture", "tab", "foot"]
    draw: Callable[[ReplayState, ViewOptions], Figure]
    applies: Callable[[Replay], object] = lambda replay: True
    # Whether it can do with a trace that holds only the tree.
    needs_details: bool = True


def _has(picture: type[Picture]) -> Callable[[Replay], object]:
    return lambda replay: replay.model.picture(picture)


def _has_domains(replay: Replay) -> bool:
    header = replay.trace.header
    return header.has_details or (not header.has_constraints and bool(header.variables))


def _overview(title: str, draw: Callable[[ReplayState, ViewOptions], Figure]) -> View:
    return View(
        title,
        "overview",
        draw,
        lambda r: r.trace.header.has_tree and r.trace.summary.stats.nodes,
        False,
    )


VIEWS = {
    "tree": View("Search tree", "main", drawing.draw, lambda r: r.trace.header.has_tree, False),
    "network": View("Network", "main", network.draw, network.applies),
    "cost": View("Cost", "main", curve.draw),
    "iterations": View("Iterations overlaid", "main", iterations.draw, iterations.applies, False),
    "icicle": _overview("Icicle", icicle.draw),
    "pixels": _overview("Pixel tree", pixels.draw),
    "folded": _overview("Folded", folded.draw),
    "repeats": _overview("Repeats", repeats.draw),
    "by-depth": _overview("By depth", counts.draw_by_depth),
    "by-variable": _overview("By variable", counts.draw_by_variable),
    "relations": View("Relations", "picture", relations.draw, relations.applies),
    "polygon": View("Polygon", "picture", polygon.draw, polygon.applies),
    "grid": View("Grid", "picture", grid.draw, _has(Grid)),
    "tour": View("Tour", "picture", tour.draw, _has(Tour)),
    "sites": View("Sites", "picture", sites.draw, _has(Sites)),
    "bins": View("Bins", "picture", bins.draw, _has(Bins)),
    "ruler": View("Ruler", "picture", ruler.draw, _has(Ruler)),
    "board": View("Board", "picture", board.draw, _has(Board)),
    "map": View("Map", "picture", map.draw, _has(Map)),
    "gantt": View("Gantt chart", "picture", chart.draw, lambda r: r.schedule.tasks),
    "relaxation": View("Relaxation", "tab", relaxation.draw),
    "domains": View("Domains", "tab", domains.draw, _has_domains, False),
    "pheromones": View("Pheromones", "tab", pheromones.draw, pheromones.applies),
    "report": View("Report", "tab", report.draw, needs_details=False),
    "algorithm": View("Algorithm", "tab", algorithm.draw, lambda r: r.trace.header.pseudo_code),
    "inside": View("Inside", "tab", inside.draw, inside.applies),
    "sparse-set": View("Sparse set", "tab", sparse_set.draw, sparse_set.applies),
    "theta": View("Theta tree", "tab", theta_tree.draw, theta_tree.applies),
    "objective": View(
        "Objective",
        "tab",
        objective.draw,
        lambda r: r.model.objective and r.trace.header.has_tree,
        False,
    ),
    "trail": View("Trail", "tab", trail.draw),
    "events": View("Events", "tab", events.draw, needs_details=False),
    "constraints": View("Constraints", "tab", constraints.draw, lambda r: r.model.constraints),
    "graph": View("Graph", "tab", graph.draw, lambda r: graph.is_drawable(r.model)),
    "timeline": View("Timeline", "foot", timeline.draw, needs_details=False),
}


# Those that a run has only if its presenter lists them.
_FAMILY_VIEWS = {name for presenter in PRESENTERS.values() for name in presenter.own_views}


def views_of(replay: Replay) -> dict[str, View]:
    """The views that this run has, by name, in the order in which they are offered."""
    presenter, has_details = presenter_of(replay.trace), replay.trace.header.has_details
    views = {}
    for name, view in VIEWS.items():
        is_for_this_family = name in presenter.own_views or name not in _FAMILY_VIEWS
        if is_for_this_family and (has_details or not view.needs_details) and view.applies(replay):
            views[name] = view
    pictures = [name for name, view in views.items() if view.place == "picture" or name == "graph"]
    if pictures and not presenter.main_view:
        views = {n: view for n, view in views.items() if view.place not in ("main", "overview")}
        views[pictures[0]] = views[pictures[0]]._replace(place="main")
    if "moves" in presenter.own_views:
        # Every variable has one value, so the moves take the place of the domains, and their name.
        views["domains"] = View("Moves", "tab", moves.draw)
    return views


def main_view(replay: Replay) -> str:
    """The tree, or what takes its place."""
    return next(name for name, view in views_of(replay).items() if view.place == "main")


def draw_view(name: str, state: ReplayState, view_options: ViewOptions) -> Figure:
    available = views_of(state.replay)
    if name not in available:
        raise InputError(f"This run has no {name} view. It has {listing(available, most=20)}.")
    return available[name].draw(state, view_options)
