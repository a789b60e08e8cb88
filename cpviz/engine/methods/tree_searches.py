"""The methods that explore a search tree depth first."""

from cpviz.engine.heuristics.variable_orders import VARIABLE_ORDERS
from cpviz.engine.inference.full import ArcConsistency
from cpviz.engine.inference.generate_and_test import TestAtTheEnd
from cpviz.engine.inference.marking import Backchecking, Backmarking
from cpviz.engine.methods.method import Method, Only
from cpviz.engine.search import depth_first
from cpviz.engine.search.limited import (
    bounded_backtrack,
    credit,
    depth_bounded,
    improved_discrepancy,
    limited_discrepancy,
)
from cpviz.engine.search.look_back import backjumping, conflict_directed, dynamic, graph_directed
from cpviz.engine.search.optimisation import large_neighbourhood
from cpviz.engine.search.tree_search import TreeSearch
from cpviz.trace.method_info import Trait

DEPTH_FIRST = TreeSearch(depth_first.PSEUDO_CODE, depth_first.search)

_AHEAD, _BACK, _LIMITED = "Looking ahead", "Looking back", "Limited search"
_BY_VALUE = {"branching": "enumerate"}
_UNPROPAGATED = {"propagation": "none", **_BY_VALUE}
_CHECKS = {"propagation": Only(("none",), "it works on checks against past variables")}
_EACH_VALUE = {"branching": Only(("enumerate",), "it reasons about a variable's values one by one")}
_FIXED_ORDER = "its marks need the variables in one fixed order"
_MARKING = {
    **_CHECKS,
    **_EACH_VALUE,
    "var_order": Only(tuple(n for n, o in VARIABLE_ORDERS.items() if not o.learns), _FIXED_ORDER),
    "ties": Only(("first",), _FIXED_ORDER),
    "conflict_search": Only(("none",), _FIXED_ORDER),
}
_KNOWN_FAILURE = "if v failed on a past that is unchanged: fail @known failure @changed from"
_OWN_LIMITS = {"restarts": Only(("none",), "it has limits of its own")}
_INCOMPLETE = _OWN_LIMITS | {
    "optimize": Only(("bnb",), "it cannot prove that a target is out of reach")
}

TREE_SEARCHES = [
    Method(
        "dfs",
        "Depth-first search",
        _AHEAD,
        "Propagates to a fixpoint at each node, and branches on x = v or x ≠ v.",
        "send-more-money",
        DEPTH_FIRST,
    ),
    Method(
        "fc",
        "Forward checking",
        _AHEAD,
        "Removes the values of future variables that clash with the assignment.",
        "map-colouring",
        DEPTH_FIRST,
        defaults=_BY_VALUE,
        accepts={"propagation": Only(("forward",), "forward checking is that propagation")},
    ),
    Method(
        "mac",
        "Maintaining arc consistency",
        _AHEAD,
        "Keeps each binary constraint, taken whole, arc consistent at every node.",
        "map-colouring",
        DEPTH_FIRST,
        defaults=_BY_VALUE,
        accepts={"propagation": Only(("full",), "arc consistency needs a fixpoint")},
        inference=ArcConsistency,
        inference_code=["revise arcs until all are consistent @infer"],
    ),
    Method(
        "gt",
        "Generate and test",
        _BACK,
        "Assigns every variable before it tests anything.",
        "repeated-checks",
        DEPTH_FIRST,
        defaults=_BY_VALUE,
        accepts={
            "propagation": Only(("none",), "it does nothing until all variables are assigned")
        },
        inference=TestAtTheEnd,
        inference_code=["if all are assigned: test the constraints @infer"],
    ),
    Method(
        "bt",
        "Backtracking",
        _BACK,
        "Checks each value against the past, and steps back one variable at a dead end.",
        "thrashing",
        DEPTH_FIRST,
        defaults=_UNPROPAGATED,
    ),
    Method(
        "bj",
        "Backjumping",
        _BACK,
        "Gaschnig's method: when every value fails its check, jumps to the latest culprit.",
        "thrashing",
        TreeSearch(backjumping.PSEUDO_CODE, backjumping.search),
        traits=(Trait.JUMPS_BACK, Trait.JUMPS_TO_LATEST_CONFLICT),
        accepts=_CHECKS | _EACH_VALUE,
    ),
    Method(
        "gbj",
        "Graph-directed backjumping",
        _BACK,
        "Jumps from any dead end to the latest variable that the constraint graph ties it to.",
        "culprits",
        TreeSearch(graph_directed.PSEUDO_CODE, graph_directed.search),
        traits=(Trait.JUMPS_BACK, Trait.SUSPECTS_NEIGHBOURS),
        accepts=_CHECKS | _EACH_VALUE,
    ),
    Method(
        "cbj",
        "Conflict-directed backjumping",
        _BACK,
        "Keeps the set of variables that each one has clashed with, and jumps to the latest.",
        "culprits",
        TreeSearch(conflict_directed.PSEUDO_CODE, conflict_directed.search),
        traits=(Trait.JUMPS_BACK,),
        defaults=_UNPROPAGATED,
        accepts=_EACH_VALUE,
    ),
    Method(
        "bc",
        "Backchecking",
        _BACK,
        "Remembers each failed check until the past variable in it changes.",
        "repeated-checks",
        DEPTH_FIRST,
        accepts=_MARKING,
        can_be_steered=False,
        inference=Backchecking,
        inference_code=[
            f"{_KNOWN_FAILURE} @checks saved",
            "else check it against the past @infer",
            "mark how deep the checks got @marks",
        ],
    ),
    Method(
        "bm",
        "Backmarking",
        _BACK,
        "Remembers failed and passed checks, so it visits the same nodes with fewer.",
        "repeated-checks",
        DEPTH_FIRST,
        accepts=_MARKING,
        can_be_steered=False,
        inference=Backmarking,
        inference_code=[
            _KNOWN_FAILURE,
            "else check only from the first change on @infer @checks saved",
            "mark how deep the checks got @marks",
        ],
    ),
    Method(
        "dbt",
        "Dynamic backtracking",
        _BACK,
        "Takes back only the culprit, and keeps the assignments made after it.",
        "islands",
        TreeSearch(dynamic.PSEUDO_CODE, dynamic.search),
        traits=(Trait.KEEPS_LATER_ASSIGNMENTS,),
        accepts=_CHECKS | _EACH_VALUE,
        can_be_steered=False,
    ),
    Method(
        "lds",
        "Limited discrepancy search",
        _LIMITED,
        "Goes against the heuristic at most 0 times, then 1, then 2, early choices first.",
        "leaves",
        TreeSearch(limited_discrepancy.PSEUDO_CODE, limited_discrepancy.search),
        traits=(Trait.COUNTS_DISCREPANCIES,),
        accepts=_OWN_LIMITS,
        own_options=("discrepancy_limit", "single_pass"),
    ),
    Method(
        "ilds",
        "Improved LDS",
        _LIMITED,
        "Goes against the heuristic exactly 0 times, then 1, then 2, and so repeats less.",
        "leaves",
        TreeSearch(improved_discrepancy.PSEUDO_CODE, improved_discrepancy.search),
        traits=(Trait.COUNTS_DISCREPANCIES,),
        accepts=_OWN_LIMITS,
        own_options=("discrepancy_limit", "single_pass"),
    ),
    Method(
        "dds",
        "Depth-bounded discrepancy search",
        _LIMITED,
        "Goes against the heuristic only near the root, one level deeper each iteration.",
        "leaves",
        TreeSearch(depth_bounded.PSEUDO_CODE, depth_bounded.search),
        traits=(Trait.COUNTS_DISCREPANCIES,),
        accepts=_OWN_LIMITS,
        own_options=("discrepancy_limit", "single_pass"),
    ),
    Method(
        "credit",
        "Credit search",
        _LIMITED,
        "Shares credit out among the top branches, then allows each a few backtracks.",
        "queens",
        TreeSearch(credit.PSEUDO_CODE, credit.search),
        defaults={"backtrack_limit": 1},
        accepts=_INCOMPLETE,
        own_options=("credit", "backtrack_limit"),
        is_complete=False,
    ),
    Method(
        "bbs",
        "Bounded backtrack search",
        _LIMITED,
        "Searches depth first, and gives up after so many backtracks.",
        "queens",
        TreeSearch(bounded_backtrack.PSEUDO_CODE, bounded_backtrack.search),
        accepts=_INCOMPLETE,
        own_options=("backtrack_limit",),
        is_complete=False,
    ),
    Method(
        "lns",
        "Large neighbourhood search",
        _LIMITED,
        "Freezes most of the best solution and searches the rest, round after round.",
        "assignment",
        TreeSearch(large_neighbourhood.PSEUDO_CODE, large_neighbourhood.search),
        traits=(Trait.FREEZES_VARIABLES,),
        accepts=_INCOMPLETE,
        own_options=("fragment", "relax", "failure_limit", "rounds"),
        is_complete=False,
        needs_objective=True,
        can_be_steered=False,
    ),
]
