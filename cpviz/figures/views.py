"""The registry of figures. The window's panels and `cpviz export --view` are made from it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from cpviz.errors import InputError
from cpviz.figures.consistency import network, relations
from cpviz.figures.core.figure import Figure
from cpviz.figures.core.room import Room, usual_room
from cpviz.figures.core.view_options import ViewOptions
from cpviz.figures.disjunctive import view as disjunctive
from cpviz.figures.gantt import chart, story
from cpviz.figures.inside import view as inside
from cpviz.figures.local_search import curve, moves, pheromones, violated
from cpviz.figures.lp import polygon, relaxation
from cpviz.figures.overviews import counts, folded, icicle, pixels, repeats
from cpviz.figures.packing import picture as packing
from cpviz.figures.pictures import bins, board, grid, knapsack, map, ruler, sites, tour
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
from cpviz.model.hints.pictures import Bins, Board, Grid, Knapsack, Map, Picture, Ruler, Sites, Tour
from cpviz.replay.presenters import PRESENTERS, presenter_of
from cpviz.replay.state.replay import Replay, ReplayState
from cpviz.words import listing

Draw = Callable[[ReplayState, ViewOptions], Figure]


class View(NamedTuple):
    """One kind of figure: its title, the function that draws it, and the room that it needs.

    A line in `VIEWS` is all that it takes to get a panel and `cpviz export --view NAME`. `views_of`
    picks those that a run has. It asks `applies`, which looks at the whole run and never at one
    event, so that no panel comes or goes while stepping. For a view that only some families of
    methods have, the run's presenter must also list it in `own_views`.

    `draw` is called on every step and every change of size. It must work at any event of a run that
    has the view, and keep no state of its own.
    """

    title: str
    # What kind of view it is. The menus group them by this.
    place: Literal["main", "overview", "picture", "detail", "foot"]
    draw: Draw
    room: Callable[[Replay], Room] = usual_room
    applies: Callable[[Replay], object] = lambda replay: True
    # False if a trace that holds only the tree is enough.
    needs_details: bool = True


def _has(picture: type[Picture]) -> Callable[[Replay], object]:
    return lambda replay: replay.model.picture(picture)


def _has_domains(replay: Replay) -> bool:
    header = replay.trace.header
    return header.has_details or (not header.has_constraints and bool(header.variables))


def _has_tree(replay: Replay) -> bool:
    return replay.trace.header.has_tree


def _has_nodes(replay: Replay) -> bool:
    return _has_tree(replay) and replay.trace.summary.stats.nodes > 0


def _has_bounds(replay: Replay) -> bool:
    return _has_tree(replay) and replay.model.objective is not None


def _has_a_story(replay: Replay) -> bool:
    """A local search moves its tasks about, and narrows no window."""
    return bool(replay.schedule.tasks) and "moves" not in presenter_of(replay.trace).own_views


def _overview(title: str, draw: Draw, room: Callable[[Replay], Room] = usual_room) -> View:
    return View(title, "overview", draw, room, _has_nodes, needs_details=False)


VIEWS = {
    "tree": View("Search tree", "main", drawing.draw, drawing.room, _has_tree, False),
    "network": View("Network", "main", network.draw, network.room, network.applies),
    "cost": View("Cost", "main", curve.draw, curve.room),
    "iterations": View(
        "Iterations overlaid", "main", iterations.draw, drawing.room, iterations.applies, False
    ),
    "icicle": _overview("Icicle", icicle.draw, icicle.room),
    "pixels": _overview("Pixel tree", pixels.draw, pixels.room),
    "folded": _overview("Folded", folded.draw),
    "repeats": _overview("Repeats", repeats.draw, repeats.room),
    "by-depth": _overview("By depth", counts.draw_by_depth, counts.room_by_depth),
    "by-variable": _overview("By variable", counts.draw_by_variable, counts.room_by_variable),
    "relations": View("Relations", "picture", relations.draw, relations.room, relations.applies),
    "polygon": View("Polygon", "picture", polygon.draw, polygon.room, polygon.applies),
    "packing": View("Packing", "picture", packing.draw, packing.room, packing.packings),
    "grid": View("Grid", "picture", grid.draw, grid.room, _has(Grid)),
    "tour": View("Tour", "picture", tour.draw, tour.room, _has(Tour)),
    "sites": View("Sites", "picture", sites.draw, sites.room, _has(Sites)),
    "bins": View("Bins", "picture", bins.draw, bins.room, _has(Bins)),
    "knapsack": View("Knapsack", "picture", knapsack.draw, knapsack.room, _has(Knapsack)),
    "ruler": View("Ruler", "picture", ruler.draw, ruler.room, _has(Ruler)),
    "board": View("Board", "picture", board.draw, board.room, _has(Board)),
    "map": View("Map", "picture", map.draw, map.room, _has(Map)),
    "gantt": View("Gantt chart", "picture", chart.draw, chart.room, lambda r: r.schedule.tasks),
    "disjunctive": View(
        "Disjunctive graph", "detail", disjunctive.draw, disjunctive.room, disjunctive.applies
    ),
    "relaxation": View("Relaxation", "detail", relaxation.draw, relaxation.room),
    "domains": View("Domains", "detail", domains.draw, domains.room, _has_domains, False),
    "pheromones": View(
        "Pheromones", "detail", pheromones.draw, pheromones.room, pheromones.applies
    ),
    "report": View("Report", "detail", report.draw, report.room, needs_details=False),
    "story": View("Task's story", "detail", story.draw, story.room, _has_a_story),
    "algorithm": View(
        "Algorithm", "detail", algorithm.draw, algorithm.room, lambda r: r.trace.header.pseudo_code
    ),
    "inside": View("Inside", "detail", inside.draw, inside.room, inside.applies),
    "sparse-set": View(
        "Sparse set", "detail", sparse_set.draw, sparse_set.room, sparse_set.applies
    ),
    "theta": View("Theta tree", "detail", theta_tree.draw, theta_tree.room, theta_tree.applies),
    "objective": View("Objective", "detail", objective.draw, objective.room, _has_bounds, False),
    "trail": View("Trail", "detail", trail.draw, trail.room),
    "events": View("Events", "detail", events.draw, events.room, needs_details=False),
    "constraints": View(
        "Constraints", "detail", constraints.draw, constraints.room, lambda r: r.model.constraints
    ),
    "graph": View("Graph", "detail", graph.draw, graph.room, lambda r: graph.is_drawable(r.model)),
    "timeline": View("Timeline", "foot", timeline.draw, needs_details=False),
}


# Those that a run has only if its presenter lists them.
_FAMILY_VIEWS = {name for presenter in PRESENTERS.values() for name in presenter.own_views}


def views_of(replay: Replay) -> dict[str, View]:
    """The views that this run has, by name, in the order in which they are offered."""
    presenter = presenter_of(replay.trace)
    has_details = replay.trace.header.has_details
    views = {}
    for name, view in VIEWS.items():
        is_for_this_family = name in presenter.own_views or name not in _FAMILY_VIEWS
        if is_for_this_family and (has_details or not view.needs_details) and view.applies(replay):
            views[name] = view
    pictures = [name for name, view in views.items() if view.place == "picture" or name == "graph"]
    if pictures and not presenter.main_view:
        # The tree is only a root, so the first picture takes its place.
        views = {n: view for n, view in views.items() if view.place not in ("main", "overview")}
        views[pictures[0]] = views[pictures[0]]._replace(place="main")
    if "moves" in presenter.own_views:
        # Every variable has one value, so the moves take the place of the domains, and their name.
        views["domains"] = View("Moves", "detail", moves.draw, moves.room)
        if "constraints" in views:
            # Nothing propagates, so there is no work to count.
            views["constraints"] = views["constraints"]._replace(
                draw=violated.draw, room=violated.room
            )
    return views


def main_view(replay: Replay) -> str:
    """The tree, or what takes its place."""
    return next(name for name, view in views_of(replay).items() if view.place == "main")


def draw_view(name: str, state: ReplayState, view_options: ViewOptions) -> Figure:
    return view_named(name, state.replay).draw(state, view_options)


def view_named(name: str, replay: Replay) -> View:
    available = views_of(replay)
    if name not in available:
        raise InputError(f"This run has no {name} view. It has {listing(available, most=20)}.")
    return available[name]
