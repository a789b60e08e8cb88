"""The methods that move from one full assignment to another, and the ants."""

from collections.abc import Callable, Mapping

from cpviz.engine.inference.base import NoInference
from cpviz.engine.local import (
    annealing,
    ants,
    genet,
    gsat,
    guided,
    hill_climbing,
    min_conflicts,
    tabu,
    variable_neighbourhoods,
)
from cpviz.engine.local.core.state import LocalSearch
from cpviz.engine.methods.method import TREE_OPTIONS, Method, Only
from cpviz.engine.search.optimisation import ants as propagating_ants
from cpviz.engine.search.tree_search import TreeSearch
from cpviz.model.analysis.clauses import why_not_clauses
from cpviz.model.model import Model
from cpviz.trace.method_info import Family, Trait

_GROUP = "Local search"
_USUAL_OPTIONS = ("moves", "start")


def _local(
    name: str,
    title: str,
    summary: str,
    example: str,
    algorithm: LocalSearch,
    options: tuple[str, ...] = _USUAL_OPTIONS,
    defaults: Mapping[str, object] | None = None,
    traits: tuple[Trait, ...] = (),
    obstacle: Callable[[Model], str] = lambda model: "",
) -> Method:
    return Method(
        name,
        title,
        _GROUP,
        summary,
        example,
        algorithm,
        defaults or {},
        own_options=options,
        inference=NoInference,
        is_complete=False,
        family=Family.LOCAL_SEARCH,
        traits=traits,
        lacks=(*TREE_OPTIONS, "detail", "same_pair", "solution_limit"),
        obstacle=obstacle,
    )


LOCAL_SEARCHES = [
    _local(
        "hill-climbing",
        "Hill climbing",
        "Makes the best move while one is better, then starts again.",
        "stuck",
        LocalSearch(hill_climbing.PSEUDO_CODE, hill_climbing.search),
        (*_USUAL_OPTIONS, "climbs", "sideways"),
    ),
    _local(
        "min-conflicts",
        "Min-conflicts",
        "Gives a variable in conflict the value with the fewest conflicts.",
        "stuck",
        LocalSearch(min_conflicts.PSEUDO_CODE, min_conflicts.search),
    ),
    _local(
        "mcrw",
        "Min-conflicts with random walk",
        "As min-conflicts, but now and then takes any value.",
        "stuck",
        LocalSearch(min_conflicts.RANDOM_WALK_CODE, min_conflicts.search_with_random_walk),
        (*_USUAL_OPTIONS, "walk"),
    ),
    _local(
        "tabu",
        "Tabu search",
        "Makes the best move, even a worse one, but does not undo a recent move.",
        "stuck",
        LocalSearch(tabu.PSEUDO_CODE, tabu.search),
        (*_USUAL_OPTIONS, "tenure", "aspiration"),
        traits=(Trait.HAS_TABU_LIST,),
    ),
    _local(
        "annealing",
        "Simulated annealing",
        "Tries random moves, and accepts a worse one with odds that fall as it cools.",
        "qap",
        LocalSearch(annealing.PSEUDO_CODE, annealing.search, annealing.DEFAULT_MOVES),
        (*_USUAL_OPTIONS, "temperature", "cooling"),
        traits=(Trait.REHEATS,),
    ),
    _local(
        "gsat",
        "GSAT",
        "Flips the variable that leaves fewest clauses false, or one of a false clause.",
        "clauses",
        LocalSearch(gsat.PSEUDO_CODE, gsat.search),
        ("start", "walk", "climbs"),
        {"walk": 40},
        obstacle=why_not_clauses,
    ),
    _local(
        "genet",
        "GENET",
        "Repairs conflicts, and gives more weight to those that it is stuck with.",
        "stuck",
        LocalSearch(genet.PSEUDO_CODE, genet.search),
    ),
    _local(
        "gls",
        "Guided local search",
        "At a local minimum, penalises its costliest features until it is one no more.",
        "stuck",
        LocalSearch(guided.PSEUDO_CODE, guided.search),
    ),
    _local(
        "vns",
        "Variable neighbourhood search",
        "Shakes a local minimum, ever harder, and descends again.",
        "qap",
        LocalSearch(variable_neighbourhoods.PSEUDO_CODE, variable_neighbourhoods.search),
    ),
    _local(
        "aco",
        "Ant colony",
        "Ants build assignments, led by the pheromone that the best before them have laid.",
        "tsp",
        LocalSearch(ants.PSEUDO_CODE, ants.search),
        ("moves", "ants", "evaporation", "improve"),
        traits=(Trait.LAYS_PHEROMONE,),
    ),
    Method(
        "aco-cp",
        "Ant colony with propagation",
        _GROUP,
        "Ants that propagate lay pheromone, which then orders the values of a complete search.",
        "tsp",
        TreeSearch(propagating_ants.PSEUDO_CODE, propagating_ants.search),
        defaults={"rounds": 4, "ants": 3},
        accepts={
            "propagation": Only(("full",), "its ants are led by propagation"),
            "branching": Only(("binary", "enumerate"), "pheromone lies on single values"),
            "restarts": Only(("none",), "it has rounds of its own"),
            "optimize": Only(("bnb",), "its best ant bounds one search"),
        },
        own_options=("ants", "evaporation", "rounds"),
        can_be_steered=False,
        traits=(Trait.LAYS_PHEROMONE,),
    ),
]
