"""Each run option: what it buys, which values it takes, and what it needs.

The command line, the options form and the manual's table are made from these. The default of an
option is that of its field in `Options`, and is added to its help here.
"""

from collections.abc import Mapping
from typing import Any

from cpviz.engine.builder import DECOMPOSITIONS
from cpviz.engine.consistency.filters import FILTERS
from cpviz.engine.heuristics.branchings import BRANCHINGS
from cpviz.engine.heuristics.conflicts import CONFLICT_SEARCHES
from cpviz.engine.heuristics.value_orders import VALUE_ORDERS
from cpviz.engine.heuristics.variable_orders import TIES, VARIABLE_ORDERS
from cpviz.engine.local import annealing
from cpviz.engine.local.core.construction import STARTS
from cpviz.engine.local.core.neighbourhood import MOVES
from cpviz.engine.local.core.state import DEFAULT_MOVES
from cpviz.engine.local.tabu import ASPIRATIONS
from cpviz.engine.methods import METHODS, PROPAGATIONS, Method
from cpviz.engine.options import Options
from cpviz.engine.propagators.scheduling.cumulative import FILTERINGS
from cpviz.engine.search.limited.restarts import RESTARTS
from cpviz.engine.search.lp.branch_and_bound import NODE_ORDERS
from cpviz.engine.search.optimisation.large_neighbourhood import DEFAULT_ROUNDS, FRAGMENTS
from cpviz.engine.search.optimisation.modes import MODES
from cpviz.engine.settings import needs
from cpviz.engine.settings.option import Option
from cpviz.engine.state.kinds import STATES
from cpviz.model.constraints.scheduling import DISJUNCTIVE_RULES
from cpviz.model.hints.flattening import ANNOTATED
from cpviz.model.limits import MAX_MAGNITUDE
from cpviz.words import listing

_SAME_PAIR = {"apart": "each has its own arcs", "together": "as one relation, which can prune more"}
_DETAILS = {
    "nodes": "the tree alone, for long runs",
    "events": "every event",
    "fine": "also each change to a Theta tree or a sparse set",
}
_ON_TASKS = (needs.FULL_PROPAGATION, needs.PAIRWISE_RULE, needs.NO_ORDER_GIVEN)


def defaults(method: Method) -> dict[str, Any]:
    """The values that a method puts in place of the defaults of `Options`."""
    return {**{name: only.values[0] for name, only in method.accepts.items()}, **method.defaults}


def _option(
    name: str, title: str, kind: type, help: str, unset: str = "no limit", **details: Any
) -> Option:
    """`unset` says what a default of None means."""
    usual = getattr(Options, name)
    exceptions: dict[object, list[str]] = {}
    for method in METHODS.values():
        value = defaults(method).get(name, usual)
        if value != usual and name not in method.lacks:
            exceptions.setdefault(value, []).append(method.name)
    if usual is None:
        phrases = [unset]
    elif usual is False:
        phrases = ["off"]
    else:
        phrases = [str(usual)]
    phrases += [f"{value} for {listing(names, most=20)}" for value, names in exceptions.items()]
    return Option(name, title, f"{help} Default: {'; '.join(phrases)}.", kind, **details)


def _one_of(
    name: str, title: str, registry: Mapping[str, Any], help: str, **details: Any
) -> Option:
    choices = {key: getattr(entry, "summary", entry) for key, entry in registry.items()}
    return _option(name, title, str, help, choices=choices, **details)


def _percent(name: str, title: str, help: str, least: int = 1, **details: Any) -> Option:
    return _option(name, f"{title} (%)", int, help, least=least, most=100, **details)


_DECLARED = [
    _one_of("search", "Method", METHODS, "The search method.", needs=[needs.METHOD_FITS]),
    _one_of(
        "propagation",
        "Propagation",
        PROPAGATIONS,
        "What is inferred at a node. More takes longer there, and leaves fewer nodes.",
    ),
    _one_of(
        "branching",
        "Branching",
        BRANCHINGS,
        "Into which alternatives a node divides.",
        needs_by_value={
            "pairs": [needs.DISJUNCTIVE, *_ON_TASKS],
            "postpone": [needs.SHIFTABLE_TASKS, *_ON_TASKS],
            "custom": [needs.OWN_BRANCHING],
            ANNOTATED: [needs.ANNOTATION],
        },
    ),
    _one_of(
        "var_order",
        "Variable order",
        VARIABLE_ORDERS,
        "Which variable to branch on. One that fails early keeps the tree small.",
        needs_by_value={ANNOTATED: [needs.ANNOTATION]},
    ),
    _one_of(
        "val_order",
        "Value order",
        VALUE_ORDERS,
        "Which value to try first. A good guess finds a solution sooner.",
        needs_by_value={"cheapest": [needs.VALUE_COSTS], ANNOTATED: [needs.ANNOTATION]},
    ),
    _one_of(
        "conflict_search",
        "Conflict search",
        CONFLICT_SEARCHES,
        "Branch first where decisions failed, to find the cause of a dead end sooner.",
    ),
    _one_of(
        "ties",
        "Ties",
        TIES,
        "Which of equally good variables is taken. Random ties let restarts differ.",
    ),
    _one_of(
        "restarts",
        "Restarts",
        RESTARTS,
        "When to begin again at the root, to get away from a bad early decision.",
    ),
    _option(
        "restart_scale",
        "Restart scale",
        int,
        "The failures allowed before the first restart. Later limits grow from it.",
        least=1,
        needs=[needs.RESTARTS],
    ),
    _option(
        "restart_growth",
        "Restart growth",
        float,
        "The factor by which each geometric restart raises the limit.",
        least=1,
        needs=[needs.GEOMETRIC_RESTARTS],
    ),
    _one_of(
        "preprocess",
        "Preprocessing",
        {"none": "none", **FILTERS},
        "A consistency algorithm that removes values before the search.",
        needs=[needs.FILTER_FITS],
    ),
    _one_of(
        "same_pair",
        "Same pair",
        _SAME_PAIR,
        "How a consistency algorithm takes several constraints on the same two variables.",
        needs=[needs.FILTER_OF_PAIRS],
    ),
    _one_of(
        "node_order",
        "Node order",
        NODE_ORDERS,
        "Which open node of LP branch and bound divides next.",
    ),
    _one_of(
        "optimize",
        "Optimisation",
        MODES,
        "How the optimum is reached: in one tree, or in a series of searches.",
        needs=[needs.OBJECTIVE],
        needs_by_value={mode: [needs.NO_STEERING] for mode in MODES if mode != "bnb"},
    ),
    _option(
        "initial_bound",
        "Initial bound",
        int,
        "Accept only solutions at least this good, which prunes from the start.",
        unset="none",
        least=-MAX_MAGNITUDE,
        needs=[needs.OBJECTIVE],
    ),
    _option(
        "good_enough",
        "Good enough",
        int,
        "End at a solution at least this good, and spare the rest of the search.",
        unset="none",
        least=-MAX_MAGNITUDE,
        needs=[needs.OBJECTIVE],
    ),
    _one_of(
        "cumulative",
        "Cumulative",
        FILTERINGS,
        "How each cumulative constraint is filtered.",
        needs=[needs.CUMULATIVE, needs.FULL_PROPAGATION],
    ),
    _option(
        "disjunctive",
        "Disjunctive rules",
        str,
        "The rules of every disjunctive, joined by commas. More rules can prune more.",
        unset="each constraint's own",
        parts=DISJUNCTIVE_RULES,
        needs=[needs.DISJUNCTIVE, needs.FULL_PROPAGATION],
    ),
    _option(
        "decompose",
        "Decompose",
        str,
        "Global constraints to replace by simpler ones, joined by commas, to see what they gain.",
        unset="none",
        parts=DECOMPOSITIONS,
        needs=[needs.SUCH_CONSTRAINTS, needs.FULL_PROPAGATION],
    ),
    _one_of("detail", "Detail", _DETAILS, "How much is recorded. Less gives a smaller trace."),
    _one_of(
        "state",
        "State",
        STATES,
        "How a backtrack restores the state. The tree is the same either way.",
    ),
    _option(
        "credit",
        "Credit",
        int,
        "The most subtrees that credit search visits. The credit is shared out among the "
        "alternatives, and a subtree that gets 1 is searched with only a few backtracks.",
        least=1,
    ),
    _option(
        "backtrack_limit",
        "Backtrack limit",
        int,
        "How often the search may try another alternative; with credit, for each unit of it.",
    ),
    _one_of(
        "fragment",
        "Fragment",
        FRAGMENTS,
        "What a round of lns sets free. The rest is frozen.",
        needs_by_value={
            "window": [needs.TASKS],
            "machine": [needs.DISJUNCTIVE, needs.PAIRS_BRANCHING],
            "custom": [needs.OWN_FRAGMENTS],
        },
    ),
    _percent(
        "relax",
        "Relax",
        "The percentage that a round of lns sets free. More can gain more, and takes longer.",
        needs=[needs.BUILT_IN_FRAGMENTS],
    ),
    _option(
        "failure_limit",
        "Failure limit",
        int,
        "The failures after which a round of lns gives up its fragment.",
        least=1,
    ),
    _option(
        "rounds",
        "Rounds",
        int,
        "How many rounds lns makes, or the ants of aco-cp.",
        unset=f"{DEFAULT_ROUNDS} for lns, unless it has a time or node limit",
        least=1,
    ),
    _option(
        "discrepancy_limit",
        "Discrepancy limit",
        int,
        "End after the iteration with this limit, to stay near the heuristic's own path.",
    ),
    _option(
        "single_pass",
        "Single pass",
        bool,
        "Make only the iteration with the discrepancy limit, and none before it.",
        needs=[needs.DISCREPANCY_LIMIT],
    ),
    _one_of(
        "moves", "Moves", MOVES, "What a local search changes at a time.", needs=[needs.SUCH_MOVES]
    ),
    _one_of("start", "Start", STARTS, "The assignment from which a local search begins."),
    _option("climbs", "Climbs", int, "End after this many starts.", least=1),
    _option(
        "sideways",
        "Sideways",
        int,
        "The moves in a row that may gain nothing, which lets a climb cross a plateau.",
    ),
    _percent(
        "walk",
        "Random walk",
        "The percentage of moves made by chance, which can lead out of a local minimum.",
        least=0,
    ),
    _option(
        "tenure",
        "Tenure",
        int,
        "For how many moves a value that was given up stays tabu. Longer breaks longer cycles.",
    ),
    _one_of("aspiration", "Aspiration", ASPIRATIONS, "When a tabu move is made all the same."),
    _option(
        "temperature",
        "Temperature",
        float,
        "The temperature at the start. The higher it is, the likelier a worse move is made.",
        unset="half of a usual change in cost",
    ),
    _option(
        "cooling",
        "Cooling",
        int,
        "The moves in which the temperature halves. More gives a slower, wider search.",
        least=1,
    ),
    _option(
        "ants", "Ants", int, "The ants of one round, of which the best lays pheromone.", least=1
    ),
    _percent(
        "evaporation",
        "Evaporation",
        "The percentage of pheromone that goes in a round. More makes the ants agree sooner.",
    ),
    _option("improve", "Improve", bool, "Each ant ends with a descent to a local minimum."),
    _option("all_solutions", "All solutions", bool, "Go on after a solution, to find them all."),
    _option(
        "solution_limit",
        "Solution limit",
        int,
        "End after this many solutions.",
        unset="1, or no limit with --all or an objective",
        least=1,
    ),
    _option(
        "node_limit",
        "Node limit",
        int,
        "End after this many nodes, or moves.",
        unset=f"no limit, but a local search with no time limit makes {DEFAULT_MOVES:,} moves "
        f"({annealing.DEFAULT_MOVES:,} for annealing)",
        least=1,
    ),
    _option("time_limit", "Time limit", float, "End after this many seconds."),
    _option("size_limit", "Size limit", float, "End when the trace has this many MB."),
    _option("seed", "Seed", int, "Starts the random choices. The same seed gives the same run."),
    _option(
        "steer",
        "Steering",
        str,
        'Make decisions by hand, as in "x = 1; y != 3; undo; search".',
        unset="none",
    ),
]

OPTIONS = {option.name: option for option in _DECLARED}
FOR_AN_OBJECTIVE = tuple(option.name for option in _DECLARED if needs.OBJECTIVE in option.needs)
