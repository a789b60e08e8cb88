"""The other exact methods: consistency on its own, soft constraints and linear programming."""

from functools import partial

from cpviz.engine.consistency.filters import FILTERS, STRONGER, Filter, SamePair
from cpviz.engine.inference.base import NoInference
from cpviz.engine.methods.method import TREE_OPTIONS, Method, Only
from cpviz.engine.methods.tree_searches import DEPTH_FIRST
from cpviz.engine.search.lp.branch_and_bound import LinearSearch
from cpviz.engine.search.root_only import UNIT_PROPAGATION, RootOnly
from cpviz.model.analysis.clauses import why_not_clauses
from cpviz.model.analysis.linear import why_not_linear
from cpviz.model.analysis.soft import as_optimisation, why_not_soft
from cpviz.model.constraints.soft import SEMIRINGS
from cpviz.trace.method_info import Family

_AT_THE_ROOT = (*TREE_OPTIONS, "good_enough", "solution_limit")
_TOGETHER = Only(("together",), "it reasons about the whole relation between two variables")


def _consistency(name: str, algorithm: Filter) -> Method:
    lacks = [*_AT_THE_ROOT, "detail"]
    if algorithm.same_pair is SamePair.IGNORED:
        lacks.append("same_pair")
    return Method(
        name,
        algorithm.title,
        algorithm.group,
        algorithm.summary,
        algorithm.example,
        RootOnly(algorithm.whole_pseudo_code, algorithm),
        accepts={} if algorithm.same_pair is SamePair.EITHER else {"same_pair": _TOGETHER},
        inference=NoInference,
        is_complete=False,
        family=Family.CONSISTENCY,
        traits=algorithm.traits,
        lacks=tuple(lacks),
        obstacle=algorithm.obstacle,
    )


CONSISTENCIES = [
    *(_consistency(name, algorithm) for name, algorithm in FILTERS.items()),
    Method(
        "up",
        "Unit propagation",
        STRONGER,
        "Makes the last open literal of a clause true, clause by clause, and does not search.",
        "at-most-one",
        UNIT_PROPAGATION,
        is_complete=False,
        family=Family.ROOT_PROPAGATION,
        lacks=(*_AT_THE_ROOT, "same_pair", "detail"),
        obstacle=why_not_clauses,
    ),
]

RELAXATIONS = [
    *(
        Method(
            name,
            semiring.title,
            "Relaxation",
            semiring.summary,
            "robot-dressing",
            DEPTH_FIRST,
            lacks=("all_solutions", "steer", "preprocess", "same_pair"),
            obstacle=why_not_soft,
            rewrite=partial(as_optimisation, name),
        )
        for name, semiring in SEMIRINGS.items()
    ),
    Method(
        "lp-bnb",
        "LP branch and bound",
        "Relaxation",
        "Bounds each node by its linear relaxation, and branches on a fractional variable.",
        "production",
        LinearSearch(),
        own_options=("node_order",),
        inference=NoInference,
        family=Family.LINEAR_RELAXATION,
        lacks=(*TREE_OPTIONS, "detail", "same_pair", "solution_limit"),
        obstacle=why_not_linear,
    ),
]
