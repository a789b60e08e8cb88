"""The other exact methods: consistency on its own, soft constraints and linear programming."""

from functools import partial

from cpviz.engine.consistency.filters import FILTERS, Filter
from cpviz.engine.inference.base import NoInference
from cpviz.engine.methods.method import WALKING, Method, Only
from cpviz.engine.search import depth_first
from cpviz.engine.search.lp import branch_and_bound
from cpviz.engine.search.root_only import UNIT_PROPAGATION, RootOnly
from cpviz.model.analysis.clauses import why_not_clauses
from cpviz.model.analysis.linear import why_not_linear
from cpviz.model.analysis.soft import as_optimisation, why_not_soft
from cpviz.model.constraints.soft import SEMIRINGS
from cpviz.trace.method_info import Family

_AT_THE_ROOT = (*WALKING, "good_enough", "solution_limit")
_TOGETHER = Only(("together",), "it reasons about the whole relation between two variables")


def _consistency(name: str, kind: Filter) -> Method:
    return Method(
        name,
        kind.title,
        "Arc consistency" if kind.has_arcs or name == "nc" else "Stronger consistency",
        kind.summary,
        kind.example,
        RootOnly(kind.algorithm.PSEUDO_CODE),
        accepts={} if kind.has_arcs or name == "sac" else {"same_pair": _TOGETHER},
        inference=NoInference,
        is_complete=False,
        family=Family.CONSISTENCY,
        traits=kind.traits,
        lacks=(*_AT_THE_ROOT, "detail", *["same_pair"] * (name == "nc")),
        obstacle=kind.obstacle,
    )


CONSISTENCIES = [
    *(_consistency(name, kind) for name, kind in FILTERS.items()),
    Method(
        "up",
        "Unit propagation",
        "Stronger consistency",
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
            depth_first,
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
        branch_and_bound,
        own_options=("node_order",),
        inference=NoInference,
        family=Family.LINEAR_RELAXATION,
        lacks=(*WALKING, "detail", "same_pair", "solution_limit"),
        obstacle=why_not_linear,
    ),
]
