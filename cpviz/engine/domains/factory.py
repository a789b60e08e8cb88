"""Picks the way in which a new variable holds its values."""

from cpviz.engine.domains.sparse_set import MAX_SPARSE_SPAN, RecordedSparseVariable, SparseVariable
from cpviz.engine.domains.wide_set import WideVariable
from cpviz.engine.solver import Solver
from cpviz.engine.variable import SolverVariable
from cpviz.model.domain import Domain


def new_variable(solver: Solver, domain: Domain, records_order: bool = False) -> SolverVariable:
    """Add a variable to `solver`. With `records_order`, the trace shows its sparse set."""
    kind: type[SolverVariable]
    if domain.max - domain.min >= MAX_SPARSE_SPAN:
        kind = WideVariable
    else:
        kind = RecordedSparseVariable if records_order else SparseVariable
    variable = kind(solver, len(solver.variables), domain)
    solver.variables.append(variable)
    return variable
