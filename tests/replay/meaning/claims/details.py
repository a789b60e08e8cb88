"""The claims of what a record carries: a unit of work, or a row of working data."""

from cpviz.replay.meaning.local_search.weighing import MovesWeighed
from cpviz.replay.meaning.relaxation import OpenNodesChange
from cpviz.trace.records.notes import MILLION
from cpviz.trace.records.rows import CandidateMoves, OpenNode

# By the kind of unit or row.
DETAILS = {}


def detail(*kinds):
    def register(check):
        DETAILS.update(dict.fromkeys(kinds, check))
        return check

    return register


def detail_of(step):
    """The unit of work or the row that a record carries, if any."""
    if isinstance(step, OpenNodesChange) and step.joins:
        reach = step.proved.bound if step.proved else step.optimum.objective
        return OpenNode(round(reach * MILLION))
    if isinstance(step, MovesWeighed):
        return CandidateMoves(step.weighing.moves, step.weighing.staying, step.weighing.best_first)
    return getattr(step, "work", None) or getattr(step, "row", None)
