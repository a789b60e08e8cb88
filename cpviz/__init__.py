"""A search-tree visualizer and debugger for constraint programming.

The names in `__all__` are the public interface. Every module below this one is internal.
"""

from cpviz.api import (
    Propagator,
    Result,
    Trace,
    check,
    open_trace,
    propagate,
    show,
    solve,
    unsat_core,
)
from cpviz.errors import CpvizError, InputError, ModelError
from cpviz.model.constraints import all_different, predicate, table
from cpviz.model.expressions import Expression
from cpviz.model.functions import implies, maximum, minimum
from cpviz.model.model import Model
from cpviz.model.scheduling import cumulative, disjunctive, makespan

__all__ = [
    "CpvizError",
    "Expression",
    "InputError",
    "Model",
    "ModelError",
    "Propagator",
    "Result",
    "Trace",
    "all_different",
    "check",
    "cumulative",
    "disjunctive",
    "implies",
    "makespan",
    "maximum",
    "minimum",
    "open_trace",
    "predicate",
    "propagate",
    "show",
    "solve",
    "table",
    "unsat_core",
]
